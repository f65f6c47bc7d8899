"""What a record says besides its name: given out as columns, and compared with those that come with a name."""

import re
from collections.abc import Callable, Iterator
from enum import IntEnum
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext
from pymarc import Record

from ... import definitions
from ...indexing import tokens
from ...indexing.entries import term_codes
from ...indexing.keys import normalize_lccn, printable, text_key
from ...links import GROUP_TAG, Place
from ...marc.fields import control_value
from ...marc.heading_dates import HeadingDate, HeadingDates, read_heading_dates
from ...marc.heading_parts import heading_parts
from ...marc.headings import Kind, heading_field, heading_text, record_heading, record_kind, thesaurus
from ...rules.dates import DateSpan, parse_date, respell

_AGENTS = (Kind.PERSON, Kind.FAMILY, Kind.BODY, Kind.MEETING)
_GROUPS = (Kind.FAMILY, Kind.BODY, Kind.MEETING)
# The kinds of record for which each is proposed.
_DATES = {"f": (Kind.PERSON,), "g": (Kind.PERSON,), "q": _GROUPS, "r": _GROUPS, "s": _AGENTS, "t": _AGENTS}
_DATES |= {"k": (Kind.WORK,), "l": (Kind.WORK,)}
_TERMS = {
    "368": (*_AGENTS, Kind.PLACE),
    "373": _AGENTS,
    "380": (Kind.WORK,),
    "370": (*_AGENTS, Kind.WORK),
    "372": _AGENTS,
    "374": (Kind.PERSON,),
}
_REGISTRIES = {"isni": "ISNI", "viaf": "VIAF", "orcid": "ORCID", "wikidata": "Wikidata", "ror": "ROR"}
_ABOUT_YEARS = 5
_LONGEST_LIFE = 120
_SCHEME = re.compile(r"^(?:\(uri\) ?)?https?://(?:www\.)?")


class Verdict(IntEnum):
    """What a value says of a candidate."""

    CONTRADICTS = -1
    SILENT = 0
    FITS = 1  # as it would many
    CONFIRMS = 2  # together with the name, it tells one from all namesakes
    IDENTIFIES = 3


class Value(NamedTuple):
    text: str
    place: Place | None = None  # of a term, which may lead to another record


class Property(NamedTuple):
    name: str
    values: Callable[[Record], list[Value]]
    judge: Callable[[Record, str], Verdict] = lambda marc, given: Verdict.SILENT
    kinds: tuple[Kind, ...] = tuple(Kind)
    is_number: bool = False  # a record can be found by it


def properties() -> dict[str, Property]:
    """By id, in the order in which they are proposed."""
    fields = definitions.current().fields
    found = {}
    for code, kinds in _DATES.items():
        name = fields["046"].subfields[code].name
        found[f"046{code}"] = Property(name, partial(_dates, code), partial(_judge_date, code), kinds)
    for tag, kinds in _TERMS.items():
        found[tag] = Property(fields[tag].name, partial(_terms, tag), partial(_judge_term, tag), kinds)
        if tag == GROUP_TAG:
            found["373dates"] = Property(gettext("Associated group, with dates"), _affiliations, kinds=kinds)
    numbers = {tag: fields[tag].name for tag in ("010", "001", "024", "035")} | _REGISTRIES
    for source, name in numbers.items():
        kinds = (*_AGENTS, Kind.PLACE, Kind.WORK) if source in _REGISTRIES else tuple(Kind)
        found[source] = Property(name, partial(_numbers, source), partial(_judge_number, source), kinds, True)
    return found | {
        "heading": Property(gettext("Heading"), lambda marc: [Value(record_heading(marc))]),
        "variants": Property(gettext("Variants"), _variants),
        "thesaurus": Property(gettext("Thesaurus"), lambda marc: [Value(thesaurus(marc))], _judge_thesaurus),
    }


def _variants(marc: Record) -> list[Value]:
    return [Value(heading_text(field)) for field in marc.fields if field.tag.startswith("4")]


def _judge_thesaurus(marc: Record, given: str) -> Verdict:
    return Verdict.FITS if thesaurus(marc) == given.lower() else Verdict.CONTRADICTS


def _terms(tag: str, marc: Record) -> list[Value]:
    codes = term_codes().get(tag, ())
    return [
        Value(printable(value).strip(), (index, number))
        for index, field in enumerate(marc.fields)
        if field.tag == tag
        for number, (code, value) in enumerate(field.subfields)
        if code in codes
    ]


def _affiliations(marc: Record) -> list[Value]:
    found = []
    for field in marc.get_fields(GROUP_TAG):
        start, end = ((field.get(code) or "").strip() for code in "st")
        period = f" ({start or '..'}/{end or '..'})" if start or end else ""
        found += [Value(printable(name.strip() + period)) for name in field.get_subfields("a")]
    return found


def _judge_term(tag: str, marc: Record, given: str) -> Verdict:
    """A record seldom lists all the groups or occupations, so another one contradicts nothing."""
    words = set(text_key(given).split())
    fits = any(words <= set(text_key(term.text).split()) for term in _terms(tag, marc))
    return Verdict.FITS if fits else Verdict.SILENT


def _life(marc: Record) -> HeadingDates | None:
    heading = heading_field(marc)
    return heading_parts(heading).dates if heading is not None and record_kind(marc) is Kind.PERSON else None


def _by_code(dates: HeadingDates | None) -> dict[str, HeadingDate]:
    """A person's dates under the codes of 046."""
    pairs = zip("st" if dates.active else "fg", dates[:2], strict=True) if dates else ()
    return {code: date for code, date in pairs if date}


