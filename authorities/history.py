"""A record's versions, and the changes that take something back: restore, delete, undelete."""

from typing import NamedTuple

import pymarc
from django.contrib.auth.models import User

from . import changes, citations
from .marc.diff import RecordDiff, diff_records
from .marc.fields import DELETED_STATUSES
from .marc.stamps import keeping_stamps, with_status
from .models import Change, Record, Revision


class Version(NamedTuple):
    revision: Revision
    diff: RecordDiff | None  # from the version before; the first has none


def versions(record: Record, newest: int, count: int) -> list[Version]:
    """Up to `count` versions, from number `newest` back."""
    revisions = record.revisions.filter(number__range=(newest - count, newest)).order_by("-number")
    found = list(revisions.select_related(*Revision.CREDITS).defer("change__content"))
    contents = {revision.number: revision.marc for revision in found}
    return [
        Version(each, diff_records(contents[each.number - 1], contents[each.number]) if each.number > 1 else None)
        for each in found[:count]
    ]


def restored(revision: Revision, seen: Revision) -> pymarc.Record:
    return keeping_stamps(revision.marc, seen.marc)


def restore(user: User, revision: Revision, seen: Revision, note: str = "") -> changes.Outcome:
    """Make an earlier version's content current again, as a new revision. `seen` is the version that it replaces."""
    return changes.propose(
        user,
        kind=Change.Kind.RESTORE,
        record=revision.record,
        base_version=seen.number,
        content=restored(revision, seen),
        note=note,
        restored_from=revision.number,
    )


def delete(user: User, seen: Revision, note: str = "", status: str = "d") -> changes.Outcome:
    """Mark the record deleted in leader/05. `seen` is the version that the person had before them."""
    if status not in DELETED_STATUSES:
        raise ValueError(f"{status!r} does not mark a record deleted")
    return _propose(user, seen, Change.Kind.DELETE, with_status(seen.marc, status), note)


def times_cited(record: Record) -> int:
    """How many terms and 5XX of other records a deletion would leave leading nowhere."""
    return sum(rows.exclude(record=record).count() for rows in citations.citing(record))


def undelete(user: User, seen: Revision, note: str = "") -> changes.Outcome:
    return _propose(user, seen, Change.Kind.RESTORE, undeleted(seen), note)


def undeleted(revision: Revision) -> pymarc.Record:
    return with_status(revision.marc, "c")


def _propose(user: User, seen: Revision, kind: Change.Kind, content: pymarc.Record, note: str) -> changes.Outcome:
    return changes.propose(user, kind=kind, record=seen.record, base_version=seen.number, content=content, note=note)
