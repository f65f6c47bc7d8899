"""Build and compare pymarc objects without pymarc's tidying.

pymarc pads or cuts numeric tags, decides from the tag whether a field is a control field, and rewrites
leader positions. These constructors keep what they are given, and are several times faster.

Text that stands between the indicators and the first delimiter is a first subfield with an empty code.
"""

from collections.abc import Iterable

from pymarc import Field, Indicators, Leader, Record, Subfield

LEADER_LENGTH = 24
DEFAULT_LEADER = "00000nz  a2200000n  4500"
DELETED_STATUSES = frozenset("dsx")

FieldKey = tuple[str, str] | tuple[str, tuple[str, ...], tuple[Subfield, ...]]


def control_field(tag: str, data: str) -> Field:
    field = Field.__new__(Field)
    field.tag = tag
    field.data = data
    field.control_field = True
    field.subfields = []
    field._indicators = None
    return field


def data_field(tag: str, first: str, second: str, subfields: Iterable[tuple[str, str]]) -> Field:
    field = Field.__new__(Field)
    field.tag = tag
    field.data = None
    field.control_field = False
    field.subfields = [Subfield(code, value) for code, value in subfields]
    field._indicators = Indicators(first, second)
    return field


def new_record(leader: str = DEFAULT_LEADER, fields: Iterable[Field] = ()) -> Record:
    record = Record()
    record.force_utf8 = True  # As an argument, it would make two more leaders.
    record.leader = Leader(leader.ljust(LEADER_LENGTH)[:LEADER_LENGTH])
    record.fields = list(fields)
    return record


def copy_field(field: Field) -> Field:
    if field.control_field:
        return control_field(field.tag, field.data or "")
    return data_field(field.tag, field.indicator1, field.indicator2, field.subfields)


def copy_record(record: Record) -> Record:
    return new_record(str(record.leader), map(copy_field, record.fields))


def field_key(field: Field) -> FieldKey:
    """A hashable value that is equal for exactly equal fields. pymarc's own fields compare by identity."""
    if field.control_field:
        return (field.tag, field.data or "")
    return (field.tag, (field.indicator1, field.indicator2), tuple(field.subfields))


def control_value(record: Record, tag: str) -> str:
    for field in record.fields:
        if field.tag == tag:
            return field.data or ""
    return ""


def subfield_value(record: Record, tag: str, code: str) -> str:
    """The first such subfield of the first such field. pymarc's own look-ups are too slow for an import."""
    for field in record.fields:
        if field.tag == tag:
            for subfield in field.subfields:
                if subfield.code == code:
                    return subfield.value
            break
    return ""


def with_position(value: str, start: int, text: str) -> str:
    """`value` with `text` written at `start`, padded with blanks if it was too short to reach there."""
    return value[:start].ljust(start) + text + value[start + len(text) :]


def insert_in_order(record: Record, field: Field) -> int:
    """Put `field` after the last one whose tag is not higher, moving no other field. Returns its index."""
    earlier = [index for index, other in enumerate(record.fields) if other.tag <= field.tag]
    index = earlier[-1] + 1 if earlier else 0
    record.fields.insert(index, field)
    return index


def is_deleted(record: Record) -> bool:
    return str(record.leader)[5] in DELETED_STATUSES
