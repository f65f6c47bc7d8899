"""The four kinds of check, what each is given, and the decorators that register them.

A check says where a finding is only as far as the engine does not know: a field check gives the index of the
subfield, and a record check that of the field too. Checks see values already trimmed and rid of control characters.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from pymarc import Field, Record

from ..definitions import Definitions, FieldDefinition, Role, SubfieldDefinition
from ..definitions.elements import Syntax
from ..marc.headings import Kind
from .findings import Finding, Options, Rule

Findings = Iterable[Finding]


class Match(Protocol):
    """A heading in the file. `role` is the first digit of its tag; `authorized` is its record's heading."""

    @property
    def record_id(self) -> int: ...
    @property
    def role(self) -> int: ...
    @property
    def authorized(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def thesaurus(self) -> str: ...


class File(Protocol):
    """The live records of the library, without the one being checked. Each method is called once for a record."""

    def same_headings(self, fields: Sequence[Field]) -> Sequence[Sequence[Match]]:
        """For each heading field, the 1XX, 4XX and 5XX with the same comparison form."""

    def resolve(self, cited: Sequence[str | Field], /) -> Sequence[Sequence[Match]]:
        """For each term or 5XX, the 1XX and 4XX that read the same."""


@dataclass(frozen=True, eq=False, slots=True)
class Shape:
    """A defined data field without its values, on a kind of heading. A file has few distinct ones."""

    tag: str
    definition: FieldDefinition  # for an 880, that of the field it is linked to
    indicators: tuple[str, ...]
    codes: tuple[str, ...]
    subfields: tuple[SubfieldDefinition | None, ...]
    kinds: frozenset[str]  # empty if the record has no heading
    options: Options

    def having(self, *roles: Role) -> list[int]:
        """The indexes of the subfields with one of these roles."""
        return [index for index, subfield in enumerate(self.subfields) if subfield and subfield.role in roles]

    def written_as(self, syntax: Syntax) -> list[int]:
        return [index for index, subfield in enumerate(self.subfields) if subfield and subfield.syntax is syntax]


@dataclass(slots=True)
class Context:
    """A record, and what the engine learned of it on the way through its fields."""

    marc: Record
    fields: list[Field]
    indexes: dict[str, list[int]]  # by tag
    heading: int | None
    kind: Kind | None
    texts: list[str]  # the values of each field, joined
    linked: list[int]  # the fields that have a $6 or $8
    definitions: Definitions
    options: Options
    file: File | None

    def first(self, tag: str) -> Field | None:
        return self.fields[self.indexes[tag][0]] if tag in self.indexes else None

    def each(self, tags: str | tuple[str, ...]) -> list[tuple[int, Field]]:
        """The defined data fields whose tags begin so, with their indexes."""
        return [
            (index, self.fields[index])
            for tag, indexes in self.indexes.items()
            if tag.startswith(tags) and tag in self.definitions.fields
            for index in indexes
            if self.fields[index].subfields
        ]

    @property
    def fixed(self) -> str:
        """The 008. Empty unless it has the right length, since its positions mean nothing then."""
        field = self.first("008")
        return field.data if field is not None and field.data and len(field.data) == 40 else ""


ShapeCheck = Callable[[Shape], Findings]
ValueCheck = Callable[[SubfieldDefinition, str], Finding | None]
FieldCheck = Callable[[Shape, tuple[str, ...]], Findings]
RecordCheck = Callable[[Context], Findings]
Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Check:
    run: Callable[..., Any]
    applies: Callable[..., Any]
    only: Rule | None


CHECKS: Mapping[str, list[Check]] = {"shape": [], "value": [], "field": [], "record": []}


def _register(kind: str, applies: Callable[..., Any], only: Rule | None) -> Callable[[Function], Function]:
    def register(run: Function) -> Function:
        CHECKS[kind].append(Check(run, applies, only))
        return run

    return register


def shape_check(*, only: Rule | None = None) -> Callable[[ShapeCheck], ShapeCheck]:
    """Runs once for each distinct shape. With `only`, any kind of check is skipped where that rule is off."""
    return _register("shape", bool, only)


def value_check(
    applies: Syntax | Callable[[SubfieldDefinition, Shape], object], *, only: Rule | None = None
) -> Callable[[ValueCheck], ValueCheck]:
    """Runs on the value of each subfield it applies to, unless that is empty. Its verdicts are remembered."""
    if isinstance(applies, Syntax):
        return _register("value", lambda subfield, shape: subfield.syntax is applies, only)
    return _register("value", applies, only)


def field_check(applies: Callable[[Shape], object], *, only: Rule | None = None) -> Callable[[FieldCheck], FieldCheck]:
    """Runs on the values of each field whose shape it applies to. Its verdicts are remembered."""
    return _register("field", applies, only)


def record_check(*, only: Rule | None = None) -> Callable[[RecordCheck], RecordCheck]:
    """Runs on every record, so it should return at once when the record has nothing for it."""
    return _register("record", bool, only)
