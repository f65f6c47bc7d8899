"""ISO 2709, the binary exchange format: well-formed records. `iso2709_reading` copes with the others."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from struct import Struct

from pymarc import Field, Indicators, Record, Subfield

from ..fields import LEADER_LENGTH
from ..problems import NotCarried, bad_character, problem
from . import marc8
from .pieces import is_control_tag

RECORD_END, FIELD_END, DELIMITER = b"\x1d", b"\x1e", b"\x1f"
ENTRY_LENGTH = 12
LONGEST_FIELD = 9_999
LONGEST_RECORD = 99_999

TAG = re.compile("[ -~]{3}")
UNWRITABLE = re.compile("[\x1d\x1e\x1f\ud800-\udfff]")
UNWRITABLE_IN_CONTROL_FIELD = re.compile("[\x1d\x1e\ud800-\udfff]")
UNWRITABLE_IN_LEADER = re.compile("[^ -~]")
NUMERIC_CONTROL_TAGS = frozenset(f"{number:03}" for number in range(10))
NUMERIC_DATA_TAGS = frozenset(f"{number:03}" for number in range(10, 1000))
USUAL_INDICATORS = {first + second: Indicators(first, second) for first in " 0123456789" for second in " 0123456789"}


def is_control(tag: str, text: str) -> bool:
    """The format does not mark control fields. Under a tag of letters, such as FMT, they have no delimiter."""
    return is_control_tag(tag) if tag.isdigit() else "\x1f" not in text


def build_fields(tags: Iterable[str], texts: Iterable[str]) -> list[Field]:
    """Fields from their text. Every import and page runs this loop, so it makes pymarc's objects by hand."""
    new_field, new_tuple, usual = object.__new__, tuple.__new__, USUAL_INDICATORS.get
    fields = []
    for tag, text in zip(tags, texts, strict=False):
        field = new_field(Field)
        fields.append(field)
        field.tag = tag
        if tag not in NUMERIC_DATA_TAGS and (tag in NUMERIC_CONTROL_TAGS or is_control(tag, text)):
            field.data, field.control_field, field._indicators = text, True, None
            field.subfields = []
            continue
        field.data, field.control_field = None, False
        field.subfields = subfields = []
        parts = text.split("\x1f")
        head = parts.pop(0)
        field._indicators = usual(head) or Indicators(*head[:2].ljust(2))
        if len(head) > 2:
            subfields.append(Subfield("", head[2:]))
        for part in parts:
            subfields.append(new_tuple(Subfield, (part and part[0], part[1:])))
    return fields


@cache
def _directory_numbers() -> tuple[list[bytes], list[bytes]]:
    """Lengths, with the terminator, and starts, as a directory writes them. Formatting each would take much longer."""
    return [b"%04d" % (length + 1) for length in range(LONGEST_FIELD)], [b"%05d" % at for at in range(LONGEST_RECORD)]


@lru_cache(maxsize=256)
def _layout(entry: str, count: int) -> Struct:
    return Struct(entry * count)


def directory_tags(directory: bytes) -> list[str]:
    tags = _layout("3s9x", len(directory) // ENTRY_LENGTH).unpack(directory)
    return FIELD_END.join(tags).decode().split("\x1e") if tags else []


def trusted_fields(raw: bytes) -> list[Field]:
    """The fields of a UTF-8 record known to be well formed."""
    base = int(raw[12:17])
    return build_fields(directory_tags(raw[LEADER_LENGTH : base - 1]), raw[base:].decode().split("\x1e"))


def directory_matches(directory: bytes, data: list[bytes]) -> bool:
    """Whether the directory lists exactly these fields, one after another."""
    if len(directory) != ENTRY_LENGTH * len(data):
        return False
    lengths, starts = _directory_numbers()
    expected = []
    start = 0
    try:
        for length in map(len, data):
            expected.append(lengths[length] + starts[start])
            start += length + 1
    except IndexError:
        return False
    return tuple(expected) == _layout("3x9s", len(data)).unpack(directory)


def _field_text(field: Field) -> str:
    """A field between its terminators, if reading that gives the same field again."""
    tag = field.tag
    if field.control_field:
        text = field.data or ""
        regular = tag not in NUMERIC_DATA_TAGS
        unwritable = UNWRITABLE_IN_CONTROL_FIELD.search(text)
    else:
        first, second = field.indicator1, field.indicator2
        regular = len(first) == len(second) == 1
        parts = [first + second]
        for index, (code, value) in enumerate(field.subfields):
            if len(code) == 1 or not (code or value):
                parts.append(code + value)
            elif index == 0 and not code:
                parts[0] += value
            else:
                regular = False
        text = "\x1f".join(parts)
        unwritable = UNWRITABLE.search("".join(parts))
    if unwritable:
        raise bad_character(tag, unwritable[0])
    if not regular or not (
        tag in NUMERIC_DATA_TAGS or (TAG.fullmatch(tag) and is_control(tag, text) == field.control_field)
    ):
        raise NotCarried(problem("shape", tag=tag))
    return text


def _in_marc8(field: Field, text: str) -> bytes:
    if field.control_field:
        return DELIMITER.join(map(marc8.encode, text.split("\x1f")))
    head, *parts = text.split("\x1f")
    signs = head[:2] + "".join(part[:1] for part in parts)
    if not (signs.isascii() and signs.isprintable()):
        raise NotCarried(problem("shape", tag=field.tag))
    subfields = [part[:1].encode() + marc8.encode(part[1:]) for part in parts]
    return DELIMITER.join([head[:2].encode() + marc8.encode(head[2:]), *subfields])


def encode(record: Record, *, as_marc8: bool = False) -> bytes:
    """The record, with its leader as it is but for the two lengths."""
    leader = str(record.leader)
    if found := UNWRITABLE_IN_LEADER.search(leader):
        raise bad_character("LDR", found[0])
    data, entries = [], []
    start = 0
    for field in record.fields:
        text = _field_text(field)
        data.append(_in_marc8(field, text) if as_marc8 else text.encode())
        length = len(data[-1]) + 1
        if length > LONGEST_FIELD:
            raise NotCarried(problem("field_too_long", tag=field.tag, size=length))
        entries.append(f"{field.tag}{length:04}{start:05}")
        start += length
    base = LEADER_LENGTH + ENTRY_LENGTH * len(data) + 1
    size = base + start + 1
    if size > LONGEST_RECORD:
        raise NotCarried(problem("record_too_long", size=size))
    head = f"{size:05}{leader[5:12]}{base:05}{leader[17:]}{''.join(entries)}"
    return FIELD_END.join([head.encode(), *data, RECORD_END])
