"""Copy a record from an outside source. A copy only adds, and never changes a record that we have."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.db.models import Q
from django.utils.translation import gettext

from .. import checking, pending, roles
from ..importing.identity import is_lccn
from ..importing.incoming import of_digested
from ..importing.known import Candidates, Stored
from ..importing.loading import TAKE_TURN
from ..importing.matching import Matcher, Outcome, Verdict
from ..indexing import Entries
from ..indexing.keys import text_key
from ..marc.fields import is_deleted
from ..marc.headings import Kind, record_heading
from ..marc.problems import Problem
from ..marc.reading import Read
from ..models import Heading, HeldRecord, Import, Record, Revision
from ..models.sources import CopiedRecord, SourceSettings, SruTarget
from ..other_records import OtherRecords
from ..revisions import Refused, bulk
from ..rules.conflicts import may_share_heading
from ..upkeep.recipes import final_survivor
from .hits import Hit, Source
from .lc import LibraryOfCongress, lccn_in
from .sru import SruSource


class Result(StrEnum):
    COPIED = "copied"
    HELD_ALREADY = "held"
    IN_DOUBT = "doubt"  # we may have it under another number, so nothing was copied


class Copy(NamedTuple):
    result: Result
    record: Record | None  # None if the doubt is about a change that waits for review
    change_id: int | None = None
    repairs: Sequence[Problem] = ()


def switched_on() -> list[Source]:
    sources: list[Source] = [LibraryOfCongress(), *map(SruSource, SruTarget.objects.filter(is_on=True))]
    return [source for source in sources if source.service.is_on]


def source_of(record: Record) -> Source | None:
    """Where the record was copied from, or LC for any record with its number, if that source is on."""
    if copied := CopiedRecord.objects.filter(record=record, target__is_on=True).select_related("target").first():
        return SruSource(copied.target)
    return lc if lccn_in(record.lccn) and (lc := LibraryOfCongress()).service.is_on else None


def permission_to_copy() -> str:
    return roles.EDIT if SourceSettings.current().catalogers_copy else roles.PUBLISH


def held(hits: Sequence[Hit]) -> list[Record | None]:
    """For each hit, our live record with its LCCN, or with its control number and its heading."""
    lccns, keys = {hit.lccn for hit in hits if is_lccn(hit.lccn)}, {hit.control_key for hit in hits} - {""}
    ours = Record.objects.defer("words").filter(Q(lccn__in=lccns) | Q(control_key__in=keys), deleted=False)

    def is_same(hit: Hit, record: Record) -> bool:
        if is_lccn(hit.lccn) and hit.lccn == record.lccn:
            return True
        return (hit.control_key, text_key(hit.heading)) == (record.control_key, text_key(record.heading))

    return [next((record for record in ours if is_same(hit, record)), None) for hit in hits]


def match(read: Read, protected_tags: Sequence[str] = ()) -> tuple[bulk.Digested, Verdict]:
    """What an import that only adds would do with this record."""
    assert read.record is not None
    options, stored = checking.options(info=False), Stored()
    digested = bulk.digest(read.record, options, read.content)
    incoming = of_digested(1, digested, read.repairs)
    run = Import(on_match=Import.OnMatch.ONLY_ADD, protected_tags=list(protected_tags), fingerprint="copy")
    return digested, Matcher(run, options, stored, Candidates(stored, [incoming])).decide(incoming)


def copy(user: User, source: Source, reference: str, *, despite_doubt: bool = False) -> Copy:
    """Store the record as the source has it, unless the import's matching finds it here.

    Raises `Unavailable`, `Absent`, or `Refused` for a record that is canceled.
    """
    roles.require(user, permission_to_copy())
    return _store(user, source, source.fetch(reference), despite_doubt)


@transaction.atomic
def _store(user: User, source: Source, read: Read, despite_doubt: bool) -> Copy:
    assert read.record is not None
    if is_deleted(read.record) or not record_heading(read.record):
        raise Refused(gettext("This record is canceled at its source."))
    with connection.cursor() as cursor:
        cursor.execute(TAKE_TURN)
    digested, verdict = match(read)
    known, is_new = next(iter(verdict.matches), None), verdict.outcome == Outcome.CREATED
    if known and not is_new:
        ours = final_survivor(Record.objects.get(pk=known.id))
        if verdict.reason != HeldRecord.Reason.OTHER_ENTITY:
            return Copy(Result.HELD_ALREADY, ours)
        if not despite_doubt:
            return Copy(Result.IN_DOUBT, ours)
    if not despite_doubt and (doubt := _lookalike(digested.entries)):
        return doubt
    # The record of an import that was undone comes back under its old id.
    pk, version = (known.id, known.version) if known and is_new else (bulk.reserve_ids(1)[0], 0)
    note = gettext("Copied from %(source)s") % {"source": source.service.name}
    writes = [bulk.Write(pk, version, digested)]
    bulk.write(writes, origin=Revision.Origin.IMPORT, author=user, batch=None, note=note, is_permitted=True)
    if isinstance(source, SruSource):
        CopiedRecord(record_id=pk, target=source.target).save()
    return Copy(Result.COPIED, Record.objects.get(pk=pk), repairs=read.repairs)


def _lookalike(entries: Entries) -> Copy | None:
    """A record that shares a canceled LCCN with this one, or a record or submitted change with its heading."""
    key, kind = text_key(entries.summary.heading), Kind(entries.summary.kind)
    for holders in OtherRecords(None).with_lccns([*filter(is_lccn, [entries.summary.lccn, *entries.cancelled_lccns])]):
        if holders:
            return Copy(Result.IN_DOUBT, Record.objects.get(pk=holders[0].record_id))
    for heading in Heading.objects.filter(key=key, role=Heading.Role.AUTHORIZED).select_related("record"):
        if not may_share_heading(kind, heading.kind):
            return Copy(Result.IN_DOUBT, heading.record)
    for waiting in pending.headings().between(key, key + " "):
        if waiting.role == Heading.Role.AUTHORIZED and not may_share_heading(kind, waiting.kind):
            return Copy(Result.IN_DOUBT, None, waiting.change_id)
    return None
