"""What a list shows of each record that was found."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import pymarc

from .. import definitions, sql
from ..indexing.entries import term_codes
from ..indexing.keys import printable, text_key
from ..marc.fields import control_value, subfield_value
from ..marc.stored import unpack
from ..models import Record
from .words import has_all, typed_words

DETAIL_TAGS = ("368", "373", "374", "380")
MOST_TERMS = 4
# In 046: birth and death, creation, founding, activity.
DATE_CODES = ("fg", "kl", "qr", "st")
BASIC_DATE = re.compile(r"^(\d{4})(\d\d)(\d\d)$")
_COLUMNS = ", ".join(field.column for field in Record._meta.concrete_fields if field.name != "words")
_WITH_CONTENT = f"""
    SELECT {_COLUMNS}, (SELECT content FROM authorities_revision WHERE record_id = record.id AND number = version)
    FROM authorities_record AS record WHERE id = ANY(%s::bigint[])
"""
_VARIANTS = """
    SELECT record_id, text, key FROM authorities_heading WHERE record_id = ANY(%s::bigint[]) AND role = 4
    ORDER BY record_id, number
"""


class Detail(NamedTuple):
    tag: str
    name: str
    terms: list[str]
    more: int


class Hit(NamedTuple):
    record: Record
    variant: str  # set if it was this, and not the authorized heading, that matched
    number: str
    dates: str
    details: list[Detail]
    source: str  # the first 670, which is often all that tells namesakes apart


def describe(ids: list[int], text: str = "") -> list[Hit]:
    """These records in this order, as found by `text`."""
    by_id = {record.pk: record for record in Record.objects.raw(_WITH_CONTENT, [ids])} if ids else {}
    variants = matched_variants(by_id.values(), text) if text else {}
    return [hit_of(by_id[pk], unpack(vars(by_id[pk])["content"]), variants.get(pk, "")) for pk in ids if pk in by_id]


def hit_of(record: Record, marc: pymarc.Record, variant: str = "") -> Hit:
    number = subfield_value(marc, "010", "a") or control_value(marc, "001")
    fields = definitions.current().fields
    details = [
        Detail(tag, fields[tag].name, terms[:MOST_TERMS], len(terms[MOST_TERMS:]))
        for tag in DETAIL_TAGS
        if (terms := _terms(marc, tag))
    ]
    source = printable(subfield_value(marc, "670", "a")).rstrip(" :;,")
    return Hit(record, variant, printable(number).strip(), dates_of(marc), details, source)


def _period(fields: list[pymarc.Field], codes: str) -> str:
    start, end = (next((value for field in fields for value in field.get_subfields(code)), "") for code in codes)
    start, end = (BASIC_DATE.sub(r"\1-\2-\3", printable(date).strip()) for date in (start, end))
    dash = " – " if "-" in start + end else "–"
    return f"{start}{dash}{end}".strip() if start or end else ""


def dates_of(marc: pymarc.Record) -> str:
    """The period in the 046."""
    fields = marc.get_fields("046")
    return next(filter(None, (_period(fields, codes) for codes in DATE_CODES)), "") if fields else ""


def _terms(marc: pymarc.Record, tag: str) -> list[str]:
    terms = []
    for field in marc.get_fields(tag):
        period = _period([field], "st") if "s" in field or "t" in field else ""
        values = (printable(value).strip() for value in field.get_subfields(*term_codes().get(tag, ())))
        terms += [f"{value} ({period})" if period else value for value in values if value]
    return list(dict.fromkeys(terms))


def matched_variants(records: Iterable[Record], text: str) -> dict[int, str]:
    """For each record that was found through a variant rather than its authorized heading, that variant."""
    key, words = text_key(text), typed_words(text)

    def closeness(heading: str, own: str) -> int:
        return 3 if own == key else 2 if own.startswith(key) else int(bool(words) and has_all(words, heading))

    authorized = {record.pk: closeness(record.heading, text_key(record.heading)) for record in records}
    inexact = [pk for pk in authorized if authorized[pk] < 3]
    variants = defaultdict(list)
    for pk, variant, own in sql.rows(_VARIANTS, [inexact]) if inexact else ():
        # An authorized heading that has the words gives way only to a variant that is exactly the text.
        if (score := 3 * (own == key) if authorized[pk] else closeness(variant, own)) > 0:
            variants[pk].append((score, variant))
    return {pk: max(scored, key=lambda pair: pair[0])[1] for pk, scored in variants.items()}
