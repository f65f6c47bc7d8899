"""Which vocabulary a heading belongs to, as a term that cites it says in $2 and $0."""

import re

from .. import definitions
from ..indexing.keys import KEY_LENGTH
from ..marc.headings import THESAURUS_BY_LCCN_PREFIX
from ..models import Record
from ..search.words import has_all, typed_words
from .suggestion import Source

MOST_SOURCES = 12
LCCN = re.compile(r"([a-z]{1,2})[0-9]{8,10}")


def _issued_in(lccn: str) -> str:
    """The vocabulary of the Library of Congress that this normalized LCCN belongs to, if any."""
    shape = LCCN.fullmatch(lccn)
    return THESAURUS_BY_LCCN_PREFIX.get(shape[1], "") if shape else ""


def source_of(thesaurus: str, lccn: str) -> str:
    """The $2 for a heading of this file. Without an LCCN it is not in LC's files, whatever its 008 says."""
    if not thesaurus or (thesaurus in THESAURUS_BY_LCCN_PREFIX.values() and not _issued_in(lccn)):
        return definitions.LOCAL_SOURCE
    return thesaurus


def identifier_of(record: Record) -> str:
    """The $0 for a record: its address at LC, or else its agency and control number."""
    if vocabulary := definitions.current().vocabularies.get(_issued_in(record.lccn)):
        return vocabulary.identifiers[0] + record.lccn
    usable = not record.control_key.startswith("()") and len(record.control_key) < KEY_LENGTH
    return record.control_key if usable else ""


def suggest_sources(tag: str, text: str) -> list[Source]:
    """Codes for a field's $2: the one typed, those that begin so, then those with the words in their title."""
    known = definitions.current()
    subfield = known.subfield(tag, "2")
    titles = known.sources(subfield) if subfield else {}
    start, words = text.strip().lower(), typed_words(text[:100])
    codes = [code for code in titles if code == start] + [code for code in titles if code.startswith(start)]
    if words and len(codes) < MOST_SOURCES:
        codes += [code for code, title in titles.items() if has_all(words, title)]
    return [Source(code, titles[code]) for code in list(dict.fromkeys(codes))[:MOST_SOURCES]]
