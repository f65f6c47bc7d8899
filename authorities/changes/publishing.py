"""Take a change, with its companions, to the one write path: as a trial, or for good."""

from typing import NamedTuple

import pymarc
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext

from .. import revisions
from ..marc.fields import is_deleted
from ..marc.headings import record_heading
from ..models import Batch, Change, Companion, Record, Revision
from ..upkeep import bulk

ORIGINS = {Change.Kind.RESTORE: Revision.Origin.RESTORE, Change.Kind.MERGE: Revision.Origin.MERGE}


class Outcome(NamedTuple):
    record: Record | None  # None for a new record that is not live yet
    change: Change | None  # None if there was nothing to change
    published: bool

    @property
    def unchanged(self) -> bool:
        return self.change is None


class Part(NamedTuple):
    """What a change does to one record."""

    record: Record | None
    base_version: int
    content: pymarc.Record
    is_main: bool
    is_duplicate: bool  # the record that a merge retires


class Trial(NamedTuple):
    main: revisions.Prepared
    version: int  # of the record that `main` is based on
    changes_nothing: bool
    warnings: int  # that the change brings, in all of its records


def origin_of(change: Change) -> Revision.Origin:
    return ORIGINS.get(Change.Kind(change.kind), Revision.Origin.EDIT)


def held_parts(change: Change) -> list[Part]:
    """The parts in the order of writing, their records locked. A duplicate goes first, to free its heading."""
    companions = list(change.companions.order_by("record_id"))
    records = revisions.lock(filter(None, [change.record_id, *(companion.record_id for companion in companions)]))
    main = records[change.record_id] if change.record_id else None
    parts = [Part(main, change.base_version, change.marc, is_main=True, is_duplicate=False)]
    for companion in companions:
        companion.record = records[companion.record_id]
        parts.append(companion_part(change, companion))
    require_standing_heading(change, parts[0], companions)
    return sorted(parts, key=lambda part: not part.is_duplicate)


def is_duplicate(change: Change, companion: Companion) -> bool:
    return change.kind == Change.Kind.MERGE and is_deleted(companion.marc)


def companion_part(change: Change, companion: Companion) -> Part:
    retires = is_duplicate(change, companion)
    # An edit of the duplicate would be retired with it, unseen.
    if retires and companion.record.version != companion.base_version:
        raise revisions.Conflict(companion.record)
    return Part(companion.record, companion.base_version, companion.marc, is_main=False, is_duplicate=retires)


def require_standing_heading(change: Change, main: Part, companions: list[Companion]) -> None:
    """Refuse to make records cite a heading that someone else has replaced meanwhile."""
    record = main.record
    if record is None or record.version == main.base_version or all(is_duplicate(change, each) for each in companions):
        return
    base = record.revisions.get(number=main.base_version).marc
    if record_heading(record.marc) not in (record_heading(base), record_heading(main.content)):
        text = gettext("The heading has become “%(heading)s” meanwhile. The other records would cite an outdated one.")
        raise revisions.Refused(text % {"heading": record})


def try_out(change: Change) -> Trial:
    """Refuse as publishing would, and write nothing."""
    parts = held_parts(change)
    together = _record_ids(parts)
    prepared = [
        revisions.prepare(
            part.content,
            record=part.record,
            base_version=part.base_version,
            origin=origin_of(change),
            ignoring=together,
        )
        for part in parts
    ]
    [(main, result)] = [(part, result) for part, result in zip(parts, prepared, strict=True) if part.is_main]
    return Trial(
        result,
        main.record.version if main.record else 0,
        changes_nothing=all(each.stamped is None for each in prepared),
        warnings=sum(len(each.new_findings) for each in prepared),
    )


def go_live(change: Change, approver: User | None) -> Record:
    """Publish every part, or none. The caller holds the change, in a transaction, and saves it."""
    parts = held_parts(change)
    [main] = [part for part in parts if part.is_main]
    if change.batch_id:
        Batch.objects.filter(pk=change.batch_id).update(created_at=timezone.now())
    elif len(parts) > 1:
        change.batch = Batch.objects.create(label=change.heading, author=change.author)
    for part in parts:
        published = revisions.publish(
            part.content,
            record=part.record,
            base_version=part.base_version,
            author=change.author,
            approver=approver,
            note=change.note,
            origin=origin_of(change),
            batch=change.batch,
            change=change,
            restored_from=change.restored_from if part.is_main else None,
            merged_into=main.record if part.is_duplicate else None,
            ignoring=_record_ids(parts),
        )
        if part.is_main:
            change.record = record = published.record
    if change.batch_id:
        bulk.release(change, approver)
    return record


def _record_ids(parts: list[Part]) -> set[int]:
    return {part.record.pk for part in parts if part.record is not None}
