import pytest

from authorities import definitions, revisions
from authorities.lookup import Origin, Suggestion, local, suggest, suggest_sources
from authorities.models import Revision
from tests.support import FIXED, stored, whole

pytestmark = pytest.mark.django_db


def terms(tag, code, text):
    return [suggestion.term for suggestion in suggest(tag, code, text, "person")]


@pytest.mark.parametrize(
    ("text", "name"), [("handel", "Händel-Haus"), ("lodz", "Radio Łódź"), ("moller", "Møller (Firm)")]
)
def test_bodies_are_found_without_their_diacritics(text, name):
    stored(f"110 2#$a{name}")
    assert terms("373", "a", text) == [name]


def test_a_variant_leads_to_the_term_as_practice_writes_it_with_its_source_and_identifier():
    stored("010 ##$an  79054636 ", "110 1#$aUnited States.$bCongress.$bSenate", "410 2#$aU.S. Senate")
    assert suggest("373", "a", "us sen", "person") == [
        Suggestion(
            "United States. Congress. Senate",
            "naf",
            "http://id.loc.gov/authorities/names/n79054636",
            Origin.FILE,
            "body",
            "U.S. Senate",
        )
    ]


def test_subdivisions_are_joined_with_dashes():
    stored("010 ##$ash 85000001 ", "150 ##$aBees$xHistory")
    assert suggest("372", "a", "bees")[0][:3] == (
        "Bees--History",
        "lcsh",
        "http://id.loc.gov/authorities/subjects/sh85000001",
    )


def test_a_heading_that_lc_has_not_numbered_is_not_passed_off_as_lcs():
    stored("001 17", "003 XxU", "110 2#$aChess Club")
    stored("001 4711", "003 DE-101", "040 ##$aDE-101$fgnd", "110 2#$aChess Verein")
    assert [suggestion[1:3] for suggestion in suggest("373", "a", "chess")] == [
        ("local", "(XxU)17"),
        ("gnd", "(DE-101)4711"),
    ]


def test_only_live_established_headings_of_a_fitting_kind_are_offered():
    stored("110 2#$aZebra Society")
    stored("100 1#$aZebra, Ann")
    stored(FIXED[:13] + "b" + FIXED[14:], "110 2#$aZebra reference")
    content = whole("110 2#$aZebra Club", "373 ##$aZebra Union")
    content.leader[5] = "d"
    revisions.publish(content, record=None, base_version=0, author=None, origin=Revision.Origin.IMPORT)
    assert terms("373", "a", "zebra") == ["Zebra Society"]


def test_headings_come_first_then_terms_by_use_then_the_built_in_list():
    stored("010 ##$ash 85000001 ", "150 ##$aTea tasters")
    stored("100 0#$aAnn", "374 ##$aArt teachers$aDance teachers$aTea tasters$2lcsh", "372 ##$aTea")
    stored("100 0#$aBob", "374 ##$aDance teachers$aSteam fitters$2lcsh", "374 ##$aTeamster")
    assert [(found.term, found.source, found.origin, found.uses) for found in suggest("374", "a", "tea")] == [
        ("Tea tasters", "lcsh", Origin.FILE, 1),
        ("Dance teachers", "lcsh", Origin.USED, 2),
        ("Art teachers", "lcsh", Origin.USED, 1),
        ("Teamster", "", Origin.USED, 1),
        ("College teachers", "lcsh", Origin.BUILT_IN, 0),
        ("Teachers", "lcsh", Origin.BUILT_IN, 0),
    ]
    assert terms("374", "a", "")[0] == "Dance teachers"


def test_a_form_of_work_is_a_genre_before_it_is_a_topic_unless_typed_in_full():
    stored("150 ##$aZine")
    stored("155 ##$aZines")
    assert terms("380", "a", "zin") == ["Zines", "Zine"]
    assert terms("380", "a", "zine") == ["Zine", "Zines"]


def test_many_headings_do_not_crowd_out_the_terms_in_use():
    for number in range(15):
        stored(f"110 2#$aUniversity {number:02}")
    stored("100 0#$aAnn", "373 ##$aUniversity of York")
    found = terms("373", "a", "univ")
    assert (len(found), found[0], found[-1]) == (local.MOST_SUGGESTIONS, "University 00", "University of York")


def test_an_empty_file_has_suggestions():
    assert suggest("380", "a", "novels", "work") == [Suggestion("Novels", "lcgft", origin=Origin.BUILT_IN)]
    assert suggest("368", "d", "prof")[0][:2] == ("Professor", "")
    assert suggest("368", "a", "", "meeting")[0].term == "Congresses and conventions"


def test_the_built_in_list_names_only_term_subfields_and_their_sources():
    known = definitions.current()
    for subfield, by_source in local._common_terms().items():
        tag, code = subfield[:3], subfield[3]
        assert code in known.fields[tag].term_codes
        assert set(by_source) <= {"none", *known.sources(known.subfield(tag, "2"))}
        assert all(isinstance(term, str) for listed in by_source.values() for term in listed)


@pytest.mark.parametrize("text", ["\0x\ud800q", "%", "_ \\", "'", "x" * 100_000])
def test_odd_text_suggests_nothing(text):
    stored("110 2#$aChess Club", "373 ##$aChess Union")
    assert suggest("373", "a", text) == suggest("\0", "", text) == suggest_sources("999", text) == []


def test_source_codes_complete_by_code_and_title_with_the_usual_ones_first():
    assert suggest_sources("380", "")[0].code == "lcgft"
    assert suggest_sources("373", "NA")[0].code == "naf"
    assert ("mesh", "Medical subject headings") in suggest_sources("368", "medical subj")
