"""Read dates in ISO 8601 and in its Extended Date/Time Format (EDTF, levels 0 to 2) as spans of days.

The edtf package is not used: it is slow to load and to parse, accepts 2005-02-29, and fails on 1984-1X.
Years are astronomical, as in both standards: 0000 is 1 B.C.
"""

import re
from calendar import isleap
from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple

Day = tuple[int, int, int]

LONGEST_DATE = 200
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
SEASONS = range(21, 42)
SEASONS_INTO_NEXT_YEAR = (24, 28, 30, 32)

# Nearly every date is a year, or a day that every month has.
PLAIN = re.compile(r"([0-9]{4})(?:-(0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8]))?")
CALENDAR = re.compile(r"(-?[0-9X]{4})(?:-([0-9X]{2})(?:-([0-9X]{2}))?)?")
QUALIFIED = re.compile(r"[?~%]?-?[0-9X]{4}[?~%]?(-[?~%]?[0-9X]{2}[?~%]?){0,2}")
BASIC = re.compile(r"(-?[0-9]{4})([0-9]{2})([0-9]{2})")
CENTURY = re.compile(r"(-?)([0-9]{2})")
TIMED = re.compile(
    r"(-?[0-9]{4}-[0-9]{2}-[0-9]{2})T([01][0-9]|2[0-4])(:[0-5][0-9]){2}(Z|[+-](0[0-9]|1[0-4])(:[0-5][0-9])?)?"
)
LONG_YEAR = re.compile(r"Y(?P<year>-?[1-9][0-9]{4,14})|Y(?P<base>-?[1-9][0-9]{0,9})E(?P<power>[0-9]{1,2})")
SIGNIFICANT = re.compile(r"(-?[0-9]{4}|Y.+)S([1-9])")


class ImpossibleDate(ValueError):
    """The text has the form of a date, but names none."""

    def __init__(self, part: Literal["month", "day", "order"]) -> None:
        self.part = part


class DateSpan(NamedTuple):
    """The first and last day that a date can mean. An end that is open or unknown is None."""

    earliest: Day | None
    latest: Day | None
    exact: bool = True  # neither approximate nor uncertain, nor one of several
    edtf: bool = True  # whether it is written in EDTF
    iso: bool = True  # whether it is written in plain ISO 8601

    @property
    def first_year(self) -> int | None:
        return self.earliest[0] if self.earliest else None

    @property
    def last_year(self) -> int | None:
        return self.latest[0] if self.latest else None

    def is_after(self, other: "DateSpan") -> bool:
        """Whether every day of this span is later than every day of the other."""
        return self.earliest is not None and other.latest is not None and self.earliest > other.latest


def _years(first: int, last: int) -> DateSpan:
    return DateSpan((min(first, last), 1, 1), (max(first, last), 12, 31))


def _bounds(digits: str) -> list[int]:
    return sorted((int(digits.replace("X", "0")), int(digits.replace("X", "9"))))


def _last_day(year: int, month: int) -> int:
    return DAYS_IN_MONTH[month - 1] + (month == 2 and isleap(year))


def _calendar_date(year: str, month: str | None, day: str | None) -> DateSpan:
    first_year, last_year = _bounds(year)
    if month and not day and month.isdigit() and int(month) in SEASONS:
        return _years(first_year, last_year + (int(month) in SEASONS_INTO_NEXT_YEAR))._replace(iso=False)
    (first_month, last_month), (first_day, last_day) = _bounds(month or "XX"), _bounds(day or "XX")
    if first_month > 12 or last_month < 1:
        raise ImpossibleDate("month")
    first_month, last_month = max(first_month, 1), min(last_month, 12)
    any_year = first_year if first_year == last_year else 0
    if last_day < 1 or first_day > max(_last_day(any_year, month) for month in range(first_month, last_month + 1)):
        raise ImpossibleDate("day")
    known = "X" not in f"{year}{month}{day}"
    return DateSpan(
        (first_year, first_month, max(first_day, 1)),
        (last_year, last_month, min(last_day, _last_day(last_year, last_month))),
        exact=known,
        iso=known,
    )


def _single_date(text: str) -> DateSpan | None:
    if match := CALENDAR.fullmatch(text):
        return _calendar_date(*match.groups())
    if match := BASIC.fullmatch(text):
        return _calendar_date(*match.groups())._replace(edtf=False)
    if match := CENTURY.fullmatch(text):
        return _years(*_bounds(f"{text}XX"))._replace(exact=False, edtf=False)
    if QUALIFIED.fullmatch(text):
        span = _single_date(re.sub("[?~%]", "", text))
        return span and span._replace(exact=False, iso=False)
    if match := TIMED.fullmatch(text):
        return _single_date(match[1])
    if match := LONG_YEAR.fullmatch(text):
        year = int(match["year"]) if match["year"] else int(match["base"]) * 10 ** int(match["power"])
        return _years(year, year)._replace(iso=False)
    if (match := SIGNIFICANT.fullmatch(text)) and (span := _single_date(match[1])):
        digits = str(span.first_year)
        kept = int(match[2]) + digits.startswith("-")
        return _years(*_bounds(digits[:kept].ljust(len(digits), "X")))._replace(exact=False, iso=False)
    return None


