"""MARC-8, on pymarc's code tables. Each value starts in the default sets: ASCII as G0 and ANSEL as G1."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from pymarc.marc8_mapping import CODESETS, ODD_MAP

ASCII, ANSEL, EACC = b"BE1"
# Greek symbols, subscripts and superscripts have escapes of their own, without an intermediate character.
SHORT_ESCAPES = b"gbp"
# Where sets share a character, the first one writes it. Greek symbols are read only: Basic Greek has them too.
WRITTEN_SETS = b"BENQS234bp1"
G1_SETS = b"EQ4"
REPLACEMENT = "\ufffd"

ESCAPE = re.compile(rb"\x1b(?:(?P<short>[gbps])|(?:(?P<g1>\$?[)\-])|\$?[(,]|\$)!?(?P<final>[\x30-\x7e]))")
REFERENCE = re.compile(rb"&#x([0-9A-Fa-f]{1,6});")
CONTROLS = {byte: chr(CODESETS[ANSEL][byte][0]) for byte in (0x88, 0x89, 0x8D, 0x8E)}
# Most text stays in the default sets, and can be decoded without a loop.
LATIN = {byte: point for byte, (point, _combines) in CODESETS[ANSEL].items()}
LATIN_BYTES = bytes([*range(0x20, 0x7F), *LATIN])
LATIN_MARKS = re.compile(rb"([\xe0-\xfe]+)(.?)")
# Where pymarc has a stand-in (the geta mark or a private-use character) for a character that Unicode now has.
EACC_UPDATES = {0x217559: 0x212C4, 0x222A34: 0x2251B, 0x223339: 0x22C4D, 0x6F7625: 0x318D, 0x6F773C: 0xC717}
# MARC-8 has half a ligature or double tilde on each of two letters. Unicode prefers one mark between them.
DOUBLE_MARKS = {"\u0361": ("\ufe20", "\ufe21"), "\u0360": ("\ufe22", "\ufe23")}
HALVES = {
    whole: re.compile(f"{left}([\u0300-\u036f]*[^\u0300-\u036f\ufe20-\ufe23][\u0300-\u036f]*){right}")
    for whole, (left, right) in DOUBLE_MARKS.items()
}
WHOLES = re.compile("([\u0360\u0361])([\u0300-\u035f]*[^\u0300-\u036f\ufe20-\ufe23])")


@cache
def _characters(charset: int) -> dict[int, tuple[str, bool]]:
    """A set's characters and whether each combines, by seven-bit code: any set may be invoked as G0 or G1."""
    table = CODESETS.get(charset, {})
    found = {code & 0x7F7F7F: (chr(point), bool(combines)) for code, (point, combines) in table.items()}
    if charset == EACC:
        found |= {code: (chr(point), False) for code, point in (ODD_MAP | EACC_UPDATES).items()}
    return {code: entry for code, entry in found.items() if code > 0x20}


def _referenced(match: re.Match[bytes] | None) -> str:
    point = int(match[1], 16) if match else -1
    return chr(point) if 0 <= point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF else ""


def _read(data: bytes, unmapped: bytearray) -> Iterator[tuple[str, bool]]:
    sets = [ASCII, ANSEL]
    at = 0
    while at < len(data):
        byte = data[at]
        charset = sets[byte >> 7]
        if byte == 0x1B and (escape := ESCAPE.match(data, at)):
            final = (escape["short"] or escape["final"])[0]
            sets[bool(escape["g1"])] = ASCII if final == ord("s") else final
            at = escape.end()
        elif byte == 0x26 and charset == ASCII and (character := _referenced(REFERENCE.match(data, at))):
            yield character, False
            at = data.index(b";", at) + 1
        elif byte <= 0x20 or byte in CONTROLS:
            yield CONTROLS.get(byte, chr(byte)), False
            at += 1
        else:
            code = data[at : at + 3].partition(b"\x1b")[0] if charset == EACC else data[at : at + 1]
            entry = _characters(charset).get(int.from_bytes(code) & 0x7F7F7F)
            if entry is None:
                unmapped += code
            yield entry or (REPLACEMENT, False)
            at += len(code)


def is_plain(data: bytes) -> bool:
    """Whether the bytes are ASCII that means the same in MARC-8."""
    return data.isascii() and b"\x1b" not in data and b"&#x" not in data


