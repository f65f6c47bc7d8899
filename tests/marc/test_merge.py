import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.marc.fields import DEFAULT_LEADER, data_field, field_key, new_record, with_position
from authorities.marc.merge import merge_records
from tests.marc.versions import with_edits
from tests.strategies import content
from tests.support import FIXED, lines, marc

NAME, LEEDS, NOTE = "100 1#$aAshton, John", "373 ##$aLeeds University$s2000", "670 ##$aHis book"


def merge(base, ours, theirs, choice=None):
    versions = marc(*base), marc(*ours), marc(*theirs)
    merged = merge_records(*versions)
    if choice:
        merged = merge_records(*versions, {conflict.key: choice for conflict in merged.conflicts})
    return lines(merged.record), [conflict.tag for conflict in merged.conflicts]


def fixed(**positions):
    value = FIXED[4:]
    for name, code in positions.items():
        value = with_position(value, int(name[1:]), code)
    return f"008 {value}"


def test_changes_to_different_fields_are_both_kept():
    merged = merge([NAME, LEEDS, NOTE], [NAME, f"{LEEDS}$t2005", NOTE], [NAME, LEEDS, "400 1#$aAshton, J."])
    assert merged == ([NAME, f"{LEEDS}$t2005", "400 1#$aAshton, J."], [])


def test_fields_added_at_one_place_fall_into_tag_order():
    ours, theirs = [NAME, "368 ##$dSir", "400 1#$aA", NOTE], [NAME, LEEDS, "500 1#$aB", NOTE]
    assert merge([NAME, NOTE], ours, theirs) == ([NAME, "368 ##$dSir", LEEDS, "400 1#$aA", "500 1#$aB", NOTE], [])


def test_what_both_added_is_there_once():
    assert merge([NAME], [NAME, LEEDS], [NAME, LEEDS]) == ([NAME, LEEDS], [])
    assert merge([LEEDS], [LEEDS, f"{LEEDS}$t2005"], [f"{LEEDS}$t2005"]) == ([f"{LEEDS}$t2005"], [])


def test_a_move_combines_with_a_change_of_the_moved_field():
    assert merge([NOTE, NAME, LEEDS], [NAME, LEEDS, NOTE], [f"{NOTE}$bp. 3", NAME, LEEDS]) == (
        [NAME, LEEDS, f"{NOTE}$bp. 3"],
        [],
    )


@pytest.mark.parametrize(
    ("choice", "kept", "still_open"),
    [
        (None, ["$t2005"], ["373"]),
        ("nonsense", ["$t2005"], ["373"]),
        ("ours", ["$t2005"], []),
        ("theirs", ["$t2006"], []),
        ("both", ["$t2006", "$t2005"], []),
    ],
)
def test_a_field_that_both_changed_is_a_conflict_until_one_chooses(choice, kept, still_open):
    assert merge([LEEDS], [f"{LEEDS}$t2005"], [f"{LEEDS}$t2006"], choice) == ([LEEDS + end for end in kept], still_open)


def test_changing_a_field_that_the_other_removed_is_a_conflict():
    assert merge([NAME, LEEDS], [NAME, f"{LEEDS}$t2005"], [NAME])[1] == ["373"]
    assert merge([NAME, LEEDS], [NAME], [NAME, f"{LEEDS}$t2005"], "theirs") == ([NAME, f"{LEEDS}$t2005"], [])


def test_retyping_one_field_in_two_ways_is_a_conflict():
    assert merge([NAME, NOTE], [NAME, "670 ##$aLetter"], [NAME, "670 ##$aWikipedia"])[1] == ["670"]


def test_without_a_base_two_headings_conflict_and_cannot_both_be_kept():
    assert merge([], [NAME, LEEDS], ["110 2#$aAshton Ltd", NOTE], "both") == ([NAME, LEEDS, NOTE], ["100"])


