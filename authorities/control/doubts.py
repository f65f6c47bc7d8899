"""Which forms of a heading say too little to be changed without asking."""

import re

from pymarc import Field
from rapidfuzz import fuzz

from ..importing.identity import is_other_entity
from ..marc.fields import new_record
from ..marc.heading_parts import heading_parts
from ..marc.headings import SUBDIVISION_CODES, Kind, field_kind, heading_text
from ..marc.normalize import flat_key
from ..marc.scripts import is_latin
from .authority import Authority, heading_subfields
from .verdicts import Reason

_SHORT_WORD = 5
_FEW_WORDS = 2
# How alike, out of 100, a heading must be to one of its record's for the $0 to be believed.
_ALIKE = 88
_WORD = re.compile(r"[^\W_]+")
_NO_FIRST_YEAR = re.compile(r"\W*-")


def is_earlier_heading(variant: Field) -> bool:
    return (variant.get("w") or "")[2:3] in ("e", "o")


def is_undated_person(heading: Field) -> bool:
    return field_kind(heading) is Kind.PERSON and not any(map(str.isdigit, "".join(heading.get_subfields("d"))))


def dates_differ(one: Field, other: Field) -> bool:
    """Normalization makes a year of birth the same as that year of death."""
    return bool(_NO_FIRST_YEAR.match(one.get("d") or "")) != bool(_NO_FIRST_YEAR.match(other.get("d") or ""))


def changes_script(heading: Field, record: Authority) -> bool:
    return is_latin(heading_text(heading)) != is_latin(heading_text(record.heading))


def _is_initialism(name: str) -> bool:
    words = _WORD.findall(name)
    if not (words and is_latin(name)):
        return len(words) == 1 and name.isupper()
    capitals = sum(map(str.isupper, name))
    is_one_word = len(words) == 1 and capitals > 1 and 2 * capitals >= len(words[0])
    is_spelled = all(len(word) <= 2 for word in words) and any(len(word) == 1 for word in words)
    return is_one_word or is_spelled or (name.isupper() and len(words) <= _FEW_WORDS)


def doubt_of(variant: Field, record: Authority, *, is_former: bool) -> Reason | None:
    """For a 4XX, or a former 1XX. What this file once authorized is what the catalog was told to use."""
    kind, parts = field_kind(variant), heading_parts(variant)
    codes = [code for code, _value in heading_subfields(variant)]
    if (parts.title and variant.tag[1:] != "30") or parts.units or not SUBDIVISION_CODES.isdisjoint(codes):
        return None
    if _is_initialism(parts.name) and not (is_former and (parts.qualifiers or parts.dates)):
        return Reason.INITIALISM
    if is_former:
        return None
    if kind is Kind.PERSON:
        return Reason.UNDATED if is_undated_person(variant) else None
    if len(codes) > 1 or parts.qualifiers or parts.title_qualifiers:
        return None
    words = flat_key(parts.name).split()
    is_short = len(words) == 1 and len(words[0]) <= _SHORT_WORD
    if kind in (Kind.TOPIC, Kind.GENRE, Kind.OTHER) or is_earlier_heading(variant):
        return Reason.SHORT if is_short else None
    own = heading_parts(record.heading)
    # A heading is qualified, or put under its parent, because its name alone is not enough.
    needs_more = bool(own.qualifiers or own.title_qualifiers or own.units)
    is_bare_name = words == flat_key(own.units[-1] if own.units else own.name).split()
    fewest = _FEW_WORDS if needs_more or kind is Kind.WORK else 0 if kind is Kind.PLACE else 1
    return Reason.SHORT if is_short or len(words) <= fewest or (needs_more and is_bare_name) else None


def resembles(heading: Field, record: Authority) -> bool:
    """Whether a heading that the record does not have may be a misspelt or outdated form of it.

    A $0 is often that of a parent body, of a work's original or of an ongoing meeting, and must not cut the rest off.
    """
    theirs, ours = ([code for code, _value in subfields] for subfields in (heading.subfields, record.subfields))
    if field_kind(heading) is Kind.PERSON:
        return not is_other_entity(new_record(fields=[heading]), new_record(fields=[record.heading]))
    text = flat_key(heading_text(heading))
    forms = [flat_key(heading_text(each)) for each in (record.heading, *record.variants)]
    forms.append(flat_key(heading_parts(record.heading).name))
    numbers = re.findall(r"\d+", text)
    alike = (form for form in forms if fuzz.ratio(text, form) >= _ALIKE)
    return theirs == ours and any(re.findall(r"\d+", form) == numbers for form in alike)
