"""Write many records: the rows that `publish` writes one by one, by COPY."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import orjson
import pymarc
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone

from .. import checking, feed, indexing, rules
from ..indexing.entries import escape
from ..indexing.statistics import RECORDS_THAT_CHANGE_STATISTICS
from ..marc.stored import digest_of, pack
from ..models import Batch, Change, Revision
from ..text import storable
from .loading import lock
from .preparing import Prepared, Proposal, prepare_all
from .single import require_writer

RECORD_COLUMNS = ("id", "version", "changed_at", "rules", "errors", "warnings", *indexing.Summary._fields)
# No value has a tab or a line end: see `indexing.keys.printable`.
RECORD_LINE = "\t".join(["%s"] * len(RECORD_COLUMNS)) + "\n"
REVISION_COLUMNS = {
    "record_id": "int8",
    "number": "int4",
    "content": "bytea",
    "digest": "bytea",
    "origin": "varchar",
    "author_id": "int4",
    "approver_id": "int4",
    "batch_id": "int8",
    "change_id": "int8",
    "note": "text",
    "created_at": "timestamptz",
}
UPDATE_RECORDS = f"""
    UPDATE authorities_record AS record
    SET {", ".join(f"{column} = new.{column}" for column in RECORD_COLUMNS[1:])},
        merged_into_id = CASE WHEN new.deleted THEN record.merged_into_id END
    FROM json_populate_recordset(NULL::authorities_record, %s) AS new WHERE record.id = new.id
"""


class Digested(NamedTuple):
    """Content with everything that is derived from it."""

    content: bytes
    digest: bytes
    entries: indexing.Entries
    rules: list[str]
    errors: int
    warnings: int


class Write(NamedTuple):
    record_id: int
    base_version: int  # 0 for a new record, whose id comes from `reserve_ids`
    digested: Digested


def digest(marc: pymarc.Record, options: rules.Options, content: bytes | None = None) -> Digested:
    """Needs no database, so an import runs it in other processes. `content` is `pack(marc)`, if that is at hand."""
    return digest_all([marc], options, [content or pack(marc)])[0]


def digest_all(records: Sequence[pymarc.Record], options: rules.Options, contents: Sequence[bytes]) -> list[Digested]:
    """`digest` for each record and its content. Some dozens at a time go faster than one by one."""
    derived = zip(contents, indexing.derive_all(records), rules.validate_all(records, options), strict=True)
    return [
        Digested(content, digest_of(content), entries, *rules.summarize(found)) for content, entries, found in derived
    ]


def reserve_ids(count: int) -> list[int]:
    """Rising ids for new records."""
    with connection.cursor() as cursor:
        cursor.execute(
            "WITH serial AS MATERIALIZED (SELECT pg_get_serial_sequence('authorities_record', 'id')::regclass AS name)"
            " SELECT array(SELECT nextval(name) FROM serial, generate_series(1, %s))",
            [count],
        )
        return sorted(cursor.fetchone()[0])


@transaction.atomic(savepoint=False)
def write(
    writes: Sequence[Write],
    *,
    origin: Revision.Origin,
    author: User | None,
    batch: Batch | None,
    approver: User | None = None,
    note: str = "",
    change: Change | None = None,
    keeping_keys: Collection[int] = (),
    is_permitted: bool = False,
) -> None:
    """Add a revision for each of `writes`, which may hold several versions of one record, oldest first.

    The caller has locked the existing records. A stale base version breaks a unique constraint, and nothing is written.
    `keeping_keys` are the ids of records whose rows of headings and terms stay the same.
    `is_permitted` says that the caller has checked a permission of its own for this write.
    """
    if not is_permitted:
        require_writer(author, approver, origin)
    if not writes:
        return
    now = timezone.now()
    common = (origin.value, *(each and each.pk for each in (author, approver, batch, change)), storable(note), now)
    latest = {each.record_id: each for each in writes}
    new = {each.record_id for each in writes if each.base_version == 0}
    added = [each for pk, each in latest.items() if pk in new]
    changed = [each for pk, each in latest.items() if pk not in new]
    with connection.cursor() as cursor, connection.wrap_database_errors:
        with cursor.copy(f"COPY authorities_revision ({', '.join(REVISION_COLUMNS)}) FROM STDIN BINARY") as copy:
            copy.set_types(list(REVISION_COLUMNS.values()))
            for record_id, base_version, digested in writes:
                copy.write_row((record_id, base_version + 1, digested.content, digested.digest, *common))
        if added:
            with cursor.copy(f"COPY authorities_record ({', '.join(RECORD_COLUMNS)}) FROM STDIN") as copy:
                copy.write(escape("".join([RECORD_LINE % row for row in _record_rows(added, now.isoformat())])))
        if changed:
            rows = [dict(zip(RECORD_COLUMNS, row, strict=True)) for row in _record_rows(changed, now.isoformat())]
            cursor.execute(UPDATE_RECORDS, [orjson.dumps(rows).decode()])
    feed.enqueue([each.record_id for each in writes], [each.base_version + 1 for each in writes])
    for group, replacing in ((added, False), (changed, True)):
        entries = {each.record_id: each.digested.entries for each in group if each.record_id not in keeping_keys}
        indexing.store(entries, replacing=replacing)


def tidy_after(written: int) -> None:
    """To be called once when a batch has written this many records."""
    if written >= RECORDS_THAT_CHANGE_STATISTICS:
        indexing.after_bulk_load()


def _record_rows(writes: Iterable[Write], changed_at: str) -> Iterable[tuple[Any, ...]]:
    for record_id, base_version, (_content, _digest, entries, broken, errors, warnings) in writes:
        yield (
            record_id,
            base_version + 1,
            changed_at,
            "{" + ",".join(broken) + "}",
            errors,
            warnings,
            *entries.summary,
        )


def publish_many(
    contents: Mapping[int, tuple[int, pymarc.Record]],
    *,
    author: User | None,
    batch: Batch,
    approver: User | None = None,
    origin: Revision.Origin = Revision.Origin.EDIT,
    note: str = "",
) -> set[int]:
    """Publish edits, given as record id -> (base version, content), stamped as a single edit is.

    Returns the ids that were written. An edit is left out if its base is stale, if it changes nothing, or if it
    would add an error.
    """
    return set(publish_edits(contents, author=author, batch=batch, approver=approver, origin=origin, note=note))


@transaction.atomic
def publish_edits(
    contents: Mapping[int, tuple[int, pymarc.Record]],
    *,
    author: User | None,
    batch: Batch,
    approver: User | None = None,
    origin: Revision.Origin = Revision.Origin.EDIT,
    note: str = "",
) -> dict[int, list[rules.Finding]]:
    """Do as `publish_many` does, and return for each record that was written the warnings that it gained."""
    options = checking.options(info=False)
    records = [record for record in lock(contents).values() if record.version == contents[record.pk][0]]
    results = prepare_all([Proposal(record, *contents[record.pk]) for record in records])
    writes, gained = [], {}
    for record, result in zip(records, results, strict=True):
        if isinstance(result, Prepared) and result.stamped is not None:
            writes.append(Write(record.pk, record.version, digest(result.stamped, options)))
            gained[record.pk] = result.new_findings
    write(writes, origin=origin, author=author, approver=approver, batch=batch, note=note)
    return gained
