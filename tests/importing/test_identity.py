"""A shared number is not enough to overwrite a record, and a deletion takes no content away."""

import pytest

from authorities.importing import held
from authorities.importing.identity import is_other_entity
from authorities.marc.fields import DEFAULT_LEADER, with_position
from authorities.models import HeldRecord, Import, Record
from tests.importing.files import current, edit, load, parts, person
from tests.support import marc, whole

pytestmark = pytest.mark.django_db
FULL = ("010 ##$an  00900003 ", "373 ##$aBrackwater College", "670 ##$aSalt roads, 1988")


def with_status(status, *lines):
    return marc(*lines, leader=with_position(DEFAULT_LEADER, 5, status))


def reasons():
    return list(HeldRecord.objects.order_by("pk").values_list("reason", flat=True))


@pytest.mark.parametrize(
    ("ours", "theirs", "is_other"),
    [
        ("100 1#$aQuill, Marta,$d1931-", "110 2#$aBrackwater Rowing Club", True),
        ("100 1#$aQuill, Marta", "110 2#$aMarta Quill Foundation", True),
        ("100 1#$aOakhollow, Piers,$d1950-", "100 1#$aTanimoto, Greta,$d1950-", True),
        ("100 1#$aOakhollow, Piers", "100 1#$aOakhollow, Greta", True),
        ("100 1#$aOakhollow, Piers,$d1950-", "100 1#$aOakhollow, Piers,$d1822-1890", True),
        ("100 1#$aMarlow, Mabel", "100 1#$aTanimoto, M.", True),
        ("110 2#$aUniversity of Fenmoor", "110 2#$aUniversity of Brackwater", True),
        ("110 2#$aFenmoor Rowing Club", "110 2#$aBrackwater Rowing Club", True),
        ("150 ##$aWeirs", "150 ##$aLocks (Canal)", True),
        ("100 1#$aQuill, Marta.$tSalt roads", "100 1#$aQuill, Marta.$tWeir songs", True),
        ("100 1#$aQuill, Marta,$d1931-", "100 1#$aQuill, Marta,$d1931-2004", False),
        ("100 1#$aQuill, Marta,$d1931-", "100 1#$aQuill, Marta,$d1929-", False),
        ("100 1#$aQuill, M.", "100 1#$aQuill, Marta J.$q(Marta Jane)", False),
        ("100 1#$aQuill, Marta,$d1931-", "100 1#$aFenby, Marta,$d1931-", False),
        ("100 1#$aQuil, Martha", "100 0#$aMarta Quill", False),
        ("110 2#$aFenmoor College", "110 2#$aFenmoor University (England)", False),
        ("110 1#$aFenmoor.$bDept. of Drainage", "110 1#$aFenmoor.$bDepartment of Drainage", False),
        ("151 ##$aFenmoor Marshes", "110 2#$aFenmoor Marshes (Park)", False),
    ],
)
def test_headings_are_of_another_entity_only_if_they_plainly_are(ours, theirs, is_other):
    assert is_other_entity(marc(theirs), marc(ours)) == is_other_entity(marc(ours), marc(theirs)) == is_other
    assert not is_other_entity(marc(theirs, "4" + ours[1:]), marc(ours))


@pytest.mark.parametrize("on_match", Import.OnMatch.values)
def test_another_entity_with_our_number_is_held_and_can_be_added(admin, on_match):
    club = whole("001 1", "110 2#$aBrackwater Rowing Club")
    assert parts(load(person(1), club, on_match=on_match)) == {"created": 1, "held": 1}
    assert reasons() == ["other"]
    waiting = HeldRecord.objects.get()
    held.settle(admin, waiting, "added", seen=held.versions(held.candidates([waiting])[waiting.pk]))
    assert current("100", "110") == ["100 1#$aAshton, John", "110 2#$aBrackwater Rowing Club"]


@pytest.mark.parametrize("placeholder", ["none", "N/A", "0", "00000000", "n 99999999", "pending 2020", "?"])
def test_what_is_no_lccn_matches_nothing(placeholder):
    run = load(*(person(number, f"010 ##$a{placeholder}$z{placeholder}") for number in (1, 2)))
    assert (parts(run), run.entries.count()) == ({"created": 2}, 0)


@pytest.mark.parametrize(
    ("number", "lccn"),
    [("\u200f1\u200e", ""), ("2", "n^^00900003^"), ("2", "\u202an  00900003 \u202c"), ("2", "n##00900003#")],
)
def test_signs_for_blanks_and_direction_marks_do_not_count_in_a_number(number, lccn):
    marked = person(number, *[f"010 ##$a{lccn}"] * bool(lccn))
    assert parts(load(person(1, FULL[0]), marked, person(1, FULL[0], "667 ##$aNew"))) == {"created": 1, "updated": 2}


