import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.upkeep.terms import Replacement, replace_term
from tests.support import lines, marc

CONTROL = Replacement("Firm", "", "Business enterprises", "lcsh", tag="368", code="a")


def replaced(replacement, *fields):
    return lines(replace_term(marc(*fields), replacement))


def test_the_source_goes_after_the_term_and_before_the_dates():
    assert replaced(CONTROL, "368 ##$aFirm$s1990") == ["368 ##$aBusiness enterprises$2lcsh$s1990"]


def test_a_field_is_split_when_vocabularies_would_mix_and_both_parts_keep_the_dates():
    assert replaced(CONTROL, "368 ##$6880-01$aPublisher$afirm.$s1990$t1995$vWeb site", "670 ##$aX") == [
        "368 ##$6880-01$aPublisher$s1990$t1995$vWeb site",
        "368 ##$aBusiness enterprises$2lcsh$s1990$t1995$vWeb site",
        "670 ##$aX",
    ]


@pytest.mark.parametrize(
    "field", ["368 ##$aFirm$2aat", "368 ##$cFirm", "373 ##$aFirm", "368 ##$aFirms", "670 ##$aFirm"]
)
def test_another_vocabulary_subfield_field_or_term_is_left_alone(field):
    assert replaced(CONTROL, field) == [field]


def test_a_field_that_the_record_has_already_is_not_made_twice():
    assert replaced(CONTROL, "368 ##$aFirm", "368 ##$aBusiness enterprises$2lcsh") == [
        "368 ##$aBusiness enterprises$2lcsh"
    ]


def test_a_term_that_the_field_has_already_is_not_made_twice():
    plural = Replacement("Song", "lcgft", "Songs", "lcgft")
    assert replaced(plural, "380 ##$aSong$aSongs$2lcgft$0(X)1$0(X)2") == ["380 ##$aSongs$2lcgft$0(X)2"]


def test_the_stale_identifier_goes_and_those_of_other_terms_stay():
    to_lcgft = Replacement("Drama", "lcsh", "Drama", "lcgft")
    assert replaced(to_lcgft, "380 ##$aPoetry$aDrama$2lcsh$0(X)1$0(X)2") == [
        "380 ##$aPoetry$2lcsh$0(X)1",
        "380 ##$aDrama$2lcgft",
    ]


def test_a_respelled_term_keeps_its_identifier():
    respelled = Replacement("drama", "gnd", "Drama", "gnd")
    assert replaced(respelled, "380 ##$0(X)1$adrama$2gnd") == ["380 ##$0(X)1$aDrama$2gnd"]


def test_a_term_can_become_uncontrolled():
    assert replaced(Replacement("Plays", "lcsh", "Play", ""), "380 ##$aPlays$2lcsh$0(X)1") == ["380 ##$aPlay"]


def test_a_term_that_differs_only_in_unicode_form_is_not_rewritten():
    same = Replacement("Universität Bonn", "naf", "Universit\u00e4t Bonn", "naf")
    assert replaced(same, "373 ##$aUniversita\u0308t Bonn$2naf") == ["373 ##$aUniversita\u0308t Bonn$2naf"]


PARTS = st.sampled_from(["$aFirm", "$afirm", "$aPublisher", "$bFirm", "$s1990", "$0(X)1", "$1http://x.org/1", "$vNote"])


@given(st.lists(st.lists(PARTS, min_size=1, max_size=6).map("".join), max_size=3))
def test_replacing_loses_nothing_else_and_is_complete(fields):
    before = marc(*(f"368 ##{field}" for field in fields))
    after = replace_term(before, CONTROL)

    def others(record):
        terms = ("Firm", "firm", "Business enterprises")
        subfields = {subfield for field in record.fields for subfield in field.subfields}
        return {(code, value) for code, value in subfields if code not in "02" and not (code == "a" and value in terms)}

    assert others(after) == others(before)
    assert not any("$afirm" in line.lower() for line in lines(after))
    assert lines(replace_term(after, CONTROL)) == lines(after)
