"""Terms from this installation: headings in the file, then terms in use, then the built-in list."""

from functools import cache
from importlib.resources import files

import yaml
from django.db.models import Q

from .. import definitions
from ..indexing import tokens
from ..indexing.keys import printable, text_key
from ..models import Record
from ..search.conditions import Filters, any_of
from ..search.hits import matched_variants
from ..search.ranking import best_records
from ..search.words import has_all, typed_words
from .sources import identifier_of, source_of
from .suggestion import Origin, Suggestion
from .used import used_terms

MOST_SUGGESTIONS = 12
# Headings give way to terms in use beyond this many, because "univ" begins thousands of headings.
SURE_HEADINGS = 6
CANDIDATES = 60
LONGEST_TEXT = 500


@cache
def _common_terms() -> dict[str, dict[str, list[str]]]:
    return yaml.safe_load(files(__package__).joinpath("terms.yaml").read_text(encoding="utf-8"))


def suggest(tag: str, code: str, text: str, kind: str = "") -> list[Suggestion]:
    """What `text` may be the start of, in this subfield of a record with this kind of heading."""
    tag, code, text = printable(tag), printable(code), printable(" ".join(text[:LONGEST_TEXT].split())).strip()
    subfield = definitions.current().subfield(tag, code)
    if subfield is None:
        return []
    headings = _headings(text, subfield.looks_up) if text else []
    used = used_terms(tag, [code], text, [heading.term for heading in headings])
    found: dict[tuple[str, str], Suggestion] = {}
    for group in (headings[:SURE_HEADINGS], used, headings[SURE_HEADINGS:], _built_in(tag + code, kind, text)):
        for suggestion in group:
            if len(found) < MOST_SUGGESTIONS:
                found.setdefault(_identity(suggestion), suggestion)
    # A term in use that is also a heading gets the heading's identifier.
    found |= {identity: heading for heading in headings if (identity := _identity(heading)) in found}
    uses = {_identity(term): term.uses for term in used}
    counted = [suggestion._replace(uses=uses.get(identity, 0)) for identity, suggestion in found.items()]
    return sorted(counted, key=lambda suggestion: list(Origin).index(suggestion.origin))


def _identity(suggestion: Suggestion) -> tuple[str, str]:
    return text_key(suggestion.term), suggestion.source


def _headings(text: str, kinds: tuple[str, ...]) -> list[Suggestion]:
    if not kinds:
        return []
    filters = Filters([any_of(map(tokens.kind, kinds)), f"!{tokens.REFERENCE}"], Q(deleted=False))
    ids = best_records(text, filters, CANDIDATES, shown=MOST_SUGGESTIONS)[:MOST_SUGGESTIONS]
    by_id = Record.objects.defer("words").in_bulk(ids)
    records = [by_id[pk] for pk in ids if by_id[pk].heading]
    variants = matched_variants(records, text)
    # The kinds are in order of preference: a 380 wants a genre before a topic.
    key = text_key(text)
    records.sort(
        key=lambda record: (text_key(variants.get(record.pk, record.heading)) != key, kinds.index(record.kind))
    )
    return [
        Suggestion(
            record.heading,
            source_of(record.thesaurus, record.lccn),
            identifier_of(record),
            Origin.FILE,
            record.kind,
            variants.get(record.pk, ""),
        )
        for record in records
    ]


def _built_in(subfield: str, kind: str, text: str) -> list[Suggestion]:
    words = typed_words(text)
    return [
        Suggestion(term, "" if source == "none" else source, origin=Origin.BUILT_IN)
        for name in (f"{subfield} {kind}", subfield)
        for source, terms in _common_terms().get(name, {}).items()
        for term in terms
        if has_all(words, term)
    ]
