"""Tell Windows-1252 from MARC-8. Its accented letters are MARC-8's diacritics, so either can pass for the other.

“Pérez” is “Přez” in MARC-8, and nothing in it says which was meant. The other records of its file do.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from . import marc8

# Windows itself reads its five unassigned bytes as the control characters of the same number.
WINDOWS_TABLE = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
PUNCTUATION = "‘’‚“”„–—…«»°©®§¿¡·€£´¨±²³¼½¾×•™\xa0\xad"
HIGH_BYTE = re.compile(rb"[\x80-\xff](?=([\xe0-\xfe]{0,3}.?))", re.DOTALL)
MOST_BYTES_JUDGED = 200
# Ligatures and other marks of romanization that no precomposed letter has.
ROMANIZATION_MARKS = b"\xeb\xec\xef\xf2\xf4\xf6\xf7\xfa\xfb"
# Everyday MARC-8 that would be no word in Windows-1252.
ONLY_MARC8 = re.compile(
    rb"""
    [\xe1\xe2\xe5\xe8][aeiou]   # a grave, acute, macron or umlaut on a vowel
    | \xe3[aiu]                 # a circumflex, but for Portuguese's ae and ao with a tilde
    | [\xe0-\xfe][A-Z][a-z]     # any diacritic on a capital
    | \xeb[A-Za-z]\xec          # a ligature
    | [a-z][\xa7\xae\xb0-\xb3\xb5][a-z]   # a soft sign, an alif, an ayn or a special letter within a word
    """,
    re.VERBOSE,
)
# Everyday Windows-1252 that would put a diacritic on a letter which never has it.
ONLY_WINDOWS = re.compile(rb"[\xe1\xe8][bcdfgklprstvz]|\xe9[fmpqvx]|\xed[aeonrsz]|\xf3[mnpr]|\xe4[cdfhkrstz]")
RARE, IMPOSSIBLE = 1, 2
CLEAR_MAJORITY = 4


def from_windows(raw: bytes) -> str:
    return codecs.charmap_decode(raw, "strict", WINDOWS_TABLE)[0]


@lru_cache(maxsize=4096)
def _doubt(byte: bytes, following: bytes, after_letter: bool) -> int:
    """How much a byte speaks against MARC-8: not at all, as a rare letter, or as one that cannot be."""
    unmapped = bytearray()
    text = marc8.decode(byte, unmapped)
    if unmapped or not unicodedata.combining(text):
        return IMPOSSIBLE if unmapped else 0
    base = marc8.decode(following, unmapped)
    if (after_letter and not base.isalpha()) or ONLY_WINDOWS.match(byte + following):
        return IMPOSSIBLE
    return RARE if byte not in ROMANIZATION_MARKS and len(unicodedata.normalize("NFC", base + text)) > 1 else 0


def is_windows(raw: bytes, *, labelled_unicode: bool, leaning: int = 0) -> bool:
    """For a record that is not UTF-8, in a file with this `leaning_of`."""
    high = list(islice(HIGH_BYTE.finditer(raw), MOST_BYTES_JUDGED))
    characters = from_windows(b"".join(match[0] for match in high))
    if b"\x1b" in raw or not all(character.isalpha() or character in PUNCTUATION for character in characters):
        return False
    every = (_doubt(match[0], match[1][-1:], raw[match.start() - 1 : match.start()].isalpha()) for match in high)
    doubts, against = list(filter(None, every)), len(ONLY_MARC8.findall(raw))
    if leaning > 0 and not against:
        return True
    if labelled_unicode and leaning >= 0 and len(doubts) * 4 >= len(high) and len(doubts) > against:
        return True
    # Rare letters alone never outweigh the label: some languages have little else.
    return doubts.count(IMPOSSIBLE) > against and len(doubts) * (2 if leaning < 0 else 4) >= len(high)


def leaning_of(records: Iterable[bytes]) -> int:
    """1 if these records, which are not UTF-8, show a Windows-1252 file, -1 if a MARC-8 one, and 0 if neither."""
    for_windows = for_marc8 = 0
    for raw in records:
        if is_windows(raw, labelled_unicode=False):
            for_windows += 1
        elif b"\x1b" in raw or ONLY_MARC8.search(raw):
            for_marc8 += 1
    return (for_windows > CLEAR_MAJORITY * for_marc8) - (for_marc8 > CLEAR_MAJORITY * for_windows)
