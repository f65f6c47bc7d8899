"""ISO 5426, the extended Latin of older European systems. As in MARC-8, a diacritic comes before its letter."""

import codecs
import re
import unicodedata

_RUNS = {
    0x88: "\x98\x9c",  # around text that is not sorted
    0xA1: "¡„£$¥†§′‘“«♭©℗®ʻʼ‚",
    0xB6: "‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d",
    0xDD: "\ufe20\ufe21\ufe23",
    0xE1: "ÆĐ\ufffd\ufffd\ufffdĲ\ufffdŁØŒ\ufffdÞ",
    0xF1: "æđð\ufffdıĳ\ufffdłøœßþ",
}
_CHARACTERS = {first + offset: character for first, run in _RUNS.items() for offset, character in enumerate(run)}
_TABLE = "".join(chr(byte) if byte < 0x80 else _CHARACTERS.get(byte, "\ufffd") for byte in range(256))
_BYTES = {ord(character): byte for byte, character in reversed([*enumerate(_TABLE)]) if character != "\ufffd"}
_MARKS = re.compile(rb"([\xc0-\xdf]+)([^\x00-\x1f])")


def decode(data: bytes) -> str:
    """Decomposed text. A byte without a meaning becomes U+FFFD."""
    return codecs.charmap_decode(_MARKS.sub(rb"\2\1", data), "strict", _TABLE)[0]


def encode(text: str) -> bytes:
    """Raises `UnicodeError` for a character that ISO 5426 lacks."""
    data = codecs.charmap_encode(unicodedata.normalize("NFD", text), "strict", _BYTES)[0]
    return re.sub(rb"([^\x00-\x1f\xc0-\xdf])([\xc0-\xdf]+)", rb"\2\1", data)
