"""The library's file, as the rules see it."""

from collections.abc import Iterable, Sequence

import pymarc
from django.db import connection
from django.utils.functional import cached_property

from . import citations, links, pending
from .citations import Match
from .indexing import tokens
from .indexing.keys import normalize_lccn, printable, text_key
from .marc.headings import Kind, thesaurus
from .models import Heading
from .rules.file import LccnHolder, OtherHeading
from .search.conditions import LAST_CHARACTER
from .search.slips import possible_slips

# OFFSET 0 keeps the planner from reading the table in order of id in the hope of an early match.
_LCCNS = """
    SELECT wanted.lccn, found.* FROM unnest(%s::text[], %s::text[]) AS wanted (lccn, token), LATERAL (
        SELECT * FROM (
            SELECT id, heading, 'a' AS code FROM authorities_record WHERE lccn = wanted.lccn COLLATE "C" AND NOT deleted
            UNION ALL SELECT id, heading, 'z' FROM authorities_record WHERE words @@ token::tsquery AND NOT deleted
            OFFSET 0
        ) AS holders ORDER BY code, id LIMIT 5
    ) AS found
"""
_NEIGHBORS = """
    (SELECT key FROM authorities_heading WHERE key < %(key)s ORDER BY key DESC LIMIT 1)
    UNION ALL (SELECT key FROM authorities_heading WHERE key >= %(key)s ORDER BY key LIMIT 1)
"""
# Strings, because hundreds of separate parameters take longer to send than to look up.
_IN_RANGES = """
    SELECT found.key, found.naco, found.role, found.text, record.heading, record.kind, record.thesaurus, record.id
    FROM (
        SELECT found.* FROM unnest(string_to_array(%s, E'\\n'), string_to_array(%s, E'\\n')) AS wanted (low, high),
        LATERAL (
            SELECT * FROM authorities_heading
            WHERE key >= low COLLATE "C" AND key < high COLLATE "C" AND role < 5 AND kind = ANY(%s::text[])
            ORDER BY key LIMIT %s
        ) AS found LIMIT %s
    ) AS found, LATERAL (SELECT * FROM authorities_record WHERE id = found.record_id OFFSET 0) AS record
    WHERE found.naco <> ''
"""
_MOST_IN_RANGE = 20
_MOST_ALIKE = 200
# In a key, the first character after the space.
_AFTER_WORD = "!"


class Answers:
    """What the file says about these records, fetched together: a query costs more than the rows that it brings."""

    def __init__(self, records: Sequence[pymarc.Record] = ()) -> None:
        self.matches = citations.Matches()
        self._holders: dict[str, list[LccnHolder]] = {}
        self._contents: dict[int, pymarc.Record] = {}
        wanted: list[tuple[str, int]] = []
        lccns: list[str] = []
        dated_groups: list[str] = []
        for marc in records:
            wanted += [(text_key(text), Heading.Role.VARIANT) for text in links.cited_texts(marc).values()]
            for field in marc.fields:
                if field.tag.startswith(("1", "4")):
                    wanted.append((citations.field_keys(field)[0], Heading.Role.RELATED))
                elif field.tag == "010":
                    lccns += field.get_subfields("a", "z")
                elif field.tag == links.GROUP_TAG and field.get_subfields("s", "t"):
                    dated_groups += map(text_key, field.get_subfields("a"))
        self.matches.fetch(wanted)
        self.holders(lccns)
        bodies = [match for found in self.matches.having(dated_groups, citations.ESTABLISHING) for match in found]
        self.contents(match.record_id for match in bodies if match.role == Heading.Role.AUTHORIZED)

    def holders(self, lccns: Iterable[str]) -> list[list[LccnHolder]]:
        lccns = list(map(normalize_lccn, lccns))
        # A prefix alone, as in a template, is not yet a number.
        if missing := sorted({lccn for lccn in lccns if any(map(str.isdigit, lccn))} - self._holders.keys()):
            self._holders |= {lccn: [] for lccn in missing}
            with connection.cursor() as cursor:
                cursor.execute(_LCCNS, [missing, [f"'{tokens.cancelled(lccn)}'" for lccn in missing]])
                for lccn, *columns in cursor.fetchall():
                    self._holders[lccn].append(LccnHolder(*columns))
        return [self._holders.get(lccn, []) for lccn in lccns]

    def contents(self, record_ids: Iterable[int]) -> dict[int, pymarc.Record]:
        self._contents |= citations.contents(set(record_ids) - self._contents.keys())
        return self._contents

    @cached_property
    def pending(self) -> "pending.Headings":
        return pending.headings()


