from playwright.sync_api import expect

from authorities import checking
from authorities.models import Library, Record
from authorities.rules import Severity
from tests.browser.accessibility import violations
from tests.browser.editing import PERSON, editing, press, publish, ready, text_of
from tests.described import ORCID, ROR, post, serve_orcid
from tests.stand_in import Reply, stand_in, switch_on  # noqa: F401
from tests.support import stored

COUNT_KEYS = """() => addEventListener("keydown", ({ key }) => {
    if (!["Control", "Shift"].includes(key)) sessionStorage.keys = Number(sessionStorage.keys ?? 0) + 1;
}, true)"""


def keystrokes(page):
    """Those since the last call. A chord is one."""
    return page.evaluate("() => { const keys = Number(sessionStorage.keys); sessionStorage.keys = 0; return keys; }")


def test_from_an_orcid_id_to_a_record_with_dated_affiliations(visit, supervisor, stand_in):  # noqa: F811
    Library(pk=1, code="XX", profile="naco").save()
    switch_on("orcid")
    stored("010 ##$ano2099000001", f"024 7#$a{ROR}$2ror", "110 1#$aMaine.$bTide Board", "670 ##$aIts site")
    serve_orcid(
        stand_in, employments=[post("Tide Board", 2012, ror=ROR)], educations=[post("Reed College", 2005, 2009)]
    )
    stand_in.replies["/v3.0/expanded-search/"] = Reply("", 500)
    page = ready(visit(supervisor, "/records/new/", permissions=["clipboard-read", "clipboard-write"]))
    page.evaluate(COUNT_KEYS)
    heading = page.get_by_role("checkbox", name="Lund, Ada")

    press(page, "Control+h")
    page.keyboard.type(ORCID)
    press(page, "Enter")
    expect(heading).to_be_focused()
    assert not violations(page)
    typed = keystrokes(page)
    press(page, "ArrowDown", "ArrowDown", "Space")
    expect(page.locator(".described-citation")).not_to_contain_text("Reed College")
    press(page, "Enter")
    expect(text_of(page, "373")).to_have_value("Maine. Tide Board")

    press(page, "Control+h")
    expect(page.get_by_role("button", name="from this record's 024")).to_be_focused()
    press(page, "ArrowUp", "Enter")
    expect(page.get_by_text("ORCID answered with an error")).to_be_visible()
    expect(page.get_by_label("or a name to search")).to_have_value("Ada Lund")
    press(page, "Escape", "Control+z")
    expect(text_of(page, "100")).to_have_value("")

    page.evaluate("(text) => navigator.clipboard.writeText(text)", f"https://orcid.org/{ORCID}")
    expect(text_of(page, "100")).to_be_focused()
    keystrokes(page)
    press(page, "Control+v")
    expect(heading).to_be_focused()
    press(page, "Enter")
    expect(text_of(page, "100")).to_have_value("Lund, Ada")
    assert publish(page, "024", "373") == [
        f"024 7#$a{ORCID}$2orcid",
        "373 ##$aReed College$s2005$t2009",
        "373 ##$aMaine. Tide Board$2naf$s2012",
    ]
    # Both ways end with Enter and Ctrl+S.
    assert (keystrokes(page), typed + 2) == (3, 23)
    record = Record.objects.latest("changed_at")
    findings = checking.check(record.marc, record_id=record.pk).findings
    assert [each.message for each in findings if each.severity is not Severity.INFO] == []


def test_of_several_bodies_without_a_record_one_offers_to_be_established_until_another_is_entered(visit, cataloger):
    _record, page = editing(visit, cataloger, *PERSON, "373 ##$aReed Loft", "373 ##$aTide Club", "373 ##$aDock Guild")
    offers = page.locator("#sheet").get_by_role("link", name="Establish this body")
    expect(offers).to_have_count(1)
    text_of(page, "373", 2).click()
    expect(offers).to_have_count(2)
