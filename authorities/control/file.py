"""What the authority file says about a batch of headings, fetched in a few queries."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from .. import citations
from ..importing.known import query
from ..indexing import tokens
from ..indexing.keys import flatten
from ..models.control import HeadingDecision
from ..search.results import thesauri
from . import former
from .authority import LC, Authority, Identifier
from .former import Lead

_MOST_REMEMBERED = 10_000
# The keys go as one string, which is much quicker to send than an array. OFFSET 0 keeps a subquery an index probe.
_HOLDERS = f"""
    SELECT wanted, found.record_id FROM string_to_table(%s COLLATE "C", E'\\n') AS wanted, LATERAL (
        SELECT record_id FROM authorities_heading WHERE key = wanted AND role < 5
        ORDER BY role LIMIT {citations.MOST_MATCHES}
    ) AS found
"""
_CONTENTS = """
    SELECT wanted, found.content FROM unnest(string_to_array(%s, ',')::bigint[]) AS wanted, LATERAL (
        SELECT content FROM authorities_revision WHERE record_id = wanted ORDER BY number DESC LIMIT 1
    ) AS found
"""
_NUMBERED = """
    SELECT wanted.place, found.* FROM unnest(%s::text[], %s::text[]) WITH ORDINALITY AS wanted (lccn, token, place),
    LATERAL (
        SELECT id, version, deleted FROM authorities_record WHERE lccn = wanted.lccn COLLATE "C"
        UNION ALL SELECT id, version, deleted FROM authorities_record WHERE words @@ token::tsquery OFFSET 0
    ) AS found
"""
_NAMESAKES = """
    SELECT FROM authorities_heading WHERE key >= %(name)s AND key < %(name)s || '!' AND role = 1 AND kind = 'person'
        AND record_id <> %(record)s AND split_part(naco, '‡', 1) = %(naco)s LIMIT 1
"""


class AuthorityFile:
    def __init__(self) -> None:
        self.thesauri = set(thesauri())
        self.decisions = {each.key: each for each in HeadingDecision.objects.all()}
        self.decided = former.leads(
            (each.record_id, each.version or 0) for each in self.decisions.values() if each.record_id
        )
        self._has_former_headings = former.index_former_headings()
        # Each look-up of a number would read all of the index's pending list.
        query("SELECT gin_clean_pending_list('record_words')", [])
        self.records: dict[int, Authority] = {}
        self.holders: dict[str, list[int]] = {}
        self.former_holders: dict[str, list[Lead]] = {}
        self.numbered: dict[Identifier, list[Lead]] = {}

    def fetch_keys(self, keys: Collection[str]) -> None:
        """Begin a batch: `holders` and `former_holders` then have these keys, and `records` all that they lead to."""
        if len(self.records) > _MOST_REMEMBERED:
            self.records.clear()
        self.holders, self.former_holders = defaultdict(list), defaultdict(list)
        for key, pk in query(_HOLDERS, ["\n".join(sorted(keys))]):
            if pk not in self.holders[key]:
                self.holders[key].append(pk)
        lost = former.versions_with(keys) if self._has_former_headings else []
        leads = former.leads(version for _key, version in lost)
        for key, version in lost:
            self.former_holders[key].append(leads[version])
        self._load(pk for ids in self.holders.values() for pk in ids)
        self._load(pk for lead in leads.values() for pk in lead.successors)

    def fetch_numbers(self, identifiers: Collection[Identifier]) -> None:
        """`numbered` then has the records that have, or had, each of these."""
        wanted = sorted(identifiers)
        lccns = [each.number if each.agency == LC else None for each in wanted]
        words = [tokens.cancelled(each.number) if each.agency == LC else tokens.number(each.number) for each in wanted]
        rows = query(_NUMBERED, [lccns, [f"'{word}'" for word in words]]) if wanted else []
        gone = former.leads((pk, version) for _place, pk, version, deleted in rows if deleted)
        self._load([pk for _place, pk, _version, deleted in rows if not deleted])
        self._load(pk for lead in gone.values() for pk in lead.successors)
        self.numbered = defaultdict(list)
        for place, pk, version, deleted in rows:
            lead, identifier = gone[pk, version] if deleted else Lead(self.records[pk], [pk], None), wanted[place - 1]
            if identifier in lead.old.identifiers or identifier in lead.old.canceled:
                self.numbered[identifier].append(lead)

    def record(self, pk: int) -> Authority:
        if pk not in self.records:
            self._load([pk])
        return self.records[pk]

    def _load(self, ids: Iterable[int]) -> None:
        if missing := ",".join(map(str, sorted({pk for pk in ids if pk not in self.records}))):
            self.records |= {pk: Authority(pk, content) for pk, content in query(_CONTENTS, [missing])}

    def has_namesake(self, naco: str, record: Authority) -> bool:
        """Whether another person's heading begins with this name."""
        name = naco.partition("‡")[0]
        return bool(query(_NAMESAKES, {"name": flatten(name), "naco": name, "record": record.pk}))
