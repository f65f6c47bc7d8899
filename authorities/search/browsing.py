"""The alphabetical list of headings and the references among them."""

import re
from bisect import bisect_left
from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from .. import pending, sql
from ..indexing.keys import bounded, printable, text_key
from ..models import Heading
from .conditions import LAST_CHARACTER, filters
from .query import Query
from .ranking import steady_plans

PAGE_SIZE = 30
# Lines shown above the place that was asked for, so that its neighbors on both sides are seen.
CONTEXT = 3
ORDER = ("key", "role", "record_id", "number")
SHOWN = ("text", "record__heading", "kind", "record__thesaurus", "record__lccn")
SHORT_WALK = 1000
FEW_RECORDS = 1000
_LINES = f"""
    SELECT {", ".join(ORDER + SHOWN).replace("__", ".")} FROM authorities_heading
    JOIN (SELECT id, heading, thesaurus, lccn FROM authorities_record) AS record ON record.id = record_id
"""
_HAVING_FACETS = "SELECT id FROM authorities_record WHERE words @@ %(facets)s::tsquery"
_SAME = "SELECT record_id, number, filed FROM authorities_heading WHERE key = %s AND role < 5 ORDER BY 3 DESC LIMIT 1"
_RELATED = """
    SELECT record_id, text FROM authorities_heading WHERE record_id = ANY(%s::bigint[]) AND role = 5 AND filed
    ORDER BY record_id, number
"""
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
    for record_id, number, filed in sql.rows(_SAME, [key]) if key else ():
        if not filed:
            filing = Heading.objects.filter(record=record_id, number=number - 1)
            key = filing.values_list("key", flat=True).first() or key
    return Place(key)


def _lines(place: Place, query: Query, count: int, *, backward: bool, inclusive: bool) -> list[Line]:
    """The next `count` lines from a place, of records that pass the query's filters."""
    beyond, within, direction = ("<", ">=", "DESC") if backward else (">", "<=", "ASC")
    facets = " & ".join(filters(query).facets)
    values = place._asdict() | {"kinds": list(query.kind), "thesaurus": query.thesaurus, "facets": facets}
    comparison = f"({', '.join(ORDER)}) {beyond}{'=' * inclusive} (%(key)s, %(role)s, %(record_id)s, %(number)s)"
    past = sql.tested(f"{comparison} AND filed AND role < 5")
    # The index is given a bound on the key alone.
    onward = f"key {beyond}= %(key)s AND role < 5"
    wanted = [onward] + ["kind = ANY(%(kinds)s)"] * bool(query.kind)
    wanted += [sql.tested("record.thesaurus = %(thesaurus)s")] * bool(query.thesaurus)

    def read(*conditions: str, key: str = "key") -> list[Line]:
        order = ", ".join(f"{column} {direction}" for column in (key, *ORDER[1:]))
        where = " AND ".join([past, *conditions])
        return [Line(*row) for row in sql.rows(f"{_LINES} WHERE {where} ORDER BY {order} LIMIT {count:d}", values)]

    walk = f"SELECT key FROM authorities_heading WHERE {onward} ORDER BY key {direction} OFFSET {SHORT_WALK} LIMIT 1"
    if facets and (edge := sql.rows(walk, values)):
        values["edge"] = edge[0][0]
        if len(near := read(*wanted, f"key {within} %(edge)s")) == count:
            return near
        # Walking on could pass every heading in the file. If such records are few, their headings are sorted instead.
        if not sql.rows(f"{_HAVING_FACETS} OFFSET {FEW_RECORDS} LIMIT 1", values):
            return read(f"record_id IN ({_HAVING_FACETS})", key="key || ''")
    return read(*wanted)


def _related(lines: list[Line]) -> dict[int, list[str]]:
    ids = [line.record_id for line in lines if not line.is_variant]
    related = defaultdict(list)
    for pk, text in sql.rows(_RELATED, [ids]):
        related[pk].append(text)
    return related
