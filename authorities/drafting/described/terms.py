"""Offers of 3XX fields: a term to an offer, and for a body one to each period."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.utils.translation import gettext
from pymarc import Field, Record

from ... import models
from ...descriptions import Description, Fact
from ...lookup.sources import identifier_of
from ...marc.fields import data_field
from ...marc.headings import Kind
from ...marc.normalize import naco
from ..attributes import gist_of
from ..edits import Pairs, cataloging_language, pairs_of
from .accepting import Offer, place_of
from .matching import Term, terms_for
from .readings import country_name

_MOST_FACTS = 80
_NO_END = 9999


def _period(fact: Fact, this_year: int) -> Fact:
    """An end that is yet to come is only a plan, and dates in the wrong order are a slip."""
    start, end = (year if year and 1000 <= year <= this_year else None for year in (fact.start, fact.end))
    return fact._replace(start=None, end=None) if start and end and start > end else fact._replace(start=start, end=end)


def _joined(found: Sequence[tuple[Fact, Term]]) -> list[tuple[Fact, Term]]:
    """Each term once, but a body once for each period, the earliest first. Successive posts make one period."""
    joined: list[tuple[Fact, Term]] = []
    latest: dict[tuple[tuple[str, str], str], int] = {}
    for fact, term in sorted(found, key=lambda pair: (pair[0].start or pair[0].end or _NO_END, not pair[0].start)):
        key = place_of(fact.relation), naco(term.text)
        earlier = joined[latest[key]][0] if key in latest else None
        if earlier and not (fact.start or fact.end):
            continue
        if earlier and (fact.start or fact.end or 0) <= (earlier.end or _NO_END):
            end = max(earlier.end, fact.end) if earlier.end and fact.end else None
            relation = fact.relation if fact.relation == earlier.relation else "affiliation"
            joined[latest[key]] = earlier._replace(relation=relation, end=end), joined[latest[key]][1]
        else:
            latest[key] = len(joined)
            joined.append((fact, term))
    return joined


def _fields_with(marc: Record, fact: Fact, term: Term) -> list[Field]:
    """The record's fields that have the term, in the file's form or the source's, or a part of that body."""
    tag, code = place_of(fact.relation)
    if tag == "370" and code in "ab":
        return [field for field in marc.get_fields(tag) if code in field]
    gists, parent = {gist_of(term.text), gist_of(fact.thing.name)}, f"{term.text}. "
    return [
        field
        for field in marc.get_fields(tag)
        if any(gist_of(value) in gists or value.startswith(parent) for value in field.get_subfields(*"abcef"))
    ]


def _years(field: Field) -> tuple[int, int]:
    start, end = ((field.get(code) or "")[:4] for code in "st")
    return int(start) if start.isdecimal() else 0, int(end) if end.isdecimal() else _NO_END


def _subfields(marc: Record, fact: Fact, term: Term, with_identifiers: bool) -> Pairs | None:
    """None if the record has it. A body that it has without dates, in a field of its own, is offered its dates."""
    dates = [(code, str(year)) for code, year in (("s", fact.start), ("t", fact.end)) if year]
    had = _fields_with(marc, fact, term)
    if dates and len(had) == 1 and [code for code, _value in had[0].subfields] in (["a"], ["a", "2"]):
        return None if had[0]["a"].startswith(f"{term.text}. ") else [*pairs_of(had[0]), *dates]
    start, end = fact.start or fact.end or 0, fact.end or _NO_END
    if any((low, high) == (start, end) or (low < end and start < high) for low, high in map(_years, had)):
        return None
    number = identifier_of(models.Record.objects.get(pk=term.record_id)) if with_identifiers and term.record_id else ""
    pairs = [(place_of(fact.relation)[1], term.text), ("2", term.source), *dates, ("0", number)]
    return [pair for pair in pairs if pair[1]]


def _words(fact: Fact) -> str:
    name = country_name(fact.thing.name) if fact.relation == "country" else fact.thing.name
    if place_of(fact.relation)[0] == "370" and fact.thing.country not in ("", name):
        return f"{name}, {fact.thing.country}"
    return f"{name} ({fact.start or ''}-{fact.end or ''})" if fact.start or fact.end else name


def _note(fact: Fact, term: Term) -> str:
    if not term.source:
        return gettext("uncontrolled")
    how = gettext("matched by %(scheme)s") % {"scheme": term.by.scheme_name} if term.by else gettext("matched by name")
    name = country_name(fact.thing.name) or fact.thing.name
    return how if gist_of(name) == gist_of(term.text) else f"“{name}”, {how}"


def term_offers(marc: Record, description: Description, today: date, with_identifiers: bool) -> Iterator[Offer]:
    language = cataloging_language(marc)
    facts = [
        _period(fact, today.year) if place_of(fact.relation)[0] == "373" else fact._replace(start=None, end=None)
        for fact in description.facts
        if fact.thing.name
    ][:_MOST_FACTS]
    found = _joined([pair for pair in zip(facts, terms_for(facts, language), strict=True) if pair[1].text])
    covered = {field.tag for field in marc.fields} | {place_of(fact.relation)[0] for fact, term in found if term.source}
    for fact, term in found:
        tag = place_of(fact.relation)[0]
        # A job's title is seldom an occupation.
        is_title = fact.relation == "occupation" and description.identifier.scheme == "orcid"
        if (is_title and not term.source) or not (pairs := _subfields(marc, fact, term, with_identifiers)):
            continue
        # A membership can tell a living person's politics or faith, and says little of a body.
        is_private = fact.relation in ("birthplace", "membership") and description.is_living
        is_minor = fact.relation == "membership" and description.kind is not Kind.PERSON
        # An uncontrolled term is wanted where there is nothing better, and in the record's own language.
        is_wanted = term.source or tag == "373" or (language == "eng" and (tag == "370" or tag not in covered))
        is_ticked = bool(is_wanted) and not (is_private or is_minor or (fact.is_doubtful and not term.source))
        note = gettext("personal: the person may be living") if is_private else _note(fact, term)
        yield Offer(data_field(tag, " ", " ", pairs), fact.relation, _words(fact), is_ticked, note)
