"""A record in simple Dublin Core, which OAI-PMH demands of every repository. It is a summary: MARCXML has it all."""

from collections.abc import Iterator

import pymarc

from ..indexing.keys import normalize_lccn, without_relators
from ..marc.headings import heading_text, record_kind
from .slim import escaped

XMLNS = {"xmlns:dc": "http://purl.org/dc/elements/1.1/"}

# By the first digit of the tag. Simple Dublin Core has an alternative title as one more title.
_HEADINGS = {"1": "title", "4": "title", "5": "relation"}
# Each of these subfields is one value.
_TERMS = {
    "024": ("identifier", "a01"),
    "040": ("publisher", "a"),
    "046": ("date", "fgklqrst"),
    "368": ("description", "abcd"),
    "370": ("coverage", "abcefg"),
    "372": ("subject", "a"),
    "373": ("relation", "a"),
    "374": ("description", "a"),
    "377": ("language", "a"),
    "380": ("type", "a"),
}
# These subfields together are one value.
_NOTES = {"670": ("source", "ab"), "678": ("description", "ab"), "680": ("description", "ai")}


def elements(marc: pymarc.Record, site: str, record_id: int) -> bytes:
    """The elements, with the prefix `dc`. The first title is the heading, and the first identifier its address."""
    values = [("identifier", f"{site}/id/{record_id}"), ("type", str(record_kind(marc)))]
    for field in sorted(marc.fields, key=lambda field: field.tag):
        values += _values(field)
    return "".join(f"<dc:{name}>{escaped(text)}</dc:{name}>" for name, text in dict.fromkeys(values) if text).encode()


def _values(field: pymarc.Field) -> Iterator[tuple[str, str]]:
    tag = field.tag
    if tag == "010" and (lccn := normalize_lccn(field.get("a") or "")):
        yield "identifier", f"info:lccn/{lccn}"
    elif tag[:1] in _HEADINGS:
        yield _HEADINGS[tag[0]], heading_text(without_relators(field) if tag[0] == "5" else field)
    elif tag in _TERMS:
        name, codes = _TERMS[tag]
        yield from ((name, text.strip()) for text in field.get_subfields(*codes))
    elif tag in _NOTES:
        name, codes = _NOTES[tag]
        yield name, " ".join(text.strip() for text in field.get_subfields(*codes))
