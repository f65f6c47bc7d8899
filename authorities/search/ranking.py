"""The first records that a search finds, best first, at a cost that does not grow with the file.

Nothing here reads a whole result. Headings that begin with the text come in order from their b-tree. Only if those
are too few is the word index asked for more, and only as many as were asked for are ranked.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import EmptyResultSet, FullResultSet
from django.db import connection, transaction
from django.db.models import Q

from .. import sql
from ..indexing import tokens
from ..indexing.keys import text_key
from ..models import Record
from .conditions import LAST_CHARACTER, Filters, numbered, tested
from .words import Typed, typed_words

FEWEST_HEADINGS = 300
SAMPLE = 1000
# Of the sample: words that leave few records to test, and a prefix that would cost the index more than it saves.
RARE = 2
BROAD = 80
# Reading this many records takes about as long as collecting a common word's from the index of a million.
SHORT_READ = 25_000
_FIRST = "(SELECT min(id) FROM authorities_record)"
_BEGINNING = """
    SELECT key, role, record_id FROM authorities_heading WHERE key >= %s AND key < %s AND role < 5
    ORDER BY key, role LIMIT %s
"""


def best_records(text: str, filters: Filters, limit: int, *, shown: int) -> list[int]:
    """Up to `limit` ids, and fewer only if there are no more. Those past the first `shown` may be in any order."""
    words = typed_words(text)
    with steady_plans():
        found = _by_beginning_and_number(text, filters, max(2 * limit, FEWEST_HEADINGS)) if text else []
        if len(found) < limit and (words or not text):
            known = set(found)
            rest = [row for row in candidates(words, filters, limit) if row[0] not in known]
            found += _ranked(rest, text, words) if len(found) < shown else [pk for pk, _ in rest]
    return found[:limit]


@contextmanager
def steady_plans() -> Iterator[None]:
    """Given a LIMIT, the planner gambles on reading the table from its start, and loses badly on a rare word.

    Parallel workers would return rows in a different order each time.
    """
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(
            "SET LOCAL enable_seqscan = off; SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0"
        )
        yield
        transaction.set_rollback(True)  # which puts the settings back inside an outer transaction too


def _by_beginning_and_number(text: str, filters: Filters, scan: int) -> list[int]:
    """Exact headings, then control numbers, then the headings that begin with the text."""
    key = text_key(text)
    headings = sorted(sql.rows(_BEGINNING, [key, key + LAST_CHARACTER, scan]))
    numbers = Record.objects.filter(numbered(text)).values_list("lccn", "pk")[:scan]
    exact = [pk for own, _, pk in headings if own == key]
    found = list(dict.fromkeys([*exact, *(pk for _, pk in sorted(numbers)), *(pk for _, _, pk in headings)]))
    # A deleted record has no headings, so the usual search need not look at the records at all.
    if found and (numbers or filters.facets or filters.others != Q(deleted=False)):
        passing = set(Record.objects.filter(tested(filters.as_q()), pk__in=found).values_list("pk", flat=True))
        return [pk for pk in found if pk in passing]
    return found


def candidates(words: list[Typed], filters: Filters, limit: int) -> list[tuple[int, str]]:
    """The ids and headings of the first `limit` matches that the database comes upon. Call within `steady_plans`.

    The index collects all its matches before it gives one, so a sample decides what is better left to testing rows.
    """
    prefixes = [word.tsquery for word in words if word.is_prefix]
    whole = [*filters.facets, *(word.tsquery for word in words if not word.is_prefix)]
    others = _literal(filters.others)
    everything = sql.tested(f"{_having(whole + prefixes)} AND {others}")

    def read(condition: str, order: str = "") -> list[tuple[int, str]]:
        return sql.rows(f"SELECT id, heading FROM authorities_record WHERE {condition} {order} LIMIT {limit:d}")

    counts = ", ".join(f"count(*) FILTER (WHERE {each})" for each in (everything, _having(whole), _having(prefixes)))
    [(first, with_everything, with_whole, with_prefixes)] = sql.rows(
        f"SELECT min(id), {counts} FROM authorities_record WHERE id BETWEEN {_FIRST} AND {_FIRST} + {SAMPLE}"
    )
    if first and with_everything * SHORT_READ >= limit * SAMPLE:
        rows = read(f"{everything} AND id BETWEEN {first} AND {first + 2 * SHORT_READ}", "ORDER BY id")
        if len(rows) == limit:
            return rows
    if whole and (with_whole <= RARE or with_prefixes >= BROAD):
        return read(f"{_having(whole)} AND {sql.tested(_having(prefixes))} AND {others}")
    return read(f"{_having(whole + prefixes)} AND {others}")


def _having(parts: list[str]) -> str:
    return sql.filled("words @@ %s::tsquery", [" & ".join(parts)]) if parts else "true"


def _literal(condition: Q) -> str:
    """A condition on the columns of `Record` as SQL, with its values quoted in it."""
    query = Record.objects.filter(condition).query
    try:
        return sql.filled(*query.get_compiler(connection.alias).compile(query.where))
    except FullResultSet:
        return "true"
    except EmptyResultSet:
        return "false"


def _ranked(rows: list[tuple[int, str]], text: str, words: list[Typed]) -> list[int]:
    """The same heading but for punctuation, then those whose authorized form has the words, each alphabetically."""
    squeezed = tokens.squeeze(tokens.fold(text_key(text)))

    def rank(row: tuple[int, str]) -> tuple[bool, bool, str, int]:
        key = tokens.fold(text_key(row[1]))
        has_words = all(word.text in key for word in words)
        return not words or key[:1] != squeezed[:1] or tokens.squeeze(key) != squeezed, not has_words, key, row[0]

    return [pk for pk, _ in sorted(rows, key=rank)]
