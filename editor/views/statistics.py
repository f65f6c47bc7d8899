"""The supervisors' counts: records by month, kind and cataloger, and what each trainee meets most."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from authorities import activity, definitions, production, roles, training
from authorities.fiscal_years import PCC_FIRST_MONTH, FiscalYear
from authorities.kinds import KIND_LABELS
from authorities.marc.headings import Kind
from authorities.models import Comment, Library
from authorities.people import display_name
from authorities.production import Category
from authorities.rules import RULES

from ..forms.statistics import StatisticsFilter
from ..parameters import person_of
from ..spreadsheets import csv_response

_FIRST_MONTH = "first_month"
_MOST_MET = 5
# The chart's measures, in pixels.
_BASELINE, _TALLEST = 150, 130


class _Bar(NamedTuple):
    value: int
    top: int
    height: int


@require_GET
@permission_required(roles.MAINTAIN, raise_exception=True)
def statistics(request: HttpRequest) -> HttpResponseBase:
    library = Library.current()
    usual = PCC_FIRST_MONTH if library.pcc_member or library.profile == Library.Profile.NACO else 1
    filters = StatisticsFilter(request.GET, request.session.get(_FIRST_MONTH, usual))
    year, view = filters.fiscal_year, request.GET.get("view")
    if _FIRST_MONTH in request.GET:
        request.session[_FIRST_MONTH] = year.first_month
    wants_csv = request.GET.get("format") == "csv"
    context = {"filters": filters, "year": year, "view": view}
    if view == "training":
        trainees = [(each, _met(each)) for each in training.trainees(year) if filters.includes(each.person)]
        if wants_csv:
            return csv_response(f"training-{year.number}.csv", list(_training_rows(trainees)))
        return render(request, "history/training.html", context | {"trainees": trainees, "most": _MOST_MET})
    tallies = activity.tallies(person_of(request), *year)
    tallies = [each for each in tallies if filters.includes(each.person)]
    if wants_csv and view != "kinds":
        return csv_response(f"statistics-{year.number}.csv", list(_tally_rows(tallies)))
    counts = [each for each in production.counts(year) if filters.includes(each.person)]
    if wants_csv:
        return csv_response(f"statistics-by-kind-{year.number}.csv", list(_count_rows(counts)))
    return render(request, "history/statistics.html", context | _tables(year, tallies, counts))


def _sums(rows: Iterable[Any], names: Sequence[str] = ("new", "changed")) -> list[int]:
    rows = list(rows)
    return [sum(getattr(row, name) for row in rows) for name in names]


def _tables(year: FiscalYear, tallies: list[activity.Tally], counts: list[production.Count]) -> dict[str, Any]:
    def by_category(months: list[date]) -> list[int]:
        own = [each for each in counts if each.month in months]
        return [
            *(n for category in Category for n in _sums(each for each in own if each.category == category)),
            *_sums(own),
        ]

    people = sorted({tally.person for tally in tallies}, key=lambda person: display_name(person).casefold())
    kinds = [(label, _sums(each for each in counts if each.kind == kind)) for kind, label in KIND_LABELS.items()]
    return {
        "categories": [*Category.labels, gettext("Total")],
        # The PCC takes its members' figures twice a year.
        "halves": [
            ([(month, by_category([month])) for month in half], by_category(half))
            for half in (year.months[:6], year.months[6:])
        ],
        "whole_year": by_category(year.months),
        "chart": _chart({month: by_category([month])[-2:] for month in year.months}),
        "kinds": [(label, sums) for label, sums in kinds if any(sums)],
        "people": [
            (person, _sums((each for each in tallies if each.person == person), ("new", "changed", "approved")))
            for person in people
        ],
    }


def _chart(months: dict[date, list[int]]) -> list[tuple[date, float, list[_Bar]]]:
    """Each month, where its middle is as a percentage of the width, and its bars."""
    highest = max(1, *(value for values in months.values() for value in values))

    def bar(value: int) -> _Bar:
        height = value and max(2, round(value / highest * _TALLEST))
        return _Bar(value, _BASELINE - height, height)

    return [(month, (at + 0.5) * 100 / 12, [*map(bar, values)]) for at, (month, values) in enumerate(months.items())]


def _met(trainee: training.Trainee) -> list[tuple[str, list[tuple[str, str, int]]]]:
    """Three lists, each with its title, of a code, its label and its count: the commonest first."""

    def labelled(counts: Counter[str], labels: dict[str, Any]) -> list[tuple[str, str, int]]:
        return [(code, str(labels.get(code, code)), count) for code, count in counts.most_common()]

    fields = definitions.current().fields
    return [
        (gettext("Warnings submitted"), labelled(trainee.rules, {rule.id: rule.title for rule in RULES.values()})),
        (gettext("Reasons for return"), labelled(trainee.reasons, dict(Comment.Reason.choices))),
        (
            gettext("Fields commented on in returns"),
            labelled(trainee.tags, {tag: f"{tag} {fields[tag].name}" for tag in trainee.tags if tag in fields}),
        ),
    ]


def _names(person: Any) -> list[str]:
    return [person.username if person else "", display_name(person)]


def _tally_rows(tallies: list[activity.Tally]) -> Iterator[list[object]]:
    counted = [gettext("New records"), gettext("Changed records"), gettext("Changes approved")]
    yield [gettext("Month"), gettext("Username"), gettext("Name"), *counted]
    for month, person, *counts in tallies:
        yield [f"{month:%Y-%m}", *_names(person), *counts]


def _count_rows(counts: list[production.Count]) -> Iterator[list[object]]:
    counted = [gettext("Counted under"), gettext("Kind"), gettext("New records"), gettext("Changed records")]
    yield [gettext("Month"), gettext("Username"), gettext("Name"), *counted]
    for month, person, category, kind, *sums in counts:
        yield [f"{month:%Y-%m}", *_names(person), Category(category).label, KIND_LABELS[Kind(kind)], *sums]


def _training_rows(trainees: list[tuple[training.Trainee, Any]]) -> Iterator[list[object]]:
    yield [
        gettext("Username"),
        gettext("Name"),
        gettext("What"),
        gettext("Code"),
        gettext("Details"),
        gettext("Changes"),
    ]
    for trainee, lists in trainees:
        yield [*_names(trainee.person), gettext("Changes submitted"), "", "", trainee.submitted]
        yield [*_names(trainee.person), gettext("Changes returned"), "", "", trainee.returned]
        yield from ([*_names(trainee.person), title, *row] for title, rows in lists for row in rows)
