"""Read Wikidata's JSON: an item's names, and the statements that are not deprecated."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

import orjson

from ...descriptions import identifiers, plain_text

_START, _END, _CIRCUMSTANCES, _EARLIEST, _LATEST = "P580", "P582", "P1480", "P1319", "P1326"
_CIRCA, _GREGORIAN = "Q5727902", "Q1985727"
_YEAR, _DAY = 9, 11  # precisions
_TIME = re.compile(r"([+-][0-9]+)-([0-9]{2})-([0-9]{2})T")
_YEAR_OF_EDTF = re.compile(r"-?[0-9]{4}")


class _Statement(NamedTuple):
    value: str  # an item's id, a text or an EDTF date; empty if it is unknown or too vague
    is_preferred: bool
    start: int | None
    end: int | None


class Item(NamedTuple):
    id: str
    labels: dict[str, str]  # by language
    aliases: dict[str, list[str]]
    about: str  # its description in English
    statements: dict[str, list[_Statement]]  # by property

    def label(self, languages: Sequence[str]) -> str:
        return next((self.labels[code] for code in languages if self.labels.get(code)), "")

    def has(self, *properties: str) -> bool:
        return any(map(self.statements.get, properties))

    def values(self, *properties: str) -> list[str]:
        return [each.value for name in properties for each in self.statements.get(name, ()) if each.value]

    def best(self, name: str) -> list[str]:
        """The preferred values, or else all."""
        statements = self.statements.get(name, ())
        preferred = [each for each in statements if each.is_preferred]
        return list(dict.fromkeys(each.value for each in preferred or statements if each.value))

    def date(self, name: str) -> str:
        """The fullest of dates that agree, or the year that they share. Empty if their years differ."""
        dates = [each for each in self.best(name) if _YEAR_OF_EDTF.match(each)]
        fullest = max(dates, key=len, default="")
        if all(map(fullest.startswith, dates)):
            return fullest
        years = {_YEAR_OF_EDTF.findall(each)[0] for each in dates}
        return years.pop() if len(years) == 1 else ""


def read_items(body: bytes) -> dict[str, Item]:
    """By the id that was asked for, which for a merged item is not its own. Deleted items are left out."""
    answer = orjson.loads(body)
    if "error" in answer and answer["error"]["code"] == "no-such-entity":
        return {}
    return {
        entity.get("redirects", {}).get("from", key): _item(entity)
        for key, entity in answer["entities"].items()
        if "missing" not in entity
    }


def _item(entity: dict[str, Any]) -> Item:
    # PHP writes an empty map as a list.
    labels, aliases, descriptions, claims = (
        entity.get(key) or {} for key in ("labels", "aliases", "descriptions", "claims")
    )
    return Item(
        identifiers([("wikidata", entity["id"])])[0].number,
        {code: plain_text(label["value"]) for code, label in labels.items()},
        {code: [plain_text(alias["value"]) for alias in listed] for code, listed in aliases.items()},
        plain_text(descriptions.get("en", {}).get("value")),
        {name: [_statement(each) for each in listed if _holds(each)] for name, listed in claims.items()},
    )


def _holds(statement: dict[str, Any]) -> bool:
    """An unknown value still says that there is one, as with a death whose date is not known."""
    return statement["rank"] != "deprecated" and statement["mainsnak"]["snaktype"] != "novalue"


def _statement(statement: dict[str, Any]) -> _Statement:
    qualifiers = {name: _value(snaks[0]) for name, snaks in (statement.get("qualifiers") or {}).items()}
    value = _value(statement["mainsnak"])
    if value and statement["mainsnak"]["datavalue"]["type"] == "time":
        if qualifiers.get(_CIRCUMSTANCES) == _CIRCA or _EARLIEST in qualifiers or _LATEST in qualifiers:
            value += "~"
        elif _CIRCUMSTANCES in qualifiers:
            value += "?"
    start, end = (int(year) if (year := qualifiers.get(name, "")[:4]).isdigit() else None for name in (_START, _END))
    return _Statement(value, statement["rank"] == "preferred", start, end)


def _value(snak: dict[str, Any]) -> str:
    held = snak.get("datavalue", {})
    match held.get("type"), held.get("value"):
        case "wikibase-entityid", {"entity-type": "item", "numeric-id": int(number)}:
            return f"Q{number}"
        case "time", time:
            return _edtf(time)
        case ("monolingualtext", {"text": text}) | ("string", text):
            return plain_text(text)
    return ""


def _edtf(time: dict[str, Any]) -> str:
    """Never finer than its precision. EDTF is Gregorian, so a Julian date gives only its year."""
    parts = _TIME.match(time["time"])
    year, month, day = map(int, parts.groups()) if parts else (0, 0, 0)
    if time["precision"] < _YEAR or not 0 < abs(year) < 10_000:
        return ""
    if year < 0:
        # EDTF has a year 0, and Wikidata's JSON has none.
        return f"{year + 1:05d}" if year < -1 else "0000"
    if time["precision"] == _YEAR or not time["calendarmodel"].endswith(_GREGORIAN):
        return f"{year:04d}"
    try:
        return date(year, month, day).isoformat() if time["precision"] >= _DAY else date(year, month, 1).isoformat()[:7]
    except ValueError:
        return f"{year:04d}"
