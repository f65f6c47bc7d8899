import pytest

from authorities.upkeep.following import Move, follow
from authorities.upkeep.variants import with_variant
from tests.support import FIXED, field, lines, marc, whole

OLD = whole("010 ##$an  79000001 ", "110 2#$aLeeds University")
RENAMED = Move(OLD, whole("010 ##$an  79000001 ", "110 2#$aUniversity of Leeds.$bFaculty"))
MERGED = Move(OLD, whole("010 ##$an  80000002 ", "110 2#$aUniversity of Leeds"))


def followed(move, *fields):
    return lines(follow(whole("100 1#$aAshton, John", *fields), [move]), "373", "500", "510", "551")


def test_a_term_follows_and_keeps_its_dates_relationship_and_neighbors():
    assert followed(RENAMED, "373 ##$iEmployer:$aYale$aLeeds university.$2naf$s2000$t2005$4x") == [
        "373 ##$iEmployer:$aYale$aUniversity of Leeds. Faculty$2naf$s2000$t2005$4x"
    ]


def test_a_link_follows_and_keeps_its_control_subfields():
    assert followed(RENAMED, "510 1#$wr$iEmployer:$aLeeds University$eAffiliation$4affi$9Z:2014-$0(DLC)n79000001") == [
        "510 2#$wr$iEmployer:$aUniversity of Leeds.$bFaculty$eAffiliation$4affi$9Z:2014-$0(DLC)n79000001"
    ]


@pytest.mark.parametrize(
    "citation", ["373 ##$aLeeds University$2gnd", "373 ##$aLeeds University", "510 2#$aLeeds University.$bLibrary"]
)
def test_another_vocabulary_or_a_longer_heading_does_not_follow(citation):
    assert followed(RENAMED, citation) == [citation]


def test_a_link_in_a_record_of_another_thesaurus_does_not_follow():
    assert followed(RENAMED, "040 ##$aDE-101$fgnd", "510 2#$aLeeds University") == ["510 2#$aLeeds University"]


def test_a_jurisdiction_cited_as_a_body_stays_a_510():
    move = Move(whole("151 ##$aCeylon"), whole("151 ##$aSri Lanka"))
    assert followed(move, "510 1#$aCeylon", "551 ##$aCeylon") == ["510 1#$aSri Lanka", "551 ##$aSri Lanka"]


def test_a_link_takes_the_tag_of_the_new_heading():
    move = Move(whole("110 2#$aSting"), whole("100 0#$aSting$c(Musician)"))
    assert followed(move, "510 2#$aSting") == ["500 0#$aSting$c(Musician)"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(DLC)n  79000001", "(DLC)n  80000002"),
        ("http://id.loc.gov/authorities/names/n79000001", "http://id.loc.gov/authorities/names/n80000002"),
        ("(OCoLC)12345", "(OCoLC)12345"),
    ],
)
def test_the_identifier_follows_a_merge_in_its_own_style(old, new):
    assert followed(MERGED, f"373 ##$aLeeds University$2naf$0{old}", f"510 2#$aLeeds University$0{old}") == [
        f"373 ##$aUniversity of Leeds$2naf$0{new}",
        f"510 2#$aUniversity of Leeds$0{new}",
    ]


def test_an_identifier_with_no_successor_goes():
    move = Move(OLD, whole("110 2#$aUniversity of Leeds"))
    assert followed(move, "510 2#$aLeeds University$0(DLC)n79000001") == ["510 2#$aUniversity of Leeds"]


def test_links_to_both_duplicates_become_one_that_says_what_both_said():
    assert followed(MERGED, "510 2#$wr$iEmployer:$aLeeds University", "510 2#$aUniversity of Leeds") == [
        "510 2#$wr$iEmployer:$aUniversity of Leeds"
    ]


def test_links_with_opposite_meanings_are_both_kept():
    assert followed(MERGED, "510 2#$wa$aLeeds University", "510 2#$wb$aUniversity of Leeds") == [
        "510 2#$wa$aUniversity of Leeds",
        "510 2#$wb$aUniversity of Leeds",
    ]


def test_two_relationships_to_a_renamed_body_stay_two():
    assert (
        len(followed(RENAMED, "510 2#$wr$iEmployer:$aLeeds University", "510 2#$wr$iFounder:$aLeeds University")) == 2
    )


def test_the_old_form_becomes_a_variant_and_008_29_follows():
    kept = with_variant(whole("100 1#$aAshton, John,$d1950-", "670 ##$aX"), field("100 1#$6880-01$aAshton, J.$0(X)1"))
    assert lines(kept)[-2:] == ["400 1#$aAshton, J.", "670 ##$aX"]
    assert kept["008"].data[29] == "a"


@pytest.mark.parametrize("present", ["100 1#$aMüller, Jan", "400 1#$aMuller, Jan,"])
def test_an_old_form_that_normalizes_to_a_heading_of_the_record_is_not_added(present):
    record = marc(FIXED, *sorted({"100 1#$aOther" if present[0] == "4" else present, present}))
    assert lines(with_variant(record, field("100 1#$aMuller, Jan"))) == lines(record)
