"""The terms that records already have."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from django.db import connection

from ..indexing.keys import text_key
from ..models import TermUsage
from ..search.conditions import beginning
from ..search.words import has_all, typed_words
from .suggestion import Origin, Suggestion

# A word inside a term is looked for among this many of the most used. The beginning of a term is always found.
MOST_USED = 3000
CANDIDATES = 40

WITH_WORDS = """
    SELECT key, text FROM unnest(%s::text[]) AS wanted (code) CROSS JOIN LATERAL (
        SELECT key, text, uses FROM authorities_termusage WHERE tag = %s AND code = wanted.code COLLATE "C"
        ORDER BY magnitude DESC LIMIT %s
    ) AS most_used
    WHERE ' ' || key LIKE ALL (%s::text[]) ORDER BY uses DESC LIMIT %s
"""


def used_terms(tag: str, codes: Iterable[str], text: str, also: Iterable[str] = ()) -> list[Suggestion]:
    """Terms in these subfields that have the typed words or are named in `also`, most used first."""
    codes, start, words = list(codes), text_key(text), typed_words(text)
    # A key that has words has no punctuation, and so no wildcard.
    patterns = [f"% {word}%" if word.isascii() else f"%{word}%" for word in start.split() if words]
    with connection.cursor() as cursor:
        cursor.execute(WITH_WORDS, [codes, tag, MOST_USED, patterns, CANDIDATES])
        keys = {key for key, term in cursor.fetchall() if (has_all(words, term) if words else not text)}
    terms = TermUsage.objects.filter(tag=tag, code__in=codes)
    keys.update(terms.filter(beginning("key", start)).order_by("key").values_list("key", flat=True)[:CANDIDATES])
    keys.update(map(text_key, also))
    spellings: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for key, source, term, uses in terms.filter(key__in=keys).values_list("key", "source", "text", "uses"):
        spellings[key, source][term] += uses
    used = [
        Suggestion(counts.most_common(1)[0][0], source, origin=Origin.USED, uses=counts.total())
        for (_, source), counts in spellings.items()
        if counts.total() > 0
    ]
    return sorted(used, key=lambda suggestion: (-suggestion.uses, suggestion.term))
