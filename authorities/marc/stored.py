"""The bytes that the database holds for a record. Equal content gives equal bytes."""

import orjson
from pymarc import Record

from .fields import control_field, data_field, new_record


def pack(record: Record) -> bytes:
    leader = str(record.leader)
    fields = [
        [field.tag, field.data]
        if field.control_field
        else [field.tag, field.indicator1, field.indicator2, [list(subfield) for subfield in field.subfields]]
        for field in record.fields
    ]
    return orjson.dumps([f"00000{leader[5:12]}00000{leader[17:]}", fields])


def unpack(content: bytes) -> Record:
    leader, fields = orjson.loads(content)
    return new_record(leader, (control_field(*field) if len(field) == 2 else data_field(*field) for field in fields))
