"""What an outside service says of a person, body or work. `sources` makes a description, and `drafting` its fields."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import pymarc

from .marc.headings import Kind
from .rules.schemes import is_well_formed, read_identifier

_LONGEST_TEXT = 300
# Controls, the marks that reorder text, and what XML cannot hold. The joiners, which some scripts need, stay.
_UNWANTED = re.compile(
    "[\0-\x1f\x7f-\x9f\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ud800-\udfff\ufeff\ufffe\uffff]"
)
# By source code: the name, and what comes before the number in the URI of the thing itself.
_SCHEMES = {
    "orcid": ("ORCID", "https://orcid.org/"),
    "ror": ("ROR", "https://ror.org/"),
    "wikidata": ("Wikidata", "http://www.wikidata.org/entity/"),
    "isni": ("ISNI", "https://isni.org/isni/"),
    "viaf": ("VIAF", "http://viaf.org/viaf/"),
    "lccn": ("LCCN", ""),
}


def plain_text(value: object) -> str:
    """Outside text as one line that any record can hold. Empty if it is no text, or too long to be a name."""
    if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
        return ""
    return unicodedata.normalize("NFC", " ".join(filter(None, (_UNWANTED.sub("", word) for word in value.split()))))


class Identifier(NamedTuple):
    scheme: str  # a source code, as in 024 $2, or "lccn"
    number: str  # without blanks and hyphens

    @property
    def written(self) -> str:
        return "-".join(re.findall("....", self.number)) if self.scheme == "orcid" else self.number

    @property
    def scheme_name(self) -> str:
        return _SCHEMES[self.scheme][0] if self.scheme in _SCHEMES else self.scheme.upper()

    @property
    def uri(self) -> str:
        """Empty unless the scheme is one whose numbers are proposed for a 024."""
        start = _SCHEMES.get(self.scheme, ("", ""))[1]
        return start and start + self.written

    def __str__(self) -> str:
        return f"{self.scheme_name} {self.written}"


def identifiers(values: Iterable[tuple[str, object]]) -> tuple[Identifier, ...]:
    """The valid ones among these pairs of a source code and a number or URI, each once."""
    read = (read_identifier(plain_text(value), scheme) for scheme, value in values)
    valid = (Identifier(code, number) for code, number in read if code and number and is_well_formed(code, number))
    return tuple(dict.fromkeys(valid))


def identifiers_of(marc: pymarc.Record) -> tuple[Identifier, ...]:
    """Those in a record's 010, 024 and 035, but for canceled ones."""
    return identifiers(
        ("lccn" if field.tag == "010" else (field.get("2") or "").strip().lower(), value)
        for field in marc.get_fields("010", "024", "035")
        for value in field.get_subfields("a", "0", "1")
    )


class Name(NamedTuple):
    text: str  # in direct order, as the service has it
    surname: str = ""  # where the service tells it


class Thing(NamedTuple):
    """A body, place, term or person that a description names."""

    name: str
    identifiers: tuple[Identifier, ...] = ()
    country: str = ""  # its name in English, or its ISO 3166 code
    within: tuple[str, ...] = ()  # the larger places that a town is said to be in


class Fact(NamedTuple):
    relation: str  # a key of `relations` in drafting/data/described.yaml
    thing: Thing
    start: int | None = None  # years
    end: int | None = None
    is_doubtful: bool = False  # free text, or a word of another language


class Date(NamedTuple):
    relation: str  # as in a `Fact`
    edtf: str


@dataclass(frozen=True)
class Description:
    identifier: Identifier
    address: str  # the page to cite
    kind: Kind
    name: Name  # its text is empty if the service keeps it private
    variants: tuple[Name, ...] = ()
    same_as: tuple[Identifier, ...] = ()
    dates: tuple[Date, ...] = ()
    facts: tuple[Fact, ...] = ()
    creator: Thing | None = None  # of a work
    is_living: bool = False
    warnings: tuple[str, ...] = ()  # for the cataloger
