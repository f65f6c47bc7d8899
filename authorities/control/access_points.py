"""The controlled part of a bibliographic field, and the file that controls it."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field, Subfield

from ..definitions import source_code
from ..indexing.keys import bounded, flatten, printable
from ..marc.fields import data_field
from ..marc.headings import SUBDIVISION_CODES, TITLED_NAMES
from ..marc.normalize import SUBFIELD_BOUNDARY, naco

_TITLE = "fghklmnoprst"
# By the end of the tag. The other subfields belong to the bibliographic record, and survive a change.
CONTROLLED = {
    "00": frozenset("abcdjq" + _TITLE),
    "10": frozenset("abcd" + _TITLE),
    "11": frozenset("acdeq" + _TITLE),
    "30": frozenset("ad" + _TITLE),
    "47": frozenset("acdg"),
    "48": frozenset("a"),
    "50": frozenset("abg"),
    "51": frozenset("ag"),
    "55": frozenset("a"),
}
_IN_SUBJECTS = {ending: codes | SUBDIVISION_CODES for ending, codes in CONTROLLED.items()}
CREATOR_TAGS = frozenset({"100", "110", "111"})
TAGS = frozenset(
    {first + ending for first in "178" for ending in (*TITLED_NAMES, "30")}
    | {f"6{each}" for each in CONTROLLED}
    | {"240"}
)
# The second indicator of a subject heading.
_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "4": "local", "5": "cash", "6": "rvm"}
NAMES = "names"
_COUNTS = {str(count): count for count in range(1, 10)}


class Part(NamedTuple):
    """A heading, or as much of it as may have a record of its own."""

    size: int  # in subfields
    naco: str
    key: str  # as `Heading.key`


def controlled_codes(tag: str) -> frozenset[str]:
    ending = "30" if tag == "240" else tag[1:]
    return (_IN_SUBJECTS if tag[0] == "6" else CONTROLLED)[ending]


def comparison_forms(subfields: Sequence[tuple[str, str]]) -> list[str]:
    return [
        _of_subdivision(value) if code in SUBDIVISION_CODES else _form(value, code == "a") for code, value in subfields
    ]


def _form(value: str, first_comma: bool = False) -> str:
    return printable(naco(value, first_comma=first_comma))


_of_subdivision = lru_cache(maxsize=5000)(_form)


def as_filed(subfields: list[Subfield], nonfiling: str) -> list[Subfield]:
    """A title without the characters that its indicator counts, if they end where a word begins."""
    if not (subfields and (count := _COUNTS.get(nonfiling))):
        return subfields
    text = unicodedata.normalize("NFD", subfields[0].value)
    if count >= len(text) or text[count - 1].isalnum():
        return subfields
    return [Subfield(subfields[0].code, text[count].upper() + text[count + 1 :]), *subfields[1:]]


def nonfiling_indicator(tag: str) -> int:
    """Which indicator of a bibliographic title counts its nonfiling characters."""
    return 1 if tag in ("240", "830") else 0


def source_of(field: Field) -> str:
    """The code of the thesaurus that a subject heading names, or `NAMES`."""
    if field.tag[0] != "6":
        return NAMES
    if field.indicator2 == "7":
        return printable(source_code((field.get("2") or "").strip(" .")))[:40]
    return _THESAURI.get(field.indicator2, "")


class AccessPoint:
    """A 240 is read with its `creator`, as one heading of name and title."""

    __slots__ = (
        "creator",
        "ending",
        "field",
        "identifiers",
        "language",
        "main_size",
        "name_size",
        "places",
        "source",
        "subfields",
    )

    def __init__(self, field: Field, creator: Field | None, language: str) -> None:
        self.field, self.language, self.source = field, language, source_of(field)
        self.creator = creator = creator if field.tag == "240" else None
        self.ending = creator.tag[1:] if creator is not None else "30" if field.tag == "240" else field.tag[1:]
        codes = controlled_codes(field.tag)
        self.places = [at for at, (code, value) in enumerate(field.subfields) if code in codes and value.strip()]
        self.subfields = [field.subfields[at] for at in self.places]
        self.identifiers = [value for code, value in field.subfields if code == "0"]
        if field.tag[1:] in ("30", "40"):
            self.subfields = as_filed(self.subfields, (field.indicators or "  ")[nonfiling_indicator(field.tag)])
        if creator is not None and self.subfields:
            name = AccessPoint(creator, None, language)
            title = [Subfield("t" if code == "a" else code, value) for code, value in self.subfields]
            self.subfields = name.subfields[: name.name_size] + title
        # How many subfields come before the subdivisions, and before the title of a name and title.
        self.main_size: int = len(self.subfields)
        self.name_size: int = len(self.subfields)
        for at, (code, _value) in reversed([*enumerate(self.subfields)]):
            if code in SUBDIVISION_CODES:
                self.main_size = at
            elif code in "tk" and self.ending in TITLED_NAMES:
                self.name_size = at

    def parts(self) -> list[Part]:
        """The whole, then with one subdivision fewer each time, then the name without its title."""
        forms = comparison_forms(self.subfields)
        main = self.main_size
        sizes = [size for size in range(len(forms), main, -1) if self.subfields[size - 1].code in SUBDIVISION_CODES]
        parts = []
        for size in filter(None, [*sizes, main, self.name_size if self.name_size < main else 0]):
            key = SUBFIELD_BOUNDARY.join(forms[:size])
            parts.append(Part(size, key, bounded(flatten(key))))
        return parts

    def heading(self, size: int) -> Field:
        """Its first subfields, as an authority record's 1XX."""
        named = self.field if self.creator is None else self.creator
        return data_field(f"1{self.ending}", named.indicator1, " ", self.subfields[:size])

    @property
    def name(self) -> list[str]:
        """The comparison forms of the subfields before the title."""
        return comparison_forms(self.subfields[: self.name_size])

    def subject(self, part: Part) -> str:
        """What a decision on this part holds for: the same text, of the same kind and thesaurus, in any file."""
        is_name = self.source == "lcsh" and self.ending in (*TITLED_NAMES, "30")
        return bounded(f"{NAMES if is_name else self.source} {self.ending} {part.naco}")
