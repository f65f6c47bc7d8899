"""A canceled LCCN (010 $z) never causes an overlay, but it is a sign of a duplicate."""

from collections.abc import Sequence
from typing import NamedTuple

from ..indexing import tokens
from .incoming import Incoming
from .known import Known, query

WITH_LCCN = """
    SELECT wanted, found.id FROM unnest(%s::text[]) AS wanted,
        LATERAL (SELECT id FROM authorities_record WHERE lccn = wanted AND NOT deleted OFFSET 0) AS found
"""
WITH_TOKEN = """
    SELECT token, id FROM unnest(%s::text[]::tsquery[]) AS wanted,
        LATERAL (SELECT id, words FROM authorities_record WHERE words @@ wanted AND NOT deleted OFFSET 0) AS found,
        unnest(tsvector_to_array(words)) AS token
"""
# A search costs much to start, and then grows with the square of its tokens.
TOKENS_A_SEARCH = 40


class Duplicate(NamedTuple):
    incoming: Incoming
    known: Known
    lccn: str
    other_id: int


def possible_duplicates(new: Sequence[tuple[Incoming, Known]]) -> list[Duplicate]:
    """The new records whose $z is the LCCN of an earlier record, or whose LCCN is an earlier record's $z."""
    by_canceled: dict[str, list[tuple[Incoming, Known]]] = {}
    by_token = {}
    for incoming, known in new:
        if incoming.digested and not known.deleted:
            for lccn in incoming.digested.entries.cancelled_lccns:
                by_canceled.setdefault(lccn, []).append((incoming, known))
            if known.lccn:
                by_token[tokens.cancelled(known.lccn)] = (incoming, known, known.lccn)
    found = []
    if by_canceled:
        rows = query(WITH_LCCN, [list(by_canceled)])
        found += [Duplicate(*pair, lccn, other) for lccn, other in rows for pair in by_canceled[lccn]]
    if by_token:
        # A search reads the index's pending list once for each token, so the list is emptied first.
        query("SELECT gin_clean_pending_list('record_words')", None)
        quoted = [f"'{token}'" for token in by_token]
        searches = ["|".join(quoted[at : at + TOKENS_A_SEARCH]) for at in range(0, len(quoted), TOKENS_A_SEARCH)]
        rows = query(WITH_TOKEN, [searches])
        found += [Duplicate(*by_token[token], other) for token, other in rows if token in by_token]
    # In a preview new records have negative ids, and all the others are earlier.
    pairs = {(each.known, each.other_id): each for each in found if not 0 < each.known.id <= each.other_id}
    return list(pairs.values())
