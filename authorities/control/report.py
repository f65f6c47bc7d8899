"""What a check found: a line for each distinct heading. It gathers on disk, since a large file has millions."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

import orjson
from django.utils.translation import gettext
from pymarc import Field

from ..indexing.keys import printable
from ..marc.fields import control_value
from ..marc.headings import heading_text
from ..marc.problems import Problem
from ..marc.reading import Read
from ..marc.tagged import format_field
from ..models import Record
from ..models.control import Outcome
from .access_points import AccessPoint
from .checking import Book
from .near import near_matches
from .verdicts import Reason

LISTED = (Outcome.CHANGED, Outcome.PARTIAL, Outcome.AMBIGUOUS, Outcome.WRONG_TAG, Outcome.UNMATCHED, Outcome.SKIPPED)
# A line names the first few of its records. Every change is accounted for, in as many lines as that takes.
_FIRST_RECORDS, _CHANGED_IN_A_LINE = 20, 1000
_WITH_NEAR_MATCHES = 1000
_AT_ONCE = 500
_SCHEMA = """
    PRAGMA journal_mode = OFF;
    CREATE TABLE seen (outcome, sameness, data, position, number);
    CREATE TABLE used (id INTEGER PRIMARY KEY);
"""
# With min(), SQLite takes `data` from the first row of each group.
_LINES = """
    SELECT data, min(position), count(*), group_concat(number, char(10)) FROM seen WHERE outcome = ?
    GROUP BY sameness ORDER BY substr(sameness, 1, 1), count(*) DESC, sameness
"""


class Line(NamedTuple):
    outcome: str
    before: str  # the field, as tagged text
    after: str
    reasons: Sequence[str]
    records: Sequence[int]  # the authority record, or the candidates
    text: str  # the heading without its subdivisions; for an ambiguous one, the part that is in doubt
    subject: str  # as `Verdict.subject`
    problem: Sequence[Any] | None  # for a record that was not checked or not written
    position: int  # of the first bibliographic record that has it
    field: int  # its index in that record
    times: int
    numbers: Sequence[str]  # the 001s, or the positions of records without one

    @property
    def reason(self) -> str:
        if self.problem:
            return Problem(*self.problem).message
        if self.outcome == Outcome.SKIPPED:
            return gettext("It is not a bibliographic record.")
        return " ".join(str(Reason(each).label) for each in self.reasons)

    @property
    def wants_near_matches(self) -> bool:
        return self.outcome == Outcome.UNMATCHED and not self.reasons


class Report:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()  # of "records", "changed_records", "faults" and each `Outcome`
        self._store = sqlite3.connect("")  # a temporary file
        self._store.executescript(_SCHEMA)
        self._seen: list[tuple[str, str, bytes, int, str]] = []
        self._used: set[int] = set()

    def close(self) -> None:
        self._store.close()

    def add(self, read: Read, book: Book | None, left_out: Problem | None) -> None:
        counts, position = self.counts, read.position
        number = (printable(control_value(read.record, "001")).strip() if read.record else "") or f"#{position}"
        counts["records"] += read.record is not None
        if book is None or left_out:
            counts[Outcome.SKIPPED] += 1
            counts["faults"] += bool(read.problem or left_out)
            problem = read.problem or left_out
            data = orjson.dumps(["", "", (), (), "", "", problem and tuple(problem), 0])
            self._seen.append((Outcome.SKIPPED.value, f"0{problem}", data, position, number))
        if book is None:
            return
        counts["changed_records"] += bool(book.changes)
        for at, (outcome, reasons, records, new, subject, part, _creator) in book.verdicts.items():
            counts[outcome] += 1
            if outcome in (Outcome.AUTHORIZED, Outcome.PARTIAL, Outcome.CHANGED):
                self._used.update(records)
            if outcome is Outcome.AUTHORIZED:
                continue
            field = book.headings[at]
            point = AccessPoint(field, book.creator if field.tag == "240" else None, "")
            before, after = _tagged(field), "" if new is None else _tagged(new)
            # Relators, volumes and closing marks do not make another heading. What nobody can act on comes last.
            same = before + after if after else "|".join([value.rstrip(" .,;") for _code, value in point.subfields])
            is_last = Reason.NO_THESAURUS in reasons or Reason.LEFT in reasons
            sameness = printable(f"{is_last:d}{same}|{point.ending}{point.source}{''.join(reasons)}{records}")
            text = printable(part or heading_text(point.heading(point.main_size))).rstrip(" ,;")
            data = orjson.dumps([before, after, reasons, records, text, subject, None, at])
            self._seen.append((outcome.value, sameness, data, position, number))

    def flush(self) -> None:
        with self._store:
            self._store.executemany("INSERT INTO seen VALUES (?, ?, ?, ?, ?)", self._seen)
            self._store.executemany("INSERT OR IGNORE INTO used VALUES (?)", zip(self._used))
        self._seen, self._used = [], set()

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
            for data, position, times, joined in self._store.execute(_LINES, [outcome.value]):
                *facts, index = orjson.loads(data)
                if outcome is not Outcome.CHANGED:
                    numbers = joined.split("\n", _FIRST_RECORDS)[:_FIRST_RECORDS]
                    yield Line._make([outcome.value, *facts, position, index, times, numbers])
                    continue
                every = iter(joined.split("\n"))
                while numbers := list(islice(every, _CHANGED_IN_A_LINE)):
                    yield Line._make([outcome.value, *facts, position, index, len(numbers), numbers])


def _tagged(field: Field) -> str:
    return printable(format_field(field))


def with_records(lines: Sequence[Line], *, near: int) -> list[tuple[Line, list[Record]]]:
    """Each line with the records that it names. The first `near` unmatched ones get their near matches."""
    asked = [line.text for line in lines if line.wants_near_matches][:near]
    found = near_matches(asked)
    ids = [found.get(line.text, []) if line.wants_near_matches else line.records for line in lines]
    wanted = {pk for own in ids for pk in own}
    records = Record.objects.only("heading", "kind", "thesaurus", "deleted", "lccn", "control_key", "version")
    by_id = records.in_bulk(wanted)
    return [(line, [by_id[pk] for pk in own if pk in by_id]) for line, own in zip(lines, ids, strict=True)]


def rows(lines: Iterator[Line]) -> Iterator[list[object]]:
    """For a spreadsheet. The names of the columns, and the outcomes, are for programs too and stay in English."""
    yield ["outcome", "count", "tag", "before", "after", "reason", "authority", "authority_number", "records"]
    near = _WITH_NEAR_MATCHES
    while batch := list(islice(lines, _AT_ONCE)):
        for line, records in with_records(batch, near=near):
            headings = " | ".join(record.heading for record in records)
            numbers = " | ".join(record.lccn or record.control_key for record in records)
            start = [line.outcome, line.times, line.before[:3], line.before, line.after, line.reason]
            yield [*start, headings, numbers, " | ".join(line.numbers)]
        near = max(near - sum(line.wants_near_matches for line in batch), 0)
