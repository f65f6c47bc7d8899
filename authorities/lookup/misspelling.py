"""What a text that finds nothing may have been meant to be."""

from collections.abc import Iterable, Sequence
from typing import Any

from rapidfuzz.distance import Prefix

from .. import sql
from ..search.conditions import LAST_CHARACTER
from ..search.slips import possible_slips

_SHORTEST = 4
_LONGEST = 120
_MOST = 12
_USED = 'authorities_termusage WHERE tag = %(tag)s AND code = codes.code COLLATE "C" AND'
_NEIGHBORS = f"""
    (SELECT '', key FROM authorities_heading WHERE key < %(key)s ORDER BY key DESC LIMIT 1)
    UNION ALL (SELECT '', key FROM authorities_heading WHERE key >= %(key)s ORDER BY key LIMIT 1)
    UNION ALL SELECT code, key FROM unnest(%(codes)s::text[]) AS codes (code) CROSS JOIN LATERAL (
        (SELECT key FROM {_USED} key < %(key)s ORDER BY key DESC LIMIT 1)
        UNION ALL (SELECT key FROM {_USED} key >= %(key)s ORDER BY key LIMIT 1)
    ) AS used
"""
# One string, because hundreds of separate parameters take longer to send than to look up.
_SLIPS = """string_to_table(%(slips)s COLLATE "C", E'\\n') AS slip"""
_POSSIBLE = "starts_with(slip, {}) IS NOT TRUE"
_BEGINS = "key >= slip AND key < slip || %(last)s ORDER BY key LIMIT 1"
# `absent` is the shortest beginning of the text that no key of that subfield, or no heading, has.
_IN_USE = f"""
    SELECT DISTINCT slip FROM {_SLIPS}, unnest(%(codes)s::text[], %(absent)s::text[]) AS codes (code, absent),
    LATERAL (SELECT FROM {_USED} {_POSSIBLE.format("absent")} AND {_BEGINS}) AS found ORDER BY slip LIMIT {_MOST}
"""
_IN_HEADINGS = f"""
    SELECT slip FROM {_SLIPS},
    LATERAL (SELECT FROM authorities_heading WHERE {_POSSIBLE.format("%(no_heading)s")} AND {_BEGINS}) AS found
    LIMIT {_MOST}
"""


def corrections(key: str, tag: str = "", codes: Sequence[str] = (), listed: Iterable[str] = ()) -> list[str]:
    """The keys, one slip from this one, that begin a heading, a term used in these subfields, or a `listed` key."""
    if not _SHORTEST <= len(key) <= _LONGEST:
        return []
    listed = list(listed)
    values: dict[str, Any] = {"key": key, "tag": tag, "codes": list(codes), "last": LAST_CHARACTER}
    neighbors = sql.rows(_NEIGHBORS, values)

    def absent(code: str) -> str | None:
        shared = max((Prefix.similarity(key, other) for own, other in neighbors if own == code), default=0)
        return key[: shared + 1] if shared < len(key) else None

    slips = possible_slips(key, [*(other for _code, other in neighbors), *listed])
    # Without one of its letters, a very short text begins too much.
    slips = [slip for slip in slips if len(slip) >= _SHORTEST]
    values |= {"slips": "\n".join(slips), "absent": list(map(absent, codes)), "no_heading": absent("")}
    found = {row[0] for row in sql.rows(f"({_IN_USE}) UNION ({_IN_HEADINGS})", values)}
    lengths = {len(key) - 1, len(key), len(key) + 1}
    return sorted(found | {each[:length] for each in listed for length in lengths}.intersection(slips))
