"""The records worth comparing with a name. Every query is bounded, so the cost does not grow with the file."""

from collections.abc import Iterator, Sequence

from ...indexing.keys import text_key
from ...marc.headings import Kind
from ...models import Record
from ...other_records import OtherRecords
from ...search import Query
from ...search.conditions import filters, numbered
from ...search.ranking import candidates, steady_plans
from ...search.spelling import respell
from ...search.words import typed_words
from .names import TypedName

_MOST_BY_WORDS = 30
_LONGEST_MISSPELLED = 200
_SHORTEST_WORD = 3
_MOST_WORDS_ALONE = 2


def by_number(number: str) -> list[int]:
    with steady_plans():
        return list(Record.objects.filter(numbered(number)).values_list("pk", flat=True)[:_MOST_BY_WORDS])


def by_name(typed: TypedName, kinds: Sequence[Kind], years: Sequence[str]) -> Iterator[list[int]]:
    """Record ids, in ever wider rounds. `years` reach a person who is far down among many namesakes."""
    wanted = filters(Query(kind=tuple(kinds)))

    def filed(words: Sequence[str], beginnings: Sequence[str] = (), misspelled: str = "") -> list[int]:
        found = OtherRecords(None).headings_like(
            kinds or list(Kind), words=words, beginnings=beginnings, misspelled=misspelled
        )
        return [heading.record_id for heading in found if heading.record_id]

    def having(text: str) -> list[int]:
        words = [word._replace(is_prefix=word.is_prefix and not word.text.isascii()) for word in typed_words(text)]
        with steady_plans():
            return [pk for pk, _heading in candidates(words, wanted, _MOST_BY_WORDS)] if words else []

    key = text_key(typed.text)
    dated = [f"{order} {year}" for order in typed.orders for year in years]
    yield filed([key, *dated, *typed.orders]) + having(typed.plain)

    slips = filed([key], misspelled=key) if len(key) <= _LONGEST_MISSPELLED else []
    yield slips + having(respell(typed.plain, wanted))

    shortened = [order.split()[:2] for order in typed.orders]
    beginnings = [f"{words[0]} {words[1][:length]}" for length in (None, 1) for words in shortened if len(words) > 1]
    longest = sorted((word for word in typed.plain.split() if len(word) >= _SHORTEST_WORD), key=len, reverse=True)
    alone = [pk for word in longest[:_MOST_WORDS_ALONE] for pk in having(" ".join([word, *years[:1]]))]
    yield filed(typed.plain.split()[:1], beginnings) + alone