def _interval(start: str, end: str) -> DateSpan | None:
    """From one date to another. Either may be open."""
    first, last = (_single_date(text) if text else DateSpan(None, None, iso=False) for text in (start, end))
    # Two digits after a slash are a shortened year (1990/95) far more often than a century.
    if not (first and last and (start or end)) or (CENTURY.fullmatch(end) and not CENTURY.fullmatch(start)):
        return None
    if first.is_after(last):
        raise ImpossibleDate("order")
    return DateSpan(first.earliest, last.latest, False, first.edtf and last.edtf, first.iso and last.iso)


def _set(members: list[str]) -> DateSpan | None:
    spans = [_interval(*member.split("..")) if member.count("..") == 1 else _single_date(member) for member in members]
    known = [span for span in spans if span and span.edtf]
    if len(known) < len(spans):
        return None
    starts, ends = [span.earliest for span in known], [span.latest for span in known]
    earliest = None if None in starts else min(filter(None, starts))
    return DateSpan(earliest, None if None in ends else max(filter(None, ends)), exact=False, iso=False)


def read_date(text: str) -> DateSpan | None:
    """None if the text is in neither standard. Raises ImpossibleDate."""
    if match := PLAIN.fullmatch(text):
        year = int(match[1])
        if match[2]:
            return DateSpan(day := (year, int(match[2]), int(match[3])), day)
        return DateSpan((year, 1, 1), (year, 12, 31))
    if len(text) > LONGEST_DATE:
        return None
    if text[:1] + text[-1:] in ("[]", "{}"):
        return _set(re.split(", ?", text[1:-1]))
    if text.count("/") == 1:
        start, end = ("" if part == ".." else part for part in text.split("/"))
        return _interval(start, end)
    return _single_date(text)


@lru_cache(maxsize=8192)
def parse_date(text: str) -> DateSpan | None:
    """The span of a date in ISO 8601 or EDTF. None for anything else, impossible dates included."""
    try:
        return read_date(text.strip())
    except ImpossibleDate:
        return None


# Each is tried in turn on the result of those before it.
RESPELLINGS: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"(.+?)[.,;]", r"\1"),
    (r"(?:circa|ca?\.?|approximately|approx\.?|about|vers|hacia) ?(\d{4})", r"\1~"),
    (r"(\d{3})0'?s", r"\1X"),
    (r"(-?\d{3})([?~]?)", lambda match: match[1].zfill(4 + match[1].startswith("-")) + match[2]),
    (r"(\d{1,4}) ?B\.? ?C\.?(?:E\.?)?", lambda match: f"{1 - int(match[1]):05}" if int(match[1]) > 1 else "0000"),
    (r"(-?\d{4})(\d\d)(\d\d)([?~]?)", r"\1-\2-\3\4"),
    (r"(\d{4})(\d\d)", r"\1-\2"),
    (r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", lambda match: f"{match[1]}-{match[2]:0>2}-{match[3]:0>2}"),
    (r"(\d{4})-(\d)", r"\1-0\2"),
    (r"\.\.[\d-]+|[\d-]+\.\.[\d-]+", r"[\g<0>]"),
    (r"(\d{4}) or (\d{4})", r"[\1,\2]"),
]
# What the draft of EDTF that was in use until 2019 wrote otherwise.
DRAFT_EDTF = {"unknown": "", "open": "..", "?~": "%", "u": "X", "x": "X", "y": "Y", "e": "E"}
DRAFT_SIGNS = re.compile("|".join(map(re.escape, DRAFT_EDTF)))


def from_draft_edtf(text: str) -> str | None:
    modern = DRAFT_SIGNS.sub(lambda match: DRAFT_EDTF[match[0]], text)
    return modern if modern != text and (span := parse_date(modern)) and span.edtf else None


@lru_cache(maxsize=1024)
def respell(text: str) -> str | None:
    """The EDTF for a date written in another common way, such as `circa 1990` or `19500131`."""
    if len(text) > LONGEST_DATE:
        return None
    spelled = text
    for pattern, replacement in RESPELLINGS:
        if match := re.fullmatch(pattern, spelled, re.IGNORECASE | re.ASCII):
            spelled = match.expand(replacement) if isinstance(replacement, str) else replacement(match)
    span = parse_date(spelled)
    return spelled if spelled != text and span and span.edtf else from_draft_edtf(spelled)