def test_the_008_merges_by_position():
    assert merge([FIXED], [fixed(p29="a")], [fixed(p32="b")]) == ([fixed(p29="a", p32="b")], [])


def test_a_choice_in_the_008_decides_only_the_disputed_position():
    versions = [FIXED], [fixed(p29="a", p33="c")], [fixed(p29="b", p32="b")]
    assert merge(*versions)[1] == ["008"]
    assert merge(*versions, "theirs") == ([fixed(p29="b", p32="b", p33="c")], [])


def test_two_dates_of_entry_are_not_mixed_digit_by_digit():
    assert merge([FIXED], [fixed(p0="21")], [fixed(p4="15")])[1] == ["008"]


@pytest.mark.parametrize(("ours", "theirs", "status"), ["ncc", "dcd", "cxx", "aca", "dss", "cnc"])
def test_the_leader_merges_by_position_and_its_status_never_conflicts(ours, theirs, status):
    mine = marc(leader=with_position(with_position(DEFAULT_LEADER, 17, "o"), 5, ours))
    merged = merge_records(marc(), mine, marc(leader=with_position(DEFAULT_LEADER, 5, theirs)))
    assert (str(merged.record.leader)[5], str(merged.record.leader)[17], merged.conflicts) == (status, "o", [])


def test_stamps_do_not_conflict():
    base, theirs = ["005 1", "040 ##$aDLC$cDLC"], ["005 3", "040 ##$aDLC$cDLC$dUk"]
    assert merge(base, ["005 2", "040 ##$aDLC$erda$cDLC$dXX"], theirs) == (
        ["005 3", "040 ##$aDLC$erda$cDLC$dUk$dXX"],
        [],
    )


def test_another_unicode_form_gives_way_to_a_real_change():
    assert merge(["100 1#$aMüller"], ["100 1#$aMüller, A"], ["100 1#$aMu\u0308ller"]) == (["100 1#$aMüller, A"], [])


@given(with_edits(1))
def test_when_one_side_changed_nothing_or_both_the_same_the_result_is_the_edit(versions):
    base, edit = versions
    for ours, theirs in ((edit, base), (base, edit), (edit, edit)):
        merged = merge_records(base, ours, theirs)
        assert (content(merged.record), merged.conflicts) == (content(edit), [])


@given(with_edits(2), st.sampled_from(["ours", "theirs"]))
def test_a_choice_settles_every_conflict_and_the_inputs_are_not_altered(versions, choice):
    before = list(map(content, versions))
    choices = {conflict.key: choice for conflict in merge_records(*versions).conflicts}
    assert merge_records(*versions, choices).conflicts == []
    assert list(map(content, versions)) == before


@given(with_edits(2))
def test_what_either_side_wrote_is_in_the_result_or_in_a_conflict_and_nothing_is_made_up(versions):
    def whole_fields(fields):
        return {field_key(f) for f in fields if f is not None and f.tag not in ("005", "008", "040")}

    base, ours, theirs = (whole_fields(version.fields) for version in versions)
    merged = merge_records(*versions)
    result = whole_fields(merged.record.fields)
    disputed = whole_fields(side for conflict in merged.conflicts for side in (conflict.ours, conflict.theirs))
    assert (ours | theirs) - base <= result | disputed
    assert result <= ours | theirs


@given(st.lists(st.tuples(st.sampled_from(["ours", "theirs"]), st.sampled_from(["keep", "change", "remove"]))))
def test_edits_of_different_fields_never_conflict(plan):
    def version(*editors):
        fields = []
        for number, (editor, action) in enumerate(plan):
            action = action if editor in editors else "keep"
            subfields = [("a", f"Title{number}"), *([("b", "seen")] if action == "change" else [])]
            if action != "remove":
                fields.append(data_field("670", " ", " ", subfields))
        return new_record(fields=fields)

    merged = merge_records(version(), version("ours"), version("theirs"))
    assert (content(merged.record), merged.conflicts) == (content(version("ours", "theirs")), [])
