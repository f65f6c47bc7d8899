"""The tokens of `Record.words`, made here so that no database locale or dictionary has a say.

Words are in upper case, as NACO normalization leaves them. Every other token begins with a lower-case letter, so no
word, and no prefix of one, can match it.
"""

import re
import unicodedata
from functools import lru_cache
from itertools import filterfalse
from urllib.parse import quote

from ..marc.normalize import flat_key
from .keys import digest

WORD_LENGTH = 60
# A tsvector holds 1 MB.
MOST_WORDS = 3000
# Scripts that are written without spaces, or whose spacing varies: Thai, Lao, Myanmar, Khmer, kana, Han, Hangul.
UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1100-\u11ff\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff"
    "\uac00-\ud7ff\uf900-\ufaff\U00020000-\U000323af"
)
UNSPACED_RUN = re.compile(f"[{UNSPACED}]+")
UNSPACED_PHRASE = re.compile(f"[{UNSPACED}][{UNSPACED} ]*")
JOINED_BY_PUNCTUATION = re.compile(r"[-'‘’./&@#+$‐–·:\[\]](?:(?<=[&@#+$])|\w)")
NOT_ALPHANUMERIC = re.compile(r"[\W_]+")
APOSTROPHES = re.compile(r"['‘’\[\]]")
TSVECTOR_SYNTAX = re.compile(r"[':\\]")
BARRED_LETTER = re.compile(r"LATIN CAPITAL LETTER ([A-Z]) WITH ")
OCLC_PREFIX = re.compile(r"^(?:oc[amn]|on)?0*(?=\d+$)")

DELETED = "deleted"
REFERENCE = "reference"  # the 1XX is not for use as a heading
DATED_GROUP = "dated"  # a 373 has a start or an end
THESAURUS = "s="


class _PlainLetters(dict[int, str]):
    """Letters that NACO keeps although few keyboards have them, such as Ħ and Ɗ."""

    def __missing__(self, point: int) -> str:
        barred = BARRED_LETTER.match(unicodedata.name(chr(point), ""))
        self[point] = plain = barred[1] if barred else chr(point)
        return plain


PLAIN_LETTERS = _PlainLetters({ord("Ŋ"): "N", ord("Ə"): "E", ord("Ɛ"): "E", ord("Ɔ"): "O"})


def fold(key: str) -> str:
    """A key with plain letters, and with Hangul as syllables again."""
    return key if key.isascii() else unicodedata.normalize("NFC", key.translate(PLAIN_LETTERS))


def pairs(run: str) -> list[str]:
    return [run[index : index + 2] for index in range(len(run) - 1)]


def squeeze(key: str) -> str:
    """Letters and digits alone."""
    return NOT_ALPHANUMERIC.sub("", key)


@lru_cache(maxsize=50_000)
def _readings(chunk: str) -> str:
    """`d'Alembert` and `J.R.R.` are typed both as one word and as several."""
    if not JOINED_BY_PUNCTUATION.search(chunk):
        return ""
    key = flat_key(APOSTROPHES.sub(" ", chunk))
    return f" | {NOT_ALPHANUMERIC.sub(' ', key)} | {squeeze(key)}"


_fold_word = lru_cache(maxsize=50_000)(fold)


def heading_words(texts: list[str], keys: list[str]) -> set[str]:
    """The words by which a record with these headings is found."""
    # The bar keeps the end of one heading from being read together with the start of the next.
    joined = " | ".join(keys)
    joined += "".join(map(_readings, set(filterfalse(str.isalnum, " ".join(texts).replace(", ", " ").split()))))
    if "'" in joined or ":" in joined or "\\" in joined:
        joined = TSVECTOR_SYNTAX.sub(" ", joined)
    if joined.isascii():
        words = set(joined.split())
    elif UNSPACED_RUN.search(joined):
        joined = fold(joined)
        words = set(UNSPACED_RUN.sub(" ", joined).split())
        for phrase in UNSPACED_PHRASE.findall(joined):
            run = phrase.replace(" ", "")
            # With the last character on its own, every character begins a token and is found as a prefix.
            words.update(pairs(run), run[-1])
    else:
        words = set(map(_fold_word, joined.split()))
    words.discard("|")
    if len(joined) > WORD_LENGTH and (len(words) > MOST_WORDS or max(map(len, words), default=0) > WORD_LENGTH):
        return {word[:WORD_LENGTH] for word in sorted(words)[:MOST_WORDS]}
    return words


def plain_number(text: str) -> str:
    """A control number or identifier as it is compared: no agency, address, spacing, case or OCLC padding."""
    if "/" in text:
        text = text.strip().rstrip("/").rpartition("/")[2] if "://" in text else text
    number = (text.partition(")")[2] if ")" in text and text.lstrip()[0] == "(" else text).lower()
    if not number.isalnum():
        number = squeeze(number)
    return (OCLC_PREFIX.sub("", number) if number.startswith(("o", "0")) else number)[:WORD_LENGTH]


def number(plain: str) -> str:
    return f"n={plain}"


def cancelled(lccn: str) -> str:
    return f"z={squeeze(lccn)[:WORD_LENGTH]}"


def kind(name: str) -> str:
    return f"k={name}"


@lru_cache(maxsize=1000)
def thesaurus(code: str) -> str:
    return THESAURUS + quote(code, safe="")


def has(tag: str) -> str:
    return f"h={tag}"


def term(tag: str, key: str) -> str:
    return f"t={digest(tag + key)}"
