"""Keep a heading that is no longer authorized as a see-from reference."""

import pymarc

from ..marc.fields import control_value, copy_record, data_field, insert_in_order, with_position
from ..marc.headings import heading_field
from ..marc.normalize import heading_key, is_heading_text

REFERENCE_EVALUATION = 29
EARLIER_ESTABLISHED_FORM = "nne"


def as_variant(heading: pymarc.Field, *, coded: bool = False) -> pymarc.Field:
    """A 1XX as a 4XX. `coded` says in $w that it was once established, as NACO does."""
    text = [(code, value) for code, value in heading.subfields if is_heading_text(code)]
    control = [("w", EARLIER_ESTABLISHED_FORM)] if coded else []
    return data_field("4" + heading.tag[1:], heading.indicator1, heading.indicator2, control + text)


def lacks_variant(marc: pymarc.Record, heading: pymarc.Field) -> bool:
    """Whether `heading` could be a 4XX: it may not normalize to the record's own 1XX, 4XX or 5XX."""
    present = {heading_key(field) for field in marc.fields if field.tag[:1] in ("1", "4", "5")}
    return heading_field(marc) is not None and heading_key(heading) not in present | {""}


def with_variant(marc: pymarc.Record, heading: pymarc.Field, *, coded: bool = False) -> pymarc.Record:
    changed = copy_record(marc)
    if lacks_variant(marc, heading):
        insert_in_order(changed, as_variant(heading, coded=coded))
        evaluate_references(changed)
    return changed


def evaluate_references(marc: pymarc.Record) -> None:
    """Make 008/29 agree with whether there are references. "Not evaluated" stays so."""
    fixed = control_value(marc, "008")
    if len(fixed) <= REFERENCE_EVALUATION:
        return
    has_references = any(field.tag[:1] in ("4", "5") for field in marc.fields)
    code = fixed[REFERENCE_EVALUATION]
    if has_references and code == "n":
        marc["008"].data = with_position(fixed, REFERENCE_EVALUATION, "a")
    elif not has_references and code in "ab":
        marc["008"].data = with_position(fixed, REFERENCE_EVALUATION, "n")
