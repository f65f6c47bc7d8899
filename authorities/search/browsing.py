"""The alphabetical list of headings and the references among them."""

import re
from bisect import bisect_left
from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from django.db.models import OrderBy, Q, TextField, Value
from django.db.models.functions import Concat

from .. import pending
from ..indexing.keys import bounded, printable, text_key
from ..models import Heading, Record
from .conditions import LAST_CHARACTER, filters, having, tested
from .query import Query
from .ranking import steady_plans

PAGE_SIZE = 30
# Lines shown above the place that was asked for, so that its neighbors on both sides are seen.
CONTEXT = 3
ORDER = ("key", "role", "record_id", "number")
SHOWN = ("text", "record__heading", "kind", "record__thesaurus", "record__lccn")
SHORT_WALK = 1000
FEW_RECORDS = 1000
_KEY = attrgetter("key")
PLACE = re.compile(r"([0-9])\.([0-9]{1,18})\.([0-9]{1,9})\.(.*)", re.DOTALL)


class Place(NamedTuple):
    """A point in the list. It stays valid when the heading that was there changes or goes."""

    key: str
    role: int = 0
    record_id: int = 0
    number: int = 0

    def __str__(self) -> str:
        return f"{self.role}.{self.record_id}.{self.number}.{self.key}"

    @classmethod
    def parse(cls, text: str) -> "Place | None":
        parts = PLACE.fullmatch(printable(text))
        return cls(bounded(parts[4]), *map(int, parts.groups()[:3])) if parts else None


class Line(NamedTuple):
    key: str
    role: int
    record_id: int
    number: int
    text: str
    authorized: str
    kind: str
    thesaurus: str
    lccn: str
    change_id: int | None = None  # set if the heading is not in the file yet, but waits for review

    @property
    def place(self) -> Place:
        return Place(*self[:4])

    @property
    def is_variant(self) -> bool:
        return self.role == Heading.Role.VARIANT


class Listing(NamedTuple):
    lines: list[Line]
    related: dict[int, list[str]]  # the 5XX of the records whose authorized heading is listed
    earlier: Place | None
    later: Place | None
    position: int | None  # where in `lines` the text that was asked for is, or would be
    found: str  # the key of that text, if a heading has it

    @property
    def is_only_pending(self) -> bool:
        """Whether the text that was found is not in the file yet."""
        return all(line.change_id for line in self.lines if line.key == self.found)


@steady_plans()
def browse(
    query: Query, *, after: Place | None = None, before: Place | None = None, with_pending: bool = True
) -> Listing:
    """The page after or before a place, or else the one around the query's text."""
    place = after or before or _filing_place(query.q)
    above_wanted = PAGE_SIZE if before else 0 if after else CONTEXT
    above = _lines(place, query, above_wanted + 1, backward=True, inclusive=bool(after))
    has_earlier, above = len(above) > above_wanted, above[:above_wanted][::-1]
    below_wanted = PAGE_SIZE - len(above)
    below = _lines(place, query, below_wanted + 1, backward=False, inclusive=not after)
    lines = above + below[:below_wanted]
    has_later = len(below) > below_wanted
    # A page has the pending headings from its first line up to the first line of the next.
    low = (lines[0].key if lines else place.key) if has_earlier else ""
    waiting = _pending(query, low, below[-1].key if has_later else LAST_CHARACTER) if with_pending else []
    listed = sorted(lines + waiting, key=_KEY)
    jumped = bool(query.q and not after and not before)
    return Listing(
        listed,
        _related(lines),
        earlier=(lines[0].place if lines else place) if has_earlier else None,
        later=lines[-1].place if has_later else None,
        position=bisect_left(listed, place.key, key=_KEY) if jumped else None,
        found=place.key if jumped and any(line.key == place.key for line in listed) else "",
    )


def _pending(query: Query, low: str, high: str) -> list[Line]:
    return [
        Line(each.key, each.role, 0, 0, each.text, each.authorized, each.kind, each.thesaurus, "", each.change_id)
        for each in pending.headings().between(low, high)
        if query.admits(each.kind, each.thesaurus)
    ]


def _filing_place(text: str) -> Place:
    """Where a heading is filed, even when it is typed with the article that filing leaves out."""
    key = text_key(text)
    same = Heading.objects.filter(key=key, role__lt=Heading.Role.RELATED).order_by("-filed").first() if key else None
    if same and not same.filed:
        key = (
            Heading.objects.filter(record=same.record_id, number=same.number - 1).values_list("key", flat=True).first()
            or key
        )
    return Place(key)


def _lines(place: Place, query: Query, count: int, *, backward: bool, inclusive: bool) -> list[Line]:
    """The next `count` lines from a place, of records that pass the query's filters."""
    beyond, within, sign = ("lt", "gte", "-") if backward else ("gt", "lte", "")
    # (key, role, record_id, number) compared as a row, with a bound on the key alone for the index.
    condition = Q(**{f"number__{beyond}{'e' if inclusive else ''}": place.number})
    for column in reversed(ORDER[:-1]):
        value = getattr(place, column)
        condition = Q(**{f"{column}__{beyond}": value}) | (Q(**{column: value}) & condition)
    onward = Heading.objects.filter(role__lt=Heading.Role.RELATED, **{f"key__{beyond}e": place.key})
    order = [sign + column for column in ORDER]
    rows = onward.filter(tested(condition & Q(filed=True))).order_by(*order).values_list(*ORDER, *SHOWN)
    wanted = rows.filter(kind__in=query.kind) if query.kind else rows
    wanted = wanted.filter(tested(Q(record__thesaurus=query.thesaurus))) if query.thesaurus else wanted
    facets = filters(query).facets
    if facets and (edge := onward.order_by(order[0]).values_list("key", flat=True)[SHORT_WALK : SHORT_WALK + 1]):
        if len(near := wanted.filter(**{f"key__{within}": edge[0]})[:count]) == count:
            return [Line(*row) for row in near]
        # Walking on could pass every heading in the file. If such records are few, their headings are sorted instead.
        records = Record.objects.filter(having(facets)).values("pk")
        if records[: FEW_RECORDS + 1].count() <= FEW_RECORDS:
            unindexed = Concat("key", Value(""), output_field=TextField())
            own = Heading.objects.filter(tested(condition & Q(filed=True, role__lt=Heading.Role.RELATED)))
            own = own.filter(record__in=records).order_by(OrderBy(unindexed, backward), *order[1:])
            wanted = own.values_list(*ORDER, *SHOWN)
    return [Line(*row) for row in wanted[:count]]


def _related(lines: list[Line]) -> dict[int, list[str]]:
    ids = [line.record_id for line in lines if not line.is_variant]
    rows = Heading.objects.filter(record__in=ids, role=Heading.Role.RELATED, filed=True).order_by("record_id", "number")
    related = defaultdict(list)
    for pk, text in rows.values_list("record_id", "text"):
        related[pk].append(text)
    return related