@pytest.mark.parametrize("ours", ["20201301120000.0", "20200230120000.0", "20200601256100.0"])
def test_a_005_that_is_no_date_says_nothing(ours):
    load(person(1, f"005 {ours}"))
    assert parts(load(person(1, "667 ##$aNew", year=2020))) == {"updated": 1}


@pytest.mark.parametrize(
    "stub",
    [
        with_status("d", "001 9", FULL[0]),
        with_status("s", "001 1", "003 DLC"),
        with_status("x", "001 1", "040 ##$aDLC", "100 1#$aAshton, J."),
    ],
)
def test_a_stub_marks_ours_deleted_and_leaves_its_content(stub):
    load(person(1, *FULL))
    before = current()
    assert parts(load(stub)) == {"updated": 1}
    record = Record.objects.get()
    assert (record.deleted, record.marc.leader[5], current()) == (True, stub.leader[5], before)
    assert parts(load(stub, person(2))) == {"unchanged": 1, "created": 1}


def test_a_stub_brings_each_of_its_explanations():
    load(person(1, *FULL, "667 ##$aOurs", "682 ##$aOutdated", "682 ##$aMill Club"))
    load(with_status("s", FULL[0], "667 ##$aTheirs", "682 ##$aMill Club", "682 ##$aLock Trust", "682 ##$aWeir Fund"))
    notes = [field["a"] for field in Record.objects.get().marc.get_fields("667", "682")]
    assert notes == ["Ours", "Theirs", "Mill Club", "Lock Trust", "Weir Fund"]


def test_a_stub_that_matches_nothing_is_reported_and_not_stored():
    load(person(1))
    run = load(with_status("d", "001 1"))
    assert [(entry.kind, entry.number) for entry in run.entries.all()] == [("unmatched", "1")]
    assert list(Record.objects.values_list("deleted", flat=True)) == [False]


def test_a_live_record_without_a_heading_is_held_and_never_takes_ours_away(admin):
    load(person(1, *FULL))
    before, note = current(), "682 ##$iReplaced by$aAshton, Jon"
    assert parts(load(whole("001 1", note))) == {"held": 1}
    waiting = HeldRecord.objects.get()
    assert (waiting.reason, waiting.is_deletion) == ("headless", True)
    held.settle(admin, waiting, "overlaid", seen=held.versions(held.candidates([waiting])[waiting.pk]))
    assert (Record.objects.get().deleted, current()) == (True, [*before, note])


def test_every_skipped_record_is_named():
    run = load(marc("001 b1", "245 00$aTides", leader="00000nam a2200000 a 4500"), person(1))
    assert [(each.position, each.number, each.heading, each.details) for each in run.entries.all()] == [
        (1, "b1", "Tides", {"format": "bibliographic"})
    ]


class TestMerge:
    @pytest.fixture(autouse=True)
    def edited(self):
        load(person(1, *FULL, year=2020))
        edit(Record.objects.get(), "373 ##$aBrackwater College$2naf")

    def test_our_edits_are_carried_over_each_later_version(self):
        versions = [person(1, *FULL, f"678 0#$aLife to {year}.", year=year) for year in (2021, 2022, 2023)]
        assert parts(load(versions[0], on_match="merge")) == {"updated": 1}
        run = load(*versions[1:], on_match="merge")
        assert [entry.kind for entry in run.entries.all()] == ["merged"] * 2
        assert current("373", "678") == ["373 ##$aBrackwater College$2naf", "678 0#$aLife to 2023."]
        assert parts(load(versions[2], on_match="merge")) == {"unchanged": 1}
        assert parts(load(person(1, *FULL, year=2024))) == {"held": 1}

    def test_only_a_field_that_both_changed_is_held(self):
        assert parts(load(person(1, FULL[0], "373 ##$aBrackwater College$2lcsh", FULL[2]), on_match="merge")) == {
            "held": 1
        }
        assert reasons() == ["conflict"]

    def test_an_older_version_is_still_held(self):
        load(person(1, *FULL, "667 ##$aOld", year=2019), on_match="merge")
        assert reasons() == ["older"]

    def test_once_the_source_has_our_edit_the_record_counts_as_unedited(self):
        same = (FULL[0], "373 ##$aBrackwater College$2naf", FULL[2])
        load(person(1, *FULL, "667 ##$aOne"), person(1, *same, "667 ##$aTwo"), on_match="merge")
        assert Record.objects.get().marc["667"]["a"] == "Two"
        assert parts(load(person(1, *same, "667 ##$aThree"))) == {"updated": 1}

    def test_a_stub_deletes_the_record_with_our_edits_in_it(self):
        assert parts(load(with_status("d", FULL[0]), on_match="merge")) == {"updated": 1}
        assert (Record.objects.get().deleted, current("373")) == (True, ["373 ##$aBrackwater College$2naf"])
