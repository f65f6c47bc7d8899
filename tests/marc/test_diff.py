from hypothesis import given

from authorities.marc.align import composed
from authorities.marc.diff import Status, diff_records, diff_words
from authorities.marc.fields import DEFAULT_LEADER, with_position
from tests import strategies
from tests.marc.versions import with_edits
from tests.support import FIXED, marc

NAME, NOTE, OTHER_NOTE = "100 1#$aAshton, John", "670 ##$aHis book", "667 ##$aNot the painter"


def changes(old, new):
    return [(row.status, row.field.tag) for row in diff_records(marc(*old), marc(*new)).changes]


def drawn(spans):
    shapes = {Status.SAME: "{}", Status.ADDED: "[+{}]", Status.REMOVED: "[-{}]"}
    return "".join(shapes[status].format(text) for status, text in spans)


def only_change(old, new):
    [row] = diff_records(marc(old), marc(new)).changes
    return row


def drawn_subfields(old, new):
    return " ".join(f"${drawn(code)} {drawn(value)}" for code, value in only_change(old, new).subfields)


def test_fields_are_added_changed_and_removed_in_their_places():
    old = [NAME, "373 ##$aLeeds University$s2000", "400 1#$aAshton, Jon", NOTE]
    new = [NAME, "368 ##$dProfessor", "373 ##$aLeeds University$s2000$t2005", NOTE]
    assert changes(old, new) == [("added", "368"), ("changed", "373"), ("removed", "400")]


def test_a_moved_field_is_one_move_and_not_a_removal_and_an_addition():
    fields = [NAME, "400 1#$aA", "400 1#$aB", NOTE]
    assert changes([*fields, OTHER_NOTE], [OTHER_NOTE, *fields]) == [("moved", "667")]


def test_a_field_can_be_both_moved_and_changed():
    [row] = diff_records(marc(NOTE, NAME, OTHER_NOTE), marc(NAME, OTHER_NOTE, f"{NOTE}$bp. 3")).changes
    assert (row.status, row.moved) == ("changed", True)


def test_a_changed_field_is_paired_with_the_most_like_of_its_tag():
    old = marc("670 ##$aWho's who, 1999", "670 ##$aLetter from the author")
    rows = diff_records(old, marc("670 ##$aLetter from the author, 2001")).changes
    assert [(row.status, row.old_index) for row in rows] == [("removed", 0), ("changed", 1)]


def test_a_new_heading_is_a_change_even_if_the_old_one_stays_as_a_variant():
    assert changes([NAME], ["100 1#$aSmith, Jack", "400 1#$aAshton, John"]) == [("changed", "100"), ("added", "400")]


def test_tag_and_indicators_are_compared_too():
    row = only_change("400 1#$aAshton, Jon", "500 0#$aAshton, Jon")
    assert (drawn(row.tag), drawn(row.indicators)) == ("[-400][+500]", "[-1][+0] ")


def test_subfields_are_compared_by_word():
    assert drawn_subfields("373 ##$aFaculty of Science, Leeds$s2000", "373 ##$aFaculty of Arts, Leeds$2naf$s2000") == (
        "$a Faculty of [-Science][+Arts], Leeds $[+2] [+naf] $s 2000"
    )


def test_a_changed_code_leaves_its_value_unmarked():
    assert drawn_subfields("368 ##$cSaint", "368 ##$dSaint") == "$[-c][+d] Saint"


def test_a_rewritten_value_is_shown_whole_rather_than_in_shreds():
    assert drawn(diff_words("Manchester Univ.", "University of Manchester")) == (
        "[-Manchester Univ.][+University of Manchester]"
    )


def test_changed_positions_of_the_008_are_listed():
    assert only_change(FIXED, "008 " + with_position(with_position(FIXED[4:], 29, "a"), 32, "n")).positions == [29, 32]


def test_another_unicode_form_is_told_apart_from_a_change():
    diff = diff_records(marc("100 1#$aMüller"), marc("100 1#$aMu\u0308ller"))
    assert not diff
    assert diff.rows[1].status == "recoded"
    assert drawn_subfields("100 1#$aMüller, A", "100 1#$aMu\u0308ller, B") == "$a Müller, [-A][+B]"


def test_stamps_are_no_changes_but_a_deletion_is():
    old = marc("005 20200101000000.0", "040 ##$aDLC$dUk")
    corrected = with_position(DEFAULT_LEADER, 5, "c")
    assert not diff_records(old, marc("005 20240101000000.0", "040 ##$aDLC$dUk$dXX", leader=corrected))
    assert diff_records(old, marc("005 20200101000000.0", "040 ##$aDLC$dXX"))
    deleted = marc("005 20200101000000.0", "040 ##$aDLC$dUk", leader=with_position(DEFAULT_LEADER, 5, "d"))
    assert [row.positions for row in diff_records(old, deleted).changes] == [[5]]


def test_an_agency_that_was_typed_into_the_040_is_a_change():
    assert changes(["005 1", "040 ##$aDLC"], ["005 1", "040 ##$aDLC$dXX"]) == [("changed", "040")]


def test_everything_in_a_new_record_is_added():
    assert {row.status for row in diff_records(None, marc(NAME, NOTE)).rows} == {"added"}


@given(with_edits(1))
def test_a_diff_holds_every_field_of_both_versions_once(versions):
    old, new = versions
    rows = diff_records(old, new).rows[1:]
    assert [row.new for row in rows if row.new is not None] == new.fields
    assert [row.old for row in sorted(rows, key=lambda row: row.old_index or 0) if row.old is not None] == old.fields


@given(with_edits(1))
def test_both_versions_of_a_field_can_be_read_back_from_its_spans(versions):
    def side(spans, without):
        return "".join(text for status, text in spans if status != without)

    for row in diff_records(*versions).rows:
        for field, without in ((row.old, Status.ADDED), (row.new, Status.REMOVED)):
            if field is not None:
                read = [(side(code, without), side(value, without)) for code, value in row.subfields]
                assert list(filter(any, read)) == [(c, composed(v)) for c, v in field.subfields if c or v]
                assert side(row.data, without) == (field.data or "")


@given(with_edits(1))
def test_only_equal_records_have_a_diff_with_nothing_in_it(versions):
    old, new = versions
    same = all(row.status == "same" for row in diff_records(old, new).rows)
    assert same == (strategies.content(old) == strategies.content(new))
