"""Headings, and the terms and 5XX that cite them by their text. Deleted records take no part."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.db import connection
from django.db.models import QuerySet
from pymarc import Field

from .indexing.keys import bounded, flatten, printable, text_key, without_relators
from .marc.headings import heading_text
from .marc.normalize import heading_key
from .models import Heading, Record, Term

# A variant such as "Bible" or "ABC" can be in hundreds of records.
MOST_MATCHES = 50

MATCHES = """
    SELECT found.key, found.record_id, found.role, found.text, found.naco,
        record.heading, record.kind, record.thesaurus, record.lccn
    FROM unnest(%s::text[]) AS wanted (key)
    CROSS JOIN LATERAL (
        SELECT * FROM authorities_heading WHERE key = wanted.key COLLATE "C" AND role = ANY(%s)
        ORDER BY role, record_id LIMIT %s
    ) AS found
    CROSS JOIN LATERAL (SELECT * FROM authorities_record WHERE id = found.record_id OFFSET 0) AS record
"""
ESTABLISHING = (Heading.Role.AUTHORIZED, Heading.Role.VARIANT)


class Match(NamedTuple):
    """A heading in the file, and the record that has it."""

    record_id: int
    role: int  # a `Heading.Role`
    text: str
    key: str  # the NACO key, with subfield boundaries
    authorized: str
    kind: str
    thesaurus: str
    lccn: str


class Citations(NamedTuple):
    terms: QuerySet[Term]
    links: QuerySet[Heading]


def cited_text(field: Field) -> str:
    """The heading that a 5XX leads to."""
    return heading_text(without_relators(field))


def resolve(texts: Iterable[str], roles: Iterable[int] = ESTABLISHING) -> dict[str, list[Match]]:
    """For each text, the headings that read the same, authorized ones first. It takes one query."""
    keys = {text: text_key(text) for text in texts}
    found = _matches(keys.values(), roles)
    return {text: found[key] for text, key in keys.items()}


def same_headings(fields: Iterable[Field], roles: Iterable[int] = ESTABLISHING) -> list[list[Match]]:
    """For each heading field, those in any thesaurus that NACO's rules do not tell from it. It takes one query."""
    keys = [printable(heading_key(field)) for field in fields]
    found = _matches((bounded(flatten(key)) for key in keys), roles)
    return [[match for match in found[bounded(flatten(key))] if match.key == bounded(key)] for key in keys]


def _matches(keys: Iterable[str], roles: Iterable[int]) -> dict[str, list[Match]]:
    found = defaultdict(list)
    if wanted := sorted(set(keys) - {""}):
        with connection.cursor() as cursor:
            cursor.execute(MATCHES, [wanted, list(map(int, roles)), MOST_MATCHES])
            for key, *columns in cursor.fetchall():
                found[key].append(Match(*columns))
    return found


def citing(heading: Record | str) -> Citations:
    """The terms and 5XX, in any thesaurus, that read like this text or like this record's authorized heading."""
    if isinstance(heading, str):
        keys = {text_key(heading)}
    else:
        own = heading.headings.filter(role=Heading.Role.AUTHORIZED).values_list("key", flat=True)
        keys = {text_key(heading.heading), *own}
    return Citations(Term.objects.filter(key__in=keys), Heading.objects.filter(key__in=keys, role=Heading.Role.RELATED))
