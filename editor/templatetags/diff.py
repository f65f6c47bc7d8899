"""Show what differs between two versions of a record. A page that does so links css/diff.css."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from typing import Any, NamedTuple

import pymarc
from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import pgettext_lazy

from authorities import definitions
from authorities.marc.diff import FieldDiff, RecordDiff, Span, Status, SubfieldDiff, diff_fields, diff_records
from authorities.marc.fields import is_deleted

from .marc import blanks, delimiter, visible

register = template.Library()

# The sign and the word tell each kind of row from the others without its color.
LABELS = {
    Status.ADDED: ("+", pgettext_lazy("a field in a comparison", "added")),
    Status.REMOVED: ("−", pgettext_lazy("a field in a comparison", "removed")),
    Status.CHANGED: ("~", pgettext_lazy("a field in a comparison", "changed")),
    Status.MOVED: ("↕", pgettext_lazy("a field in a comparison", "moved")),
    Status.STAMPED: ("", pgettext_lazy("a field in a comparison", "automatic")),
    Status.RECODED: ("", pgettext_lazy("a field in a comparison", "re-encoded")),
}
ELEMENTS = {Status.ADDED: "ins", Status.REMOVED: "del"}
SUMMARY_LENGTH = 6
ODD_SPACES = re.compile(r"^ +$| {2,}")


class Group(NamedTuple):
    folded: bool
    rows: list[FieldDiff]

    @property
    def stamped(self) -> int:
        return sum(row.status is Status.STAMPED for row in self.rows)

    @property
    def unchanged(self) -> int:
        return len(self.rows) - self.stamped


class PositionChange(NamedTuple):
    position: definitions.Position
    old: str
    new: str


@register.inclusion_tag("marc/diff.html", takes_context=True)
def record_diff(
    context: template.Context,
    old: pymarc.Record | None,
    new: pymarc.Record,
    stamps: bool = False,
    row_template: str = "",
) -> dict[Any, Any]:
    """`stamps` shows 005, 040 $d and leader/05 unfolded. `row_template` draws each `row` in its own way."""
    diff = diff_records(old, new)

    # Every field of a record that is deleted, or brought back, is at stake.
    whole = old is not None and is_deleted(old) != is_deleted(new)

    def is_folded(row: FieldDiff) -> bool:
        return not (whole or row.matters or row.field.tag.startswith("1") or (stamps and row.status is Status.STAMPED))

    return context.flatten() | {
        "diff": diff,
        "groups": [Group(folded, list(rows)) for folded, rows in groupby(diff.rows, is_folded)],
        "recoded": sum(row.status is Status.RECODED for row in diff.rows),
        "row_template": row_template,
    }


@register.inclusion_tag("marc/diff_row.html")
def field_diff(old: pymarc.Field | None, new: pymarc.Field | None) -> dict[str, Any]:
    """One row, such as one side of a conflict against its base. At least one of the fields is given."""
    return {"row": diff_fields(old, new)}


@register.filter
def status_label(row: FieldDiff) -> str:
    if row.status not in LABELS:
        return ""
    statuses = [row.status, *([Status.MOVED] if row.moved and row.status is Status.CHANGED else [])]
    return format_html_join(
        " ", '<span><span aria-hidden="true">{}</span> {}</span>', map(LABELS.__getitem__, statuses)
    )


@register.filter
def position_changes(row: FieldDiff) -> list[PositionChange]:
    """The changed positions of a leader or 008, with what their codes mean."""
    if not (changed := row.positions):
        return []
    known = definitions.current()

    def described(position: definitions.Position, field: pymarc.Field | None) -> str:
        code = position.read(getattr(field, "data", ""))
        return f"{blanks(code)} ({position.values[code]})" if code in position.values else blanks(code) or "∅"

    return [
        PositionChange(position, described(position, row.old), described(position, row.new))
        for position in (known.fixed if row.field.tag == "008" else known.leader)
        if any(position.start <= index <= position.end for index in changed)
    ]


@register.inclusion_tag("marc/diff_summary.html")
def diff_summary(diff: RecordDiff) -> dict[str, Any]:
    """The tags that changed, in one line."""
    kinds = list(dict.fromkeys((row.status, row.field.tag) for row in diff.changes))
    shown = [(status, *LABELS[status], tag) for status, tag in kinds[:SUMMARY_LENGTH]]
    return {"kinds": shown, "more": len(kinds) - len(shown)}


@register.filter
def marked(spans: Iterable[Span]) -> SafeString:
    return format_html_join("", "{}", ((_mark(status, _spelled(status, text)),) for status, text in spans))


@register.filter
def marked_fixed(spans: Iterable[Span]) -> SafeString:
    return marked(Span(status, blanks(text)) for status, text in spans)


@register.filter
def marked_subfields(subfields: Iterable[SubfieldDiff]) -> SafeString:
    return format_html_join(" ", "{}", ((_subfield(subfield),) for subfield in subfields))


def _subfield(subfield: SubfieldDiff) -> str:
    sign = delimiter()
    code = [Span(status, sign + text) for status, text in subfield.code]
    statuses = {span.status for span in (*code, *subfield.value)}
    markup = '<span class="code">{}</span>&nbsp;<bdi>{}</bdi>'
    if len(statuses) == 1:
        [status] = statuses
        whole = ("".join(_spelled(status, span.text) for span in spans) for spans in (code, subfield.value))
        return _mark(status, format_html(markup, *whole))
    return format_html(markup, marked(code), marked(subfield.value))


def _mark(status: Status, content: str) -> str:
    return format_html("<{0}>{1}</{0}>", ELEMENTS[status], content) if status in ELEMENTS else content


def _spelled(status: Status, text: str) -> str:
    """In what changed, name the characters that would not show: lone or doubled spaces, joiners, direction marks."""
    if status is Status.SAME:
        return visible(text)
    text = ODD_SPACES.sub(lambda spaces: "␣" * len(spaces[0]), visible(text))
    return "".join(
        f"⟨U+{ord(character):04X}⟩" if character != " " and unicodedata.category(character)[0] in "CZ" else character
        for character in text
    )
