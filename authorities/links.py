"""The records that a record leads to, and those that lead to it."""

from collections.abc import Mapping
from typing import NamedTuple

import pymarc
from django.db.models import Func, Q, TextField, Value
from django.db.models.functions import Lower

from . import citations, definitions
from .citations import Match
from .definitions import SubfieldDefinition, source_code
from .models import Record, Term

MOST_CITING = 50
GROUP_TAG = "373"
# `source_code`, for the database.
SOURCE_CODE = Lower(Func("source", Value("/"), 1, function="split_part", output_field=TextField()))

Place = tuple[int, int | None]  # a field's index, and a term's index in it; None for a 5XX, which is cited whole


class Incoming(NamedTuple):
    associated: list[Term]  # the 373s that name the record, by date
    more_associated: bool
    citing: list[tuple[str, Record]]  # other terms and 5XX, each with its tag
    more_citing: bool


def _may_mean(subfield: SubfieldDefinition | None, source: str, kind: str, thesaurus: str) -> bool:
    if subfield is None:
        return False
    if source:
        return source_code(source) in definitions.current().sources_citing(thesaurus)
    # With no vocabulary named, only the kind keeps the title "Pope" from leading to a person named Pope.
    return kind in subfield.looks_up


def _only(matches: list[Match]) -> int | None:
    """The record meant. An authorized heading beats variants; a variant that two records share leads to neither."""
    best = {match.record_id for match in matches if match.role == matches[0].role}
    return best.pop() if len(best) == 1 else None


def cited_texts(marc: pymarc.Record) -> dict[Place, str]:
    """The terms and 5XX of a record."""
    known = definitions.current()
    cited: dict[Place, str] = {}
    for index, field in enumerate(marc.fields):
        definition = known.fields.get(field.tag)
        if field.tag.startswith("5") and definition:
            cited[index, None] = citations.cited_text(field)
        elif definition and definition.term_widget:
            terms = enumerate(field.subfields)
            cited |= {(index, number): value for number, (code, value) in terms if code in definition.term_codes}
    return cited


def meant(marc: pymarc.Record, place: Place, matches: list[Match], thesaurus: str) -> list[Match]:
    """Of the headings that read like a term or 5XX, those that it can mean in a record of this thesaurus."""
    index, number = place
    if number is None:
        return [match for match in matches if match.thesaurus == thesaurus] or matches
    field = marc.fields[index]
    subfield = definitions.current().subfield(field.tag, field.subfields[number].code)
    source = (field.get("2") or "").strip()
    return [match for match in matches if _may_mean(subfield, source, match.kind, match.thesaurus)]


def outgoing(record: Record, marc: pymarc.Record) -> dict[Place, int]:
    """The id of the record that each term and 5XX of `marc` leads to, where the file has it."""
    return targets(record.pk, record.thesaurus, marc, citations.resolve(cited_texts(marc).values()))


def targets(record_id: int, thesaurus: str, marc: pymarc.Record, found: Mapping[str, list[Match]]) -> dict[Place, int]:
    """Like `outgoing`, for one of many records whose cited texts were resolved together."""
    led_to = {}
    for place, text in cited_texts(marc).items():
        others = [match for match in found[text] if match.record_id != record_id]
        if target := _only(meant(marc, place, others, thesaurus)):
            led_to[place] = target
    return led_to


def incoming(record: Record) -> Incoming:
    if record.deleted or not record.heading:
        return Incoming([], False, [], False)
    terms, links = citations.citing(record)
    terms = terms.alias(source_code=SOURCE_CODE)
    looking_here = Q(source_code__in=definitions.current().sources_citing(record.thesaurus))
    for field in definitions.current().fields.values():
        for code in field.term_codes:
            if record.kind in field.subfields[code].looks_up:
                looking_here |= Q(source="", tag=field.tag, code=code)
    # Cut before sorting: a country is cited by a good part of the file.
    terms = terms.filter(looking_here).exclude(record=record).select_related("record").defer("record__words")
    links = links.exclude(record=record).select_related("record").defer("record__words")
    associated = list(terms.filter(tag=GROUP_TAG)[: MOST_CITING + 1])
    citing = [("5XX", link.record) for link in links[: MOST_CITING + 1]]
    citing += [(term.tag, term.record) for term in terms.exclude(tag=GROUP_TAG)[: MOST_CITING + 1]]
    return Incoming(
        sorted(associated[:MOST_CITING], key=_by_date),
        len(associated) > MOST_CITING,
        sorted(set(citing[:MOST_CITING]), key=lambda pair: (pair[1].heading, pair[0])),
        len(citing) > MOST_CITING,
    )


def _by_date(term: Term) -> tuple[bool, int, str]:
    year = term.end if term.start is None else term.start
    return year is None, year or 0, term.record.heading
