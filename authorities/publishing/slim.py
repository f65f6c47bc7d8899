"""A record as MARCXML that the MARC21slim schema accepts, since one bad record would cost a client its whole page."""

import re
from functools import lru_cache
from string import ascii_letters, digits

import pymarc

from ..marc.fields import DEFAULT_LEADER, LEADER_LENGTH, control_field, control_value, data_field, new_record
from ..marc.formats import marcxml
from ..marc.formats.adapting import LOCAL_CODE
from ..marc.writing import Writer
from .withholding import Withheld

NAMESPACE = "http://www.loc.gov/MARC21/slim"
SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"

_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_ROOT = f'<record xmlns="{NAMESPACE}" {_XSI} xsi:schemaLocation="{NAMESPACE} {SCHEMA}" type="Authority">'.encode()
_CONTROL_TAG = re.compile("00[1-9A-Za-z]")
_DATA_TAG = re.compile("(?!00)([0-9A-Z]{3}|[0-9a-z]{3})")
_INDICATOR = re.compile("[0-9a-z ]")
_CODE = re.compile("[!-?A-{}~]")

# The leader and directory of a record that has nothing to mend there. The group is its control fields.
_PLAIN_HEAD = re.compile(rb"\d{5}[a-z]{2}[a-z ]{2}a22\d{5}[a-z\d ]{3}4500((?:00[1-9]\d{9})*+)\d*+\x1e")
_TAG = re.compile(rb"(...).{9}")
_CONTROL_CHARACTERS = bytes(range(0x1E))
_DELIMITER = re.compile(rb"(\x1f.)")
_NEXT_SUBFIELD = {
    f"\x1f{code}".encode(): f'</subfield><subfield code="{code}">'.encode() for code in ascii_letters + digits
}


class _NotPlain(LookupError):
    pass


def element(content: bytes, withheld: Withheld, spare_number: str = "") -> bytes:
    """The `record` element for stored bytes. A record without a 001 is given `spare_number`, if there is one."""
    try:
        return _transcribed(content, withheld, needs_number=bool(spare_number))
    except LookupError:
        marc = withheld.strip(Writer("xml").record(content))
    fields = [mended for field in marc.fields if (mended := _mended(field)) is not None]
    marc = new_record(_mended_leader(str(marc.leader)), sorted(fields, key=lambda field: not field.control_field))
    if spare_number and not control_value(marc, "001").strip():
        # A 003 would say that the number is another agency's.
        marc.remove_fields("001", "003")
        marc.fields.insert(0, control_field("001", spare_number))
    return _ROOT + marcxml.encode(marc).partition(b">")[2]


def _transcribed(content: bytes, withheld: Withheld, *, needs_number: bool) -> bytes:
    """Straight from ISO 2709, which is several times quicker than by way of pymarc. Raises `LookupError`."""
    if not (head := _PLAIN_HEAD.match(content)):
        raise _NotPlain
    data = content[head.end() : -2]
    # The second test is for U+FFFE and U+FFFF.
    if len(data.translate(None, _CONTROL_CHARACTERS)) != len(data) or (b"\xbf" in data and b"\xef\xbf" in data):
        raise _NotPlain
    texts = data.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;").split(b"\x1e")
    tags = _TAG.findall(content, LEADER_LENGTH, head.end())
    if (needs_number and not (tags[0] == b"001" and texts[0].decode().strip())) or (withheld and b"880" in tags):
        raise _NotPlain
    count = len(head[1]) // 12
    fields = zip(tags[count:], texts[count:], strict=False)
    kept = (field for field in fields if field[0].decode() not in withheld) if withheld else fields
    parts = _DELIMITER.split(
        b"</subfield></datafield>".join([*[_opening(tag, text[:4]) + text[4:] for tag, text in kept], b""])
    )
    parts[1::2] = map(_NEXT_SUBFIELD.__getitem__, parts[1::2])
    controls = b"".join(
        [b'<controlfield tag="%b">%b</controlfield>' % each for each in zip(tags[:count], texts, strict=False)]
    )
    if b"\x1f" in controls:
        raise _NotPlain
    return b"%b<leader>%b</leader>%b%b</record>" % (_ROOT, content[:LEADER_LENGTH], controls, b"".join(parts))


@lru_cache(maxsize=10_000)
def _opening(tag: bytes, start: bytes) -> bytes:
    """A data field as far as the text of its first subfield."""
    if tag.startswith(b"00") or not (found := re.fullmatch(rb"([0-9a-z ])([0-9a-z ])\x1f([0-9A-Za-z])", start)):
        raise _NotPlain
    return b'<datafield tag="%b" ind1="%b" ind2="%b"><subfield code="%b">' % (tag, *found.groups())


def _mended_leader(leader: str) -> str:
    return "".join(
        given if given.isascii() and (given.isalnum() or (given == " " and position != 6)) else DEFAULT_LEADER[position]
        for position, given in enumerate(leader)
    )


def _mended(field: pymarc.Field) -> pymarc.Field | None:
    """None for a field that has no subfield, or a tag that the schema refuses."""
    if field.control_field:
        if _CONTROL_TAG.fullmatch(field.tag):
            return control_field(field.tag, marcxml.NOT_XML.sub(" ", field.data or ""))
        field = data_field(field.tag, " ", " ", [("a", field.data or "")])
    subfields = [
        (code if _CODE.fullmatch(code) else LOCAL_CODE, marcxml.NOT_XML.sub("\ufffd", value))
        for code, value in field.subfields
        if code or value
    ]
    first, second = (each if _INDICATOR.fullmatch(each) else " " for each in (field.indicator1, field.indicator2))
    return data_field(field.tag, first, second, subfields) if subfields and _DATA_TAG.fullmatch(field.tag) else None


def escaped(text: str) -> str:
    """Any text, as the content of an element or attribute."""
    return marcxml.NOT_XML.sub("\ufffd", text).translate(marcxml.ENTITIES)
