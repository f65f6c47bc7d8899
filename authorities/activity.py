"""What happened across the whole file: the latest events, and counts by person and month."""

from collections import Counter, defaultdict
from datetime import date, datetime
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Count, DateField, F, IntegerField, OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import RawSQL
from django.db.models.functions import TruncMonth

from . import roles
from .fiscal_years import FiscalYear
from .models import Batch, Change, Revision
from .models.revision import BY_HAND
from .people import display_name

# An exact count of a large import's revisions would take longer than all the rest of the page.
COUNT_LIMIT = 1000
# Asked for one batch's rows, the planner may scan the table in the hope of meeting them early. An ordered range
# leaves it only the index.
BATCH_SIZE = """
    SELECT count(*) FILTER (WHERE batch_id = authorities_batch.id) FROM (
        SELECT batch_id FROM authorities_revision WHERE batch_id >= authorities_batch.id ORDER BY batch_id LIMIT %s
    ) AS first_revisions
"""
NEW_AND_CHANGED = {
    "new": Count("record_id", filter=Q(number=1)),
    "changed": Count("record_id", filter=Q(number__gt=1), distinct=True),
}


class Place(NamedTuple):
    """An event's place in the order of time. Pages go by this key, so a late page costs no more than the first."""

    time: datetime
    is_batch: bool
    id: int


class Event(NamedTuple):
    place: Place
    subject: Revision | Batch  # a batch has `size`, `import_id` and `change_id` as well


class Tally(NamedTuple):
    month: date
    person: User | None
    new: int
    changed: int
    approved: int


def events(count: int, before: Place | None = None, author: User | None = None) -> list[Event]:
    """The latest events, newest first. A batch is one event, however many revisions it made."""
    revisions = Revision.objects.filter(pk__in=_latest(Revision.objects.filter(batch=None), count, before, author))
    revisions = revisions.select_related("record", *Revision.CREDITS).defer("content", "change__content")
    begun = Batch.objects.alias(begun=RawSQL(BATCH_SIZE, [1], output_field=IntegerField())).filter(begun=1)
    batches = Batch.objects.filter(pk__in=_latest(begun, count, before, author)).annotate(
        size=RawSQL(BATCH_SIZE, [COUNT_LIMIT + 1], output_field=IntegerField()),
        import_id=F("import_run"),
        change_id=Subquery(Change.objects.filter(batch=OuterRef("pk")).values("pk")[:1]),
    )
    batches = batches.select_related("author", "bulk_change__approver", "undoes__bulk_change")
    rows: list[Revision | Batch] = [*revisions, *batches]
    found = [Event(Place(row.created_at, isinstance(row, Batch), row.pk), row) for row in rows]
    return sorted(found, key=lambda event: event.place, reverse=True)[:count]


def _latest(rows: QuerySet[Any], count: int, before: Place | None, author: User | None) -> list[int]:
    """The ids alone, so that nothing is joined or counted for rows that are not shown."""
    if author is not None:
        rows = rows.filter(author=author)
    if before is not None:
        rows = rows.filter(_earlier_than(before, is_batch=rows.model is Batch))
    return list(rows.order_by("-created_at", "-id").values_list("pk", flat=True)[:count])


def _earlier_than(place: Place, is_batch: bool) -> Q:
    if is_batch == place.is_batch:
        return Q(created_at__lte=place.time) & (Q(created_at__lt=place.time) | Q(pk__lt=place.id))
    return Q(created_at__lt=place.time) if is_batch else Q(created_at__lte=place.time)


def cataloging(year: FiscalYear) -> QuerySet[Any]:
    """The revisions that count as a person's work, each with its `month`: not imports, copied records or jobs."""
    revisions = Revision.objects.filter(BY_HAND, created_at__range=year.span).exclude(origin=Revision.Origin.IMPORT)
    return revisions.annotate(month=TruncMonth("created_at", output_field=DateField()))


def tallies(user: User, year: int, first_month: int = 1) -> list[Tally]:
    """For each month and person: records made, records changed, and changes approved."""
    roles.require(user, roles.MAINTAIN)
    revisions = cataloging(FiscalYear(year, first_month))
    written = revisions.values_list("month", "author_id").annotate(**NEW_AND_CHANGED)
    approved = revisions.exclude(approver=None).values_list("month", "approver_id")
    counts: defaultdict[tuple[date, int], Counter[str]] = defaultdict(Counter)
    for month, person, new, changed in written:
        counts[month, person].update(new=new, changed=changed)
    for month, person, count in approved.annotate(count=Count("change_id", distinct=True)):
        counts[month, person].update(approved=count)
    people = User.objects.in_bulk()
    rows = (
        Tally(month, people.get(person), count["new"], count["changed"], count["approved"])
        for (month, person), count in counts.items()
    )
    return sorted(rows, key=lambda row: (row.month, display_name(row.person).casefold()))


def years(first_month: int = 1) -> range:
    """The years in which there can be anything to count, latest first."""
    first = Revision.objects.filter(BY_HAND).order_by("created_at").values_list("created_at", flat=True).first()
    return range(FiscalYear.of(None, first_month).number, FiscalYear.of(first, first_month).number - 1, -1)
