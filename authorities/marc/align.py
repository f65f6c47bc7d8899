"""Decide which field of one version of a record became which field of another. Diff and merge share this."""

import re
import unicodedata
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from difflib import SequenceMatcher

from pymarc import Field

from .fields import field_key

WORD = re.compile(r"\w+")
# The share of their words that two fields must have in common to be one field, changed.
SAME_TAG_LIKENESS = 0.4
OTHER_TAG_LIKENESS = 0.8


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def reading(field: Field) -> Hashable:
    """Equal for fields that differ at most in Unicode form."""
    if field.control_field:
        return (field.tag, composed(field.data or ""))
    return (field.tag, field.indicators, tuple((code, composed(value)) for code, value in field.subfields))


def single_role(field: Field) -> str | None:
    """A name for the part that the field plays, if a record has only one such field."""
    if field.control_field or field.tag in ("010", "040"):
        return field.tag
    return "1XX" if field.tag.startswith("1") else None


def pair_fields(old: Sequence[Field], new: Sequence[Field]) -> dict[int, int]:
    """For each field of `new` that was in `old`, changed or not, the index that it had there."""
    pairing = _Pairing(old, new)
    pairing.by_runs()
    pairing.by_key(field_key)
    pairing.by_key(reading)
    pairing.by_key(single_role)
    pairing.by_likeness()
    pairing.by_place()
    return dict(sorted(pairing.pairs.items()))


def moved_fields(pairs: dict[int, int]) -> set[int]:
    """The fewest fields, by their new index, whose moving explains the new order."""
    ends: list[int] = []
    before: dict[int, int | None] = {}
    for index, origin in pairs.items():
        length = bisect_left(ends, origin, key=pairs.__getitem__)
        before[index] = ends[length - 1] if length else None
        ends[length : length + 1] = [index]
    moved = set(pairs)
    staying = ends[-1] if ends else None
    while staying is not None:
        moved.remove(staying)
        staying = before[staying]
    return moved


def _words(field: Field) -> frozenset[str]:
    return frozenset(WORD.findall(composed(" ".join(value for _code, value in field.subfields)).casefold()))


class _Pairing:
    """Each method pairs some of the fields that the surer methods before it left over."""

    def __init__(self, old: Sequence[Field], new: Sequence[Field]) -> None:
        self.old, self.new = dict(enumerate(old)), dict(enumerate(new))
        self.pairs: dict[int, int] = {}

    def join(self, origin: int, index: int) -> None:
        self.pairs[index] = origin
        del self.old[origin], self.new[index]

    def by_runs(self) -> None:
        old, new = ([field_key(field) for field in side.values()] for side in (self.old, self.new))
        for origin, index, length in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks():
            for step in range(length):
                self.join(origin + step, index + step)

    def by_key(self, key: Callable[[Field], Hashable]) -> None:
        self._in_order({i: key(field) for i, field in self.old.items()}, {i: key(f) for i, f in self.new.items()})

    def by_likeness(self) -> None:
        new_words = {index: _words(field) for index, field in self.new.items()}
        candidates = []
        for origin, field in self.old.items():
            words = _words(field)
            for index, others in new_words.items():
                if shared := len(words & others):
                    likeness = 2 * shared / (len(words) + len(others))
                    retagged = field.tag != self.new[index].tag
                    if likeness >= (OTHER_TAG_LIKENESS if retagged else SAME_TAG_LIKENESS):
                        candidates.append((retagged, -likeness, origin, index))
        for _retagged, _likeness, origin, index in sorted(candidates):
            if origin in self.old and index in self.new:
                self.join(origin, index)

    def by_place(self) -> None:
        """A field that was retyped has its tag still, and follows the same neighbor."""
        kept = sorted(self.pairs.values())
        indexes = sorted(self.pairs)

        def preceding(paired: list[int], index: int) -> int | None:
            place = bisect_left(paired, index)
            return paired[place - 1] if place else None

        origins: dict[int | None, int] = dict(self.pairs.items())
        self._in_order(
            {origin: (field.tag, preceding(kept, origin)) for origin, field in self.old.items()},
            {index: (field.tag, origins.get(preceding(indexes, index))) for index, field in self.new.items()},
        )

    def _in_order(self, old_keys: dict[int, Hashable], new_keys: dict[int, Hashable]) -> None:
        waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
        for origin, key in old_keys.items():
            waiting[key].append(origin)
        for index, key in new_keys.items():
            if key is not None and waiting[key]:
                self.join(waiting[key].popleft(), index)
