"""Results by position, and the index around a term: what SRU asks for and the site does not."""

from array import array
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db import OperationalError, connection
from django.db.models import Count, Min, Q, Sum
from psycopg.errors import QueryCanceled

from .. import feed
from ..indexing.keys import bounded
from ..models import Record
from ..revisions.loading import with_content
from ..search.conditions import beginning
from ..search.ranking import steady_plans
from .criteria import Combined, Criterion, Ids, InHeadings, InTerms, stem

MOST_SECONDS = 10
_MOST_COUNTED = 2000
_LEADING_HEADINGS = 200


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
            # A scan that joined another one midway would stop at other records each time.
            cursor.execute("SET LOCAL synchronize_seqscans = off")
            yield
    except OperationalError as error:
        if isinstance(error.__cause__, QueryCanceled):
            raise TooSlow from error
        raise


def find(criterion: Criterion, skip: int, most: int) -> tuple[int, list[Record]]:
    """How many live records meet the criterion, and some of them with their content.

    A broad search stops early, and its count is too low until a page reaches the last of the records counted.
    """
    state = feed.state()
    ids, is_all = _first(criterion, state)
    if not is_all and skip + most >= len(ids):
        ids = _all(criterion, state)
    page = ids[skip : skip + most]
    records = Record.objects.only("version").in_bulk(page)
    return len(ids), with_content(records[pk] for pk in page)


# Some clients ask for one record a request, so the ids are remembered until the next write.
@lru_cache(maxsize=200)
def _first(criterion: Criterion, _state: Hashable) -> tuple[Sequence[int], bool]:
    """Those with a heading that begins with the first term, alphabetically, then others by id; and if that is all."""
    sources = criterion.sources()
    with _bounded_in_time():
        leading, each = _beginning_so(criterion), [_ids(source[: _MOST_COUNTED + 1]) for source in sources]
        found = set[int]().union(*each)
        unfinished = [source for source, ids in zip(sources, each, strict=True) if len(ids) > _MOST_COUNTED]
        for source in unfinished:
            found.update(_ids(source.filter(found__in=leading)))
    leading = [pk for pk in dict.fromkeys(leading) if pk in found]
    return array("q", leading + sorted(found.difference(leading))), not unfinished


@lru_cache(maxsize=4)
def _all(criterion: Criterion, state: Hashable) -> Sequence[int]:
    """The first ones keep their positions, and the rest follow by id."""
    first, _is_all = _first(criterion, state)
    with _bounded_in_time():
        found = set[int]().union(*map(_ids, criterion.sources()))
    return array("q", [*first, *sorted(found.difference(first))])


def _ids(source: Ids) -> list[int]:
    return source.aggregate(ids=ArrayAgg("found"))["ids"] or []


def _beginning_so(criterion: Criterion) -> list[int]:
    while isinstance(criterion, Combined) and criterion.parts:
        criterion = criterion.parts[0]
    if not isinstance(criterion, InHeadings):
        return []
    headings = criterion.headings().filter(beginning("key", stem(criterion.text.key)))
    return list(headings.order_by("key", "role", "record_id").values_list("record_id", flat=True)[:_LEADING_HEADINGS])


def scan(place: InHeadings | InTerms, before: int, most: int) -> list[IndexEntry]:
    """Up to `most` entries, of which `before` file before the text. With -1, the text itself is left out too."""
    rows: Any
    if isinstance(place, InHeadings):
        rows = place.headings().filter(filed=True).values("key")
        rows = rows.annotate(shown=Min("text"), records=Count("record_id", distinct=True))
    else:
        rows = place.usage().values("key")
        rows = rows.annotate(shown=Min("text", filter=Q(uses__gt=0)), all_uses=Sum("uses")).filter(all_uses__gt=0)
    key = bounded(place.text.key)
    with _bounded_in_time():
        earlier = list(rows.filter(key__lt=key).order_by("-key")[: max(before, 0)])[::-1]
        later = rows.filter(**{"key__gt" if before < 0 else "key__gte": key}).order_by("key")[: most - len(earlier)]
        return [IndexEntry(row["shown"], row.get("records")) for row in [*earlier, *later]]
