"""id.loc.gov's suggest service (suggest2), which both the look-up of terms and the search for records ask."""

import unicodedata
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import orjson
from django.conf import settings

from ..indexing.keys import printable, text_key
from ..models.sources import SourceSettings
from ..outside import Question, Service

LONGEST_TEXT = 200
_COLLECTIONS = {
    "names": "collection_NamesAuthorizedHeadings",
    "subjects": "collection_LCSHAuthorizedHeadings",
    "genreForms": "collection_LCGFT_General",
}


class Scheme(NamedTuple):
    source: str
    path: str
    rdf_type: str = ""


class Entry(NamedTuple):
    heading: str
    uri: str
    variant: str  # that was typed, if the heading itself was not
    rdf_types: list[str]
    is_undifferentiated: bool
    citation: str


class Entries(NamedTuple):
    entries: list[Entry]
    has_more: bool


def service(is_on: bool) -> Service:
    """LC's robots.txt asks for three seconds between requests. Typing needs a few at once."""
    contact = SourceSettings.current().contact
    return Service("lc", "id.loc.gov", settings.LC_SUGGEST_URL, is_on, interval=3, burst=12, contact=contact)


def keywords(text: str) -> str:
    """Punctuation and wildcards have a meaning to the service, and so have AND, OR and NOT in capitals."""
    text = unicodedata.normalize("NFC", text[:LONGEST_TEXT])
    words = "".join(each if unicodedata.category(each)[0] in "LMN" else " " for each in text).split()
    return " ".join(word.replace("İ", "i").lower() for word in words)


def question(scheme: Scheme, text: str, count: int, *, by_keyword: bool) -> Question[Entries]:
    """A search by keyword takes words in any order, but only one by the beginning is sure to finish a word."""
    beginning = " ".join(printable(text[:LONGEST_TEXT]).replace("*", " ").replace("?", " ").split())
    query: dict[str, str | int] = {"q": unicodedata.normalize("NFC", beginning), "count": count}
    if by_keyword:
        query |= {"q": keywords(text), "searchtype": "keyword"}
    if scheme.rdf_type:
        query["rdftype"] = scheme.rdf_type
    if scheme.path in _COLLECTIONS:
        query["memberOf"] = f"http://id.loc.gov/authorities/{scheme.path}/{_COLLECTIONS[scheme.path]}"
    return Question(f"/authorities/{scheme.path}/suggest2", partial(_read, text, count), query, is_typed=True)


def _read(text: str, count: int, body: bytes) -> Entries:
    answer = orjson.loads(body)
    if not isinstance(hits := answer["hits"], list):
        raise TypeError("The hits are no list.")
    typed = text_key(text).split()
    # A canceled heading has no label.
    entries = [entry for hit in hits[:count] if (entry := _entry(hit, typed)).heading]
    return Entries(entries, max(answer.get("count", 0), len(hits)) > count)


def _entry(hit: dict[str, Any], typed: Sequence[str]) -> Entry:
    more, heading, uri = hit.get("more") or {}, printable(hit["aLabel"]).strip(), printable(hit["uri"])
    if not uri.startswith(("http://", "https://")):
        raise ValueError("A hit has no address.")
    forms = [heading, *_texts(more.get("variantLabels")), *_texts([hit.get("vLabel")])]
    matched = next((form for form in forms if _has_words(form, typed)), heading)
    citations = [each.removeprefix("found : ") for each in _texts(more.get("sources"))]
    return Entry(
        heading,
        uri,
        "" if matched == heading else matched,
        _texts(more.get("rdftypes")),
        bool(more.get("undifferentiated")),
        citations[0] if citations else "",
    )


def _texts(values: object) -> list[str]:
    return [printable(each).strip() for each in values if isinstance(each, str)] if isinstance(values, list) else []


def _has_words(form: str, typed: Sequence[str]) -> bool:
    words = text_key(form).split()
    return all(any(word.startswith(each) for word in words) for each in typed)
