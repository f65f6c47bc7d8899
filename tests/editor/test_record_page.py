import pytest
from lxml import html

from authorities import links
from authorities.models import Record
from tests.support import stored

SUBJECT = "008 200101i| anannbabn          |a ana     c"


@pytest.fixture
def view(client, cataloger):
    client.force_login(cataloger)

    def get(record, query=""):
        response = client.get(f"/records/{record.pk}/{query}", follow=True)
        assert response.status_code == 200
        return html.fromstring(response.content.decode())

    return get


def text(element):
    return " ".join(element.text_content().split())


def record_links(page):
    return {text(link): link.get("href") for link in page.xpath("//dl//a")}


def listed(page, title):
    return [text(item) for item in page.xpath("//section[h2=$title]//li", title=title)]


def test_the_labeled_view_names_fields_and_the_marc_view_tags_them(view):
    record = stored("100 1#$aAshton, John", "373 ##$iGraduate of:$aHarbor College$2naf$s2000$t2005$vStaff page")
    labeled = text(view(record))
    assert "Associated group Graduate of: Harbor College 2000 – 2005 naf Source of information Staff page" in labeled
    assert "373 ## $i Graduate of: $a Harbor College $2 naf $s 2000" in text(view(record, "?view=marc"))


def test_terms_and_see_alsos_lead_to_their_records(view):
    college = stored("110 2#$aHarbor College.$bLibrary", "410 2#$aPort Library")
    pen_name = stored("100 1#$aPen, Ann")
    saints = stored(SUBJECT, "150 ##$aSaints")
    person = stored(
        "100 1#$aAshton, John",
        "368 ##$cSaints$2lcsh",
        "373 ##$aHarbor College. Library$aPort Library$aElsewhere$2naf",
        "500 1#$wr$iAlternate identity:$aPen, Ann",
    )
    assert record_links(view(person)) == {
        "Saints": f"/records/{saints.pk}/",
        "Harbor College. Library": f"/records/{college.pk}/",
        "Port Library": f"/records/{college.pk}/",
        "Pen, Ann": f"/records/{pen_name.pk}/",
    }
    assert listed(view(pen_name), "Cited by") == ["Ashton, John 5XX"]
    assert listed(view(saints), "Cited by") == ["Ashton, John 368"]


def test_a_term_does_not_lead_to_a_namesake_of_another_vocabulary_or_kind(view):
    namesakes = stored("100 0#$aPope"), stored(SUBJECT, "150 ##$aSaints")
    assert record_links(view(stored("100 0#$aLeo", "368 ##$dPope", "368 ##$cSaints$2aat"))) == {}
    assert [listed(view(namesake), "Cited by") for namesake in namesakes] == [[], []]


def test_a_variant_that_two_records_share_leads_to_neither(view):
    stored("110 2#$aHarbor College", "410 2#$aHC")
    stored("110 2#$aHill College", "410 2#$aHC")
    assert record_links(view(stored("100 1#$aAshton, John", "373 ##$aHC"))) == {}


def test_a_body_lists_who_is_associated_with_it_and_when(view):
    college = stored("110 2#$aHarbor College")
    stored("100 1#$aUndated, U.", "373 ##$aHarbor College")
    stored("100 1#$aLate, L.", "373 ##$aHarbor College$2naf$s2005")
    stored("100 1#$aEarly, E.", "373 ##$aHarbor College$2naf$s1990$t1995")
    assert listed(view(college), "Associated with this group") == [
        "Early, E. 1990 – 1995",
        "Late, L. from 2005",
        "Undated, U.",
    ]


@pytest.mark.parametrize("source", ["naf", "NAF", "naf/eng", "lcsh", "local"])
def test_a_term_that_leads_to_a_body_is_listed_on_its_page(view, source):
    college = stored("110 2#$aHarbor College")
    person = stored("100 1#$aAshton, John", f"373 ##$aHarbor College$2{source}")
    assert list(record_links(view(person))) == ["Harbor College"]
    assert listed(view(college), "Associated with this group") == ["Ashton, John"]


def test_a_language_is_named_in_the_readers_own(view, client):
    client.cookies["django_language"] = "fr"
    assert "Arabe (ara)" in text(view(stored("100 1#$aAshton, John", "377 ##$aara")))


def test_a_long_list_is_cut_and_says_so(view, monkeypatch):
    monkeypatch.setattr(links, "MOST_CITING", 1)
    college = stored("110 2#$aHarbor College")
    for name in "AB":
        stored(f"100 0#$a{name}", "373 ##$aHarbor College")
    assert len(listed(view(college), "Associated with this group")) == 1
    assert "There are more" in text(view(college))


@pytest.mark.parametrize("query", ["", "?view=marc"])
def test_only_web_addresses_become_links_and_markup_stays_text(view, query):
    addresses = "$ujavascript:alert(1)$udata:text/html,x$uhttps://example.org/a$uftp://example.org/b"
    shown = view(stored("100 1#$a<script>x</script>", f"670 ##$aSite{addresses}"), query)
    assert shown.xpath("//main//bdi/a/@href") == ["https://example.org/a", "ftp://example.org/b"]
    assert shown.xpath("//main//script") == []


def test_a_merged_records_address_leads_to_the_survivor(view):
    loser, survivor = stored("100 1#$aAshton, J."), stored("100 1#$aAshton, John")
    Record.objects.filter(pk=loser.pk).update(merged_into=survivor, deleted=True)
    shown = view(loser)
    assert text(shown.find(".//h1")) == "Ashton, John"
    assert listed(shown, "Merged into this record") == ["Ashton, J."]


def test_a_number_that_no_record_has_is_not_found(view, client):
    assert client.get(f"/records/{10**30}/").status_code == 404
