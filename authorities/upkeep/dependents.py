"""The headings that are built on another: subordinate bodies, names with titles, subdivided subjects."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

import pymarc
from django.db.models import Q

from ..indexing.keys import flatten, printable
from ..marc.headings import heading_field, thesaurus
from ..marc.normalize import SUBFIELD_BOUNDARY, heading_key, is_heading_text
from ..models import Heading, Record
from . import citers
from .following import Move
from .terms import same_text

MOST_LISTED = 100
# "Smith, John" begins hundreds of headings, nearly all of them other people's.
MOST_TRIED = 500
# Subfields that go on with the name itself, and so make it that of someone or something else.
QUALIFIERS = {"100": "bcdgq"}
ANY_QUALIFIER = "g"
# Subject headings are built on names.
ALSO_USED_IN = {"naf": ["lcsh"]}


class Dependents(NamedTuple):
    records: list[Record]
    more: bool


def built_on(moves: Iterable[Move], besides: Collection[int]) -> Dependents:
    """The live records whose heading still begins with the whole of an old one."""
    found: dict[int, Record] = {}
    for move in moves:
        if move.is_reworded:
            candidates = citers.with_content(_candidates(move, besides))
            found |= {record.pk: record for record in candidates if _is_outdated(record.marc, move)}
    return Dependents(list(found.values())[:MOST_LISTED], len(found) > MOST_LISTED)


def _candidates(move: Move, besides: Collection[int]) -> list[Record]:
    key, source = printable(heading_key(move.old_heading)), thesaurus(move.old)
    # The first condition has an index, and the second knows where subfields end.
    begins = Q(key__startswith=flatten(key) + " ", naco__startswith=key + SUBFIELD_BOUNDARY)
    rows = Heading.objects.filter(begins, role=Heading.Role.AUTHORIZED).exclude(record__in=besides)
    rows = rows.filter(record__thesaurus__in=[source, *ALSO_USED_IN.get(source, [])])
    return [row.record for row in rows.select_related("record").defer("record__words").order_by("key")[:MOST_TRIED]]


def _is_outdated(marc: pymarc.Record, move: Move) -> bool:
    heading = heading_field(marc)
    if heading is None:
        return False
    own, old, new = (_words(field) for field in (heading, move.old_heading, move.new_heading))
    if len(own) <= len(old) or own[len(old)].code in QUALIFIERS.get(heading.tag, ANY_QUALIFIER):
        return False
    # A change of case or accents leaves the key as it was, so the key also finds what is right already.
    return len(own) <= len(new) or not all(
        same_text(mine.value.rstrip(" .,"), theirs.value.rstrip(" .,")) for mine, theirs in zip(own, new, strict=False)
    )


def _words(heading: pymarc.Field) -> list[pymarc.Subfield]:
    return [subfield for subfield in heading.subfields if is_heading_text(subfield.code) and subfield.value.strip()]
