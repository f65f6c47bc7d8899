"""The live records that have an identifier."""

from collections.abc import Iterable
from typing import NamedTuple

import pymarc
from django.db import connection

from . import citations
from .descriptions import Identifier, identifiers_of
from .indexing import tokens

# OFFSET 0 keeps the planner from reading the table in order of id in the hope of an early match.
_CANDIDATES = """
    SELECT found.id FROM unnest(%s::text[], %s::text[]) AS wanted (lccn, token), LATERAL (
        SELECT * FROM (
            SELECT id FROM authorities_record WHERE lccn = wanted.lccn COLLATE "C" AND lccn <> '' AND NOT deleted
            UNION ALL SELECT id FROM authorities_record WHERE words @@ token::tsquery AND NOT deleted
            OFFSET 0
        ) AS holders ORDER BY id LIMIT 20
    ) AS found
"""


class Holder(NamedTuple):
    record_id: int
    marc: pymarc.Record


def holders(wanted: Iterable[Identifier]) -> dict[Identifier, list[Holder]]:
    """It takes two queries. The index does not know a number's scheme, so each record that it gives is read."""
    found: dict[Identifier, list[Holder]] = {identifier: [] for identifier in wanted}
    lccns = [number if scheme == "lccn" else "" for scheme, number in found]
    numbers = [f"'{tokens.number(tokens.plain_number(number))}'" for _scheme, number in found]
    with connection.cursor() as cursor:
        cursor.execute(_CANDIDATES, [lccns, numbers])
        contents = citations.contents(pk for (pk,) in cursor.fetchall())
    for pk, marc in sorted(contents.items()):
        for identifier in found.keys() & identifiers_of(marc):
            found[identifier].append(Holder(pk, marc))
    return found
