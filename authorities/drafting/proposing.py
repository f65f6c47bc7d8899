"""Gather the proposals for a record, and keep those that can be accepted without harm."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from pymarc import Field, Record

from ..marc.fields import control_value, is_deleted
from ..marc.headings import SUBDIVISION_CODES, heading_field, heading_text
from ..rules import RULES, Finding, Options, Severity, apply_fix, validate
from . import attributes
from .life_dates import carry_dates
from .sources.claims import File
from .sources.clauses import clauses
from .upgrade import propose_upgrade
from .variants.offering import propose_variants

_DEFAULT_OPTIONS = Options()
_LONGEST_HEADING = 500


def _written(proposal: Finding) -> list[Field]:
    assert proposal.fix is not None
    replaced, added = proposal.fix.arguments
    return [field for field in (*replaced.values(), *added) if field is not None]


def _candidates(marc: Record, at: int, base: Record | None, file: File | None) -> Iterator[Finding]:
    yield from propose_upgrade(marc, at)
    # The sources of an undifferentiated name are about several people, and a reference record has no attributes.
    fixed = control_value(marc, "008")
    if fixed[32:33] == "b" or fixed[9:10] in ("b", "c"):
        return
    said = clauses(marc)
    stated = attributes.stated_dates(marc, at, said)
    carried = list(carry_dates(marc, at, base, {code: found.date for code, found in stated.items()}))
    dated = list(attributes.propose_dates(marc, at, stated))
    # Both may complete the 046. The one that also brings the variants along is offered first, and alone.
    if any({field.tag for field in _written(proposal)} == {"046", "400"} for proposal in carried):
        dated = []
    yield from dated
    yield from (each for each in carried if not (dated and {field.tag for field in _written(each)} == {"046"}))
    yield from propose_variants(marc, at, said, file)
    yield from attributes.propose_terms(attributes.settle(marc, attributes.claims(marc, at, said), file))


def faults_of(marc: Record, options: Options) -> Counter[str]:
    return Counter(found.rule for found in validate(marc, options) if found.severity is not Severity.INFO)


def proposals(
    marc: Record, *, base: Record | None = None, file: File | None = None, options: Options = _DEFAULT_OPTIONS
) -> list[Finding]:
    """What could follow from what the record says, best first. `base` is its published version, if it has one.

    Each has the words that it rests on in `params["evidence"]`, and is told from the others by its rule and subject.
    """
    heading = heading_field(marc)
    if heading is None or is_deleted(marc) or not 0 < len(heading_text(heading)) <= _LONGEST_HEADING:
        return []
    if any(code in SUBDIVISION_CODES for code, _value in heading.subfields):
        return []
    found = [
        proposal.at(tag=marc.fields[proposal.field or 0].tag)
        for proposal in _candidates(marc, marc.fields.index(heading), base, file)
        if options.severity(RULES[proposal.rule])
    ]
    options = replace(options, info=False)
    faults = faults_of(marc, options) if found else Counter()
    return [proposal for proposal in found if faults_of(apply_fix(marc, proposal), options) <= faults]


def supersedes(proposal: Finding, finding: Finding) -> bool:
    """Whether a proposal makes one of the validator's suggestions needless, by writing the same field."""
    if finding.rule not in ("suggest-046", "suggest-368", "suggest-380") or finding.fix is None:
        return False
    wanted = finding.rule[-3:]
    # A person's 368 may be a title in one and a nationality in the other.
    return any(field.tag == wanted for field in _written(proposal)) and (wanted, finding.tag) != ("368", "100")
