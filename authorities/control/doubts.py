"""Which forms of a heading say too little to be changed without asking."""

import re

from pymarc import Field
from rapidfuzz import fuzz

from ..importing.identity import is_other_entity
from ..marc.fields import new_record
from ..marc.heading_parts import heading_parts
from ..marc.headings import Kind, field_kind, heading_text
from ..marc.normalize import flat_key
from ..marc.scripts import is_latin
from ..marc.weak_variants import weakness
from .authority import Authority
from .verdicts import Reason

# How alike, out of 100, a heading must be to one of its record's for the $0 to be believed.
_ALIKE = 88
_NO_FIRST_YEAR = re.compile(r"\W*-")


def dates_differ(one: Field, other: Field) -> bool:
    """Normalization makes a year of birth the same as that year of death."""
    return bool(_NO_FIRST_YEAR.match(one.get("d") or "")) != bool(_NO_FIRST_YEAR.match(other.get("d") or ""))


def changes_script(heading: Field, record: Authority) -> bool:
    return is_latin(heading_text(heading)) != is_latin(heading_text(record.heading))


def doubt_of(variant: Field, record: Authority, *, is_former: bool) -> Reason | None:
    found = weakness(variant, record.heading, is_former=is_former)
    return Reason(found) if found else None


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
