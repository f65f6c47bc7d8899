"""The first records that a search finds, best first, at a cost that does not grow with the file.

Nothing here reads a whole result. Headings that begin with the text come in order from their b-tree. Only if those
are too few is the word index asked for more, and only as many as were asked for are ranked.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.models import Count, Min, Q

from ..indexing import tokens
from ..indexing.keys import text_key
from ..models import Record
from .conditions import Filters, having, headings_beginning, numbered, tested
from .words import Typed, typed_words

FEWEST_HEADINGS = 300
SAMPLE = 1000
# Of the sample: words that leave few records to test, and a prefix that would cost the index more than it saves.
RARE = 2
BROAD = 80
# Reading this many records takes about as long as collecting a common word's from the index of a million.
SHORT_READ = 25_000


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
    headings = sorted(headings_beginning(text).order_by("key", "role").values_list("key", "role", "record_id")[:scan])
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
    records = Record.objects.values_list("pk", "heading")
    first = Record.objects.aggregate(first=Min("pk"))["first"] or 0
    prefixes = [word.tsquery for word in words if word.is_prefix]
    whole = [*filters.facets, *(word.tsquery for word in words if not word.is_prefix)]
    everything = tested(having(whole + prefixes) & filters.others)
    sample = Record.objects.filter(pk__range=(first, first + SAMPLE)).aggregate(
        everything=Count("pk", filter=everything),
        whole=Count("pk", filter=having(whole)),
        prefixes=Count("pk", filter=having(prefixes)),
    )
    if sample["everything"] * SHORT_READ >= limit * SAMPLE:
        rows = list(records.filter(everything, pk__range=(first, first + 2 * SHORT_READ)).order_by("pk")[:limit])
        if len(rows) == limit:
            return rows
    if whole and (sample["whole"] <= RARE or sample["prefixes"] >= BROAD):
        return list(records.filter(having(whole), tested(having(prefixes)), filters.others)[:limit])
    return list(records.filter(having(whole + prefixes), filters.others)[:limit])


def _ranked(rows: list[tuple[int, str]], text: str, words: list[Typed]) -> list[int]:
    """The same heading but for punctuation, then those whose authorized form has the words, each alphabetically."""
    squeezed = tokens.squeeze(tokens.fold(text_key(text)))

    def rank(row: tuple[int, str]) -> tuple[bool, bool, str, int]:
        key = tokens.fold(text_key(row[1]))
        has_words = all(word.text in key for word in words)
        return not words or key[:1] != squeezed[:1] or tokens.squeeze(key) != squeezed, not has_words, key, row[0]

    return [pk for pk, _ in sorted(rows, key=rank)]
