"""Undo what a faulty conversion leaves in text: UTF-8 decoded twice, HTML, and vendors' codes for characters."""

import re
import unicodedata
from html.entities import html5

from .formats import marc8, mnemonics
from .formats.encodings import WINDOWS_BYTES

# What the second and later bytes of a character of UTF-8 become in Latin-1 or Windows-1252.
LATER_BYTE = "[\x80-\xbf" + "".join(chr(point) for point, byte in WINDOWS_BYTES.items() if 0x80 <= byte < 0xA0) + "]"
_SEQUENCE = f"[\xc2-\xdf]{LATER_BYTE}|[\xe0-\xef]{LATER_BYTE}{{2}}|[\xf0-\xf4]{LATER_BYTE}{{3}}"
_DECODED_TWICE = re.compile(f"(?:{_SEQUENCE})+")
# One such sequence alone may be sound text (Fuß“, café »), unless it gives a character of these common blocks.
_LIKELY = re.compile(
    "[\xa0-\u017f\u01a0-\u01b0\u0218-\u021b\u02b9-\u02bc\u0300-\u036f\u1e00-\u1eff\u2010-\u2122\ufe20-\ufe23\ufeff]"
)
_CLOSING_SIGNS = "’”“‘»«›…–—\xa0®™"
_ENTITY = re.compile(r"&(?:amp;)*(?:#([0-9]{2,7})|#[xX]([0-9A-Fa-f]{2,6})|([A-Za-z][A-Za-z0-9]{1,30}));")
_TAG = re.compile(
    r"</?(?:i|b|u|em|strong|span|sup|sub)>|<(?:span|a) [a-z]+=[^<>]{0,200}>|</a>|(<br ?/?>|</?p>)", re.IGNORECASE
)
_CODE_POINT = re.compile(r"\{[uU]\+?([0-9A-Fa-f]{4,6})\}|<U\+([0-9A-F]{4,6})>|\\u([0-9A-Fa-f]{4})")
# Bytes of MARC-8, in decimal or by MARCMaker's names. A diacritic comes before its letter.
_MARC8_CODES = re.compile(r"((?:\{(?:1[6-9][0-9]|2[0-5][0-9]|[A-Za-z]{3,10})\})+)([A-Za-z]?)")
_FIRST_DIACRITIC = 0xE0


def _encoded_once(match: re.Match[str]) -> str:
    try:
        text = match[0].translate(WINDOWS_BYTES).encode("latin-1").decode()
    except UnicodeError:
        return match[0]
    if len(text) > 1:
        return text
    before, after = match.string[: match.start()][-2:], match.string[match.end() : match.end() + 1]
    ends_a_word_in_capitals = (
        match[0][-1] in _CLOSING_SIGNS and len(match[0]) == 2 and before.isupper() and before.isalpha()
    )
    if ends_a_word_in_capitals and not after.isalpha():
        return match[0]
    # The letters of other scripts come in words, and so count only beside others that were decoded twice.
    among_others = match[0][0] not in "ßéàè" and len(_DECODED_TWICE.findall(match.string[:500])) > 2
    return text if among_others or _LIKELY.match(text) else match[0]


def _character(point: int, otherwise: str) -> str:
    if point > 0x10FFFF or unicodedata.category(chr(point)) in ("Cs", "Cn"):
        return otherwise
    # As in browsers, 128 to 159 are the characters of Windows-1252.
    character = bytes([point]).decode("cp1252", "ignore") if 0x80 <= point < 0xA0 else chr(point)
    return character if character >= " " and character != "\x7f" else otherwise


def _from_entity(match: re.Match[str]) -> str:
    if match[3]:
        text = html5.get(f"{match[3]};", "")
        # R&D; and B&Co; are text, though some such letters have a meaning in HTML.
        return text.replace("\xa0", " ") if text >= " " and (match[3][1:].islower() or len(match[3]) > 3) else match[0]
    return _character(int(match[1]) if match[1] else int(match[2], 16), match[0])


def _from_marc8(match: re.Match[str]) -> str:
    names = match[1][1:-1].split("}{")
    codes = [int(name) if name.isdigit() else mnemonics.BYTES.get(name, 0) for name in names]
    if not all(0xA0 < code < 0xFF for code in codes):
        letters = [mnemonics.CHARACTERS.get(name, "") for name in names]
        return "".join(letters) + match[2] if all(letter.isalpha() for letter in letters) else match[0]
    in_a_word = match[2] or (codes[-1] < _FIRST_DIACRITIC and match.string[: match.start()][-1:].isalpha())
    unmapped = bytearray()
    text = marc8.decode(bytes(codes) + match[2].encode(), unmapped)
    return unicodedata.normalize("NFC", text) if in_a_word and not unmapped else match[0]


def may_have_markup(text: str) -> bool:
    """A quick screen for HTML and codes of characters, which misses nothing."""
    return "{" in text or "<" in text or "\\" in text or ("&" in text and _ENTITY.search(text) is not None)


def without_debris(text: str) -> str:
    """The text that was meant. Sound text comes back as it is."""
    for _times in range(3) if not text.isascii() else ():
        composed = unicodedata.normalize("NFC", text)
        if (once := _DECODED_TWICE.sub(_encoded_once, composed)) == composed:
            break
        text = once
    if not may_have_markup(text):
        return text
    text = _ENTITY.sub(_from_entity, text)
    text = _CODE_POINT.sub(lambda match: _character(int(match[match.lastindex or 1], 16), match[0]), text)
    text = _MARC8_CODES.sub(_from_marc8, text)
    untagged = _TAG.sub(lambda tag: " " if tag[1] else "", text)
    return text if untagged == text else " ".join(untagged.split())
