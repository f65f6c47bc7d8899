"""The lines of a report, as a page shows them."""

from collections.abc import Iterable
from typing import NamedTuple

from pymarc import Field

from authorities.control import report
from authorities.drafting.books import book_headings
from authorities.marc.fields import new_record
from authorities.marc.headings import field_kind
from authorities.models import Library, Record
from authorities.models.control import ControlLine, HeadingDecision, Outcome


class Row(NamedTuple):
    number: int
    line: report.Line
    before: Field | None
    after: Field | None
    records: list[Record]
    decision: HeadingDecision | None
    new_kind: str  # of the record that could be established for it; empty if none could


def _new_kind(field: Field | None, language: str) -> str:
    if field is None or field.tag == "240":
        return "work" if field is not None else ""
    return next((field_kind(each.field).value for each in book_headings(new_record(fields=[field]), language)), "")


def rows_of(stored: Iterable[ControlLine]) -> list[Row]:
    lines = {each.number: report.Line._make(each.data) for each in stored}
    decisions = HeadingDecision.objects.select_related("author").in_bulk(
        [line.subject for line in lines.values()], field_name="key"
    )
    language, rows = Library.current().cataloging_language, []
    named = report.named_records([*lines.values()], len(lines))
    known = Record.objects.defer("words").in_bulk({pk for ids in named for pk in ids})
    for (number, line), ids in zip(lines.items(), named, strict=True):
        before, records = report.as_field(line.before), [known[pk] for pk in ids]
        kind = _new_kind(before, language) if line.outcome == Outcome.UNMATCHED else ""
        rows.append(Row(number, line, before, report.as_field(line.after), records, decisions.get(line.subject), kind))
    return rows
