"""Derive what is indexed from a record. It needs no database, so an import runs it in other processes."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import pymarc

from .. import definitions
from ..marc.fields import control_value, is_deleted
from ..marc.headings import record_kind, thesaurus
from ..marc.memo import Memo
from ..marc.normalize import flat_key
from ..rules.dates import parse_date, respell
from . import tokens
from .keys import KEY_LENGTH, bounded, control_key, heading_forms, normalize_lccn, printable, text_key, without_relators

FILTER_TAGS = ("368", "373", "380")
NUMBER_TAGS = frozenset({"001", "003", "010", "024", "035", "040"})
REFERENCE_KINDS = frozenset("bceg")  # 008/09
NONFILING_COUNTS = {str(count): count for count in range(10)}
MOST_FACETS = 2000
SOURCE_LENGTH = 40
FURTHEST_YEAR = 2**31 - 1

# Rows are rendered here as COPY text, with this in place of the record's id.
RECORD_ID = "\0"
NULL = r"\N"
HEADING_COLUMNS = "record_id, number, role, filed, kind, text, key, naco"
TERM_COLUMNS = 'record_id, number, start, "end", tag, code, text, key, source, kind'

_known_terms: Memo[tuple[str, str], tuple[str, str]] = Memo()


class Summary(NamedTuple):
    """The columns of `Record` that come from its content."""

    heading: str
    kind: str
    thesaurus: str
    deleted: bool
    control_key: str
    lccn: str
    words: str  # the text form of a tsvector


class Entries(NamedTuple):
    summary: Summary
    cancelled_lccns: tuple[str, ...]
    headings: str
    terms: str


class _Fields(NamedTuple):
    headings: list[pymarc.Field]
    terms: list[pymarc.Field]
    numbers: list[pymarc.Field]


_Headings = tuple[str, str, set[str]]
_Terms = tuple[str, list[str]]
_Numbers = tuple[str, str, tuple[str, ...], list[str]]


@cache
def term_codes() -> dict[str, frozenset[str]]:
    """The subfields that hold terms, by tag."""
    fields = definitions.current().fields
    return {tag: frozenset(field.term_codes) for tag, field in fields.items() if field.term_widget}


def derive(marc: pymarc.Record) -> Entries:
    return derive_all([marc])[0]


def derive_all(records: Sequence[pymarc.Record]) -> list[Entries]:
    """Each step takes all the records before the next begins, so that its code stays in the processor's cache."""
    kinds = [str(record_kind(marc)) for marc in records]
    fields = list(map(_indexed_fields, records))
    headings = [_headings(each.headings, kind) for each, kind in zip(fields, kinds, strict=True)]
    terms = [_terms(each.terms, kind) for each, kind in zip(fields, kinds, strict=True)]
    numbers = [_numbers(each.numbers) for each in fields]
    return list(map(_entries, records, kinds, headings, terms, numbers))


def _indexed_fields(marc: pymarc.Record) -> _Fields:
    headings, terms, numbers = [], [], []
    term_tags = term_codes()
    for field in marc.fields:
        tag = field.tag
        if tag in NUMBER_TAGS:
            numbers.append(field)
        elif "4" <= tag < "6" or "1" <= tag < "2":
            headings.append(field)
        elif tag in term_tags:
            terms.append(field)
    return _Fields(headings, terms, numbers)


def _entries(marc: pymarc.Record, kind: str, headings: _Headings, terms: _Terms, numbers: _Numbers) -> Entries:
    vocabulary, deleted = printable(thesaurus(marc)), is_deleted(marc)
    heading, heading_rows, words = headings
    term_rows, facets = terms
    key, lccn, cancelled, identifiers = numbers
    words.update(facets[:MOST_FACETS], identifiers[:MOST_FACETS], (tokens.kind(kind), tokens.thesaurus(vocabulary)))
    if control_value(marc, "008")[9:10] in REFERENCE_KINDS:
        words.add(tokens.REFERENCE)
    if deleted:
        words.add(tokens.DELETED)
        heading_rows = term_rows = ""
    summary = Summary(heading, kind, vocabulary, deleted, key, lccn, " ".join(words))
    return Entries(summary, cancelled, heading_rows, term_rows)


def escape(text: str) -> str:
    return text.replace("\\", "\\\\")


