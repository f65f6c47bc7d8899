"""The whole file's activity."""

from datetime import UTC, datetime, timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from authorities import activity

from ..forms.review import ActivityFilter
from ..parameters import whole_number
from .statistics import statistics

__all__ = ["activity_page", "statistics"]

PAGE_SIZE = 50
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)


@require_GET
def activity_page(request: HttpRequest) -> HttpResponse:
    filters = ActivityFilter(request.GET)
    filters.is_valid()
    before = _read_place(request.GET.get("before", ""))
    events = activity.events(PAGE_SIZE + 1, before, filters.cleaned_data.get("person"))
    context = {
        "filters": filters,
        "events": events[:PAGE_SIZE],
        "before": before,
        "older": _write_place(events[PAGE_SIZE - 1].place) if len(events) > PAGE_SIZE else "",
        "count_limit": activity.COUNT_LIMIT,
    }
    return render(request, "history/activity.html", context)


def _write_place(place: activity.Place) -> str:
    return f"{(place.time - EPOCH) // MICROSECOND}-{place.is_batch:d}-{place.id}"


def _read_place(text: str) -> activity.Place | None:
    try:
        time, is_batch, pk = map(whole_number, text.split("-"))
        return activity.Place(EPOCH + time * MICROSECOND, bool(is_batch), pk)
    except (ValueError, OverflowError):
        return None
