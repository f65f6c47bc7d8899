"""The headings of the file that a typed text may mean. No query here reads more as the file grows."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import pymarc
from django.db import connection
from django.db.models import Q

from .. import citations
from ..indexing import tokens
from ..indexing.keys import printable
from ..marc.headings import Kind
from ..models import Heading, Record
from ..search.conditions import LAST_CHARACTER, Filters, any_of
from ..search.hits import dates_of, matched_variants
from ..search.ranking import candidates, steady_plans
from .fit import Fit, Typing

CANDIDATES = 40
# A walk along the index for headings of the right kind gives up after this many. `with_words` finds the rest.
_LONGEST_WALK = 2000
_COLUMNS = "record.id, record.heading, record.kind, record.thesaurus, record.lccn, record.control_key"
_USABLE = f"""
    CROSS JOIN LATERAL (SELECT * FROM authorities_record WHERE id = found.record_id OFFSET 0) AS record
    WHERE record.heading <> '' AND NOT record.words @@ '{tokens.REFERENCE}'::tsquery
"""
_BEGINNING = f"""
    SELECT {_COLUMNS}, found.role, found.text, found.key
    FROM (SELECT key, key || %(last)s FROM unnest(%(keys)s::text[] COLLATE "C") AS key) AS wanted (low, high)
    CROSS JOIN LATERAL (
        SELECT * FROM authorities_heading
        WHERE key >= wanted.low AND role < 5 AND kind = ANY(%(kinds)s) AND key <= coalesce((
            SELECT key FROM authorities_heading WHERE key >= wanted.low AND key < wanted.high
            ORDER BY key OFFSET {_LONGEST_WALK} LIMIT 1
        ), wanted.high)
        ORDER BY key, role LIMIT %(limit)s
    ) AS found {_USABLE}
"""
_AUTHORIZED = f"""
    SELECT {_COLUMNS} FROM unnest(%s::text[]) AS wanted (key) CROSS JOIN LATERAL (
        SELECT record_id FROM authorities_heading WHERE key = wanted.key COLLATE "C" AND role = 1 AND kind = ANY(%s)
        ORDER BY key LIMIT 10
    ) AS found {_USABLE}
"""
_RECORDS = f"SELECT {_COLUMNS} FROM authorities_record AS record WHERE id = ANY(%s::bigint[])"
# In a 370: where a body is, an associated place, the country.
_PLACE_CODES = "efc"
_DAY = re.compile(r"(?<=[0-9X]{4})(?:-[0-9X]{2}){1,2}")
_DESCRIBED = (Kind.BODY, Kind.MEETING, Kind.FAMILY, Kind.PERSON)


class Entry(NamedTuple):
    """A record that can be cited, and how the typed text led to it."""

    record_id: int
    heading: str
    kind: str
    thesaurus: str
    lccn: str
    control_key: str
    fit: Fit = Fit.NONE
    variant: str = ""


def beginning(keys: list[str], kinds: Collection[str], typing: Typing, limit: int = CANDIDATES) -> list[Entry]:
    """For each key, up to `limit` with a heading or variant that begins so. A record comes once, by its best form."""
    if not kinds or not any(keys):
        return []
    with connection.cursor() as cursor:
        cursor.execute(_BEGINNING, {"keys": keys, "last": LAST_CHARACTER, "kinds": list(kinds), "limit": limit})
        rows = cursor.fetchall()
    best: dict[int, Entry] = {}
    for *columns, role, text, key in rows:
        entry = Entry(*columns)
        if role == Heading.Role.AUTHORIZED:
            entry = entry._replace(fit=typing.fit(text, key) or Fit.MISSPELLED)
        else:
            entry = _through_variant(entry, text, typing)
        if entry.record_id not in best or entry.fit > best[entry.record_id].fit:
            best[entry.record_id] = entry
    return list(best.values())


def _through_variant(entry: Entry, variant: str, typing: Typing) -> Entry:
    """The variant is named only if it says more than the heading does about why the record is offered."""
    own, other = typing.fit(entry.heading), typing.variant_fit(variant) or Fit.MISSPELLED
    return entry._replace(fit=own) if own >= other else entry._replace(fit=other, variant=variant)


def with_words(typing: Typing, kinds: Collection[str]) -> list[Entry]:
    """Some that have the typed words. It costs more than all else, so ask only while the list has room."""
    if not kinds or not typing.words:
        return []
    filters = Filters([any_of(map(tokens.kind, kinds)), f"!{tokens.REFERENCE}"], Q(deleted=False))
    with steady_plans():
        ids = [pk for pk, heading in candidates(typing.words, filters, CANDIDATES) if heading]
    records = list(Record.objects.raw(_RECORDS, [ids])) if ids else []
    variants = matched_variants(records, typing.text)
    entries = [Entry(each.pk, each.heading, each.kind, each.thesaurus, each.lccn, each.control_key) for each in records]
    return [
        _through_variant(entry, variants[entry.record_id], typing)
        if entry.record_id in variants
        # The words may be spread over several of the record's forms.
        else entry._replace(fit=typing.fit(entry.heading) or Fit.VARIANT_WORDS)
        for entry in entries
    ]


def authorized(keys: Iterable[str], kinds: Collection[str]) -> list[Entry]:
    """The records whose authorized heading has one of these keys."""
    if not kinds or not (keys := sorted(keys)):
        return []
    with connection.cursor() as cursor:
        cursor.execute(_AUTHORIZED, [keys, list(kinds)])
        return [Entry(*row) for row in cursor.fetchall()]


def descriptions(entries: Iterable[Entry]) -> dict[int, str]:
    """What tells each of these from its namesakes. Only names have anything."""
    contents = citations.contents(entry.record_id for entry in entries if entry.kind in _DESCRIBED)
    return {pk: description(marc) for pk, marc in contents.items()}


def description(marc: pymarc.Record) -> str:
    """A place and years, from 370 and 046."""
    fields = marc.get_fields("370")
    places = (value for code in _PLACE_CODES for field in fields for value in field.get_subfields(code))
    return " · ".join(
        filter(
            None,
            [printable(next(places, "")).strip(), _DAY.sub("", dates_of(marc)).replace(" –", "–").replace("– ", "–")],
        )
    )
