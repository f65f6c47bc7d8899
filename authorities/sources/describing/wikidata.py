"""Persons, bodies and works from Wikidata. Only the properties named here are read, and gender is not among them."""

import re
from collections.abc import Iterator, Sequence

import orjson
from django.utils import timezone
from django.utils.translation import gettext

from ...descriptions import Date, Description, Fact, Identifier, Name, Thing, identifiers, plain_text
from ...marc.headings import Kind
from ...marc.scripts import is_latin
from ...outside import Absent, Question, Service, ask
from .results import MOST_HITS, Hit, Hits, Undescribed
from .wikidata_items import Item, read_items

_PATH = "/w/api.php"
# By 040 $b.
_LANGUAGES = {"eng": "en", "spa": "es", "fre": "fr", "ger": "de", "ita": "it", "por": "pt", "dut": "nl", "cat": "ca"}
_LANGUAGES |= {"dan": "da", "fin": "fi", "nor": "nb", "swe": "sv", "pol": "pl", "cze": "cs", "baq": "eu", "glg": "gl"}
_OTHER_SCRIPTS = ("ru", "uk", "el", "ar", "fa", "he", "zh", "ja", "ko", "hi")

_INSTANCE_OF, _SUBCLASS_OF, _POPULATION, _COUNTRY, _FAMILY_NAME = "P31", "P279", "P1082", "P17", "P734"
_TITLE, _NATIVE_NAME, _BIRTH_NAME, _OFFICIAL_NAME, _SHORT_NAME = "P1476", "P1559", "P1477", "P1448", "P1813"
_AUTHOR, _COMPOSER, _CREATOR, _EDITION_OF = "P50", "P86", "P170", "P629"
_ROR, _DIRECTOR, _DEATH = "P6782", "P57", "P570"
_HUMAN, _DISAMBIGUATION = "Q5", "Q4167410"
# Book, literary work, written work, creative work, edition, musical work: none is the form of a work.
_VAGUE_FORMS = ("Q571", "Q7725634", "Q47461344", "Q17537576", "Q3331189", "Q105543609")
_SCHEMES = {"P244": "lccn", "P496": "orcid", _ROR: "ror", "P213": "isni", "P214": "viaf", "P227": "gnd"}
_SCHEMES |= {"P2163": "fast", "P1566": "geonames", "P4953": "lccn", "P4946": "lccn"}  # the last two: LCGFT, LCDGT
_DATES = {
    Kind.PERSON: {"P569": "born", _DEATH: "died"},
    Kind.BODY: {"P571": "established", "P576": "terminated"},
    Kind.WORK: {"P577": "published"},
}
# In the order in which the items are worth fetching whole.
_RELATIONS = {
    Kind.PERSON: {"P108": "employment", "P69": "education", "P19": "birthplace", "P20": "deathplace"}
    | {"P106": "occupation", "P101": "field", "P463": "membership", "P27": "country"},
    Kind.BODY: {"P159": "seat", _INSTANCE_OF: "type", "P101": "field", "P463": "membership", _COUNTRY: "country"},
    Kind.WORK: {"P7937": "form", _INSTANCE_OF: "form", "P136": "genre"},
}
_SINGLE = ("birthplace", "deathplace")
_TERMS = ("occupation", "field", "type", "form", "genre")
_SIGNS = {
    # Headquarters, legal form, ROR, GRID, parent organization, chairperson, chief executive, founder
    Kind.BODY: ("P159", "P1454", _ROR, "P2427", "P749", "P488", "P169", "P112"),
    # Also the form of work, and the date of publication
    Kind.WORK: (_AUTHOR, _COMPOSER, _CREATOR, _TITLE, "P7937", "P577", _DIRECTOR),
}
_SIGNS_OF_PLACE = ("P6", "P36", "P47", "P150")  # head of government, capital, borders, divisions
_MOST_WHOLE, _MOST_LABELS, _MOST_OF_RELATION = 24, 50, 12
_LONGEST_LIFE = 120


def _languages(cataloging_language: str) -> list[str]:
    """A name that is the same in all languages may stand only under `mul`."""
    return list(dict.fromkeys([_LANGUAGES.get(cataloging_language, "en"), "mul", "en"]))


def search(service: Service, words: str, language: str) -> Hits:
    code = _languages(language)[0]
    # Labels are in direct order.
    words = " ".join(reversed(words.split(", "))) if re.fullmatch(r"[^,]+, [^,]+", words) else words
    query = {"action": "wbsearchentities", "format": "json", "language": code, "uselang": code, "search": words}
    return ask(service, Question(_PATH, _read_hits, {**query, "limit": MOST_HITS}))


def _read_hits(body: bytes) -> Hits:
    answer = orjson.loads(body)
    hits = [
        Hit(identifiers([("wikidata", hit["id"])])[0], plain_text(hit.get("label")), plain_text(hit.get("description")))
        for hit in answer["search"]
    ]
    return Hits(hits, "search-continue" in answer)


def _items(service: Service, ids: Sequence[str], props: str, languages: Sequence[str] = ()) -> dict[str, Item]:
    query = {"action": "wbgetentities", "format": "json", "ids": "|".join(ids), "props": props}
    query |= {"languages": "|".join(languages)} if languages else {}
    return ask(service, Question(_PATH, read_items, query)) if ids else {}


