"""One page of a search."""

from typing import NamedTuple
from urllib.parse import unquote

from .. import pending, sql
from ..indexing.keys import text_key
from ..indexing.tokens import THESAURUS
from ..models import Record
from ..rules.file import OtherHeading
from . import marc_index
from .conditions import LAST_CHARACTER, Filters, filters
from .hits import Hit, describe
from .query import Query
from .ranking import best_records
from .spelling import respell
from .words import typed_words

PAGE_SIZE = 25
# Records are counted and ranked this many at a time.
WINDOW = 500
LAST_PAGE = 200
MOST_THESAURI = 200
_MOST_PENDING = 5
# A page reads this many records that the index of fields lacks. With more, it says that it is not complete.
_MOST_READ = 3000
_WORDS = "SELECT DISTINCT text FROM authorities_word WHERE text >= %s AND text < %s ORDER BY text LIMIT %s"


class Results(NamedTuple):
    hits: list[Hit]
    page: int
    counted: int
    more: bool  # there are more than were counted
    spelling: str
    complete: bool = True

    @property
    def first(self) -> int:
        return (self.page - 1) * PAGE_SIZE + 1

    @property
    def last(self) -> int:
        return self.first + len(self.hits) - 1

    @property
    def has_next(self) -> bool:
        return self.page < LAST_PAGE and (self.more or self.last < self.counted)

    @property
    def is_cut_off(self) -> bool:
        return self.more and self.page == LAST_PAGE


class Ranked(NamedTuple):
    ids: list[int]
    more: bool  # there are more than these
    filters: Filters


def ranked(query: Query, shown: int) -> Ranked:
    """The ids that a query without problems finds: the first `shown` in order, and the rest of their window."""
    wanted = filters(query, _MOST_READ)
    if not wanted.complete:
        marc_index.update_soon()
    ids: list[int] = []
    more = True
    # A wider window is ranked differently, so it only adds to the narrower ones: no record comes twice, or never.
    while more and len(ids) < shown:
        counted = len(ids) + WINDOW
        ids = list(dict.fromkeys(ids + best_records(query.q, wanted, counted + 1, shown=shown)))
        ids, more = ids[:counted], len(ids) > counted
    return Ranked(ids, more, wanted)


def find(query: Query, page: int = 1) -> Results:
    """A page past the end is the last page."""
    if query.problems:
        return Results([], 1, 0, False, "")
    page = min(max(page, 1), LAST_PAGE)
    ids, more, wanted = ranked(query, page * PAGE_SIZE)
    page = min(page, max(len(ids) - 1, 0) // PAGE_SIZE + 1)
    hits = describe(ids[(page - 1) * PAGE_SIZE : page * PAGE_SIZE], query.q)
    spelling = respell(query.q, wanted) if query.q and not ids else ""
    return Results(hits, page, len(ids), more, spelling, wanted.complete)


def find_pending(query: Query) -> list[OtherHeading]:
    """A heading of each submitted change that would add one with the query's words.

    Of the filters, only the kind and the thesaurus can be told of a change. With any other, nothing is found.
    """
    words = typed_words(query.q)
    if not words or query.problems or query.filters.keys() - {"kind", "thesaurus"}:
        return []
    waiting = pending.headings()
    found: dict[int | None, OtherHeading] = {}
    for heading, own in sorted(zip(waiting.all, waiting.words, strict=True), key=lambda pair: pair[0].role):
        if query.admits(heading.kind, heading.thesaurus) and all(word.among(own) for word in words):
            found.setdefault(heading.change_id, heading)
    key = text_key(query.q)
    return sorted(found.values(), key=lambda heading: not heading.key.startswith(key))[:_MOST_PENDING]


def recently_changed(count: int) -> list[Hit]:
    return describe(
        list(Record.objects.filter(deleted=False).order_by("-changed_at").values_list("pk", flat=True)[:count])
    )


def thesauri() -> list[str]:
    """The thesauri that records in the file belong to, or once did."""
    found = sql.rows(_WORDS, [THESAURUS, THESAURUS + LAST_CHARACTER, MOST_THESAURI])
    return [code for (token,) in found if (code := unquote(token.removeprefix(THESAURUS)))]
