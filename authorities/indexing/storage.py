"""Write the index. No statement here waits for another writer, so a save and an import cannot deadlock over it."""

from collections import Counter
from collections.abc import Iterable, Mapping

from django.db import connection
from django.db.backends.utils import CursorWrapper

from .entries import HEADING_COLUMNS, RECORD_ID, TERM_COLUMNS, Entries
from .tokens import THESAURUS

SHORTEST_SPELLING = 3

COUNT_USES = """
    WITH delta AS MATERIALIZED (
        SELECT new.*, (
            SELECT id FROM authorities_termusage AS old
            WHERE (old.tag, old.code, old.key, old.text, old.source) = (new.tag, new.code, new.key, new.text, new.source)
            LIMIT 1 FOR UPDATE SKIP LOCKED
        ) AS id
        FROM (
            SELECT part[1]::integer AS uses, part[2] AS tag, part[3] AS code, part[4] AS text, part[5] AS key,
                part[6] AS source
            FROM string_to_table(%s COLLATE "C", E'\\n') AS line, string_to_array(line, E'\\t') AS part
        ) AS new
    ), counted AS (
        UPDATE authorities_termusage AS old SET uses = old.uses + delta.uses FROM delta WHERE old.id = delta.id
    )
    INSERT INTO authorities_termusage (uses, tag, code, text, key, source)
    SELECT uses, tag, code, text, key, source FROM delta WHERE id IS NULL
"""
# OFFSET 0 keeps the subquery a probe of the index, whatever the planner believes about a table that is growing.
ADD_WORDS = """
    INSERT INTO authorities_word (text, record_id)
    SELECT new, %s FROM string_to_table(%s COLLATE "C", ' ') AS new
    WHERE NOT EXISTS (SELECT FROM authorities_word WHERE text = new OFFSET 0)
"""
REMOVE = """
    WITH headings AS (DELETE FROM authorities_heading WHERE record_id = ANY(%(ids)s::bigint[])),
    terms AS (DELETE FROM authorities_term WHERE record_id = ANY(%(ids)s::bigint[]) RETURNING *)
    SELECT concat_ws(E'\\t', tag, code, text, key, source), count(*) FROM terms GROUP BY 1
"""


def store(entries: Mapping[int, Entries], *, replacing: bool) -> None:
    """Write the keys of the records with these ids, which the caller has locked or made in this transaction.

    `replacing` is false only if none of them has keys yet.
    """
    if not entries:
        return
    headings = "".join([entry.headings.replace(RECORD_ID, str(pk)) for pk, entry in entries.items()])
    terms = "".join([entry.terms.replace(RECORD_ID, str(pk)) for pk, entry in entries.items()])
    uses = Counter([row.split("\t", 4)[4] for row in terms.replace("\\\\", "\\").split("\n")[:-1]])
    with connection.cursor() as cursor:
        if replacing:
            cursor.execute(REMOVE, {"ids": list(entries)})
            uses.subtract(dict(cursor.fetchall()))
        _copy(cursor, f"authorities_heading ({HEADING_COLUMNS})", headings)
        _copy(cursor, f"authorities_term ({TERM_COLUMNS})", terms)
        if changed := [f"{count}\t{term}" for term, count in uses.items() if count]:
            cursor.execute(COUNT_USES, ["\n".join(changed)])
        if words := _spellings(entries.values()):
            cursor.execute(ADD_WORDS, [min(entries), " ".join(words)])


def _copy(cursor: CursorWrapper, target: str, rows: str) -> None:
    if rows:
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            copy.write(rows)


def _spellings(entries: Iterable[Entries]) -> list[str]:
    """The words worth offering, and the thesaurus tokens, from which the search page lists the thesauri in use."""
    words = set(" ".join([entry.summary.words for entry in entries if not entry.summary.deleted]).split())
    return sorted(
        [word for word in words if (word.isalpha() and len(word) >= SHORTEST_SPELLING) or word[:2] == THESAURUS]
    )


def after_bulk_load() -> None:
    """Make searches quick at once after many records were written, rather than when autovacuum comes by."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT gin_clean_pending_list('record_words')")
        cursor.execute(
            "ANALYZE (SKIP_LOCKED) authorities_record (id, changed_at, kind, deleted, rules, errors, warnings),"
            ' authorities_heading (record_id, role), authorities_term (record_id, tag, start, "end")'
        )