def describe(service: Service, identifier: Identifier, language: str, expected: Kind) -> Description:
    """It takes three requests: the item, the items that it names with their identifiers, and the names of the rest."""
    item = _items(service, [identifier.number], "labels|aliases|claims").get(identifier.number)
    if item is None:
        raise Absent
    kind, languages = _kind(item, expected), _languages(language)
    stated = list(_stated(item, kind))
    creators = (item.values(_AUTHOR) or item.values(_COMPOSER, _CREATOR))[:1] if kind is Kind.WORK else []
    if item.has(_DIRECTOR):  # a film is entered under its title, whoever wrote its music
        creators = []
    named = list(dict.fromkeys([*creators, *(fact.thing.name for fact in stated)]))
    # The item of a country is megabytes long, and its name is enough.
    countries = {fact.thing.name for fact in stated if fact.relation == "country"}
    whole = [each for each in named if each not in countries][:_MOST_WHOLE]
    others = _items(service, whole, "labels|descriptions|claims", languages)
    around = [country for other in others.values() for country in other.best(_COUNTRY)]
    rest = [each for each in dict.fromkeys([*item.values(_FAMILY_NAME), *named, *around]) if each not in others]
    others |= _items(service, rest[:_MOST_LABELS], "labels", languages)

    facts = [
        fact._replace(
            thing=_thing(other, others, languages),
            is_doubtful=fact.relation in _TERMS and not other.label(languages[:1]),
        )
        for fact in stated
        if (other := others.get(fact.thing.name))
    ]
    dates = {relation: _date(item, name, kind) for name, relation in _DATES.get(kind, {}).items()}
    is_living = kind is Kind.PERSON and _may_live(item, dates["born"])
    name, *variants = _names(item, kind, languages, is_living)
    family_names = [others[each].label(languages) for each in item.values(_FAMILY_NAME) if each in others]
    surname = " ".join(filter(None, family_names))
    own, *same_as = _identifiers(item)
    return Description(
        own,
        f"https://www.wikidata.org/wiki/{own.number}",
        kind,
        Name(name, surname),
        tuple(Name(text, surname) for text in variants if text),
        tuple(same_as),
        tuple(Date(relation, edtf) for relation, edtf in dates.items() if edtf),
        tuple(facts),
        next((_thing(others[each], others, languages) for each in creators if each in others), None),
        is_living,
        (gettext("This item is an edition or a translation, and not the work."),) if item.values(_EDITION_OF) else (),
    )


def _kind(item: Item, expected: Kind) -> Kind:
    classes = item.values(_INSTANCE_OF)
    if _HUMAN in classes:
        return Kind.PERSON
    if _DISAMBIGUATION in classes:
        raise Undescribed(gettext("This item is only a list of things with one name."))
    if expected not in (Kind.PERSON, Kind.OTHER, *_SIGNS):
        return expected
    # A campus may have a population too.
    is_place = item.has(*_SIGNS_OF_PLACE) or (item.has(_POPULATION) and not item.has(_ROR))
    if not is_place and not item.has(_SUBCLASS_OF):
        signed = [kind for kind, signs in _SIGNS.items() if item.has(*signs)]
        if expected in _SIGNS and (expected in signed or not signed):
            return expected
        if signed:
            return signed[0]
    raise Undescribed(
        gettext("This item is not plainly a person, a body or a work. To draft from it, start a record of its kind.")
    )


def _stated(item: Item, kind: Kind) -> Iterator[Fact]:
    """Each thing has only its item's id as yet, in the place of its name."""
    for name, relation in _RELATIONS.get(kind, {}).items():
        # A preferred employer is only the present one, but of two birthplaces one is wrong.
        best = item.best(name) if relation in (*_SINGLE, "seat") else item.values(name)
        if relation in _SINGLE and len(best) > 1:
            continue
        statements = [each for each in item.statements.get(name, ()) if each.value in best]
        for each in sorted(statements, key=lambda each: not each.is_preferred)[:_MOST_OF_RELATION]:
            if re.fullmatch("Q[0-9]+", each.value) and each.value not in _VAGUE_FORMS:
                yield Fact(relation, Thing(each.value), each.start, each.end)


def _identifiers(item: Item) -> tuple[Identifier, ...]:
    stated = ((scheme, value) for name, scheme in _SCHEMES.items() for value in item.best(name))
    return identifiers([("wikidata", item.id), *stated])


def _thing(item: Item, others: dict[str, Item], languages: Sequence[str]) -> Thing:
    countries = [others[each].label(["en", "mul"]) for each in item.best(_COUNTRY) if each in others]
    # Such as "city in Kent, England".
    within = tuple(re.split(", | in ", item.about)[1:])
    return Thing(item.label(languages), _identifiers(item), countries[0] if len(countries) == 1 else "", within)


def _date(item: Item, name: str, kind: Kind) -> str:
    if kind is Kind.WORK:  # which may have been published in several places
        return min((edtf[:4] for edtf in item.best(name) if edtf[:4].isdigit()), default="")
    return item.date(name)


def _may_live(item: Item, born: str) -> bool:
    is_too_old = born.startswith("-") or (bool(born) and int(born[:4]) < timezone.localdate().year - _LONGEST_LIFE)
    return not item.has(_DEATH) and not is_too_old


def _names(item: Item, kind: Kind, languages: Sequence[str], is_living: bool) -> list[str]:
    """The name for the heading, which may be empty, and then the others."""
    label = item.label(languages) or next(filter(is_latin, item.labels.values()), "") or item.label(list(item.labels))
    aliases = [alias for code in (languages[0], "mul") for alias in item.aliases.get(code, ())]
    if kind is Kind.WORK:  # whose labels in other languages are the titles of translations
        return [*item.best(_TITLE)[:1], label, *aliases]
    # A living person's former name is not ours to reveal.
    stated = item.values(_NATIVE_NAME, _SHORT_NAME, *([] if is_living else [_BIRTH_NAME]))
    # A body's former name has a record of its own.
    stated += [each.value for each in item.statements.get(_OFFICIAL_NAME, ()) if not each.end]
    return [label, *aliases, *stated, *(item.labels.get(code, "") for code in _OTHER_SCRIPTS)]