class OtherRecords:
    """The `WholeFile` of the rules: the live records and submitted changes, without this record and this change."""

    def __init__(
        self,
        record_id: int | None,
        answers: Answers | None = None,
        change_id: int | None = None,
        *,
        with_pending: bool = False,
    ) -> None:
        self.record_id = record_id
        self._change_id = change_id
        self._answers = answers or Answers()
        self._pending = self._answers.pending if with_pending else pending.Headings([])

    def _others(self, found: list[list[Match]]) -> list[list[Match]]:
        return [[match for match in matches if match.record_id != self.record_id] for matches in found]

    def _not_own(self, headings: Iterable[OtherHeading]) -> list[OtherHeading]:
        return [
            heading
            for heading in headings
            if (self.record_id is None or heading.record_id != self.record_id)
            and (self._change_id is None or heading.change_id != self._change_id)
        ]

    def same_headings(self, fields: Sequence[pymarc.Field]) -> list[list[Match]]:
        return self._others(self._answers.matches.same_headings(fields, Heading.Role))

    def resolve(self, cited: Sequence[str | pymarc.Field], /) -> list[list[Match]]:
        keys = [text_key(item if isinstance(item, str) else citations.cited_text(item)) for item in cited]
        return self._others(self._answers.matches.having(keys, citations.ESTABLISHING))

    def with_lccns(self, lccns: Sequence[str]) -> list[list[LccnHolder]]:
        return [[each for each in found if each.record_id != self.record_id] for found in self._answers.holders(lccns)]

    def content(self, record_id: int) -> pymarc.Record:
        return self._answers.contents([record_id])[record_id]

    def pending_headings(self, cited: Sequence[str | pymarc.Field], /) -> list[list[OtherHeading]]:
        if not self._pending.all:
            return [[] for _item in cited]
        keys = ((text_key(item), None) if isinstance(item, str) else citations.field_keys(item) for item in cited)
        return [
            self._not_own(each for each in self._pending.between(key, key + " ") if naco in (None, each.naco))
            for key, naco in keys
        ]

    def headings_like(
        self, kind: Kind | Sequence[Kind], *, words: Sequence[str], beginnings: Sequence[str], misspelled: str
    ) -> list[OtherHeading]:
        kinds = [str(kind)] if isinstance(kind, str) else list(map(str, kind))
        ranges = [(text, text + LAST_CHARACTER) for text in map(printable, beginnings)]
        ranges += [(text, text + _AFTER_WORD) for text in map(printable, words)]
        with connection.cursor() as cursor:
            if key := printable(misspelled):
                cursor.execute(_NEIGHBORS, {"key": key})
                neighbors = [*(row[0] for row in cursor.fetchall()), *self._pending.neighbors(key)]
                ranges += [(slip, slip + _AFTER_WORD) for slip in possible_slips(key, neighbors)]
            bounds = ["\n".join(side) for side in zip(*ranges, strict=True)]
            cursor.execute(_IN_RANGES, [*bounds, kinds, _MOST_IN_RANGE, _MOST_ALIKE])
            found = [OtherHeading(*row) for row in cursor.fetchall()]
        if self._pending.all:
            found += [each for bounds in ranges for each in self._pending.between(*bounds) if each.kind in kinds]
        return self._not_own(found)

    def established(self, marc: pymarc.Record) -> dict[links.Place, int]:
        """The record that has each term and 5XX as its authorized heading, where there is one."""
        cited, own = links.cited_texts(marc), thesaurus(marc)
        found = {}
        for place, matches in zip(cited, self.resolve(list(cited.values())), strict=True):
            authorized = [match for match in matches if match.role == Heading.Role.AUTHORIZED]
            if authorized and (meant := links.meant(marc, place, authorized, own)):
                found[place] = meant[0].record_id
        return found
