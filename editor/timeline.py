"""Lay a record's dated affiliations (373) along a line of years."""

from typing import NamedTuple

import pymarc
from django.utils import timezone
from django.utils.translation import gettext

from authorities.rules.dates import parse_date

# A period with no end is drawn to today only for someone who may still be there.
LONGEST_OPEN_YEARS = 70
# In percent of the width: the least that can be seen, and the fading stub that stands for an unknown start or end.
NARROWEST = 2.0
STUB = 8.0


class Period(NamedTuple):
    group: str
    start: int | None
    end: int | None
    backward: bool


class Segment(NamedTuple):
    x: float
    width: float
    certain: bool


class Bar(NamedTuple):
    group: str
    years: str
    backward: bool
    segments: list[Segment]


class Timeline(NamedTuple):
    bars: list[Bar]
    first: str
    last: str


def year_label(year: int) -> str:
    # Coded dates have a year zero, and eras have none.
    return str(year) if year > 0 else gettext("%(year)d BCE") % {"year": 1 - year}


def period_label(start: str, end: str) -> str:
    if start and end:
        return start if start == end else f"{start} – {end}"
    if start:
        return gettext("from %(date)s") % {"date": start}
    return gettext("until %(date)s") % {"date": end} if end else ""


def years_label(start: int | None, end: int | None) -> str:
    return period_label(*("" if year is None else year_label(year) for year in (start, end)))


def _period(field: pymarc.Field) -> Period:
    start, end = parse_date(field.get("s") or ""), parse_date(field.get("t") or "")
    group = "; ".join(field.get_subfields("a"))
    backward = bool(start and end and start.is_after(end))
    return Period(group, start.first_year if start else None, end.last_year if end else None, backward)


def _end_of_life(marc: pymarc.Record) -> int | None:
    dates = (parse_date(text) for field in marc.get_fields("046") for text in field.get_subfields("g", "r"))
    return next((date.last_year for date in dates if date), None)


def _years(period: Period) -> list[int]:
    return sorted(year for year in (period.start, period.end) if year is not None)


def timeline(marc: pymarc.Record) -> Timeline | None:
    periods = sorted(filter(_years, map(_period, marc.get_fields("373"))), key=_years)
    if not periods:
        return None
    today, died = timezone.localdate().year, _end_of_life(marc)
    first, last = _years(periods[0])[0], max(_years(period)[-1] for period in periods)
    open_starts = [period.start for period in periods if period.end is None and period.start is not None]
    ongoing = died is None and last <= today and any(today - start <= LONGEST_OPEN_YEARS for start in open_starts)
    if ongoing:
        last = today
    elif open_starts and died is not None:
        last = max(last, died)
    left = STUB if any(period.start is None for period in periods) else 0.0
    right = 100 - STUB if open_starts and not ongoing else 100.0

    def x(year: int) -> float:
        return left + (right - left) * (year - first) / (last + 1 - first)

    def bar(period: Period) -> Bar:
        years = _years(period)
        runs_on = ongoing and period.end is None and today - years[0] <= LONGEST_OPEN_YEARS
        begin = min(x(years[0]), right - NARROWEST)
        finish = right if runs_on else max(x(years[-1] + 1), begin + NARROWEST)
        stub = STUB if period.start is None else 0.0, STUB if period.end is None and not runs_on else 0.0
        segments = [Segment(begin, finish - begin, True)]
        if any(stub):
            segments.insert(0, Segment(begin - stub[0], min(finish + stub[1], 100) - begin + stub[0], False))
        return Bar(period.group, years_label(period.start, period.end), period.backward, segments)

    return Timeline(list(map(bar, periods)), year_label(first), gettext("today") if ongoing else year_label(last))
