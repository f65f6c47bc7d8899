"""The headings that records have lost by a change, a merge or a deletion, and the records that they lead to now."""

from collections.abc import Collection, Iterable
from itertools import groupby
from typing import NamedTuple

from django.db import connection

from ..importing.effects.file import File
from ..importing.effects.successors import Doubt, Former, find_successors
from ..importing.known import query
from ..indexing.keys import bounded, flatten
from ..marc.stored import unpack
from ..models import Record
from ..models.control import FormerHeading
from .authority import Authority
from .verdicts import Reason

_AT_ONCE = 500
_NOT_INDEXED = """
    SELECT id FROM authorities_record AS record WHERE (version > 1 OR deleted) AND NOT EXISTS (
        SELECT FROM authorities_formerheading WHERE record_id = record.id AND version = record.version AND key = ''
    )
"""
_VERSIONS = """
    SELECT record.id, record.deleted, number, content FROM authorities_record AS record
    JOIN authorities_revision ON record_id = record.id AND number <= record.version
    WHERE record.id = ANY(%s::bigint[]) ORDER BY record.id, number
"""
_WITH_KEYS = (
    "SELECT key, record_id, version FROM authorities_formerheading WHERE key = ANY(string_to_array(%s, E'\\n'))"
)
_THEN_AND_NOW = """
    SELECT wanted.id, wanted.version, record.merged_into_id,
        (SELECT content FROM authorities_revision WHERE record_id = wanted.id AND number = wanted.version),
        (SELECT content FROM authorities_revision WHERE record_id = wanted.id AND number = record.version)
    FROM unnest(%s::bigint[], %s::integer[]) AS wanted (id, version) JOIN authorities_record AS record USING (id)
"""
# The other doubts are about records with the same heading, which matching sees for itself.
_DOUBTS: dict[str, Reason] = {
    Doubt.SPLIT: Reason.SPLIT,
    Doubt.OTHER_ENTITY: Reason.REUSED,
    Doubt.NO_REPLACEMENT: Reason.DELETED,
    Doubt.NOT_HERE: Reason.DELETED,
    Doubt.UNCONFIRMED: Reason.DELETED,
}

Version = tuple[int, int]  # a record's id, and the number of a revision


class Lead(NamedTuple):
    """A record as it once was, and the live records that stand for it now."""

    old: Authority
    successors: list[int]
    doubt: Reason | None


def index_former_headings() -> bool:
    """Catch up with the records that have changed. No write waits for this. Says whether there are any."""
    with connection.chunked_cursor() as cursor:
        cursor.execute(_NOT_INDEXED)
        while ids := [pk for (pk,) in cursor.fetchmany(_AT_ONCE)]:
            rows = []
            for (pk, deleted), versions in groupby(query(_VERSIONS, [ids]), key=lambda row: row[:2]):
                keys = {number: Authority(pk, content).keys for *_record, number, content in versions}
                last = {key: number for number, own in keys.items() for key in own if key}
                now = max(keys)
                lost = {bounded(flatten(key)): number for key, number in last.items() if deleted or number < now}
                rows += [FormerHeading(record_id=pk, version=at, key=key) for key, at in (lost | {"": now}).items()]
            FormerHeading.objects.bulk_create(rows, ignore_conflicts=True)
    return FormerHeading.objects.filter(key__gt="").exists()


def versions_with(keys: Collection[str]) -> list[tuple[str, Version]]:
    return [(key, (pk, version)) for key, pk, version in query(_WITH_KEYS, ["\n".join(filter(None, keys))])]


def leads(versions: Iterable[Version]) -> dict[Version, Lead]:
    if not (wanted := sorted(set(versions))):
        return {}
    rows = query(_THEN_AND_NOW, [list(column) for column in zip(*wanted, strict=True)])
    formers = [Former(pk, version, unpack(old), unpack(new)) for pk, version, _merged, old, new in rows]
    find_successors(File(), formers)
    found = {}
    for former, (_pk, _version, merged_into, old, _new) in zip(formers, rows, strict=True):
        successors, doubt = [each.id for each in former.successors], _DOUBTS.get(former.doubt)
        if former.deleted and merged_into:
            successors = _survivor(merged_into)
            doubt = None if successors else Reason.DELETED
        found[former.id, former.version] = Lead(Authority(former.id, old), successors, doubt)
    return found


def _survivor(pk: int) -> list[int]:
    """The live record at the end of a chain of merges, if there is one."""
    deleted, merged_into = Record.objects.values_list("deleted", "merged_into").get(pk=pk)
    return [pk] if not deleted else _survivor(merged_into) if merged_into else []