def _decode_any(data: bytes, unmapped: bytearray) -> str:
    parts = []
    marks = ""
    for character, combines in _read(data, unmapped):
        if combines:
            marks += character
        else:
            parts.append(character + marks)
            marks = ""
    return "".join(parts) + marks


def decode(data: bytes, unmapped: bytearray) -> str:
    """Decomposed text, as MARC-8 has it. Bytes without a meaning become U+FFFD and are added to `unmapped`."""
    if is_plain(data):
        return data.decode("ascii")
    if b"&#x" in data or data.translate(None, LATIN_BYTES):
        text = _decode_any(data, unmapped)
    else:
        text = LATIN_MARKS.sub(lambda match: match[2] + match[1], data).decode("latin-1").translate(LATIN)
    for whole, halves in HALVES.items():
        if DOUBLE_MARKS[whole][0] in text:
            text = halves.sub(whole + r"\1", text)
    return text


@cache
def _codes() -> dict[str, tuple[int, bytes, bool]]:
    """For each character that MARC-8 has: its set, its bytes, and whether it combines."""
    codes = {character: (ANSEL, bytes([byte]), False) for byte, character in CONTROLS.items()}
    codes[" "] = (ASCII, b" ", False)
    for charset in WRITTEN_SETS:
        for code, (character, combines) in sorted(_characters(charset).items()):
            if charset == EACC and code in ODD_MAP:
                continue
            data = code.to_bytes(3) if charset == EACC else bytes([code | 0x80 if charset in G1_SETS else code])
            codes.setdefault(character, (charset, data, combines))
    return codes


@cache
def _spelling(character: str) -> str:
    """The character, or its parts if MARC-8 has those instead. Ơ stays whole under a further mark."""
    if character in _codes():
        return character
    parts = unicodedata.normalize("NFD", character)
    for index in range(1, len(parts)):
        base = unicodedata.normalize("NFC", parts[0] + parts[index])
        if base in _codes():
            parts = base + parts[1:index] + parts[index + 1 :]
            break
    return parts if all(part in _codes() for part in parts) else character


def _clusters(text: str) -> Iterator[str]:
    """Each character with the marks after it that MARC-8 would put before it."""
    codes = _codes()
    cluster = ""
    for character in text:
        if cluster and not (character in codes and codes[character][2]):
            yield cluster
            cluster = ""
        cluster += character
    yield cluster


def _designation(charset: int, current: int) -> bytes:
    if charset in SHORT_ESCAPES:
        return b"\x1b" + bytes([charset])
    if charset in G1_SETS:
        return b"\x1b)!E" if charset == ANSEL else b"\x1b)" + bytes([charset])
    if charset == ASCII and current in SHORT_ESCAPES:
        return b"\x1bs"
    return (b"\x1b$" if charset == EACC else b"\x1b(") + bytes([charset])


# Letters that MARC-8 has only whole, such as Ơ and أ, must be put together again when they come decomposed.
COMPOSED_ONLY = re.compile(
    "[OUou]\u031b|[\u0627\u0648\u064a][\u0653-\u0655]|[\u3041-\u30fe][\u3099\u309a]|[\u1100-\u11ff]+"
)


def encode(text: str) -> bytes:
    """MARC-8 for `text`, with `&#xXXXX;` for the characters that it lacks."""
    if text.isascii() and text.isprintable() and "&#x" not in text:
        return text.encode("ascii")
    codes = _codes()
    text = COMPOSED_ONLY.sub(lambda match: unicodedata.normalize("NFC", match[0]), text)
    text = "".join(map(_spelling, text.replace("&#x", "&#x0026;#x")))
    text = WHOLES.sub(lambda match: match[2].join(DOUBLE_MARKS[match[1]]), text)
    sets = [ASCII, ANSEL]
    output = bytearray()

    def write(charset: int, data: bytes) -> None:
        slot = charset in G1_SETS
        if sets[slot] != charset:
            output.extend(_designation(charset, sets[slot]))
            sets[slot] = charset
        output.extend(data)

    for cluster in _clusters(text):
        if cluster[0] in codes and not codes[cluster[0]][2]:
            for character in cluster[1:] + cluster[0]:
                write(*codes[character][:2])
        else:
            write(ASCII, b"".join(b"&#x%04X;" % ord(character) for character in cluster))
    write(ASCII, b"")
    write(ANSEL, b"")
    return bytes(output)
