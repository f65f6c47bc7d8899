"""Find the file's own form of each body, place and term that a description names. In doubt there is no match."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field, Record

from ... import citations, definitions
from ...citations import Match
from ...descriptions import Fact, Identifier, Thing, identifiers_of
from ...identified import Holder, holders
from ...indexing.keys import normalize_lccn, text_key
from ...lookup.sources import source_of
from ...marc.fields import control_value, subfield_value
from ...marc.headings import Kind, heading_field, record_heading, record_kind, thesaurus
from ...models import Heading
from ..attributes import built_in
from ..file import LibraryFile, suits_language
from ..sources.claims import Asked
from .accepting import place_of
from .readings import BRITISH_COUNTRIES, country_heading, country_name, term_readings, town_heading

# Shorter variants, such as initialisms and "Trinity College", are those of many bodies that the file may lack.
_WORDS_OF_TELLING_VARIANT = 3


class Term(NamedTuple):
    text: str
    source: str = ""  # for $2
    by: Identifier | None = None  # what it was matched by, if not by its name
    record_id: int | None = None


def _kinds(fact: Fact) -> Sequence[str]:
    subfield = definitions.current().subfield(*place_of(fact.relation))
    return subfield.looks_up if subfield else ()


def _source(marc: Record) -> str:
    return source_of(thesaurus(marc), normalize_lccn(subfield_value(marc, "010", "a")))


def _is_established(marc: Record) -> bool:
    return control_value(marc, "008")[9:10] not in ("b", "c", "g")


def _identified(
    thing: Thing, kinds: Sequence[str], held: dict[Identifier, list[Holder]], language: str
) -> list[tuple[Identifier, Holder]]:
    """The records of the best kind and vocabulary that have an identifier of the thing.

    A body that has changed its name may have several, and then only the name can decide.
    """
    found = {
        holder.record_id: (identifier, holder)
        for identifier in reversed(thing.identifiers)
        for holder in held[identifier]
        if record_kind(holder.marc) in kinds and _is_established(holder.marc)
        if suits_language(_source(holder.marc), language)
    }

    def rank(pair: tuple[Identifier, Holder]) -> tuple[int, bool, str]:
        marc = pair[1].marc
        return kinds.index(record_kind(marc)), _source(marc) not in ("naf", "lcsh", "lcgft"), _source(marc)

    best = [pair for pair in found.values() if rank(pair) == min(map(rank, found.values()))]
    return [pair for pair in best if text_key(record_heading(pair[1].marc)) == text_key(thing.name)] or best


def creator_heading(creator: Thing) -> Field | None:
    """Persons are never matched by name."""
    found = _identified(creator, (Kind.PERSON, Kind.BODY), holders(creator.identifiers), "eng")
    return heading_field(found[0][1].marc) if len(found) == 1 else None


def _readings(fact: Fact, language: str) -> tuple[tuple[str, ...], str]:
    """The texts to look for, and the term to offer uncontrolled."""
    (tag, code), name = place_of(fact.relation), fact.thing.name
    if tag == "373":
        return (name,), name
    if (tag, code) == ("370", "c"):
        country = (language == "eng" and country_heading(name)) or country_name(name)
        # Where LC qualifies the state, its bare name is another place's.
        return (() if country_heading(country).startswith(f"{country} (") else (country,)), country
    if tag == "370":
        town = town_heading(fact.thing) if language == "eng" else ""
        return (town,), town or name
    return term_readings(tag, name), name[:1].upper() + name[1:]


def _is_contradicted(thing: Thing, marc: Record) -> bool:
    """Whether the record has another number in one of the thing's schemes, or is that of a body in another country."""
    own = identifiers_of(marc)
    shared = {each.scheme for each in own} & {each.scheme for each in thing.identifiers}
    if shared - {each.scheme for each in own if each in thing.identifiers}:
        return True
    stated = {country_heading(name) for field in marc.get_fields("370") for name in field.get_subfields("c")}
    if stated & BRITISH_COUNTRIES:
        stated.add("Great Britain")
    country = country_heading(thing.country)
    return bool(country and stated - {""}) and country not in stated and record_kind(marc) is not Kind.PLACE


def _has_namesakes(name: str) -> bool:
    """Whether the file tells bodies of this name apart by qualifiers."""
    key = text_key(name)
    beginning = Heading.objects.filter(key__gt=f"{key} ", key__lt=f"{key}!", role__in=citations.ESTABLISHING)
    return beginning.filter(text__istartswith=f"{name} (").exclude(text__contains="). ").exists()


def _named(fact: Fact, matches: Sequence[Match]) -> Term | None:
    """The one body or place whose heading reads so, or else the one that has such a variant."""
    is_body = place_of(fact.relation)[0] == "373"
    headings = [match for match in matches if match.role == Heading.Role.AUTHORIZED]
    if not headings and is_body and len(fact.thing.name.split()) < _WORDS_OF_TELLING_VARIANT:
        return None
    match, *rivals = headings or matches
    if any(rival.record_id != match.record_id for rival in rivals) or (is_body and _has_namesakes(fact.thing.name)):
        return None
    # A heading with a qualifier that the name lacks is that of one among several.
    if is_body and not headings and match.authorized.endswith(")"):
        return None
    marc = citations.contents([match.record_id])[match.record_id]
    if not _is_established(marc) or _is_contradicted(fact.thing, marc):
        return None
    return Term(match.authorized, source_of(match.thesaurus, match.lccn), None, match.record_id)


def terms_for(facts: Sequence[Fact], language: str) -> list[Term]:
    """By identifier; else by name among the headings, the terms in use and the built-in ones; else uncontrolled."""
    held = holders(identifier for fact in facts for identifier in fact.thing.identifiers)
    readings = [_readings(fact, language) for fact in facts]
    asked = [
        [Asked(*place_of(fact.relation), text) for text in texts if text]
        for fact, (texts, _plain) in zip(facts, readings, strict=True)
    ]
    every = {each for own in asked for each in own}
    matches = citations.resolve({each.text for each in every})
    known = LibraryFile().terms(every, language) if every else {}

    def term(fact: Fact, own: list[Asked]) -> Term | None:
        if identified := _identified(fact.thing, _kinds(fact), held, language):
            (identifier, (pk, marc)), *rivals = identified
            return None if rivals else Term(record_heading(marc), _source(marc), identifier, pk)
        is_name = place_of(fact.relation)[0] in ("370", "373")
        if is_name and (named := [match for each in own for match in matches[each.text] if match.kind in _kinds(fact)]):
            return _named(fact, named)
        for each in own:
            for found in (known.get(each), built_in(each, language)):
                # Other records may have this name with a qualifier, and mean a namesake.
                if found and found.source and (not is_name or text_key(found.term) == text_key(each.text)):
                    return Term(*found)
        return None

    return [term(fact, own) or Term(plain) for fact, own, (_texts, plain) in zip(facts, asked, readings, strict=True)]
