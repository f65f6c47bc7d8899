"""Compare a record with its source's version, and take fields from that into a draft."""

from collections.abc import Collection
from typing import NamedTuple

import pymarc
from django.contrib.auth.models import User

from .. import changes
from ..importing.identity import is_other_entity
from ..importing.known import Stored, with_history
from ..importing.matching import is_older
from ..marc.align import reading
from ..marc.diff import FieldDiff, Status, diff_records
from ..marc.fields import new_record
from ..marc.stamps import LEADER_TAG
from ..marc.stored import pack, unpack
from ..models import Change, Record
from .hits import share_a_number

# The record keeps its identity, and saving sets the rest.
_NEVER_TAKEN = (LEADER_TAG, "001", "003", "005")


class Comparison(NamedTuple):
    offered: set[str]  # the names of the rows that can be taken
    advised: set[str]  # those of them that the source has changed and we have not
    source_is_older: bool


def row_name(row: FieldDiff) -> str:
    return f"{row.old_index}-{row.new_index}"


def _is_offered(row: FieldDiff) -> bool:
    return row.status in (Status.ADDED, Status.REMOVED, Status.CHANGED) and row.field.tag not in _NEVER_TAKEN


def compare(record: Record, theirs: pymarc.Record) -> Comparison:
    """Our own edits are told from the source's by the version that was last imported or copied."""
    imported = with_history(Stored().fetch([record.pk]))[record.pk].imported
    # A record that came from elsewhere shares no past with this one.
    if imported and not share_a_number(unpack(imported), theirs):
        imported = None
    base = {reading(field) for field in unpack(imported).fields} if imported else set()
    is_behind = imported is not None and is_older(pack(theirs), imported)

    is_doubtful = is_behind or is_other_entity(theirs, record.marc)

    def is_advised(row: FieldDiff) -> bool:
        is_untouched = row.old is None or (reading(row.old) in base and not _is_local(row.old))
        return is_untouched and (row.new is None or reading(row.new) not in base) and not is_doubtful

    rows = [row for row in diff_records(record.marc, theirs).rows if _is_offered(row)]
    return Comparison(set(map(row_name, rows)), {row_name(row) for row in rows if is_advised(row)}, is_behind)


def _is_local(field: pymarc.Field) -> bool:
    return "9" in field.tag or field.tag == "035" or (not field.control_field and "5" in field)


def draft_merge(user: User, record: Record, theirs: pymarc.Record, taken: Collection[str]) -> Change:
    """A draft of the record with the source's side of the rows named. Every other field stays as and where it is."""
    ours = record.marc
    places: list[list[pymarc.Field]] = [[], *([field] for field in ours.fields)]
    after = 0
    for row in diff_records(ours, theirs).rows:
        is_taken = _is_offered(row) and row_name(row) in taken
        if row.old_index is not None:
            after = after if row.moved else row.old_index + 1
            if is_taken:
                places[row.old_index + 1][:1] = [] if row.new is None else [row.new]
        elif is_taken:
            places[after].append(row.field)
    merged = new_record(str(ours.leader), (field for place in places for field in place))
    return changes.save_draft(user, record=record, base_version=record.version, content=merged)
