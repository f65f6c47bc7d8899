"""What a record is about: its heading, the heading's kind, and the thesaurus it belongs to."""

import re
from enum import StrEnum

from pymarc import Field, Record

from .fields import control_value, subfield_value
from .normalize import CONTROL_CODES


class Kind(StrEnum):
    PERSON = "person"
    FAMILY = "family"
    BODY = "body"
    MEETING = "meeting"
    PLACE = "place"
    WORK = "work"
    TOPIC = "topic"
    GENRE = "genre"
    OTHER = "other"


KIND_BY_TAG = {
    "00": Kind.PERSON,
    "10": Kind.BODY,
    "11": Kind.MEETING,
    "30": Kind.WORK,
    "50": Kind.TOPIC,
    "51": Kind.PLACE,
    "55": Kind.GENRE,
}
TITLED_NAMES = frozenset({"00", "10", "11"})
NAME_KINDS = frozenset({Kind.PERSON, Kind.FAMILY, Kind.BODY, Kind.MEETING, Kind.PLACE, Kind.WORK})
SUBDIVISION_CODES = frozenset("vxyz")
THESAURUS_BY_LCCN_PREFIX = dict.fromkeys(("n", "nb", "no", "nr", "ns"), "naf") | {
    "sh": "lcsh",
    "sp": "lcsh",
    "sj": "lcshac",
    "gf": "lcgft",
    "dg": "lcdgt",
    "mp": "lcmpt",
}
THESAURUS_BY_008_11 = {
    "a": "lcsh",
    "b": "lcshac",
    "c": "mesh",
    "d": "nal",
    "k": "cash",
    "r": "aat",
    "s": "sears",
    "v": "rvm",
}
# The BNE and Canadiana name their subject thesauri in some of their name records, which still make one name file.
_ALSO_ON_NAMES = ("embne", "rvm")
GND_NUMBER = "(DE-588)"
LCCN_PREFIX = re.compile(r"\s*([a-z]{1,2})\s*\d")
INVISIBLE = re.compile("[\x00-\x1f\x7f-\x9f]")


def heading_field(record: Record) -> Field | None:
    for field in record.fields:
        if "1" <= field.tag < "2" and not field.control_field:
            return field
    return None


def heading_text(field: Field) -> str:
    """A heading as it is read and cited: no subfield codes, subdivisions after `--`, non-sort marks hidden."""
    text = ""
    for code, value in field.subfields:
        if code not in CONTROL_CODES and (value := value.strip()):
            text += ("--" if code in SUBDIVISION_CODES else " ") + value if text else value
    return text if text.isprintable() else INVISIBLE.sub("", text)


def record_heading(record: Record) -> str:
    field = heading_field(record)
    return heading_text(field) if field is not None else ""


def field_kind(field: Field) -> Kind:
    """The kind of a 1XX, 4XX, 5XX or 7XX heading."""
    ending = field.tag[1:]
    if ending in TITLED_NAMES:
        # A manuscript named by its repository has a $k and no $t.
        for code, _value in field.subfields:
            if code in ("t", "k"):
                return Kind.WORK
        if ending == "00" and field.indicator1 == "3":
            return Kind.FAMILY
    return KIND_BY_TAG.get(ending) or Kind.OTHER


def record_kind(record: Record) -> Kind:
    field = heading_field(record)
    return field_kind(field) if field is not None else Kind.OTHER


def thesaurus(record: Record) -> str:
    """The source code of the vocabulary within which the record's headings must be unique; empty if unknown."""
    prefix = LCCN_PREFIX.match(subfield_value(record, "010", "a"))
    if prefix and prefix[1] in THESAURUS_BY_LCCN_PREFIX:
        return THESAURUS_BY_LCCN_PREFIX[prefix[1]]
    if (named := subfield_value(record, "040", "f")) and (named := INVISIBLE.sub("", named).strip().lower()):
        return "naf" if named in _ALSO_ON_NAMES and _is_name(record) else named[:40]
    # The GND's records seldom name it in 040, but all carry its number.
    for field in record.fields:
        if field.tag == "035" and (field.get("a") or "").startswith(GND_NUMBER):
            return "gnd"
    by_code = THESAURUS_BY_008_11.get(control_value(record, "008")[11:12], "")
    return "naf" if (by_code in ("", "lcsh") or by_code in _ALSO_ON_NAMES) and _is_name(record) else by_code


def _is_name(record: Record) -> bool:
    """Name records may name a subject thesaurus too, as LC's say "LCSH" in 008/11. 008/14 tells them from subjects."""
    return record_kind(record) in NAME_KINDS and control_value(record, "008")[14:15] != "b"
