"""Records whose headings come close to one that matches none. They are only shown, never used."""

from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz import fuzz

from ..importing.known import query
from ..indexing.keys import text_key

_MOST = 3
_ALIKE = 86
# Its neighbors in the index, so a slip in the first letters is missed.
_NEIGHBORS = """
    SELECT wanted, found.* FROM unnest(%s::text[]) AS wanted, LATERAL (
        (SELECT key, record_id FROM authorities_heading WHERE key < wanted COLLATE "C" AND role < 5
            ORDER BY key DESC LIMIT 8)
        UNION ALL (SELECT key, record_id FROM authorities_heading WHERE key >= wanted COLLATE "C" AND role < 5
            ORDER BY key LIMIT 8)
    ) AS found
"""


def _likeness(key: str, other: str) -> float:
    """Out of 100. The same name with or without dates or a qualifier is close, however much that adds."""
    shorter, longer = sorted((key, other), key=len)
    is_start = " " in shorter and longer.startswith(f"{shorter} ")
    return max(fuzz.ratio(key, other), _ALIKE if is_start else 0)


def near_matches(texts: Sequence[str]) -> list[list[int]]:
    """The ids for each text, the closest first."""
    keys = list(map(text_key, texts))
    scored = defaultdict(list)
    for key, other, pk in query(_NEIGHBORS, [sorted(set(keys))]) if keys else ():
        if (score := _likeness(key, other)) >= _ALIKE:
            scored[key].append((-score, pk))
    return [list(dict.fromkeys(pk for _score, pk in sorted(scored[key])))[:_MOST] for key in keys]
