"""Incoming records that only say that a record is gone. They never take its content away."""

from pymarc import Record

from ..marc.fields import field_key, insert_in_order, is_deleted
from ..marc.headings import heading_field
from ..marc.stamps import STATUS, with_status
from ..marc.stored import pack, unpack, unpack_shared

# What explains a deletion, and is worth adding to our record.
_EXPLAINING_TAGS = ("667", "682")


def is_stub(marc: Record) -> bool:
    """Whether it has no heading, or is deleted and has nothing but numbers, a heading and an explanation."""
    if heading_field(marc) is None:
        return True
    tags = (field.tag for field in marc.fields)
    return is_deleted(marc) and not any("2" <= tag < "9" and tag not in _EXPLAINING_TAGS for tag in tags)


def keeping_content(incoming: bytes, ours: bytes) -> bytes:
    """What `ours` becomes by `incoming`: that itself or, if it is a stub, ours marked deleted."""
    stub = unpack_shared(incoming)
    if not is_stub(stub) or heading_field(marc := unpack(ours)) is None:
        return incoming
    marc = with_status(marc, str(stub.leader)[STATUS] if is_deleted(stub) else "d")
    present = set(map(field_key, marc.fields))
    theirs = stub.get_fields("005", *_EXPLAINING_TAGS)
    new = [field for field in theirs if field_key(field) not in present]
    # Its 005 and 682 take the place of ours. Its 667s join ours.
    replaced, repeated = {field.tag for field in new} - {"667"}, set(map(field_key, theirs))
    marc.fields = [field for field in marc.fields if field.tag not in replaced or field_key(field) in repeated]
    for field in new:
        insert_in_order(marc, field)
    return pack(marc)
