"""Typed text as the words that a record must have."""

from typing import NamedTuple

from ..indexing import tokens
from ..marc.normalize import flat_key

MOST_WORDS = 40


class Typed(NamedTuple):
    text: str
    is_prefix: bool

    @property
    def tsquery(self) -> str:
        return f"'{self.text}':*" if self.is_prefix else f"'{self.text}'"

    def among(self, words: set[str]) -> bool:
        return self.text in words or (self.is_prefix and any(word.startswith(self.text) for word in words))


def typed_words(text: str) -> list[Typed]:
    """The last word is a prefix. A run of an unspaced script is its pairs of characters, as in the index."""
    key = tokens.TSVECTOR_SYNTAX.sub(" ", tokens.fold(flat_key(text)))
    # "&" on its own is punctuation to most people, so it is not required.
    words = [word for word in tokens.UNSPACED_RUN.sub(r" \g<0> ", key).split() if tokens.squeeze(word)]
    typed = []
    for position, word in enumerate(words, 1):
        if tokens.UNSPACED_RUN.match(word):
            typed += [Typed(pair, False) for pair in tokens.pairs(word)] or [Typed(word, True)]
        else:
            typed.append(Typed(word[: tokens.WORD_LENGTH], position == len(words)))
    return list(dict.fromkeys(typed))[:MOST_WORDS]


def has_all(words: list[Typed], text: str) -> bool:
    """Whether one heading has every typed word."""
    own = tokens.heading_words([text], [flat_key(text)])
    return all(word.among(own) for word in words)
