"""NACO normalisation (the Authority File Comparison Rules), which decides whether two headings are the same."""

import re
import unicodedata

from pymarc import Field

SUBFIELD_BOUNDARY = "‡"
NON_FILING = re.compile("\x98[^\x98\x9c]*\x9c")
# Curly single quotes go the way of the apostrophe, so that pasted text matches typed text.
SPECIAL = {"Æ": "AE", "Œ": "OE", "Þ": "TH", "ẞ": "SS", "Đ": "D", "Ð": "D", "Ø": "O", "Ł": "L"} | dict.fromkeys(
    "'‘’[]", ""
)
# The usual combining marks and romanization signs. U+0345 is left out: its upper case is a letter.
DIACRITICS = re.compile("[\u02b9-\u02bc\u0300-\u0344\ufe20-\ufe2f]")
CONTROL_CODES = frozenset("wi0123456789")
KEPT = frozenset(",&@#+♭♯")
DELETED_CATEGORIES = frozenset({"Mn", "Mc", "Me", "Lm", "Cc", "Cf", "Co", "Cs"})


def _decompose_upper(text: str) -> str:
    return unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).upper())


def _treat(character: str) -> str:
    category = unicodedata.category(character)
    if character in SPECIAL:
        return SPECIAL[character]
    if category in DELETED_CATEGORIES:
        return ""
    if category == "Nd":
        return str(unicodedata.digit(character))
    return character if character in KEPT or category == "Sc" or category[0] in "LN" else " "


class _Treatments(dict[int, str]):
    def __missing__(self, point: int) -> str:
        self[point] = treated = "".join(map(_treat, _decompose_upper(chr(point))))
        return treated


TREATMENTS = _Treatments()
# Most headings are ASCII, or become so without their diacritics, and bytes translate ten times faster than text.
ASCII_TREATMENTS = bytes(ord(TREATMENTS[point] or " ") for point in range(128)).ljust(256)
ASCII_DELETED = bytes(point for point in range(128) if not TREATMENTS[point])


def naco(text: str, *, first_comma: bool = False) -> str:
    """One subfield's comparison form. `first_comma` keeps the comma that $a keeps."""
    text = text.strip()
    if "\x98" in text:
        text = NON_FILING.sub("", text)
    if text.isascii():
        treated = text.encode().translate(ASCII_TREATMENTS, ASCII_DELETED).decode()
    elif (bare := DIACRITICS.sub("", unicodedata.normalize("NFKD", text))).isascii():
        treated = bare.encode().translate(ASCII_TREATMENTS, ASCII_DELETED).decode()
    else:
        treated = bare.translate(TREATMENTS)
    if "," in treated:
        before, _comma, after = treated.partition(",")
        treated = before + ("," if first_comma and after else " ") + after.replace(",", " ")
    return " ".join(treated.split()) or _decompose_upper(text).replace("\0", "")


def is_heading_text(code: str) -> bool:
    """Whether a subfield is part of the heading itself, rather than control or relationship data."""
    return code not in CONTROL_CODES


def heading_key(field: Field) -> str:
    """A heading's comparison form. Subfield boundaries count; their codes, the tag and indicators do not."""
    parts = [naco(value, first_comma=code == "a") for code, value in field.subfields if code not in CONTROL_CODES]
    return SUBFIELD_BOUNDARY.join(filter(None, parts))


def flat_key(text: str) -> str:
    """The form in which a term, which has lost its subfield codes, is compared with a heading's text."""
    return naco(text)
