"""Tell the findings that a change brings from those that the record already had."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from pymarc import Field, Record

from ..marc.fields import field_key
from .findings import Finding, Severity


@dataclass(frozen=True)
class Checked:
    findings: list[Finding]  # `new` and `old` together, in the order of their places
    new: list[Finding]
    old: list[Finding]
    resolved: list[Finding]  # their places are in the base version

    @property
    def blocking(self) -> list[Finding]:
        return [finding for finding in self.new if finding.severity is Severity.ERROR]


def _fault(finding: Finding) -> tuple[object, ...]:
    return finding.rule, finding.tag, finding.code, finding.indicator, finding.position, finding.subject


def _likeness(one: Field, other: Field) -> tuple[int, int]:
    shared = set(one.subfields) & set(other.subfields)
    return sum(len(value) for code, value in shared if not code.isdigit()), len(shared)


class _Ancestry:
    """Which fields of the base a field of the new version can have come from."""

    def __init__(self, marc: Record, base: Record) -> None:
        self.fields, self.base_fields = marc.fields, base.fields
        self.keys, self.base_keys = list(map(field_key, marc.fields)), list(map(field_key, base.fields))
        self.gone = Counter(self.base_keys) - Counter(self.keys)

    def untouched(self, now: Finding, before: Finding) -> bool:
        if now.field is None or before.field is None:
            return now.field is before.field
        return self.keys[now.field] == self.base_keys[before.field]

    def edited(self, now: Finding, before: Finding) -> bool:
        if now.field is None or before.field is None:
            return False
        # A fault of the whole record, such as a second 040, can move between fields that nobody touched.
        if self.base_keys[before.field] not in self.gone:
            return self.keys[now.field] in self.base_keys or now.subfield is None
        field = self.fields[now.field]
        likeness = _likeness(field, self.base_fields[before.field])
        return not any(
            other.tag == field.tag and key in self.gone and _likeness(field, other) > likeness
            for other, key in zip(self.base_fields, self.base_keys, strict=True)
        )


def compare(marc: Record, findings: list[Finding], base: Record, base_findings: list[Finding]) -> Checked:
    """A finding is old if the base had the same fault in the same field, wherever that has moved and whatever
    else in it has changed. Each fault of the base excuses only one."""
    unclaimed = defaultdict(list)
    for number, finding in enumerate(base_findings):
        unclaimed[_fault(finding)].append(number)
    old = set()
    if findings and base_findings:
        ancestry = _Ancestry(marc, base)
        for related in (ancestry.untouched, ancestry.edited):
            for number, finding in enumerate(findings):
                candidates = () if number in old else unclaimed.get(_fault(finding), ())
                claimed = next((other for other in candidates if related(finding, base_findings[other])), None)
                if claimed is not None:
                    unclaimed[_fault(finding)].remove(claimed)
                    old.add(number)
    return Checked(
        findings,
        new=[finding for number, finding in enumerate(findings) if number not in old],
        old=[findings[number] for number in sorted(old)],
        resolved=[base_findings[number] for number in sorted(n for numbers in unclaimed.values() for n in numbers)],
    )
