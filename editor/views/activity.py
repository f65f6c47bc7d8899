"""The whole file's activity, and the supervisors' counts."""

from collections import defaultdict
from datetime import UTC, datetime, timedelta

from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from authorities import activity, roles
from authorities.people import display_name

from ..forms.review import ActivityFilter
from ..parameters import person_of, whole_number
from ..spreadsheets import csv_response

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


@require_GET
@permission_required(roles.MAINTAIN, raise_exception=True)
def statistics(request: HttpRequest) -> HttpResponseBase:
    years = activity.years()
    year = whole_number(request.GET.get("year"))
    year = year if year in years else years[0]
    tallies = activity.tallies(person_of(request), year)
    if request.GET.get("format") == "csv":
        head = [gettext("Month"), gettext("Username"), gettext("Name"), *_count_names()]
        rows = (
            [f"{month:%Y-%m}", person.username if person else "", display_name(person), *counts]
            for month, person, *counts in tallies
        )
        return csv_response(f"statistics-{year}.csv", [head, *rows])
    by_person = defaultdict(list)
    for tally in tallies:
        by_person[tally.person].append(tally)
    totals = [(person, _sums(own)) for person, own in by_person.items()]
    context = {
        "years": years,
        "year": year,
        "tallies": sorted(tallies, key=lambda tally: tally.month, reverse=True),
        "totals": sorted(totals, key=lambda total: display_name(total[0]).casefold()),
        "overall": _sums(tallies),
        "count_names": _count_names(),
    }
    return render(request, "history/statistics.html", context)


def _count_names() -> list[str]:
    return [gettext("New records"), gettext("Changed records"), gettext("Changes approved")]


def _sums(tallies: list[activity.Tally]) -> list[int]:
    return [sum(column) for column in zip(*((each.new, each.changed, each.approved) for each in tallies), strict=True)]