def _dates(code: str, marc: Record) -> list[Value]:
    """Those of the 046 or, for a person who has none there, of the heading."""
    coded = [printable(value).strip() for field in marc.get_fields("046") for value in field.get_subfields(code)]
    if not coded and (life := _life(marc)) and not life.lone and (date := _by_code(life).get(code)):
        coded = [date.coded]
    return [Value((respell(text) or text) if text.isdigit() else text) for text in coded]


def _span(text: str) -> DateSpan | None:
    # A spreadsheet's date comes with a time, which means nothing here.
    text = re.sub(r"T[0-9:.]+(Z|[+-][0-9:]+)?$", "", text)
    if span := parse_date(text) or parse_date(respell(text) or ""):
        return span
    written = read_heading_dates(text)
    return parse_date(written.start.coded) if written and written.start else None


def _compare(ours: DateSpan | None, theirs: DateSpan | None) -> Verdict:
    if not (ours and theirs and ours.earliest and ours.latest and theirs.earliest and theirs.latest):
        return Verdict.SILENT
    overlap = not (ours.is_after(theirs) or theirs.is_after(ours))
    if ours.exact and theirs.exact:
        return Verdict.CONFIRMS if overlap else Verdict.CONTRADICTS
    gap = max(ours.earliest[0] - theirs.latest[0], theirs.earliest[0] - ours.latest[0])
    return Verdict.FITS if overlap else Verdict.SILENT if gap <= _ABOUT_YEARS else Verdict.CONTRADICTS


def _judge_date(code: str, marc: Record, given: str) -> Verdict:
    span = _span(given)
    own = [value.text for value in _dates(code, marc)]
    # Where the heading and the 046 differ, as when one of them was corrected, either will do.
    if (date := _by_code(_life(marc)).get(code)) and not any(text.startswith(date.coded) for text in own):
        own.append(date.coded)
    if own:
        verdict = max(_compare(span, _span(text)) for text in own)
        # Two sources seldom agree on when someone was active.
        return min(max(verdict, Verdict.SILENT), Verdict.FITS) if code in "st" else verdict
    if span and span.first_year is not None and code in "fg":
        for other in "fgst":
            for value in _dates(other, marc):
                if (known := _span(value.text)) and known.first_year is not None and known.exact:
                    too_far = abs(known.first_year - span.first_year) > _LONGEST_LIFE
                    if too_far or (span.is_after(known) if code == "f" else known.is_after(span) and other == "f"):
                        return Verdict.CONTRADICTS
    return Verdict.SILENT


def judge_life(marc: Record, dates: HeadingDates) -> list[Verdict]:
    """What the dates that came in a name say of a person."""
    if record_kind(marc) is not Kind.PERSON:
        return []
    if dates.lone and dates.start:
        either = max(_judge_date(code, marc, dates.start.coded) for code in "fg")
        return [either]
    return [_judge_date(code, marc, date.coded) for code, date in _by_code(dates).items()]


class _Number(NamedTuple):
    tag: str
    source: str  # who gave it, in lower case
    text: str


def _all_numbers(marc: Record) -> Iterator[_Number]:
    yield _Number("001", control_value(marc, "003").strip().lower(), control_value(marc, "001").strip())
    for field in marc.get_fields("010", "024", "035"):
        for value in field.get_subfields(*("a01" if field.tag == "024" else "a")):
            if field.tag == "010":
                yield _Number("010", "dlc", normalize_lccn(value))
            else:
                yield _Number(field.tag, _source(value) or (field.get("2") or "").strip().lower(), value.strip())


def _source(number: str) -> str:
    """The registry that an address is of, or the agency in parentheses."""
    number = number.strip().lower()
    if address := _SCHEME.match(number):
        host = number[address.end() :].partition("/")[0]
        name = host.removesuffix(".org")
        return name if name in _REGISTRIES else {"id.loc.gov": "dlc", "d-nb.info": "de-588"}.get(host, host)
    return number[1:].partition(")")[0] if number.startswith("(") else ""


def _numbers(source: str, marc: Record) -> list[Value]:
    found = (each.text for each in _all_numbers(marc) if source in (each.tag, each.source))
    # A registry's number is often there twice: alone, and in an address.
    return [Value(printable(text.rstrip("/").rpartition("/")[2] if source in _REGISTRIES else text)) for text in found]


def _plain(number: str) -> str:
    return tokens.plain_number(normalize_lccn(number) if re.fullmatch(r"[a-z ]+[0-9]+-[0-9]+", number) else number)


def _judge_number(source: str, marc: Record, given: str) -> Verdict:
    own = [each for each in _all_numbers(marc) if each.text and source in (each.tag, each.source)]
    if source in ("024", "035"):
        return _judge_any(own, given)
    if any(_plain(each.text) == _plain(given) and _source(given) in ("", each.source) for each in own):
        return Verdict.IDENTIFIES
    return Verdict.CONTRADICTS if own else Verdict.SILENT


def judge_identifier(marc: Record, given: str) -> Verdict:
    """What a number says that came in place of a name."""
    return _judge_any(list(_all_numbers(marc)), given)


def _judge_any(own: list[_Number], given: str) -> Verdict:
    """Agencies give out the same digits. So a number identifies only with its source, or if it is like no other's."""
    plain, source = _plain(given), _source(given)
    same = [each for each in own if plain and _plain(each.text) == plain]
    if source:
        return Verdict.IDENTIFIES if any(each.source == source for each in same) else Verdict.SILENT
    if not same:
        return Verdict.SILENT
    distinctive = len(plain) >= 15 or (len(plain) >= 6 and plain[0].isalpha() and plain[-2].isdigit())
    return Verdict.IDENTIFIES if distinctive else Verdict.FITS
