"""Decide from a record's bytes what encoding they are in. Labels are often wrong, so they only break ties."""

import codecs
import re
import unicodedata
from functools import lru_cache
from itertools import islice

from ..problems import Problem, problem
from . import marc8

UTF8, MARC8, WINDOWS = "UTF-8", "MARC-8", "Windows-1252"

# Windows itself reads its five unassigned bytes as the control characters of the same number.
WINDOWS_TABLE = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
WINDOWS_BYTES = {ord(character): byte for byte, character in enumerate(WINDOWS_TABLE)}
WINDOWS_PUNCTUATION = "‘’‚“”„–—…«»°©®§¿¡·€£\xa0"
ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
HIGH_BYTE = re.compile(rb"[\x80-\xff](?=([\xe0-\xfe]{0,3}.?))", re.DOTALL)
SCRIPT_ESCAPE = re.compile(rb"\x1b(?:\$[,)]?1|[(,)][234NQS])")
# Ligatures and other marks of romanization that no precomposed letter has.
ROMANIZATION_MARKS = b"\xeb\xec\xef\xf2\xf4\xf6\xf7\xfa\xfb"
IMPOSSIBLE = 4


def from_windows(raw: bytes) -> str:
    return codecs.charmap_decode(raw, "strict", WINDOWS_TABLE)[0]


def encoded_once(raw: bytes) -> bytes:
    """UTF-8 that was taken for Windows-1252 or Latin-1 and saved as UTF-8 again, as it first was. Else nothing."""
    try:
        once = raw.decode().translate(WINDOWS_BYTES).encode("latin-1")
        once.decode()
    except UnicodeError:
        return b""
    return once


def _utf8_lead(raw: bytes) -> int:
    """By how many the characters that are good UTF-8, beyond ASCII, outnumber the bytes that are not."""
    text = raw.decode(errors="surrogateescape")
    stray = len(ESCAPED_BYTE.findall(text))
    return len(text) - len(text.encode("ascii", "ignore")) - 2 * stray


@lru_cache(maxsize=4096)
def _doubt(byte: bytes, following: bytes, after_letter: bool) -> int:
    """How much a byte speaks against MARC-8: not at all, as a rare letter, or as one that cannot be."""
    unmapped = bytearray()
    text = marc8.decode(byte, unmapped)
    if unmapped or not unicodedata.combining(text):
        return IMPOSSIBLE if unmapped else 0
    base = marc8.decode(following, unmapped)
    if after_letter and not base.isalpha():
        return IMPOSSIBLE
    return int(byte not in ROMANIZATION_MARKS and len(unicodedata.normalize("NFC", base + text)) > 1)


def _is_windows(raw: bytes, *, labelled_unicode: bool) -> bool:
    """Most Latin-1 letters are diacritics in MARC-8, so it shows in diacritics where none could stand."""
    high = list(islice(HIGH_BYTE.finditer(raw), 200))
    characters = from_windows(b"".join(match[0] for match in high))
    if b"\x1b" in raw or not all(character.isalpha() or character in WINDOWS_PUNCTUATION for character in characters):
        return False
    every = (_doubt(match[0], match[1][-1:], raw[match.start() - 1 : match.start()].isalpha()) for match in high)
    doubts = list(filter(None, every))
    if labelled_unicode:
        return len(doubts) * 4 >= len(high)
    # Rare letters alone never outweigh the label: some languages have little else.
    return len(doubts) * 2 >= len(high) and IMPOSSIBLE in doubts


def record_encoding(raw: bytes, *, labelled_unicode: bool) -> str:
    """The encoding of the data of an ISO 2709 record."""
    if raw.isascii():
        if labelled_unicode:
            return MARC8 if b"\x1b" in raw and SCRIPT_ESCAPE.search(raw) else UTF8
        return MARC8
    if not labelled_unicode and SCRIPT_ESCAPE.search(raw):
        return MARC8
    try:
        raw.decode()
    except UnicodeDecodeError:
        if _utf8_lead(raw) >= (0 if labelled_unicode else 2):
            return UTF8
        return WINDOWS if _is_windows(raw, labelled_unicode=labelled_unicode) else MARC8
    return UTF8


def from_utf8(raw: bytes, repairs: list[Problem]) -> str:
    """UTF-8 in which stray bytes are kept, as the Windows characters that they most often are."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        text = raw.decode(errors="surrogateescape")
    stray = "".join(ESCAPED_BYTE.findall(text)).encode(errors="surrogateescape")
    repairs.append(problem("stray_bytes", bytes=stray[:8].hex(" ").upper()))
    return ESCAPED_BYTE.sub(lambda match: WINDOWS_TABLE[ord(match[0]) - 0xDC00], text)


def to_text(raw: bytes, repairs: list[Problem], declared: str = "") -> str:
    """A record of a text format. `declared` is the encoding that the file names, unless that is UTF-8."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        pass
    else:
        if declared and not raw.isascii():
            repairs.append(problem("read_as", encoding=UTF8))
        return text
    # What is declared as Latin-1 is in practice its Windows superset.
    if declared in ("iso8859-1", "cp1252"):
        return from_windows(raw)
    if declared:
        try:
            return raw.decode(declared)
        except UnicodeError:
            pass
    if _utf8_lead(raw) >= 0:
        return from_utf8(raw, repairs)
    repairs.append(problem("read_as", encoding=WINDOWS))
    return from_windows(raw)
