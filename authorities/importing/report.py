"""Tell what an import did, in the reader's language."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext, pgettext_lazy

from ..marc.problems import Problem, UnusableFile
from ..models import HeldRecord, Import, ReportEntry

Kind = ReportEntry.Kind
# A file can need one of these in every record, and they lose nothing. Past a point they are only counted.
ROUTINE_REPAIRS = {"between_records", "wrapped_lines", "wrong_length", "wrong_directory", "no_leader", "read_as"}
ROUTINE_REPAIRS_LISTED = 1000
COUNT_LABELS = {
    "read": pgettext_lazy("records in an import", "Read"),
    "created": pgettext_lazy("records in an import", "New"),
    "updated": pgettext_lazy("records in an import", "Updated"),
    "unchanged": pgettext_lazy("records in an import", "Unchanged"),
    "held": pgettext_lazy("records in an import", "Held for a decision"),
    "skipped": pgettext_lazy("records in an import", "Not authority records"),
    "rejected": pgettext_lazy("records in an import", "Unreadable"),
}


def fault(run: Import) -> str:
    """Why the import did not reach the end of its file. Empty if nothing stopped it."""
    if run.problem:
        return UnusableFile(Problem(*run.problem)).message
    if run.state == Import.State.FAILED:
        return gettext("The import met an unexpected fault. The server's log has the details.")
    return ""


def unlisted_repairs(run: Import) -> int:
    return sum(max(run.repairs.get(code, 0) - ROUTINE_REPAIRS_LISTED, 0) for code in ROUTINE_REPAIRS)


def message(entry: ReportEntry) -> str:
    details = entry.details
    if entry.kind in (Kind.REJECTED, Kind.REPAIRED):
        return Problem(*details["problem"]).message
    if entry.kind == Kind.DUPLICATE:
        return gettext("One of two records has the LCCN %(lccn)s, and the other has it as canceled.") % details
    if entry.kind == Kind.RENUMBERED:
        return gettext("It replaced our record with the same LCCN, whose control number was %(former)s.") % details
    if details["reason"] == HeldRecord.Decision.DISCARDED:
        return gettext("This version was held by an earlier import, and turned down.")
    if details["reason"]:
        return str(HeldRecord.Reason(details["reason"]).label)
    return gettext("It differs from our record, and this import only adds new ones.")


def record_ids(entry: ReportEntry) -> list[int]:
    """Our records that the entry is about."""
    return list(dict.fromkeys(filter(None, [entry.record_id, *entry.details.get("others", ())])))


def rows(run: Import) -> Iterator[list[Any]]:
    """The whole report as a table, its headers first."""
    yield [
        gettext("Position in the file"),
        gettext("What happened"),
        gettext("Control number"),
        gettext("Heading"),
        gettext("Details"),
        gettext("Our records"),
    ]
    for entry in run.entries.defer("raw").order_by("position", "pk").iterator():
        ids = " ".join(map(str, record_ids(entry)))
        yield [entry.position, entry.get_kind_display(), entry.number, entry.heading, message(entry), ids]
