"""The change feed as Activity Streams, after Entity Metadata Management 1.0.

A page is a fixed range of feed numbers, oldest first, so one that is full never changes.
"""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from django.db.models import Exists, OuterRef

from .. import feed
from ..indexing.keys import printable
from ..marc.fields import is_deleted
from ..marc.headings import record_heading
from ..models import FeedEntry, Revision

_CONTEXT = ["https://www.w3.org/ns/activitystreams", "https://emm-spec.org/1.0/context.json"]
_PAGE_SIZE = 200
_AUTHORITY = "http://www.loc.gov/mads/rdf/v1#Authority"
_REVISIONS = """
    SELECT revision.* FROM authorities_feedentry AS entry, LATERAL (
        SELECT * FROM authorities_revision WHERE record_id = entry.record_id AND number = entry.version OFFSET 0
    ) AS revision WHERE entry.number > %s AND entry.number <= %s ORDER BY entry.number
"""


def last_page(end: feed.Position) -> int:
    return max(end.number - 1, 0) // _PAGE_SIZE + 1


def _link(address: str, end: feed.Position, number: int) -> dict[str, str]:
    return {"id": f"{address}{end.epoch}/{number}", "type": "OrderedCollectionPage"}


def _time(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


def entry_point(address: str, end: feed.Position, name: str) -> dict[str, Any]:
    return {
        "@context": _CONTEXT,
        "id": address,
        "type": "OrderedCollection",
        "summary": name,
        "totalItems": end.number,
        "first": _link(address, end, 1),
        "last": _link(address, end, last_page(end)),
    }


def page(address: str, end: feed.Position, number: int, address_of: Callable[[int], str]) -> dict[str, Any]:
    """`address` is that of the entry point, and `address_of` gives a record's."""
    after, through = (number - 1) * _PAGE_SIZE, min(number * _PAGE_SIZE, end.number)
    earlier = FeedEntry.objects.filter(record=OuterRef("record"), number__lt=OuterRef("number"))
    entries = feed.entries(after, through).values_list("stamped_at", Exists(earlier))
    items = []
    for (stamped_at, is_known), revision in zip(
        entries, Revision.objects.raw(_REVISIONS, [after, through]), strict=True
    ):
        marc = revision.marc
        # The address of a deleted record still answers, which `Delete` would deny.
        arrival = "Create" if revision.number == 1 else "Add"
        entity = {"id": address_of(revision.record_id), "type": _AUTHORITY, "updated": _time(revision.created_at)}
        items.append(
            {
                "type": "Deprecate" if is_deleted(marc) else "Update" if is_known else arrival,
                "summary": printable(record_heading(marc)),
                "published": _time(stamped_at),
                "object": entity,
            }
        )
    neighbors = {"prev": number - 1, "next": number + 1}
    return {
        "@context": _CONTEXT,
        **_link(address, end, number),
        "partOf": {"id": address, "type": "OrderedCollection"},
        **{name: _link(address, end, other) for name, other in neighbors.items() if 1 <= other <= last_page(end)},
        "totalItems": len(items),
        "orderedItems": items,
    }
