"""MARCMaker's mnemonics, such as {acute} and {dollar}: names for the bytes of MARC-8."""

import re
from html.entities import html5

from . import marc8


def _run(first: int, names: str) -> dict[str, int]:
    return {name: first + offset for offset, name in enumerate(names.split()) if name != "-"}


SYNTAX = {"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}"}
BYTES = (
    {"esc": 0x1B, "joiner": 0x8D, "nonjoin": 0x8E, "mlprime": 0xA7, "mlPrime": 0xB7, "diaer": 0xE8}
    | _run(0xA1, "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring")
    | _run(0xB0, "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn")
    | _run(0xC0, "deg scriptl phono copy sharp iquest iexcl eszett euro")
    | _run(0xE0, "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra")
    | _run(0xF0, "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa")
)
# Whole letters, such as {eacute}, and punctuation have the names of SGML, which HTML shares.
CHARACTERS = {
    name.removesuffix(";"): text
    for name, text in html5.items()
    if name.endswith(";") and len(text) == 1 and ("\xa0" <= text <= "\u017f" or text in "–—‘’‚“”„…†‡•™")
} | SYNTAX
MNEMONIC = re.compile(r"\{([A-Za-z0-9]{2,12})\}")
MNEMONIC_OR_UNICODE = re.compile(MNEMONIC.pattern + r"|[^\x00-\x7f]")
HEX_BYTE = re.compile("[0-9A-F]{2}")
NEEDS_MNEMONIC = re.compile(r"[$\\{}\x00-\x1f]")
WRITTEN = {character: f"{{{name}}}" for name, character in SYNTAX.items()}


def _unicode(match: re.Match[str]) -> str:
    """The text for a mnemonic that needs no MARC-8."""
    name = match[1]
    if HEX_BYTE.fullmatch(name) and name < "20":
        return chr(int(name, 16))
    return CHARACTERS.get(name, match[0])


def _marc8(match: re.Match[str]) -> str:
    name = match[1]
    if name in BYTES:
        return chr(BYTES[name])
    if name and HEX_BYTE.fullmatch(name):
        return chr(int(name, 16))
    text = _unicode(match) if name else match[0]
    return "".join(character if character.isascii() else f"&#x{ord(character):04X};" for character in text)


def decode(text: str, unmapped: bytearray, *, is_unicode: bool) -> str:
    """A value's text. Unknown mnemonics stay as they are. A Unicode record is read as MARC-8 only where it must."""
    if is_unicode and "{" not in text:
        return text
    if is_unicode and BYTES.keys().isdisjoint(MNEMONIC.findall(text)):
        return MNEMONIC.sub(_unicode, text)
    return marc8.decode(MNEMONIC_OR_UNICODE.sub(_marc8, text).encode("latin-1"), unmapped)


def encode(text: str) -> str:
    return NEEDS_MNEMONIC.sub(lambda match: WRITTEN.get(match[0]) or f"{{{ord(match[0]):02X}}}", text)
