"""Put the offers that were ticked into a record, with a 670 that supports them and says nothing else."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from pymarc import Field, Record

from ...marc.fields import data_field, insert_in_order, new_record
from ..citation_patterns import wording, written_day
from ..coded_dates import put_dates
from ..edits import pairs_of, with_subfields
from ..tables import table
from ..variants.offering import in_step


class Offer(NamedTuple):
    field: Field
    relation: str = ""
    words: str = ""  # as the source has it, for the 670
    is_ticked: bool = True
    note: str = ""  # for the cataloger


def place_of(relation: str) -> tuple[str, str]:
    """The tag and the subfield code."""
    place = table("described")["relations"][relation][0]
    return place[:3], place[3]


def citation(service: str, address: str, name: str, taken: Sequence[Offer], today: date, language: str) -> Field:
    languages, words = table("described")["languages"], wording(language)
    column = 1 + (languages.index(language) if language in languages else 0)
    said: dict[str, list[str]] = defaultdict(list)
    for offer in taken:
        if offer.words and offer.words not in (name, *said[offer.relation]):
            # A full date comes after its year, and stands for both.
            said[offer.relation][0 if offer.field.tag == "046" else len(taken) :] = [offer.words]
    phrases = [name] if name else []
    for relation, row in table("described")["relations"].items():
        if said[relation]:
            colon = "" if row[0].startswith(("046", "1")) and column == 1 else words["colon"]
            phrases.append(f"{row[column]}{colon} {', '.join(said[relation])}")
    source = f"{service}, {words['viewed'].format(date=written_day(today, words))}"
    found = [("b", f"({'; '.join(phrases)})")] if phrases else []
    return data_field("670", " ", " ", [("a", source), *found, ("u", address)])


def _is_plain_term(field: Field) -> bool:
    """Whether it can share a field with other terms. A body has its own, since it may get dates."""
    return field.tag[0] == "3" and field.tag != "373" and "0" not in field


def _edits(marc: Record, field: Field, before: Record) -> tuple[dict[int, Field], list[Field]]:
    if field.tag == "046":
        return put_dates(marc, {field.subfields[0].code: field.subfields[0].value})
    if field.tag[0] == "4":
        return in_step(marc, field)
    undated = [pair for pair in pairs_of(field) if pair[0] not in "st"]
    for at, other in enumerate(marc.fields):
        if other.tag == field.tag == "373" and pairs_of(other) == undated:
            return {at: field}, []
        is_new = other.tag == field.tag and all(other is not each for each in before.fields)
        if is_new and _is_plain_term(field) and _is_plain_term(other) and other.get("2") == field.get("2"):
            terms = sorted(
                [pair for pair in (*other.subfields, *field.subfields) if pair[0] != "2"], key=lambda p: p[0]
            )
            return {at: with_subfields(field, [*terms, *(pair for pair in undated if pair[0] == "2")])}, []
    return {}, [field]


def accepted(marc: Record, fields: Sequence[Field]) -> Record:
    """A record with these fields too. It shares with `marc` those that stay as they were."""
    result = new_record(str(marc.leader), marc.fields)
    for field in fields:
        replaced, added = _edits(result, field, marc)
        result.fields = [replaced.get(at, each) for at, each in enumerate(result.fields)]
        for each in added:
            insert_in_order(result, each)
    return result
