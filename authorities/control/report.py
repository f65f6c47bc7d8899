"""What a check found: a line for each distinct heading. It gathers on disk, since a large file has millions."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

import orjson
from django.utils.translation import get_language, gettext
from pymarc import Field

from ..importing.known import query
from ..marc.heading_parts import without_separator
from ..marc.headings import heading_text
from ..marc.problems import Problem
from ..marc.tagged import TaggedError, parse_field
from ..models.control import Outcome
from .access_points import AccessPoint
from .near import near_matches
from .tally import Tally
from .verdicts import Reason

LISTED = (Outcome.CHANGED, Outcome.PARTIAL, Outcome.AMBIGUOUS, Outcome.WRONG_TAG, Outcome.UNMATCHED, Outcome.SKIPPED)
# A line names the first few of its records. Every change is accounted for, in as many lines as that takes.
_FIRST_RECORDS, _CHANGED_IN_A_LINE = 20, 1000
_WITH_NEAR_MATCHES = 1000
_AT_ONCE = 500
_SCHEMA = "PRAGMA journal_mode = OFF; CREATE TABLE used (id INTEGER PRIMARY KEY);" + "".join(
    f'CREATE TABLE "{outcome}" (sameness, data, position, number);' for outcome in LISTED
)
# With min(), SQLite takes `data` from the first row of each group.
_LINES = """
    SELECT data, min(position), count(*), group_concat(number, char(10)) FROM "{}"
    GROUP BY sameness ORDER BY substr(sameness, 1, 1), count(*) DESC, sameness
"""
_NAMED = (
    "SELECT id, heading, coalesce(nullif(lccn, ''), control_key) FROM authorities_record WHERE id = ANY(%s::bigint[])"
)


class Line(NamedTuple):
    outcome: str
    before: str  # the field, as tagged text
    after: str
    creator: str  # the 1XX that goes with a 240
    reasons: Sequence[str]
    records: Sequence[int]  # the authority record, or the candidates
    part: str  # as `Verdict.part`
    subject: str  # as `Verdict.subject`
    problem: Sequence[Any] | None  # for a record that was not checked or not written
    position: int  # of the first bibliographic record that has it
    field: int  # its index in that record
    times: int
    numbers: Sequence[str]  # the 001s, or the positions of records without one

    @property
    def text(self) -> str:
        """The heading without its subdivisions, to search by."""
        if (field := as_field(self.before)) is None:
            return ""
        point = AccessPoint(field, as_field(self.creator), "")
        return without_separator(heading_text(point.heading(point.main_size)))

    @property
    def reason(self) -> str:
        if self.before:
            return _in_words(tuple(self.reasons), get_language()) if self.reasons else ""
        if self.problem:
            return Problem(*self.problem).message
        return gettext("It is not a bibliographic record.")

    @property
    def wants_near_matches(self) -> bool:
        return not self.reasons and self.outcome == "unmatched"


@cache
def _in_words(reasons: tuple[str, ...], _language: str | None) -> str:
    return " ".join(str(Reason(each).label) for each in reasons)


def as_field(text: str) -> Field | None:
    try:
        return parse_field(text) if text else None
    except TaggedError:
        return None


class Report:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()  # of "records", "changed_records", "faults" and each `Outcome`
        self._store = sqlite3.connect("")  # a temporary file
        self._store.executescript(_SCHEMA)

    def close(self) -> None:
        self._store.close()

    def add(self, tally: Tally) -> None:
        self.counts.update(tally.counts)
        with self._store:
            for outcome, seen in tally.seen.items():
                self._store.executemany(f'INSERT INTO "{outcome}" VALUES (?, ?, ?, ?)', seen)
            self._store.executemany("INSERT OR IGNORE INTO used VALUES (?)", zip(tally.used))

    @property
    def summary(self) -> dict[str, int]:
        """`headings` is the sum of the five after it. A wrongly tagged heading has no record that it could use."""
        parts = {each.value: self.counts[each] for each in (Outcome.AUTHORIZED, *LISTED[:3], Outcome.UNMATCHED)}
        parts[Outcome.UNMATCHED.value] += self.counts[Outcome.WRONG_TAG]
        return {"records": self.counts["records"], "headings": sum(parts.values()), **parts}

    def used(self) -> list[int]:
        return [pk for (pk,) in self._store.execute("SELECT id FROM used")]

    def lines(self, outcomes: Iterable[Outcome] = LISTED) -> Iterator[Line]:
        """Of each outcome, the most frequent first."""
        for outcome in outcomes:
            name, is_whole = outcome.value, outcome is Outcome.CHANGED
            for data, position, times, joined in self._store.execute(_LINES.format(outcome)):
                *facts, index = orjson.loads(data)
                if not is_whole:
                    numbers = joined.split("\n", _FIRST_RECORDS)[:_FIRST_RECORDS]
                    yield Line._make([name, *facts, position, index, times, numbers])
                    continue
                every = iter(joined.split("\n"))
                while numbers := list(islice(every, _CHANGED_IN_A_LINE)):
                    yield Line._make([name, *facts, position, index, len(numbers), numbers])


def named_records(lines: Sequence[Line], near: int) -> list[Sequence[int]]:
    """The ids of each line's records. The first `near` unmatched lines get those of their near matches."""
    asked = [at for at, line in enumerate(lines) if line.wants_near_matches][:near]
    found = dict(zip(asked, near_matches([lines[at].text for at in asked]), strict=True))
    return [found.get(at, line.records) for at, line in enumerate(lines)]


def rows(lines: Iterator[Line]) -> Iterator[list[object]]:
    """For a spreadsheet. The names of the columns, and the outcomes, are for programs too and stay in English."""
    yield ["outcome", "count", "tag", "before", "after", "reason", "authority", "authority_number", "records"]
    near = _WITH_NEAR_MATCHES
    while batch := list(islice(lines, _AT_ONCE)):
        ids = named_records(batch, near)
        near = max(near - sum(line.wants_near_matches for line in batch), 0)
        wanted = ",".join({str(pk) for own in ids for pk in own})
        known = {pk: columns for pk, *columns in query(_NAMED, [f"{{{wanted}}}"])} if wanted else {}
        for line, own in zip(batch, ids, strict=True):
            authorities = [" | ".join([known[pk][column] for pk in own]) or None for column in (0, 1)]
            start = [line.outcome, line.times, line.before[:3], line.before, line.after or None, line.reason or None]
            yield [*start, *authorities, " | ".join(line.numbers)]
