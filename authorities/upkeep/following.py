"""Make a record follow a heading that it cites, when that heading has changed or been merged into another."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import pymarc
from django.utils.functional import cached_property

from ..indexing.keys import normalize_lccn
from ..lookup.sources import source_of
from ..marc.fields import data_field, field_key, new_record, subfield_value
from ..marc.headings import heading_field, heading_text, thesaurus
from ..marc.normalize import heading_key, is_heading_text
from .identifiers import follow_identifier, successors
from .terms import Replacement, replace_term, same_text

RELATOR_CODES = {"500": "e", "510": "e", "511": "j"}


@dataclass(frozen=True)
class Move:
    """What cites the record as it was in `old` is to cite it as it is in `new`. Both have a 1XX."""

    old: pymarc.Record
    new: pymarc.Record

    @cached_property
    def old_heading(self) -> pymarc.Field:
        return _heading(self.old)

    @cached_property
    def new_heading(self) -> pymarc.Field:
        return _heading(self.new)

    @cached_property
    def old_text(self) -> str:
        return heading_text(self.old_heading)

    @cached_property
    def new_text(self) -> str:
        return heading_text(self.new_heading)

    @cached_property
    def is_reworded(self) -> bool:
        return not same_text(self.old_text, self.new_text)

    @cached_property
    def is_recoded(self) -> bool:
        """Whether the same words have another tag, indicators or subfield codes. Only a 5XX shows that."""
        return not self.is_reworded and _coding(self.old_heading) != _coding(self.new_heading)

    @cached_property
    def sources(self) -> dict[str, str]:
        """Each $2 under which a term cites the old record, and the $2 under which it is to cite the new."""
        sources = {_source(self.old): _source(self.new)}
        if named := thesaurus(self.old):
            sources[named] = thesaurus(self.new) or _source(self.new)
        return sources

    @cached_property
    def successors(self) -> dict[str, str]:
        return successors(self.old, self.new)

    @cached_property
    def replacements(self) -> list[Replacement]:
        return [
            Replacement(self.old_text, source, self.new_text, new_source, successors=self.successors)
            for source, new_source in self.sources.items()
        ]


def _coding(heading: pymarc.Field) -> tuple[str, ...]:
    return (heading.tag, heading.indicator1, heading.indicator2, *(code for code, _value in _name(heading)))


def _source(marc: pymarc.Record) -> str:
    return source_of(thesaurus(marc), normalize_lccn(subfield_value(marc, "010", "a")))


def _heading(marc: pymarc.Record) -> pymarc.Field:
    heading = heading_field(marc)
    if heading is None:
        raise ValueError("Only a record with a heading can be cited.")
    return heading


def follow(marc: pymarc.Record, moves: Iterable[Move]) -> pymarc.Record:
    """A record whose terms and 5XX cite the new headings. Only citations of the same vocabulary follow."""
    for move in moves:
        for replacement in move.replacements:
            marc = replace_term(marc, replacement)
        if any(map(is_link, marc.fields)) and thesaurus(marc) == thesaurus(move.old):
            marc = _follow_links(marc, move)
    return marc


def _is_name(tag: str, code: str) -> bool:
    return is_heading_text(code) and code != RELATOR_CODES.get(tag)


def _name(field: pymarc.Field) -> list[pymarc.Subfield]:
    return [subfield for subfield in field.subfields if _is_name(field.tag, subfield.code)]


def link_key(field: pymarc.Field) -> str:
    """The comparison form of the heading to which a 5XX leads."""
    return heading_key(data_field(field.tag, " ", " ", _name(field)))


def is_link(field: pymarc.Field) -> bool:
    return field.tag[:1] == "5" and not field.control_field


def _follow_links(marc: pymarc.Record, move: Move) -> pymarc.Record:
    old_key, new_key = heading_key(move.old_heading), heading_key(move.new_heading)
    fields: list[pymarc.Field | None] = list(marc.fields)
    changed = {
        index: link
        for index, field in enumerate(marc.fields)
        if is_link(field)
        and link_key(field) == old_key
        and field_key(link := _relinked(field, move)) != field_key(field)
    }
    standing = [
        index
        for index, field in enumerate(marc.fields)
        if index not in changed and is_link(field) and link_key(field) == new_key
    ]
    for index, link in changed.items():
        fields[index] = link
        for place in standing:
            if (other := fields[place]) is not None and (joined := _joined(other, link)) is not None:
                fields[place], fields[index] = joined, None
                break
    return new_record(str(marc.leader), (field for field in fields if field is not None))


def _relinked(link: pymarc.Field, move: Move) -> pymarc.Field:
    """The 5XX with the new heading in place of the old, and all else as it was."""
    heading, name = move.new_heading, _name(move.new_heading)
    if _same_subfields(_name(link), name):
        name = _name(link)
    subfields: list[tuple[str, str]] = []
    for code, value in link.subfields:
        if _is_name(link.tag, code):
            subfields += name
            name = []
        elif code != "0":
            subfields.append((code, value))
        elif successor := follow_identifier(value, move.successors):
            subfields.append((code, successor))
    # A jurisdiction's 151 is cited in a 510 when it acts as a body, and stays there.
    if link.tag[1:] != move.old_heading.tag[1:] and heading.tag == move.old_heading.tag:
        return data_field(link.tag, link.indicator1, link.indicator2, subfields)
    return data_field("5" + heading.tag[1:], heading.indicator1, heading.indicator2, subfields)


def _same_subfields(one: Sequence[pymarc.Subfield], other: Sequence[pymarc.Subfield]) -> bool:
    return len(one) == len(other) and all(
        a.code == b.code and same_text(a.value, b.value) for a, b in zip(one, other, strict=True)
    )


def _joined(standing: pymarc.Field, arriving: pymarc.Field) -> pymarc.Field | None:
    """Two links to one record as one, unless that would lose something: "earlier" and "later" are two links."""
    if any(len({field.get(code) for field in (standing, arriving)} - {None}) > 1 for code in "w6"):
        return None
    extra = [
        subfield
        for subfield in arriving.subfields
        if not _is_name(arriving.tag, subfield.code) and subfield not in standing.subfields
    ]
    subfields = list(standing.subfields)
    for subfield in extra:
        subfields.insert(_place_for(subfield.code, subfields), subfield)
    return data_field(standing.tag, standing.indicator1, standing.indicator2, subfields)


def _place_for(code: str, subfields: list[pymarc.Subfield]) -> int:
    codes = [subfield.code for subfield in subfields]
    if code in codes:
        return len(codes) - codes[::-1].index(code)
    leading = "6wi"
    if code in leading:
        return next((place for place, other in enumerate(codes) if other not in leading[: leading.index(code)]), 0)
    return len(codes)
