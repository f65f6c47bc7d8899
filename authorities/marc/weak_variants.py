"""Which variants say too little for a name that equals one to be taken for that record without asking."""

import re
from enum import StrEnum

from pymarc import Field, Subfield

from .heading_parts import heading_parts
from .headings import SUBDIVISION_CODES, Kind, field_kind
from .normalize import CONTROL_CODES, flat_key
from .scripts import is_latin

_SHORT_WORD = 5
_FEW_WORDS = 2
_WORD = re.compile(r"[^\W_]+")


class Weakness(StrEnum):
    INITIALISM = "initialism"
    SHORT = "short"
    UNDATED = "undated"


def heading_subfields(field: Field) -> list[Subfield]:
    relator = "j" if field.tag[1:] == "11" else "e"
    return [
        each for each in field.subfields if each.code not in CONTROL_CODES and each.code != relator and each[1].strip()
    ]


def is_earlier_heading(variant: Field) -> bool:
    return (variant.get("w") or "")[2:3] in ("e", "o")


def is_undated_person(heading: Field) -> bool:
    return field_kind(heading) is Kind.PERSON and not any(map(str.isdigit, "".join(heading.get_subfields("d"))))


def _is_initialism(name: str) -> bool:
    words = _WORD.findall(name)
    if not (words and is_latin(name)):
        return len(words) == 1 and name.isupper()
    capitals = sum(map(str.isupper, name))
    is_one_word = len(words) == 1 and capitals > 1 and 2 * capitals >= len(words[0])
    is_spelled = all(len(word) <= 2 for word in words) and any(len(word) == 1 for word in words)
    return is_one_word or is_spelled or (name.isupper() and len(words) <= _FEW_WORDS)


def weakness(variant: Field, heading: Field, *, is_former: bool = False) -> Weakness | None:
    """Of a 4XX or a former 1XX of this heading. What a file once authorized is what catalogs were told to use."""
    kind, parts = field_kind(variant), heading_parts(variant)
    codes = [code for code, _value in heading_subfields(variant)]
    if (parts.title and variant.tag[1:] != "30") or parts.units or not SUBDIVISION_CODES.isdisjoint(codes):
        return None
    if _is_initialism(parts.name) and not (is_former and (parts.qualifiers or parts.dates)):
        return Weakness.INITIALISM
    if is_former:
        return None
    if kind is Kind.PERSON:
        return Weakness.UNDATED if is_undated_person(variant) else None
    if len(codes) > 1 or parts.qualifiers or parts.title_qualifiers:
        return None
    words = flat_key(parts.name).split()
    is_short = len(words) == 1 and len(words[0]) <= _SHORT_WORD
    if kind in (Kind.TOPIC, Kind.GENRE, Kind.OTHER) or is_earlier_heading(variant):
        return Weakness.SHORT if is_short else None
    own = heading_parts(heading)
    # A heading is qualified, or put under its parent, because its name alone is not enough.
    needs_more = bool(own.qualifiers or own.title_qualifiers or own.units)
    is_bare_name = words == flat_key(own.units[-1] if own.units else own.name).split()
    fewest = _FEW_WORDS if needs_more or kind is Kind.WORK else 0 if kind is Kind.PLACE else 1
    return Weakness.SHORT if is_short or len(words) <= fewest or (needs_more and is_bare_name) else None
