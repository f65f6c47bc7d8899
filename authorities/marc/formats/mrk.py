"""MarcEdit's text format, which is MARCMaker's: `=100  1\\$aAshton, John`."""

import re

from pymarc import Field, Record

from ..fields import control_field, data_field
from ..problems import NotCarried, Problem, bad_character, problem
from . import mnemonics
from .iso2709 import is_control
from .pieces import SURROGATE, is_control_tag, unpadded

LINE = re.compile(r"=([^\s$\\]+)(?:[ \xa0]{2}|[ \t]|$)(.*)", re.DOTALL)
LEADER_TAGS = ("LDR", "000")
WRITABLE_TAG = re.compile(r"[^\s$\\\x00-\x1f\ud800-\udfff]+")
WRITABLE_CODE = re.compile(r"[^$\x00-\x1f\ud800-\udfff]")


def parse_line(line: str, repairs: list[Problem], *, is_unicode: bool) -> Field | None:
    """The field of a line, or None if it is not one. The leader comes as a control field."""
    match = LINE.fullmatch(line)
    if match is None:
        return None
    tag, rest = match.groups()
    unmapped = bytearray()

    def text(value: str) -> str:
        # Elsewhere in a data field MarcEdit writes blanks as they are, and a backslash is a backslash.
        return mnemonics.decode(value.replace("\\", " ") if fixed else value, unmapped, is_unicode=is_unicode)

    fixed = control = tag in LEADER_TAGS or is_control(tag, rest.replace("$", "\x1f"))
    if control:
        field = control_field(tag, text(unpadded(tag, rest)))
    else:
        fixed = tag == "010"
        head, *parts = rest.split("$")
        if len(head) < 2:
            repairs.append(problem("missing_indicator", tag=tag))
        first, second = tuple(head[:2].replace("\\", " ").ljust(2))
        subfields = [("", text(head[2:]))] if head[2:].strip() else []
        field = data_field(tag, first, second, subfields + [(part[:1], text(part[1:])) for part in parts])
    if unmapped:
        repairs.append(problem("unmapped_bytes", tag=tag, bytes=unmapped[:8].hex(" ").upper()))
    return field


def _fixed(text: str) -> str:
    return mnemonics.encode(text).replace(" ", "\\")


def _line(field: Field) -> str:
    tag = field.tag
    regular = bool(WRITABLE_TAG.fullmatch(tag)) and tag not in LEADER_TAGS
    if field.control_field:
        regular = regular and (is_control_tag(tag) or not tag.isdigit())
        text = _fixed(field.data or "")
    else:
        text = ""
        for indicator in (field.indicator1, field.indicator2):
            regular = regular and bool(WRITABLE_CODE.fullmatch(indicator)) and indicator != "\\"
            text += indicator.replace(" ", "\\")
        for index, (code, value) in enumerate(field.subfields):
            bare = index == 0 and not code and bool(value.strip())
            regular = regular and (bare or not code + value or bool(WRITABLE_CODE.fullmatch(code)))
            text += ("" if bare else "$" + code) + mnemonics.encode(value)
        regular = regular and not is_control(tag, text.replace("$", "\x1f"))
    if not regular:
        raise NotCarried(problem("shape", tag=tag))
    if found := SURROGATE.search(text):
        raise bad_character(tag, found[0])
    return f"={tag}  {text}"


def encode(record: Record) -> bytes:
    leader = str(record.leader)
    if found := SURROGATE.search(leader):
        raise bad_character("LDR", found[0])
    lines = [f"=LDR  {mnemonics.encode(leader)}", *map(_line, record.fields), "", ""]
    return "\r\n".join(lines).encode()
