"""Write one record: merge over a newer version, stamp, refuse new errors, store."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

import pymarc
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from .. import checking, indexing, roles, rules
from ..marc.fields import field_key, is_deleted
from ..marc.headings import record_heading
from ..marc.merge import merge_records
from ..marc.stamps import same_content
from ..marc.stored import digest_of, pack
from ..models import Batch, Change, Record, Revision
from ..text import storable
from .refusals import Conflict, NewErrors
from .stamping import stamp


class Published(NamedTuple):
    record: Record
    revision: Revision | None  # None when the content was what the record already held


class Prepared(NamedTuple):
    """What publishing would do."""

    merged: pymarc.Record  # based on the record's current version, and not stamped
    stamped: pymarc.Record | None  # None if nothing would change
    new_findings: list[rules.Finding]  # of `stamped`


def lock(record_ids: Iterable[int]) -> dict[int, Record]:
    """The records as they are now, held until the transaction ends. The order keeps writers from deadlocking."""
    records = Record.objects.filter(pk__in=record_ids).order_by("pk").select_for_update(no_key=True)
    return {record.pk: record for record in records}


def rebase(content: pymarc.Record, record: Record, base_version: int) -> pymarc.Record:
    """`content`, made from `base_version`, with what has changed in `record` since. Raises `Conflict`."""
    if base_version == record.version:
        return content
    revision = record.revisions.filter(number=base_version).first()
    if revision is None:
        raise Conflict(record)
    base = revision.marc
    if record.merged_into_id or (record.deleted and not is_deleted(base) and not is_deleted(content)):
        raise Conflict(record)
    merged = merge_records(base, content, record.marc)
    if merged.conflicts:
        raise Conflict(record, merged.conflicts)
    return merged.record


def check(content: pymarc.Record, record: Record | None, ignoring: Collection[int] = ()) -> rules.Checked:
    """The errors and warnings of `content` against the current version of `record`.

    `ignoring` are records that change along with this one, so that a clash with them as they are now is no fault.
    """
    checked = checking.check(
        content,
        base=None if record is None else record.marc,
        record_id=None if record is None else record.pk,
        using=checking.options(info=False),
    )
    findings, new = (
        [each for each in part if each.other_record not in ignoring] for part in (checked.findings, checked.new)
    )
    others = [pk for pk in ignoring if record is None or pk != record.pk]
    inherited = _inherited(content, new, others) if others and checked.blocking else []
    new = [each for each in new if each not in inherited]
    return replace(checked, findings=findings, new=new, old=checked.old + inherited)


def _inherited(content: pymarc.Record, findings: list[rules.Finding], others: list[int]) -> list[rules.Finding]:
    """The findings on fields that came, faults and all, from one of `others`: a merge has two bases."""
    options = checking.options(info=False)
    faults = {
        (finding.rule, field_key(marc.fields[finding.field]))
        for marc in (other.marc for other in Record.objects.filter(pk__in=others, errors__gt=0))
        for finding in rules.validate(marc, options)
        if finding.field is not None
    }
    return [
        each
        for each in findings
        if each.field is not None and (each.rule, field_key(content.fields[each.field])) in faults
    ]


def prepare(
    content: pymarc.Record,
    *,
    record: Record | None,
    base_version: int,
    origin: Revision.Origin = Revision.Origin.EDIT,
    ignoring: Collection[int] = (),
) -> Prepared:
    """Everything that `publish` does short of writing, with the same refusals."""
    current = None if record is None else record.marc
    merged = content if record is None else rebase(content, record, base_version)
    if origin == Revision.Origin.IMPORT:
        return Prepared(merged, None if current is not None and pack(merged) == pack(current) else merged, [])
    stamped = stamp(merged, record)
    if current is not None and (same_content(merged, current) or same_content(stamped, current)):
        return Prepared(merged, None, [])
    checked = check(stamped, record, ignoring)
    # A restore brings back a version whole, with whatever faults it had.
    if checked.blocking and origin != Revision.Origin.RESTORE:
        raise NewErrors(checked.blocking, record_heading(stamped))
    return Prepared(merged, stamped, checked.new)


@transaction.atomic
def publish(
    content: pymarc.Record,
    *,
    record: Record | None,
    base_version: int,
    author: User | None,
    approver: User | None = None,
    note: str = "",
    origin: Revision.Origin = Revision.Origin.EDIT,
    batch: Batch | None = None,
    change: Change | None = None,
    restored_from: int | None = None,
    merged_into: Record | None = None,
    ignoring: Collection[int] = (),
) -> Published:
    """Make `content` the current version of `record`, or of a new record (whose base version is 0).

    Raises `Conflict` or `NewErrors`, and then writes nothing. `merged_into` is the record that replaces this one.
    """
    roles.require(approver or author, roles.REVIEW if approver else roles.PUBLISH)
    if record is not None:
        record = lock([record.pk])[record.pk]
    stamped = prepare(content, record=record, base_version=base_version, origin=origin, ignoring=ignoring).stamped
    if record is None:
        record = Record(version=0)
    if stamped is None:
        return Published(record, None)
    entries = indexing.derive(stamped)
    for column, value in entries.summary._asdict().items():
        setattr(record, column, value)
    record.rules, record.errors, record.warnings = rules.summarize(
        rules.validate(stamped, checking.options(info=False))
    )
    if merged_into is not None or not record.deleted:
        record.merged_into = merged_into
    record.version += 1
    record.changed_at = timezone.now()
    record.save()
    packed = pack(stamped)
    record.revision = record.revisions.create(
        number=record.version,
        content=packed,
        digest=digest_of(packed),
        origin=origin,
        author=author,
        approver=approver,
        batch=batch,
        change=change,
        restored_from=restored_from,
        note=storable(note),
        created_at=record.changed_at,
    )
    indexing.store({record.pk: entries}, replacing=record.version > 1)
    return Published(record, record.revision)
