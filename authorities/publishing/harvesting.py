"""The records that a harvester asks for, a page at a time.

A list is the file as it stood at its first request: each record once, at the revision that it had then. What is
committed later has a datestamp not before that request, so the next harvest brings it.
"""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote, unquote

import psycopg
from django.conf import settings
from django.db import connection
from django.db.models import Exists, OuterRef, Q, QuerySet

from .. import batches, feed
from ..indexing import tokens
from ..kinds import KIND_LABELS
from ..marc.fields import DELETED_STATUSES
from ..marc.stored import is_iso2709, unpack
from ..models import FeedEntry, Record
from ..models.serving import Serving
from ..search.conditions import any_of, having, tested
from ..search.ranking import steady_plans
from ..search.results import thesauri

# Raise it in a release that serves the same revision differently, and harvesters will fetch every record again.
_MAPPING = 1
# The size of a list is optional, and is not counted over more revisions than this: a million take seconds.
_MOST_COUNTED = 50_000

_CONTENTS = """
    SELECT kind, thesaurus, (SELECT content FROM authorities_revision WHERE record_id = wanted.id AND number = version)
    FROM unnest(%s::bigint[], %s::integer[]) WITH ORDINALITY AS wanted (id, version, place),
    LATERAL (SELECT kind, thesaurus FROM authorities_record WHERE id = wanted.id LIMIT 1) AS record ORDER BY place
"""


class Moment(NamedTuple):
    """The end of the feed at one request."""

    edition: str  # a list that was begun in another cannot go on
    number: int
    time: datetime
    redated_at: datetime | None  # no datestamp is earlier


class Listing(NamedTuple):
    """What is left of a list. The numbers are the feed's."""

    edition: str
    set_spec: str
    after: int
    last: int
    as_of: int
    given: int = 0
    size: int = 0  # 0 if it was not counted


class Item(NamedTuple):
    record_id: int
    datestamp: datetime
    sets: tuple[str, ...]
    content: bytes

    @property
    def is_deleted(self) -> bool:
        status = chr(self.content[5]) if is_iso2709(self.content) else str(unpack(self.content).leader)[5]
        return status in DELETED_STATUSES


def now(serving: Serving) -> Moment:
    """Take it before any other query of a request, and give its time as the date of the answer."""
    feed.stamp()
    end, redated_at = feed.position_for(f"{_MAPPING} {settings.SITE_URL} {serving.withheld}")
    return Moment(f"{end.epoch[:12]} {redated_at and redated_at.timestamp()}", end.number, end.time, redated_at)


def earliest_datestamp(moment: Moment) -> datetime:
    return feed.entries().values_list("stamped_at", flat=True).first() or moment.time


def sets() -> dict[str, str]:
    """The name of each set, by its setSpec."""
    kinds = {f"kind:{kind}": str(label) for kind, label in KIND_LABELS.items()}
    codes = {_thesaurus_spec(code): code for code in thesauri()}
    return {"kind": "Every kind of heading", **kinds, "thesaurus": "Every known thesaurus", **codes}


def _thesaurus_spec(code: str) -> str:
    """A setSpec may not have a percent sign, so a tilde stands for it."""
    return "thesaurus:" + quote(code, safe="").replace("~", "%7E").replace("%", "~")


@lru_cache(maxsize=1000)
def _sets_of(kind: str, thesaurus: str) -> tuple[str, ...]:
    return (f"kind:{kind}", _thesaurus_spec(thesaurus)) if thesaurus else (f"kind:{kind}",)


def _in_set(spec: str) -> Q:
    if spec in ("", "kind"):
        return Q()
    if spec == "thesaurus":
        return ~Q(record__thesaurus="")
    group, _colon, name = spec.partition(":")
    if group == "kind" and name in KIND_LABELS:
        token = tokens.kind(name)
    elif len(name) < 500 and spec == _thesaurus_spec(code := unquote(name.replace("~", "%"))):
        token = tokens.thesaurus(code)
    else:
        return Q(pk__in=[])
    # By its token, a small set is found in the index of words without a walk through the feed.
    return Q(record__in=Record.objects.filter(having([any_of([token])])))


def begin(moment: Moment, set_spec: str, since: datetime | None, until: datetime | None) -> Listing:
    """The list of records with a datestamp in this range, of which both ends count."""

    def number_before(**stamped: datetime) -> int:
        first = FeedEntry.objects.filter(**stamped).order_by("stamped_at", "number").values_list("number", flat=True)
        return min((first.first() or moment.number + 1) - 1, moment.number)

    after, last, floor = 0, moment.number, moment.redated_at
    if since and not (floor and since <= floor):
        after = number_before(stamped_at__gte=since)
    if until:
        last = 0 if floor and until < floor else number_before(stamped_at__gt=until)
    return Listing(moment.edition, set_spec, after, last, moment.number)


def page(moment: Moment, listing: Listing, size: int) -> tuple[list[Item], Listing | None]:
    """The next records, and the rest of the list if there is any."""
    entries = feed.entries(listing.after, listing.last).filter(_in_set(listing.set_spec))
    later = feed.entries(through=listing.as_of).filter(record=OuterRef("record"), number__gt=OuterRef("number"))
    with steady_plans():
        rows = _rows(entries.filter(tested(~Q(Exists(later))))[: size + 1])
    items = _items(moment, rows[:size])
    if len(rows) <= size:
        return items, None
    if not listing.given and listing.last - listing.after <= _MOST_COUNTED:
        listing = listing._replace(size=entries.filter(~Exists(later)).count())
    return items, listing._replace(after=rows[size - 1][0], given=listing.given + size)


def item(moment: Moment, record_id: int) -> Item | None:
    rows = _rows(feed.entries(through=moment.number).filter(record=record_id).reverse()[:1])
    return _items(moment, rows)[0] if rows else None


def sent_before_deletion(items: Sequence[Item]) -> set[int]:
    """The ids of the deleted records among these, but for those of an import that was undone before anyone read it."""
    deleted = Record.objects.filter(pk__in=[item.record_id for item in items if item.is_deleted])
    return set(batches.without_unsent(deleted).values_list("pk", flat=True))


def _rows(entries: QuerySet[FeedEntry]) -> list[tuple[int, int, int, datetime]]:
    return list(entries.values_list("number", "record_id", "version", "stamped_at"))


def _items(moment: Moment, rows: Sequence[tuple[int, int, int, datetime]]) -> list[Item]:
    wanted = ["{" + ",".join([str(row[column]) for row in rows]) + "}" for column in (1, 2)]
    # Django's cursors fetch text only, in which bytes take twice the room and time.
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        found = cursor.execute(_CONTENTS, wanted, binary=True, prepare=False).fetchall()
    floor = moment.redated_at
    return [
        Item(record_id, max(stamped_at, floor) if floor else stamped_at, _sets_of(kind, thesaurus), content)
        for (_number, record_id, _version, stamped_at), (kind, thesaurus, content) in zip(rows, found, strict=True)
    ]
