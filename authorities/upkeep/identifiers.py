"""Recognize a record in the $0 of a field that cites it, and point that $0 at another record."""

import re
from collections.abc import Mapping

import pymarc

from ..marc.fields import control_value, subfield_value

WITH_AGENCY = re.compile(r"\(([^)]*)\)(.+)")
LCCN_AGENCY = "DLC"

# What a $0 may hold, without blanks, and what takes its place. An empty successor removes the $0.
Successors = Mapping[str, str]


def squeezed(value: str) -> str:
    return "".join(value.split())


def _last_segment(address: str) -> str:
    return address.rstrip("/").rpartition("/")[2].removesuffix(".html")


def numbers(marc: pymarc.Record) -> dict[str, str]:
    """The numbers by which the record can be cited, by the agency that gave them."""
    found = {}
    for field in marc.get_fields("024", "035"):
        value = (field.get("a") or "").strip()
        if field.tag == "024":
            found[field.get("2") or field.tag] = _last_segment(value)
        elif match := WITH_AGENCY.fullmatch(value):
            found[match[1]] = match[2].strip()
    found[control_value(marc, "003").strip()] = control_value(marc, "001").strip()
    if lccn := subfield_value(marc, "010", "a").strip():
        found[LCCN_AGENCY] = lccn
    return {agency: number for agency, number in found.items() if number}


def successors(old: pymarc.Record, new: pymarc.Record) -> dict[str, str]:
    """How the numbers of `old` become those of `new`, both bare and after their agency."""
    current = numbers(new)
    table = {}
    for agency, number in numbers(old).items():
        successor = current.get(agency, "")
        if squeezed(successor) != squeezed(number):
            table[squeezed(f"({agency}){number}")] = f"({agency}){successor}" if successor else ""
            table[squeezed(number)] = table.get(squeezed(number)) or squeezed(successor)
    return table


def follow_identifier(value: str, table: Successors) -> str:
    """The $0 that succeeds `value`, in the same style. Empty if the cited number has no successor."""
    if "://" not in value:
        return table.get(squeezed(value), value)
    number = _last_segment(value.strip())
    if number not in table:
        return value
    before, _number, after = value.rpartition(number)
    return before + table[number] + after if table[number] else ""
