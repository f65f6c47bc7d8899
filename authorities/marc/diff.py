"""What differs between two versions of a record: by field, then by subfield, then by word."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from enum import StrEnum
from itertools import groupby, zip_longest
from typing import NamedTuple

from pymarc import Field, Record

from .align import composed, moved_fields, pair_fields, reading
from .fields import control_value, field_key
from .stamps import is_stamp, leader_field

# Anything but a separator is part of a word, so that a combining mark is never cut from its letter.
TOKEN = re.compile(r"\s+|[^\s,.;:()\[\]/\"-]+|.", re.DOTALL)
# Past this, comparing word by word takes seconds.
MOST_TOKENS = 2000


class Status(StrEnum):
    SAME = "same"
    ADDED = "added"
    REMOVED = "removed"
    CHANGED = "changed"
    MOVED = "moved"
    STAMPED = "stamped"  # changed only by saving: 005, 040 $d, leader/05
    RECODED = "recoded"  # the same text in another Unicode form


class Span(NamedTuple):
    status: Status  # SAME, ADDED or REMOVED
    text: str


class SubfieldDiff(NamedTuple):
    code: list[Span]
    value: list[Span]


@dataclass(frozen=True)
class FieldDiff:
    """One row of a diff. The leader is a control field with the tag LDR and no index."""

    status: Status
    old: Field | None
    new: Field | None
    old_index: int | None = None
    new_index: int | None = None
    moved: bool = False

    @property
    def field(self) -> Field:
        field = self.old if self.new is None else self.new
        assert field is not None
        return field

    @property
    def matters(self) -> bool:
        return self.status not in (Status.SAME, Status.STAMPED, Status.RECODED)

    @property
    def tag(self) -> list[Span]:
        return _replace(*("" if field is None else field.tag for field in (self.old, self.new)))

    @property
    def indicators(self) -> list[Span]:
        return diff_positions(*("".join(getattr(field, "indicators", None) or ()) for field in (self.old, self.new)))

    @property
    def data(self) -> list[Span]:
        """The content of a control field."""
        old, new = (getattr(field, "data", None) or "" for field in (self.old, self.new))
        return diff_positions(old, new) if self.positions else diff_words(old, new)

    @property
    def positions(self) -> list[int]:
        """The positions that differ, in a leader or 008."""
        if self.old is None or self.new is None or self.new.tag not in ("LDR", "008"):
            return []
        pairs = zip_longest(self.old.data or "", self.new.data or "")
        return [position for position, (old, new) in enumerate(pairs) if old != new]

    @property
    def subfields(self) -> list[SubfieldDiff]:
        return list(diff_subfields(*([] if field is None else field.subfields for field in (self.old, self.new))))


@dataclass(frozen=True)
class RecordDiff:
    """Every field of either version, in the new order, with removed fields where they stood."""

    rows: list[FieldDiff]

    @property
    def changes(self) -> list[FieldDiff]:
        return [row for row in self.rows if row.matters]

    def __bool__(self) -> bool:
        return bool(self.changes)


def diff_records(old: Record | None, new: Record) -> RecordDiff:
    """With no `old`, every field is added."""
    old_fields = [] if old is None else old.fields
    pairs = pair_fields(old_fields, new.fields)
    moved = moved_fields(pairs)
    removed = sorted(set(range(len(old_fields))) - set(pairs.values()), reverse=True)
    rows = [diff_fields(None if old is None else leader_field(old), leader_field(new))]

    def remove_before(limit: int) -> None:
        while removed and removed[-1] < limit:
            origin = removed.pop()
            rows.append(diff_fields(old_fields[origin], None, origin))

    reached = 0
    for index, field in enumerate(new.fields):
        origin = pairs.get(index)
        if origin is None or index in moved:
            while removed and removed[-1] == reached and old_fields[reached].tag <= field.tag:
                reached += 1
                remove_before(reached)
        else:
            reached = origin + 1
            remove_before(origin)
        rows.append(diff_fields(None if origin is None else old_fields[origin], field, origin, index, index in moved))
    remove_before(len(old_fields))
    # Every save sets 005. While that stands, an agency added to the 040 was typed by someone.
    if old is not None and control_value(old, "005") == control_value(new, "005"):
        rows = [
            replace(row, status=Status.CHANGED) if row.status is Status.STAMPED and row.field.tag == "040" else row
            for row in rows
        ]
    return RecordDiff(rows)


def diff_fields(
    old: Field | None,
    new: Field | None,
    old_index: int | None = None,
    new_index: int | None = None,
    moved: bool = False,
) -> FieldDiff:
    if old is None or new is None:
        status = Status.STAMPED if is_stamp(old, new) else Status.ADDED if old is None else Status.REMOVED
    elif field_key(old) == field_key(new):
        status = Status.SAME
    elif reading(old) == reading(new):
        status = Status.RECODED
    else:
        status = Status.STAMPED if is_stamp(old, new) else Status.CHANGED
    if moved and status is not Status.CHANGED:
        status = Status.MOVED
    return FieldDiff(status, old, new, old_index, new_index, moved)


def diff_subfields(old: Sequence[tuple[str, str]], new: Sequence[tuple[str, str]]) -> Iterator[SubfieldDiff]:
    old, new = ([(code, composed(value)) for code, value in side] for side in (old, new))
    for operation, i, i_end, j, j_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if operation == "equal":
            yield from (_whole(Status.SAME, subfield) for subfield in new[j:j_end])
        else:
            yield from _diff_by_code(old[i:i_end], new[j:j_end])


def _diff_by_code(old: Sequence[tuple[str, str]], new: Sequence[tuple[str, str]]) -> Iterator[SubfieldDiff]:
    old_codes, new_codes = ([code for code, _value in side] for side in (old, new))
    for operation, i, i_end, j, j_end in SequenceMatcher(None, old_codes, new_codes, autojunk=False).get_opcodes():
        before, after = old[i:i_end], new[j:j_end]
        if operation == "equal" or [value for _code, value in before] == [value for _code, value in after]:
            for (old_code, old_value), (code, value) in zip(before, after, strict=True):
                yield SubfieldDiff(_replace(old_code, code), diff_words(old_value, value))
        else:
            yield from (_whole(Status.REMOVED, subfield) for subfield in before)
            yield from (_whole(Status.ADDED, subfield) for subfield in after)


def diff_words(old: str, new: str) -> list[Span]:
    before, after = TOKEN.findall(old), TOKEN.findall(new)
    if max(len(before), len(after)) > MOST_TOKENS:
        return _replace(old, new)
    operations = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    runs = []
    for number, (operation, i, i_end, j, j_end) in enumerate(operations):
        was, now = "".join(before[i:i_end]), "".join(after[j:j_end])
        # A space that happens to stand between two changed words is read as part of the change.
        bridge = 0 < number < len(operations) - 1 and now.isspace()
        runs.append((operation == "equal" and not bridge, was, now))
    spans = _join(runs)
    kept = sum(len(span.text) for span in spans if span.status is Status.SAME)
    scattered = sum(span.status is not Status.SAME for span in spans) > 1 and 2 * kept < max(len(old), len(new))
    return _replace(old, new) if scattered else spans


def diff_positions(old: str, new: str) -> list[Span]:
    return _join([(was == now, was, now) for was, now in zip_longest(old, new, fillvalue="")])


def _join(runs: list[tuple[bool, str, str]]) -> list[Span]:
    spans = []
    for _same, group in groupby(runs, key=lambda run: run[0]):
        _flags, was, now = zip(*group, strict=True)
        spans += _replace("".join(was), "".join(now))
    return spans


def _replace(old: str, new: str) -> list[Span]:
    spans = [Span(Status.SAME, new)] if old == new else [Span(Status.REMOVED, old), Span(Status.ADDED, new)]
    return [span for span in spans if span.text]


def _whole(status: Status, subfield: tuple[str, str]) -> SubfieldDiff:
    return SubfieldDiff(*([Span(status, text)] if text else [] for text in subfield))
