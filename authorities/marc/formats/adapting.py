"""Give what a record has, but ISO 2709 and MARCXML do not provide for, a form that other programs can read.

No text is lost, and the stored record stays as it is. `problems.ADAPTATIONS` has the words for each change.
"""

import re

from pymarc import Field, Record

from ..fields import LEADER_LENGTH, control_value, data_field, new_record, subfield_value
from ..stored import is_iso2709, pack, unpack, with_usual_structure
from .iso2709 import ENTRY_LENGTH

# Any other code would be a guess at what the text means, and could change a heading or a control number.
LOCAL_CODE = "9"
CONTROL_ENTRIES = re.compile(rb"(?:00\d{10})*")
NO_DELIMITER_AFTER_INDICATORS = re.compile(rb"\x1e(?![^\x1e]{2}\x1f|\x1d)")


def is_regular(content: bytes) -> bool:
    """A quick look at stored bytes. True means that there is nothing to adapt in ISO 2709, nor in the fields."""
    if not is_iso2709(content) or content[10:12] != b"22" or content[20:23] != b"450":
        return False
    base = int(content[12:17])
    controls = CONTROL_ENTRIES.match(content, LEADER_LENGTH, base - 1)
    assert controls is not None
    if (entry := controls.end()) == base - 1:
        return True
    first_data_field = base + int(content[entry + ENTRY_LENGTH - 5 : entry + ENTRY_LENGTH])
    return not (
        NO_DELIMITER_AFTER_INDICATORS.search(content, first_data_field - 1)
        or b"\x1f\x1f" in content
        or b"\x1f\x1e" in content
    )


def for_iso2709(record: Record, changes: set[str]) -> Record:
    """A reader believes any digit in the leader's layout, and assumes the usual one for anything else.

    So only a wrong digit is corrected, and a file with “45 0” comes back as it was. ISO 2709 leaves position 23 open.
    """
    leader = str(record.leader)
    usual = with_usual_structure(leader)[:23] + leader[23]
    sound = "".join(wanted if given.isdigit() else given for given, wanted in zip(leader, usual, strict=True))
    if sound != leader:
        changes.add("usual_leader")
    return new_record(sound, _fields(record, changes))


def for_marcxml(record: Record, changes: set[str]) -> Record:
    """Its schema allows no other leader/20-23, and wants the control fields first."""
    leader, fields = with_usual_structure(str(record.leader)), _fields(record, changes)
    in_order = sorted(fields, key=lambda field: not field.control_field)
    if leader != str(record.leader):
        changes.add("usual_leader")
    if in_order != fields:
        changes.add("control_fields_first")
    return new_record(leader, in_order)


def same_once_adapted(theirs: bytes, ours: bytes) -> bool:
    """Whether `theirs` may be our own export of a record that had to be adapted."""
    return not is_regular(ours) and pack(for_marcxml(unpack(theirs), set())) == pack(for_marcxml(unpack(ours), set()))


def _has_number(record: Record) -> bool:
    """Without one, an import knows a record only by its exact content, and would take an adapted copy for a new one."""
    return bool(control_value(record, "001").strip() or subfield_value(record, "010", "a").strip())


def _fields(record: Record, changes: set[str]) -> list[Field]:
    return [_field(field, changes) for field in record.fields] if _has_number(record) else record.fields


def _field(field: Field, changes: set[str]) -> Field:
    if field.control_field:
        if field.tag.startswith("00"):
            return field
        changes.add("as_data_field")
        return data_field(field.tag, " ", " ", [("a", field.data or "")])
    if all(code for code, _value in field.subfields):
        return field
    changes.update("local_code" if value else "bare_delimiter" for code, value in field.subfields if not code)
    subfields = [(code or LOCAL_CODE, value) for code, value in field.subfields if code or value]
    return data_field(field.tag, field.indicator1, field.indicator2, subfields)
