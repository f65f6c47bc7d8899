"""Derive a record's search keys, and store them."""

from collections.abc import Mapping
from typing import NamedTuple

import pymarc

from .marc.fields import control_value, is_deleted, subfield_value
from .marc.headings import heading_text, record_heading, record_kind, thesaurus
from .marc.normalize import flat_key
from .models import Heading, Term

KEY_LENGTH = 300
TERM_CODES = {"368": "abcd", "373": "a", "380": "a"}


class Summary(NamedTuple):
    """The columns of `Record` that come from its content."""

    heading: str
    kind: str
    thesaurus: str
    deleted: bool
    control_key: str
    lccn: str


class Entries(NamedTuple):
    summary: Summary
    headings: list[tuple[int, str, str]]
    terms: list[tuple[str, str, str, str, str]]


def derive(marc: pymarc.Record) -> Entries:
    """Needs no database, so an import can run it in other processes."""
    number = "".join(control_value(marc, "001").split())
    agency = "".join((control_value(marc, "003") or subfield_value(marc, "040", "a")).split())
    lccn = "".join(subfield_value(marc, "010", "a").split())
    control_key = f"({agency}){number}" if number else ""
    summary = Summary(record_heading(marc), record_kind(marc), thesaurus(marc), is_deleted(marc), control_key, lccn)
    headings, terms = [], []
    for field in marc.fields:
        if field.tag[:1] in ("1", "4", "5") and (text := heading_text(field)):
            headings.append((int(field.tag[0]), text, flat_key(text)[:KEY_LENGTH]))
        elif field.tag in TERM_CODES:
            for code, value in field.subfields:
                if code in TERM_CODES[field.tag]:
                    terms.append((field.tag, code, value, flat_key(value)[:KEY_LENGTH], field.get("2") or ""))
    return Entries(summary, headings, terms)


def store(entries: Mapping[int, Entries], *, replacing: bool) -> None:
    """Write the keys of the records with these ids. `replacing` is false only if none of them has keys yet."""
    if replacing:
        Heading.objects.filter(record_id__in=entries).delete()
        Term.objects.filter(record_id__in=entries).delete()
    Heading.objects.bulk_create(
        Heading(None, record_id, *row) for record_id, entry in entries.items() for row in entry.headings
    )
    Term.objects.bulk_create(Term(None, record_id, *row) for record_id, entry in entries.items() for row in entry.terms)
