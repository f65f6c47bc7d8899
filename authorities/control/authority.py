"""An authority record, as far as a bibliographic heading is concerned."""

import re
from typing import NamedTuple

import pymarc
from django.utils.functional import cached_property
from pymarc import Field, Subfield

from ..indexing.entries import NUMBER_TAGS, matching_numbers
from ..indexing.keys import normalize_lccn, printable
from ..indexing.tokens import plain_number
from ..lookup.sources import identifier_of
from ..marc.fields import control_value, data_field, subfield_value
from ..marc.headings import LCCN_PREFIX, THESAURUS_BY_LCCN_PREFIX, heading_field, thesaurus
from ..marc.normalize import SUBFIELD_BOUNDARY
from ..marc.stored import is_iso2709, unpack
from ..marc.weak_variants import heading_subfields
from ..models import Record
from ..upkeep.identifiers import WITH_AGENCY
from .access_points import as_filed, comparison_forms
from .skimming import skim

LC = "dlc"
_ADDRESS = re.compile(r"https?://(?:www\.)?(.+)/([^/#]+?)(?:\.html)?/?(?:#.*)?", re.IGNORECASE)
# Files whose numbers are cited both by an address and after the code of their agency.
_AGENCIES = {"d-nb.info/gnd": "de-588", "id.nlm.nih.gov/mesh": "dnlm", "id.worldcat.org/fast": "ocolc"}
_ALWAYS_READ = frozenset({"008", "010", "035", "040", *map(str, range(100, 200))})
_VARIANT_TAGS = frozenset(map(str, range(400, 500)))
_NO_HEADING = data_field("199", " ", " ", [])


class Identifier(NamedTuple):
    agency: str  # or the address without its last part
    number: str


def read_identifier(value: str) -> Identifier | None:
    """A $0. A bare number could be anyone's, unless it has the prefix of one of LC's files."""
    value = printable(value).strip().rstrip(".")
    if address := _ADDRESS.fullmatch(value):
        agency, number = address[1].lower(), address[2]
        agency = LC if agency.startswith(("id.loc.gov/authorities", "lccn.loc.gov")) else _AGENCIES.get(agency, agency)
        if agency == "ocolc" and number.isdigit():
            number = f"fst{number:0>8}"
    elif cited := WITH_AGENCY.fullmatch(value):
        if cited[1].lower() == "uri" and "(" not in cited[2]:
            return read_identifier(cited[2])
        agency, number = "".join(cited[1].lower().split()), cited[2]
    elif _is_lc_number(value):
        agency, number = LC, value
    else:
        return None
    number = normalize_lccn(number) if agency == LC else plain_number(number)
    return Identifier(agency, number) if number else None


def _is_lc_number(value: str) -> bool:
    prefix = LCCN_PREFIX.match(value)
    return prefix is not None and prefix[1] in THESAURUS_BY_LCCN_PREFIX


def _keys(field: Field, subfields: list[Subfield]) -> set[str]:
    readings = [subfields, as_filed(subfields, field.indicator2)] if field.tag[1:] == "30" else [subfields]
    return {SUBFIELD_BOUNDARY.join(comparison_forms(each)) for each in readings}


class Authority:
    """From a revision's content. Most are only asked whether a heading is their 1XX, so the rest is read on demand."""

    def __init__(self, pk: int, content: bytes) -> None:
        self.pk, self._content = pk, content
        marc = self._with(_ALWAYS_READ)
        heading = heading_field(marc)
        self.heading = _NO_HEADING if heading is None else heading
        self.subfields = heading_subfields(self.heading)
        self.keys = _keys(self.heading, self.subfields)
        self.thesaurus, self.fixed = thesaurus(marc), control_value(marc, "008").ljust(40, "|")
        is_lc = _is_lc_number(subfield_value(marc, "010", "a"))
        self.language = subfield_value(marc, "040", "b").strip().lower() or ("eng" if is_lc else "")

    def _with(self, tags: frozenset[str]) -> pymarc.Record:
        """A record without a leader, of the fields with these tags."""
        marc = pymarc.Record.__new__(pymarc.Record)
        if is_iso2709(self._content):
            marc.fields = list(skim(self._content, tags).values())
        else:
            marc.fields = [field for field in unpack(self._content).fields if field.tag in tags]
        return marc

    @cached_property
    def variants(self) -> list[Field]:
        return self._with(_VARIANT_TAGS).fields

    @cached_property
    def variants_by_key(self) -> dict[str, list[Field]]:
        found: dict[str, list[Field]] = {}
        for field in self.variants:
            for key in _keys(field, heading_subfields(field)):
                found.setdefault(key, []).append(field)
        return found

    @cached_property
    def _numbers(self) -> pymarc.Record:
        return self._with(NUMBER_TAGS)

    @cached_property
    def citation(self) -> str:
        """The $0 that cites it. Empty if it has no number with an agency."""
        control_key, lccn = matching_numbers(self._numbers)
        return identifier_of(Record(lccn=lccn, control_key=control_key))

    @cached_property
    def identifiers(self) -> set[Identifier]:
        """Those by which it may be cited now."""
        return self._identifiers("a0", matching_numbers(self._numbers)[0])

    @cached_property
    def canceled(self) -> set[Identifier]:
        return self._identifiers("z", "")

    def _identifiers(self, codes: str, own: str) -> set[Identifier]:
        fields = self._numbers.get_fields("010", "024", "035")
        values = [value for field in fields for code, value in field.subfields if code and code in codes]
        return {identifier for identifier in map(read_identifier, [own, *values]) if identifier}

    @property
    def is_reference(self) -> bool:
        return self.fixed[9] in "bcdeg"

    @property
    def is_undifferentiated(self) -> bool:
        return self.fixed[32] == "b" and self.heading.tag == "100"
