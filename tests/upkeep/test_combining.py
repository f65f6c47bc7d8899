from hypothesis import given
from hypothesis import strategies as st

from authorities.upkeep.combining import Side, combine, default_choices, side_by_side
from tests.support import lines, whole


def rows_of(survivor, duplicate):
    return side_by_side(survivor, duplicate, repeatable=lambda tag: tag not in ("008", "043"))


def merged(survivor, duplicate, take=(), leave=(), **options):
    """The merged record, with the duplicate's side of the tags in `take`, and without the tags in `leave`."""
    survivor, duplicate = whole(*survivor), whole(*duplicate)
    rows = rows_of(survivor, duplicate)
    choices = default_choices([row for row in rows if row.field.tag not in leave])
    choices |= {row.name: Side.DUPLICATE for row in rows if row.field.tag in take}
    return combine(survivor, duplicate, rows, choices, **options)


def test_by_default_everything_is_kept_once_and_the_other_heading_becomes_a_variant():
    record = merged(
        ["001 a", "100 1#$aAshton, John", "670 ##$aM\u00fcller", "670 ##$aOne"],
        ["001 b", "100 1#$aAshton, J.", "373 ##$aYale", "670 ##$aTwo", "670 ##$aMu\u0308ller"],
    )
    assert lines(record, "001", "100", "373", "400", "670") == [
        "001 a",
        "100 1#$aAshton, John",
        "373 ##$aYale",
        "400 1#$aAshton, J.",
        "670 ##$aM\u00fcller",
        "670 ##$aOne",
        "670 ##$aTwo",
    ]
    assert record["008"].data[29] == "a"


def test_the_duplicates_lccn_and_its_cancelled_ones_go_to_010_z_with_their_blanks():
    record = merged(["010 ##$an  79000001 $zn  70000009 "], ["010 ##$an  80000002 $zn70000009$zno2001000003"])
    assert lines(record, "010") == ["010 ##$an  79000001 $zn  70000009 $zn  80000002 $zno2001000003"]


def test_a_survivor_without_an_lccn_gets_only_the_cancelled_one():
    assert lines(merged(["100 0#$aA"], ["001 b", "010 ##$an  80000002 "]), "001", "010") == ["010 ##$zn  80000002 "]


def test_choosing_the_duplicates_heading_turns_the_references_around():
    record = merged(["100 0#$aAnn", "400 0#$aAnna"], ["100 0#$aAnna"], take=["100"])
    assert lines(record, "100", "400") == ["100 0#$aAnna", "400 0#$aAnn"]


def test_the_other_heading_can_be_left_out():
    assert lines(merged(["100 0#$aAnn"], ["100 0#$aAnna"], keep_heading=False), "400") == []


def test_links_between_the_two_do_not_become_links_to_itself():
    record = merged(["100 0#$aAnn", "500 0#$wr$iAlias:$aAnna"], ["100 0#$aAnna", "500 0#$aAnn", "500 0#$aBo"])
    assert lines(record, "400", "500") == ["400 0#$aAnna", "500 0#$aBo"]


def test_fields_that_cannot_both_stand_are_a_choice():
    survivor, duplicate = ["043 ##$ae-uk---", "100 0#$aA", "400 0#$aBo"], ["043 ##$an-us---", "100 0#$aA", "400 0#$aBö"]
    assert lines(merged(survivor, duplicate, take=["043"]), "043", "400") == ["043 ##$an-us---", "400 0#$aBo"]


def test_script_pairs_stay_with_their_partners():
    record = merged(
        ["100 0#$6880-01$aAnn", "880 0#$6100-01/(N$aАнн"],
        ["100 0#$6880-01$aAnna", "670 ##$6880-02$aKniga", "880 0#$6100-01/(N$aАнна", "880 ##$6670-02/(N$aКнига"],
    )
    assert lines(record, "100", "400", "670", "880") == [
        "100 0#$6880-01$aAnn",
        "400 0#$aAnna",
        "670 ##$6880-03$aKniga",
        "880 0#$6100-01/(N$aАнн",
        "880 0#$6100-00/(N$aАнна",
        "880 ##$6670-03/(N$aКнига",
    ]


def test_a_field_can_be_left_out_but_never_the_heading():
    record = merged(["100 0#$aA", "667 ##$aNote"], ["100 0#$aB"], leave=["100", "667"])
    assert lines(record, "100", "667") == ["100 0#$aA"]


FIELDS = st.lists(st.sampled_from(["043 ##$ax", "043 ##$ay", "373 ##$aU", "400 0#$aV", "400 0#$av.", "670 ##$aS"]))


@given(FIELDS, FIELDS)
def test_every_field_of_both_records_is_in_exactly_one_row(ours, theirs):
    survivor, duplicate = whole("100 0#$aA", *ours), whole("110 2#$aB", *theirs)
    rows = rows_of(survivor, duplicate)
    assert [row.survivor for row in rows if row.survivor] == survivor.fields
    assert sorted(id(row.duplicate) for row in rows if row.duplicate) == sorted(map(id, duplicate.fields))
