import pytest
from django.core.exceptions import PermissionDenied

from authorities.importing import held
from authorities.models import HeldRecord, Record
from authorities.revisions import Refused
from tests.importing.files import current, edit, load, parts, person

UPDATE = person("1", "670 ##$aSecond")


def seen(record):
    return held.versions(held.candidates([record])[record.pk])


@pytest.fixture
def waiting(db):
    load(person("1", "670 ##$aFirst"))
    edit(Record.objects.get(), "667 ##$aOurs")
    load(UPDATE)
    return HeldRecord.objects.get()


@pytest.mark.parametrize(
    ("decision", "fields"),
    [
        ("discarded", ["667 ##$aOurs", "670 ##$aFirst"]),
        ("overlaid", ["670 ##$aSecond"]),
        ("merged", ["667 ##$aOurs", "670 ##$aSecond"]),
    ],
)
def test_a_decision_is_carried_out_and_not_asked_for_again(admin, waiting, decision, fields):
    held.settle(admin, waiting, decision, seen=seen(waiting))
    assert parts(load(UPDATE)) == {"unchanged": 1}
    assert current("667", "670") == fields


def test_edits_that_were_merged_are_still_protected_from_the_next_import(admin, waiting):
    held.settle(admin, waiting, "merged", seen=seen(waiting))
    following = load(person("1", "670 ##$aThird")).held_records.get()
    held.settle(admin, following, "merged", seen=seen(following))
    assert current("667", "670") == ["667 ##$aOurs", "670 ##$aThird"]


def test_a_field_that_both_changed_needs_a_choice(admin, waiting):
    record = edit(Record.objects.get(), "670 ##$aFirst, corrected")
    with pytest.raises(Refused, match="same fields"):
        held.settle(admin, waiting, "merged", seen=seen(waiting))
    [conflict] = held.merge(waiting, record).conflicts
    held.settle(admin, waiting, "merged", seen=seen(waiting), choices={conflict.key: "theirs"})
    assert current("667", "670") == ["667 ##$aOurs", "670 ##$aSecond"]


def test_an_edit_between_looking_and_settling_is_not_overwritten(admin, waiting):
    looked = seen(waiting)
    edit(Record.objects.get(), "667 ##$aLater")
    with pytest.raises(Refused, match="changed since"):
        held.settle(admin, waiting, "overlaid", seen=looked)
    assert current("667") == ["667 ##$aLater"]


def test_a_record_is_settled_once_but_one_turned_down_can_still_be_taken(admin, waiting):
    held.discard_all(admin, waiting.run)
    held.settle(admin, waiting, "overlaid", seen=seen(waiting))
    with pytest.raises(Refused, match="already"):
        held.settle(admin, waiting, "added", seen=seen(waiting))
    assert current("670") == ["670 ##$aSecond"]


def test_of_two_candidates_one_must_be_chosen(admin):
    record = load(person("1"), person("2", "010 ##$an1"), person("1", "010 ##$an1", name="New")).held_records.get()
    with pytest.raises(Refused, match="choose which"):
        held.settle(admin, record, "overlaid", seen=seen(record))
    held.settle(admin, record, "overlaid", seen=seen(record), record_id=record.candidates[1])
    assert current("100") == ["100 1#$aAshton, John", "100 1#$aNew"]


def test_a_record_is_not_added_if_its_match_has_arrived_meanwhile(admin):
    record = load(person("1", "373 ##$aLeeds$s2005$t2000"), hold_findings="errors").held_records.get()
    looked = seen(record)
    load(person("1"))
    with pytest.raises(Refused, match="changed since"):
        held.settle(admin, record, "added", seen=looked)


def test_only_an_admin_settles(supervisor, waiting):
    with pytest.raises(PermissionDenied):
        held.settle(supervisor, waiting, "discarded")
