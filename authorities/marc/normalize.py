"""NACO normalisation (the Authority File Comparison Rules), which decides whether two headings are the same."""

import re
import unicodedata

from pymarc import Field

SUBFIELD_BOUNDARY = "‡"
NON_FILING = re.compile("\x98[^\x9c]*\x9c")
# Curly single quotes go the way of the apostrophe, so that pasted text matches typed text.
SPECIAL = {"Æ": "AE", "Œ": "OE", "Þ": "TH", "ẞ": "SS", "Đ": "D", "Ð": "D", "Ø": "O", "Ł": "L"} | dict.fromkeys(
    "'‘’[]", ""
)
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


def naco(text: str, *, first_comma: bool = False) -> str:
    """One subfield's comparison form. `first_comma` keeps the comma that $a keeps."""
    text = text.strip()
    if "\x98" in text:
        text = NON_FILING.sub("", text)
    treated = text.translate(TREATMENTS)
    before, comma, after = treated.partition(",")
    if comma:
        treated = before + ("," if first_comma and after else " ") + after.replace(",", " ")
    return " ".join(treated.split()) or _decompose_upper(text).replace("\0", "")


def is_heading_text(code: str) -> bool:
    """Whether a subfield is part of the heading itself, rather than control or relationship data."""
    return code not in "wi0123456789" or not code


def heading_key(field: Field) -> str:
    """A heading's comparison form. Subfield boundaries count; their codes, the tag and indicators do not."""
    parts = (naco(value, first_comma=code == "a") for code, value in field.subfields if is_heading_text(code))
    return SUBFIELD_BOUNDARY.join(filter(None, parts))


def flat_key(text: str) -> str:
    """The form in which a term, which has lost its subfield codes, is compared with a heading's text."""
    return naco(text)
