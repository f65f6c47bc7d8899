"""Researchers from ORCID, by version 3.0 of its public API. The biography and addresses for mail are never read."""

import re
from dataclasses import replace
from functools import partial
from typing import Any

import orjson
from django.utils.translation import gettext

from ...descriptions import Description, Fact, Identifier, Name, Thing, identifiers, plain_text
from ...marc.headings import Kind
from ...outside import Question, Service, Unavailable, ask, ask_all
from .results import MOST_HITS, Hit, Hits, Undescribed

_CONFLICT = 409  # locked, deactivated or never claimed
_DEACTIVATED = "Family Name Deactivated"
_SEARCHED = ("given-and-family-names", "credit-name", "other-names", "affiliation-org-name")


def search(service: Service, words: str, _language: str) -> Hits:
    """Each word must be in a name, or in that of an institution. Quoted, none is taken for Solr's syntax."""
    quoted = [f'"{word}"' for word in re.sub(r'["\\,]', " ", words).split()]
    query = " AND ".join("(" + " OR ".join(f"{field}:{word}" for field in _SEARCHED) + ")" for word in quoted[:8])
    if not query:
        return Hits([], has_more=False)
    return ask(service, Question("/v3.0/expanded-search/", _read_hits, {"q": query, "rows": MOST_HITS, "start": 0}))


def _read_hits(body: bytes) -> Hits:
    answer = orjson.loads(body)
    results = answer.get("expanded-result") or ()
    hits = [
        Hit(
            identifiers([("orcid", result["orcid-id"])])[0],
            f"{plain_text(result.get('given-names'))} {plain_text(result.get('family-names'))}".strip(),
            "; ".join(map(plain_text, (result.get("institution-name") or ())[:3])),
        )
        for result in results
        if result.get("family-names") != _DEACTIVATED
    ]
    return Hits(hits, answer["num-found"] > len(results))


def describe(service: Service, identifier: Identifier) -> Description:
    try:
        person = ask(service, Question(f"/v3.0/{identifier.written}/person", _read_person, names_record=True))
    except Unavailable as failure:
        if failure.status == _CONFLICT:
            raise _closed() from failure
        raise
    questions = [
        Question(f"/v3.0/{person.identifier.written}/{relation}s", partial(_read_affiliations, relation))
        for relation in ("employment", "education")
    ]
    facts = list(person.facts)
    for answer in ask_all(service, questions):
        # Half of a career would pass for the whole.
        if isinstance(answer, Exception):
            raise answer
        facts += answer
    return replace(person, facts=tuple(facts))


def _closed() -> Undescribed:
    return Undescribed(gettext("ORCID has this iD, but its record is locked or deactivated, and shows nothing."))


def _value(holder: dict[str, Any] | None, key: str) -> str:
    """Whatever is private or absent is null, at any depth."""
    return plain_text(((holder or {}).get(key) or {}).get("value"))


def _listed(person: dict[str, Any], plural: str, singular: str) -> list[dict[str, Any]]:
    return (person.get(plural) or {}).get(singular) or []


def _read_person(body: bytes) -> Description:
    person = orjson.loads(body)
    # An iD that was merged into another is redirected, and the answer is that of the other.
    own = identifiers([("orcid", person["path"].split("/")[1])])[0]
    given, family, credited = (_value(person.get("name"), key) for key in ("given-names", "family-name", "credit-name"))
    if family == _DEACTIVATED:
        raise _closed()
    others = [plain_text(each["content"]) for each in _listed(person, "other-names", "other-name")]
    same_as = identifiers(
        ("isni", each["external-id-value"])
        for each in _listed(person, "external-identifiers", "external-identifier")
        if each["external-id-type"] == "ISNI"
    )
    facts = [Fact("country", Thing(_value(each, "country"))) for each in _listed(person, "addresses", "address")]
    facts += [
        Fact("field", Thing(keyword), is_doubtful=True)
        for each in _listed(person, "keywords", "keyword")
        for keyword in map(plain_text, re.split("[,;]", each["content"]))
    ]
    name = Name(f"{given} {family}".strip() or credited, family)
    variants = tuple(Name(text, family) for text in (credited, *others) if text)
    warnings = () if name.text else (gettext("This person keeps their name private in ORCID."),)
    return Description(
        own, own.uri, Kind.PERSON, name, variants, same_as, facts=tuple(facts), is_living=True, warnings=warnings
    )


def _read_affiliations(relation: str, body: bytes) -> list[Fact]:
    facts = []
    for group in orjson.loads(body)["affiliation-group"]:
        # The others are the same affiliation, as other parties have stated it.
        summary = group["summaries"][0][f"{relation}-summary"]
        organization = summary["organization"]
        known = organization.get("disambiguated-organization") or {}
        source = plain_text(known.get("disambiguation-source")).lower()
        thing = Thing(
            plain_text(organization["name"]),
            identifiers([(source, known.get("disambiguated-organization-identifier"))]),
            plain_text((organization.get("address") or {}).get("country")),
        )
        start, end = (int(_value(summary.get(key), "year") or 0) or None for key in ("start-date", "end-date"))
        facts.append(Fact(relation, thing, start, end))
        if relation == "employment":
            facts.append(Fact("occupation", Thing(plain_text(summary.get("role-title"))), is_doubtful=True))
    return facts
