from playwright.sync_api import expect

from authorities.models import Library, Record
from tests.browser.accessibility import violations
from tests.browser.editing import PERSON, press, ready, row, text_of
from tests.sources.answers import NAMES, college, offer
from tests.stand_in import Reply, stand_in, switch_on  # noqa: F401
from tests.support import stored


def test_a_cataloger_copies_an_lc_record_and_finds_it_in_the_373_look_up(visit, cataloger, request):
    lc = request.getfixturevalue("stand_in")
    switch_on("lc")
    offer(lc, college())
    person = stored(*PERSON)
    stored("100 1#$aHarbor, Ann")
    page = visit(cataloger, "/search/")
    lc.may_answer.clear()
    page.keyboard.insert_text("harbor")
    expect(page.locator("#status")).to_contain_text("1 record")
    expect(page.get_by_text("Searching…")).to_be_visible()
    lc.may_answer.set()
    expect(page.get_by_role("link", name="Harbor College")).to_be_visible()
    press(page, "ArrowDown", "ArrowDown", "c")
    expect(page.get_by_text("The record was copied.")).to_be_visible()
    expect(page.get_by_role("link", name="Harbor College")).to_be_focused()
    assert violations(page) == []

    offer(lc, college(lccn="n2020000003", heading="Quay Club"))
    page.get_by_role("searchbox").first.fill("quay")
    expect(page.get_by_role("link", name="Quay Club")).to_be_visible()
    press(page, "ArrowDown")
    expect(page.get_by_role("link", name="Quay Club")).to_be_focused()
    press(page, "ArrowDown", "ArrowDown")
    expect(page.get_by_role("link", name="Create a record for")).to_be_focused()

    Library(pk=1, use_lc_suggest=True).save()
    lc.replies[NAMES] = Reply(status=500)
    page.goto(f"/records/{person.pk}/edit/")
    ready(page).get_by_role("button", name="+ 373").click()
    page.keyboard.insert_text("harbor c")
    expect(page.get_by_role("option", name="id.loc.gov answered with an error")).to_be_visible()
    expect(page.get_by_role("option", name="Harbor College")).to_contain_text("naf")
    expect(text_of(page, "373")).to_have_value("harbor c")

    offer(lc, college(lccn="n2020000002", heading="Dock School"))
    page.route("**/suggest/lc/*tries=0", lambda route: route.fulfill(json={"problem": "Waiting", "retryIn": 0.1}))
    text_of(page, "373").fill("dock")
    expect(page.get_by_role("option", name="Dock School")).to_contain_text("copies the record")
    press(page, "ArrowDown", "Enter")
    expect(row(page, "373").locator(".established")).to_be_attached()
    assert Record.objects.get(lccn="n2020000002").heading == "Dock School"
