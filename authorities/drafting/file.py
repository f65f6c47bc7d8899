"""What proposals ask of the library's file. Only `described/matching.py` also reads the database."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence

from django.db import connection
from pymarc import Field

from .. import citations, definitions
from ..citations import Match
from ..indexing.keys import text_key
from ..lookup.sources import source_of
from ..marc.heading_parts import split_qualifiers
from ..models import Heading
from .sources.claims import Asked, Known

# The term itself, and the same with a qualifier. The keys have no parentheses, so those are told apart afterwards.
_USED = """
    SELECT wanted.tag, wanted.key, found.key, found.text, found.source, found.uses
    FROM unnest(%s::text[], %s::text[], %s::text[]) AS wanted (tag, code, key) CROSS JOIN LATERAL (
        SELECT key, text, source, uses FROM authorities_termusage
        WHERE tag = wanted.tag COLLATE "C" AND code = wanted.code COLLATE "C"
            AND key >= wanted.key COLLATE "C" AND key < wanted.key || '!' COLLATE "C"
        ORDER BY key LIMIT 40
    ) AS found
    WHERE found.uses > 0
"""
# A place is the same term in any of these subfields.
_CODES = {"370": "abcef"}
# Only these take a name that the source gives without its qualifier, and only where one qualifier is this usual.
_QUALIFIED_TAGS, _USUAL_SHARE = ("370", "373"), 0.9
_ENGLISH_VOCABULARIES = frozenset({"lcsh", "lcgft", "lcdgt", "aat", "mesh"})


def _used(asked: Collection[Asked]) -> dict[tuple[str, str], Counter[Known]]:
    """By tag and key, the uses of the terms that read so."""
    wanted = {(each.tag, code, text_key(each.text)) for each in asked for code in _CODES.get(each.tag, each.code)}
    with connection.cursor() as cursor:
        cursor.execute(_USED, [list(column) for column in zip(*sorted(wanted), strict=True)])
        rows = cursor.fetchall()
    found: dict[tuple[str, str], Counter[Known]] = defaultdict(Counter)
    for tag, key, own_key, text, source, uses in rows:
        if own_key == key or (tag in _QUALIFIED_TAGS and text_key(split_qualifiers(text)[0]) == key):
            found[tag, key][Known(text, source)] += uses
    return found


def _usual(uses: Counter[Known]) -> Known | None:
    """The most used form, one with a $2 if there is any, unless the uses are of several places or bodies."""
    by_key: Counter[str] = Counter()
    for known, count in uses.items():
        by_key[text_key(known.term)] += count
    if not by_key or (top := by_key.most_common(1)[0])[1] < _USUAL_SHARE * by_key.total():
        return None
    forms = [known for known in uses if text_key(known.term) == top[0]]
    return max(forms, key=lambda known: (bool(known.source), uses[known], known))


def _established(asked: Asked, matches: Sequence[Match]) -> Known | None:
    """The heading that reads so, or else the only one that has such a variant."""
    subfield = definitions.current().subfield(asked.tag, asked.code)
    for kind in subfield.looks_up if subfield else ():
        fitting = [match for match in matches if match.kind == kind]
        headings = [match for match in fitting if match.role == Heading.Role.AUTHORIZED]
        if headings or len({match.record_id for match in fitting}) == 1:
            match = (headings or fitting)[0]
            return Known(match.authorized, source_of(match.thesaurus, match.lccn))
    return None


def suits_language(source: str, language: str) -> bool:
    """Whether a record in this language of cataloging can take terms from that vocabulary."""
    return language == "eng" or source not in _ENGLISH_VOCABULARIES


class LibraryFile:
    """The live records, without `record_id`. It takes three queries for a record, none of which grows with the file."""

    def __init__(self, record_id: int | None = None) -> None:
        self.record_id = record_id

    def _others(self, matches: Sequence[Match]) -> list[Match]:
        return [match for match in matches if match.record_id != self.record_id]

    def terms(self, asked: Collection[Asked], language: str) -> Mapping[Asked, Known]:
        def suits(known: Known | None) -> bool:
            return known is not None and suits_language(known.source, language)

        used, matches = _used(asked), citations.resolve({each.text for each in asked})
        found = {}
        for each in asked:
            uses = used[each.tag, text_key(each.text)]
            usual = _usual(Counter({known: count for known, count in uses.items() if suits(known)}))
            heading = _established(each, self._others(matches[each.text]))
            # The usual $2 stands, unless the file shows that the term is only a variant.
            is_current = usual and usual.source and (not heading or text_key(heading.term) == text_key(usual.term))
            if known := usual if is_current or not suits(heading) else heading:
                found[each] = known
        return found

    def are_headings(self, fields: Sequence[Field]) -> Sequence[bool]:
        roles = (Heading.Role.AUTHORIZED, Heading.Role.RELATED)
        return [bool(self._others(matches)) for matches in citations.same_headings(fields, roles)]
