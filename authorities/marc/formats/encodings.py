"""Decide from a record's bytes what encoding they are in. Labels are often wrong, so they only break ties."""

import re

from ..problems import Problem, problem
from .code_page import WINDOWS_TABLE, from_windows, is_windows, leaning_of

UTF8, MARC8, WINDOWS = "UTF-8", "MARC-8", "Windows-1252"

WINDOWS_BYTES = {ord(character): byte for byte, character in enumerate(WINDOWS_TABLE)}
ESCAPED_BYTE = re.compile("[\udc80-\udcff]")
SCRIPT_ESCAPE = re.compile(rb"\x1b(?:\$[,)]?1|[(,)][234NQS])")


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


def _is_legacy(raw: bytes) -> bool:
    return not raw.isascii() and _utf8_lead(raw) < 0


def usual_encoding(records: list[bytes]) -> str:
    """MARC8 or WINDOWS, if the first ISO 2709 records of a file show which it is in. Otherwise nothing."""
    leaning = leaning_of(filter(_is_legacy, records))
    return WINDOWS if leaning > 0 else MARC8 if leaning < 0 else ""


def record_encoding(raw: bytes, *, labelled_unicode: bool, usual: str = "") -> str:
    """The encoding of the data of an ISO 2709 record, in a file whose `usual_encoding` is this."""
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
        leaning = (usual == WINDOWS) - (usual == MARC8)
        return WINDOWS if is_windows(raw, labelled_unicode=labelled_unicode, leaning=leaning) else MARC8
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