def _headings(fields: list[pymarc.Field], kind: str) -> _Headings:
    """The authorized heading, the rows of `Heading`, and the words of the authorized and variant forms."""
    authorized = None
    rows: list[str] = []
    texts, keys = [], []
    for field in fields:
        if field.control_field:
            continue
        role = field.tag[0]
        if role == "5":
            field = without_relators(field)
        text, naco, compared, full = heading_forms(field)
        if authorized is None and role == "1":
            authorized = text
        if not text:
            continue
        filing = compared
        if field.tag[1:] == "30" and full == compared:
            filing = _filing_key(text, field.indicator2) or full
        if filing == full == compared and len(naco) <= KEY_LENGTH:
            rows.append(f"{RECORD_ID}\t{len(rows)}\t{role}\tt\t{kind}\t{text}\t{full}\t{naco}\n")
        else:
            for key in dict.fromkeys((filing, full)):
                filed, own = "t" if key == filing else "f", bounded(naco) if key == compared else ""
                rows.append(f"{RECORD_ID}\t{len(rows)}\t{role}\t{filed}\t{kind}\t{text}\t{bounded(key)}\t{own}\n")
        if role != "5":
            texts.append(text)
            keys.append(full)
    return authorized or "", escape("".join(rows)), tokens.heading_words(texts, keys)


def _filing_key(text: str, nonfiling: str) -> str:
    """The key of a title less the characters that its indicator counts, if they end where a word begins."""
    count = NONFILING_COUNTS.get(nonfiling, 0)
    text = unicodedata.normalize("NFD", text)  # MARC counts a diacritic as a character
    return flat_key(text[count:]) if count and not text[count - 1 : count].isalnum() else ""


def _term(tag: str, value: str) -> tuple[str, str]:
    """A term's text and key as COPY text, and its facet."""
    if known := _known_terms.get((tag, value)):
        return known
    text = printable(value).strip()
    key = text_key(text)
    found = escape(f"{text}\t{key}") if text else "", tokens.term(tag, key) if tag in FILTER_TAGS else ""
    return _known_terms.keep((tag, value), found, len(value))


@lru_cache(maxsize=10_000)
def _years(date: str) -> tuple[str, str]:
    """The first and last years that a date can mean, as COPY text."""
    span = parse_date(date) or parse_date(respell(date.strip()) or "")
    first, last = (span.first_year, span.last_year) if span else (None, None)
    return _year(first), _year(last)


def _year(year: int | None) -> str:
    return NULL if year is None else str(min(max(year, -FURTHEST_YEAR), FURTHEST_YEAR))


def _terms(fields: list[pymarc.Field], kind: str) -> _Terms:
    """The rows of `Term`, and the facets."""
    rows: list[str] = []
    facets = []
    for field in fields:
        tag = field.tag
        codes = term_codes()[tag]
        source, start, end = "", NULL, NULL
        terms = []
        for code, value in field.subfields:
            if code == "2":
                source = source or escape(printable(value).strip()[:SOURCE_LENGTH])
            elif code == "s":
                start = _years(value)[0]
            elif code == "t":
                end = _years(value)[1]
            elif code in codes:
                terms.append((code, _term(tag, value)))
        facets.append(tokens.has(tag))
        if tag == "373" and not start == end == NULL:
            facets.append(tokens.DATED_GROUP)
        for code, (columns, facet) in terms:
            if columns:
                rows.append(f"{RECORD_ID}\t{len(rows)}\t{start}\t{end}\t{tag}\t{code}\t{columns}\t{source}\t{kind}\n")
                if facet:
                    facets.append(facet)
    return "".join(rows), facets


def matching_numbers(marc: pymarc.Record) -> tuple[str, str]:
    """The control key and the LCCN that `derive` would give, without the rest of its work."""
    return _numbers([field for field in marc.fields if field.tag in ("001", "003", "010", "040")])[:2]


def _numbers(fields: list[pymarc.Field]) -> _Numbers:
    """The control key, the LCCN, the canceled LCCNs, and a token for each number but the LCCN, which has an index."""
    first: dict[str, str] = {}
    cancelled: list[str] = []
    others = []
    for field in fields:
        tag = field.tag
        if tag in ("001", "003"):
            first.setdefault(tag, field.data or "")
        elif tag in ("024", "035"):
            for code, value in field.subfields:
                if code in ("a", "z", "0", "1"):
                    others.append(value)
        else:
            first.setdefault(tag, field.get("a") or "")
            if tag == "010":
                for code, value in field.subfields:
                    if code == "z" and (former := normalize_lccn(value)):
                        cancelled.append(former)
    number = first.get("001", "")
    lccn = normalize_lccn(first.get("010", ""))
    if number != first.get("010"):
        others.append(number)
    identifiers = [tokens.number(plain) for plain in map(tokens.plain_number, others) if plain and plain != lccn]
    identifiers += map(tokens.cancelled, cancelled)
    key = control_key(first.get("003", "").strip() or first.get("040", ""), number)
    return key, lccn, tuple(cancelled), identifiers
