"""The bytes that the database holds for a record. Equal content gives equal bytes.

They are the record's own UTF-8 ISO 2709 wherever that holds it exactly, so that most imports and exports only
copy them. A record that is too long or too odd for it is a JSON array.
"""

import json
from functools import lru_cache
from hashlib import sha256

from pymarc import Record

from .fields import LEADER_LENGTH, control_field, data_field, new_record
from .formats import iso2709
from .problems import NotCarried

DIGEST_LENGTH = 16


def pack(record: Record) -> bytes:
    try:
        return iso2709.encode(record)
    except NotCarried:
        fields = [
            [field.tag, field.data or ""]
            if field.control_field
            else [field.tag, field.indicator1, field.indicator2, field.subfields]
            for field in record.fields
        ]
    text = json.dumps([_without_lengths(str(record.leader)), fields], ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="surrogatepass")


def unpack(content: bytes | memoryview) -> Record:
    """The record, with zeros for the leader's two lengths: they are not content."""
    content = bytes(content)
    if is_iso2709(content):
        return new_record(_without_lengths(content[:LEADER_LENGTH].decode()), iso2709.trusted_fields(content))
    leader, fields = json.loads(content.decode(errors="surrogatepass"))
    return new_record(leader, (control_field(*field) if len(field) == 2 else data_field(*field) for field in fields))


@lru_cache(maxsize=4)
def unpack_shared(content: bytes) -> Record:
    """`unpack`, for those who ask several things of the same content in turn. The record must not be changed."""
    return unpack(content)


def digest_of(content: bytes) -> bytes:
    return sha256(content).digest()[:DIGEST_LENGTH]


def is_iso2709(content: bytes) -> bool:
    return not content.startswith(b"[")


def with_usual_structure(leader: str) -> str:
    """Leader/10-11 and 20-23 describe the layout of ISO 2709, which is the same in every MARC 21 record."""
    return f"{leader[:10]}22{leader[12:20]}4500"


def same_but_for_structure(one: bytes, other: bytes) -> bool:
    if one[LEADER_LENGTH:] != other[LEADER_LENGTH:] or not (is_iso2709(one) and is_iso2709(other)):
        return one == other
    return with_usual_structure(one[:LEADER_LENGTH].decode()) == with_usual_structure(other[:LEADER_LENGTH].decode())


def _without_lengths(leader: str) -> str:
    return f"00000{leader[5:12]}00000{leader[17:]}"
