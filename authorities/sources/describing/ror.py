"""Bodies from the Research Organization Registry, by version 2 of its API."""

from typing import Any

import orjson
from django.utils.translation import gettext

from ...descriptions import Date, Description, Fact, Identifier, Name, Thing, identifiers, plain_text
from ...marc.headings import Kind
from ...outside import Question, Service, ask
from .results import Hit, Hits, Undescribed

_PATH = "/v2/organizations"
# The other types, such as "education" and "facility", are too coarse for a 368.
_TYPES = {"archive": "archives", "company": "business enterprise", "nonprofit": "nonprofit organization"}
_RESERVED = str.maketrans(dict.fromkeys('+-=&|><!(){}[]^"~*?:\\/', " "))


def search(service: Service, words: str, _language: str) -> Hits:
    # A catalog also needs the bodies that no longer exist.
    query = {"query": words.translate(_RESERVED), "page": "1", "all_status": "true"}
    return ask(service, Question(_PATH, _read_hits, query))


def _read_hits(body: bytes) -> Hits:
    answer = orjson.loads(body)
    hits = []
    for record in answer["items"]:
        if record["status"] != "withdrawn":
            places = [text for town in _towns(record)[:1] for text in (town.name, *town.within, town.country)]
            status = gettext("no longer active") if record["status"] == "inactive" else ""
            about = " · ".join(filter(None, [", ".join(filter(None, places)), _established(record), status]))
            hits.append(Hit(_identifier(record), _names(record)[0], about))
    return Hits(hits, answer["number_of_results"] > len(answer["items"]))


def describe(service: Service, identifier: Identifier) -> Description:
    return ask(service, Question(f"{_PATH}/{identifier.number}", _read_record, names_record=True))


def _identifier(record: dict[str, Any]) -> Identifier:
    return identifiers([("ror", record["id"])])[0]


def _names(record: dict[str, Any]) -> list[str]:
    """The one that ROR displays comes first."""
    names = sorted(record["names"], key=lambda name: "ror_display" not in name["types"])
    return [text for name in names if (text := plain_text(name["value"]))]


def _established(record: dict[str, Any]) -> str:
    return f"{year:04d}" if (year := record.get("established")) else ""


def _towns(record: dict[str, Any]) -> list[Thing]:
    return [
        Thing(
            plain_text(place.get("name")),
            identifiers([("geonames", str(location.get("geonames_id")))]),
            plain_text(place.get("country_name")),
            (plain_text(place.get("country_subdivision_name")),),
        )
        for location in record.get("locations") or ()
        for place in [location["geonames_details"]]
    ]


def _read_record(body: bytes) -> Description:
    record = orjson.loads(body)
    own, links = _identifier(record), record.get("relationships") or ()
    successors = ", ".join(
        f"{plain_text(link['label'])} ({_identifier(link).number})" for link in links if link["type"] == "successor"
    )
    succeeded = [gettext("ROR names as its successor: %(names)s.") % {"names": successors}] if successors else []
    if record["status"] == "withdrawn":
        raise Undescribed(" ".join([gettext("ROR has withdrawn this record, as one made in error."), *succeeded]))
    inactive = [gettext("ROR says that this body is no longer active.")] if record["status"] == "inactive" else []
    # Where there are several, the others are those of its parts.
    same_as = identifiers(
        (each["type"], each["preferred"] or each["all"][0])
        for each in record.get("external_ids") or ()
        if each["preferred"] or len(each["all"]) == 1
    )
    towns = _towns(record)
    # ROR adds the country to the name of a company.
    added = f" ({towns[0].country})" if towns else ""
    name, *variants = (Name(text.removesuffix(added)) for text in _names(record))
    facts = [
        *(Fact("type", Thing(_TYPES[each])) for each in record.get("types") or () if each in _TYPES),
        *(Fact("country", Thing(town.country)) for town in towns if town.country),
        *(Fact("seat", town) for town in towns if town.name),
    ]
    dates = (Date("established", year),) if (year := _established(record)) else ()
    warnings = (*inactive, *succeeded)
    return Description(own, own.uri, Kind.BODY, name, tuple(variants), same_as, dates, tuple(facts), warnings=warnings)
