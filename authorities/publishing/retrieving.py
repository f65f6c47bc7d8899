"""Results by position, with their whole count, and the index around a term: what SRU asks for and the site does not."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from django.core.exceptions import EmptyResultSet
from django.db import OperationalError, connection
from django.db.models import Count, Min, Q, Sum
from psycopg.errors import QueryCanceled

from .. import feed
from ..indexing.entries import term_codes
from ..indexing.keys import bounded
from ..models import Heading, Record, TermUsage
from ..revisions.loading import with_content
from ..search.conditions import beginning
from ..search.ranking import steady_plans
from .criteria import Combined, Criterion, InHeadings, InTerms, stem

MOST_SECONDS = 10
# Some clients ask for one record a request, so the ids are fetched and remembered this many at a time.
_WINDOW = 1000
_LEADING_HEADINGS = 200

_FOUND = """
    WITH found AS MATERIALIZED ({}) SELECT count(*), ARRAY(SELECT pk FROM found WHERE pk = ANY(%s::bigint[])),
    ARRAY(SELECT pk FROM found WHERE pk <> ALL(%s::bigint[]) ORDER BY pk OFFSET %s LIMIT %s) FROM found
"""


class TooSlow(Exception):
    pass


class IndexEntry(NamedTuple):
    text: str
    records: int | None  # not known for a term, which one record may use twice


@contextmanager
def _bounded_in_time() -> Iterator[None]:
    try:
        with steady_plans(), connection.cursor() as cursor:
            cursor.execute(f"SET LOCAL statement_timeout = {round(MOST_SECONDS * 1000)}")
            yield
    except OperationalError as error:
        if isinstance(error.__cause__, QueryCanceled):
            raise TooSlow from error
        raise


def find(criterion: Criterion, skip: int, most: int) -> tuple[int, list[Record]]:
    """How many live records meet the criterion, and some of them with their content.

    Those with a heading that begins with the first term come first, alphabetically. The others follow by id.
    """
    state = feed.state()
    count, leading, _ids = _window(criterion, 0, state)
    ids = leading[skip : skip + most]
    start, stop = max(skip - len(leading), 0), min(skip + most, count) - len(leading)
    for number in range(start // _WINDOW, (stop - 1) // _WINDOW + 1) if start < stop else ():
        ids += _window(criterion, number, state)[2][max(start - number * _WINDOW, 0) : stop - number * _WINDOW]
    records = Record.objects.only("version").in_bulk(ids)
    return count, with_content(records[pk] for pk in ids)


@lru_cache(maxsize=200)
def _window(criterion: Criterion, number: int, _state: Hashable) -> tuple[int, list[int], list[int]]:
    """The count, the records that come first, and one window of the others."""
    try:
        sql, params = Record.objects.filter(criterion.as_q(), deleted=False).values("pk").query.sql_with_params()
    except EmptyResultSet:
        return 0, [], []
    with _bounded_in_time(), connection.cursor() as cursor:
        first = _beginning_so(criterion)
        cursor.execute(_FOUND.format(sql), [*params, first, first, number * _WINDOW, _WINDOW])
        count, leading, ids = cursor.fetchone()
    return count, sorted(leading, key=first.index), ids


def _beginning_so(criterion: Criterion) -> list[int]:
    while isinstance(criterion, Combined) and criterion.parts:
        criterion = criterion.parts[0]
    if not isinstance(criterion, InHeadings):
        return []
    headings = Heading.objects.filter(beginning("key", stem(criterion.text.key)), role__lt=Heading.Role.RELATED)
    return list(headings.order_by("key", "role", "record_id").values_list("record_id", flat=True)[:_LEADING_HEADINGS])


def scan(place: InHeadings | InTerms, before: int, most: int) -> list[IndexEntry]:
    """Up to `most` entries, of which `before` file before the text. With -1, the text itself is left out too."""
    rows: Any
    if isinstance(place, InHeadings):
        rows = Heading.objects.filter(role__lt=Heading.Role.RELATED, filed=True)
        rows = (rows.filter(kind__in=place.kinds) if place.kinds else rows).values("key")
        rows = rows.annotate(shown=Min("text"), records=Count("record_id", distinct=True))
    else:
        rows = TermUsage.objects.filter(tag=place.tag, code__in=term_codes()[place.tag]).values("key")
        rows = rows.annotate(shown=Min("text", filter=Q(uses__gt=0)), all_uses=Sum("uses")).filter(all_uses__gt=0)
    key = bounded(place.text.key)
    with _bounded_in_time():
        earlier = list(rows.filter(key__lt=key).order_by("-key")[: max(before, 0)])[::-1]
        later = rows.filter(**{"key__gt" if before < 0 else "key__gte": key}).order_by("key")[: most - len(earlier)]
        return [IndexEntry(row["shown"], row.get("records")) for row in [*earlier, *later]]
