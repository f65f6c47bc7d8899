from datetime import UTC, datetime

import pytest
from django.core.exceptions import PermissionDenied

from authorities import activity, changes, history, revisions
from authorities.marc.diff import diff_records
from authorities.models import Batch, Library
from tests.changes.steps import ashton, fresh, published, submitted
from tests.support import lines, stored, whole

pytestmark = pytest.mark.django_db


def test_any_version_can_be_restored_as_a_new_one_even_with_an_error(supervisor):
    faulty = "373 ##$aAcme$s2005$t2000"
    record = stored("100 1#$aA", faulty)
    mended = published(supervisor, record, remove=faulty)
    revision = history.restore(supervisor, record.revision, mended.revision, note="Ask first").record.revision
    assert (revision.number, revision.origin, revision.restored_from, revision.note) == (3, "restore", 1, "Ask first")
    assert lines(revision.marc, "373") == [faulty]


def test_restoring_what_is_already_there_makes_no_revision(supervisor):
    record = published(supervisor, ashton(), "368 ##$dSir")
    fourth = published(supervisor, published(supervisor, record, "667 ##$aX"), remove="667 ##$aX")
    assert history.restore(supervisor, record.revision, fourth.revision).unchanged


def test_a_restore_does_not_propose_to_undo_stamps(cataloger, supervisor):
    Library.objects.create(pk=1, code="XX-Lib")
    record = ashton()
    current = published(supervisor, record, "368 ##$dSir")
    change = history.restore(cataloger, record.revision, current.revision).change
    assert [row.field.tag for row in diff_records(current.marc, change.marc).changes] == ["368"]


def test_a_restore_keeps_an_edit_that_its_author_had_not_seen(supervisor):
    record = ashton()
    second = published(supervisor, record, "368 ##$dSir")
    published(supervisor, second, "667 ##$aLater")
    restored = history.restore(supervisor, record.revision, second.revision).record
    assert lines(restored.marc, "368", "667") == ["667 ##$aLater"]


def test_a_deletion_is_reviewed_sets_the_leader_and_can_be_undone(cataloger, supervisor):
    record = ashton()
    change = history.delete(cataloger, record.revision, status="s").change
    assert not fresh(record).deleted
    record = changes.approve(supervisor, change, 1).record
    assert (record.deleted, str(record.marc.leader)[5]) == (True, "s")
    record = history.undelete(supervisor, record.revision).record
    assert (record.deleted, str(record.marc.leader)[5], record.version) == (False, "c", 3)


def test_versions_come_a_page_at_a_time_each_with_its_diff(supervisor):
    record = published(supervisor, published(supervisor, ashton(), "368 ##$dSir"), "667 ##$aX")
    [(revision, diff)] = history.versions(record, newest=3, count=1)
    assert (revision.number, [row.field.tag for row in diff.changes]) == (3, ["667"])
    assert [version.revision.number for version in history.versions(record, newest=2, count=5)] == [2, 1]


def load(count, author=None):
    batch = Batch.objects.create(label="names.mrc", author=author)
    for number in range(count):
        content = whole(f"100 1#$aName {number}")
        revisions.publish(content, record=None, base_version=0, author=author, origin="import", batch=batch)
    return batch


def test_activity_shows_a_batch_as_one_line_and_an_empty_one_not_at_all(supervisor):
    first, batch, _empty = ashton(), load(3), load(0)
    edit = published(supervisor, first, "368 ##$dSir").revision
    events = activity.events(10)
    assert [event.subject for event in events] == [edit, batch, first.revision]
    assert events[1].subject.size == 3
    assert [event.subject for event in activity.events(10, author=supervisor)] == [edit]


def test_paging_through_activity_misses_nothing_even_at_one_instant(monkeypatch):
    instant = datetime(2024, 5, 1, tzinfo=UTC)
    monkeypatch.setattr("django.utils.timezone.now", lambda: instant)
    made = [ashton().revision, ashton().revision, load(1), load(1)]
    Batch.objects.update(created_at=instant)
    seen = activity.events(1)
    while page := activity.events(1, before=seen[-1].place):
        seen += page
    assert [event.subject for event in seen] == made[::-1]


def test_counts_are_by_person_and_month_and_leave_out_imports(cataloger, supervisor, admin, monkeypatch):
    record = ashton()
    load(2, admin)
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2024, 1, 15, tzinfo=UTC))
    for title in ("Sir", "Professor"):
        changes.approve(supervisor, submitted(cataloger, record, f"368 ##$d{title}"), 1)
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2024, 2, 15, tzinfo=UTC))
    changes.propose(supervisor, kind="new", record=None, base_version=0, content=whole("100 1#$aB"))
    assert [(month.month, *rest) for month, *rest in activity.tallies(supervisor, 2024)] == [
        (1, cataloger, 0, 1, 0),
        (1, supervisor, 0, 0, 2),
        (2, supervisor, 1, 0, 0),
    ]
    assert activity.tallies(supervisor, datetime.now(UTC).year) == []
    with pytest.raises(PermissionDenied):
        activity.tallies(cataloger, 2024)
