"""Run the checks on a record.

This is on the path of every imported record. So whatever depends only on a field's tag, indicators and subfield codes
is worked out once and kept as a plan, verdicts on recurring fields are remembered, and the whole text is screened in
one go.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import chain

from pymarc import Field, Record

from .. import definitions
from ..definitions import Definitions, SubfieldDefinition
from ..definitions.elements import JURISDICTION
from ..marc.fields import subfield_value
from ..marc.headings import Kind, field_kind
from ..marc.memo import RECURRING_TAGS, Memo
from . import characters, structure
from .checks import CHECKS, Check, Context, File, Shape, ValueCheck
from .findings import LEADER_TAG, RULES, Finding, Options, Rule, Severity

MOST_PLANS = 5_000
FEW_SUBFIELDS = 16
_DELETED = ("d", "s", "x")  # Leader/05
DEFAULT_OPTIONS = Options()
NO_KINDS: frozenset[str] = frozenset()

Values = tuple[str, ...]


@dataclass(eq=False, slots=True)
class Plan:
    """What is wrong with every field of one shape, and what remains to be checked in each."""

    faults: list[Finding]
    shape: Shape | None  # None if the field is not defined, or is a control field
    padded: list[int]
    value_checks: list[tuple[int, SubfieldDefinition, ValueCheck]]
    field_checks: list[Check]
    linked: bool
    plain: bool  # there is nothing to do but screen its text


# All that the verdict on a field depends on: its tag, its indicators, the kinds of the heading, and its subfields.
Content = tuple[object, ...]
# The field's plan, its values joined, and its findings.
Verdict = tuple[Plan, str, list[Finding]]
# A field that is still to be checked: its index, its values, and its content if that may recur.
Task = tuple[int, Values, Content | None]


@dataclass(slots=True)
class _Work:
    """One record on its way through the checks."""

    context: Context
    plans: list[Plan]  # of every field
    tasks: list[Task]
    found: list[Finding]


def validate(marc: Record, options: Options = DEFAULT_OPTIONS, file: File | None = None) -> list[Finding]:
    """The findings on a record, in the order of their places. With a `file`, also those against other records."""
    return _validator(definitions.current(), options).validate(marc, file)


def validate_all(records: Sequence[Record], options: Options = DEFAULT_OPTIONS) -> list[list[Finding]]:
    """`validate` for each record. Some dozens at a time go faster than one by one."""
    return _validator(definitions.current(), options).validate_all(records, None)


@lru_cache(maxsize=16)
def _validator(format_: Definitions, options: Options) -> "Validator":
    return Validator(format_, options)


@cache
def _kinds(kind: Kind, jurisdiction: bool) -> frozenset[str]:
    return frozenset((kind, JURISDICTION) if jurisdiction else (kind,))


def _group(rule: Rule) -> tuple[str | None, bool]:
    return rule.profile, rule.severity is Severity.INFO


def _check_values(plan: Plan, values: Values) -> list[Finding]:
    found = list(plan.faults)
    for index, subfield, check in plan.value_checks:
        if values[index] and (finding := check(subfield, values[index])):
            found.append(finding.at(subfield=index))
    for field_check in plan.field_checks:
        found += field_check.run(plan.shape, values)
    return found


def _unpadded(values: Values, padded: list[int]) -> list[str]:
    trimmed = list(values)
    for at in padded:
        trimmed[at] = trimmed[at].strip(" ")
    return trimmed


def _linked_tag(linkage: str) -> str:
    return characters.without_controls(linkage).strip()[:3]


def place_order(finding: Finding) -> tuple[int, int, int]:
    field = finding.field if finding.field is not None else -2 if finding.tag == LEADER_TAG else -1
    return field, -1 if finding.subfield is None else finding.subfield, finding.position or finding.indicator or 0


class Validator:
    def __init__(self, format_: Definitions, options: Options) -> None:
        self.definitions = format_
        self.severities = {rule.id: severity for rule in RULES.values() if (severity := options.severity(rule))}
        self.rules = set(self.severities)
        groups = {_group(RULES[rule]) for rule in self.rules}
        # Checks save work when no suggestions are wanted, but the library may have made a warning of one.
        self.options = replace(options, info=options.info or any(suggests for _profile, suggests in groups))
        self.checks = {
            kind: [check for check in checks if check.only is None or _group(check.only) in groups]
            for kind, checks in CHECKS.items()
        }
        self.plan = lru_cache(maxsize=MOST_PLANS)(self._make_plan)
        self.value_checks = cache(lambda subfield: [check for check in self.checks["value"] if check.applies(subfield)])
        self.verdicts: Memo[Content, Verdict] = Memo()

    def _make_plan(
        self, tag: str, linked_tag: str, indicators: Values | None, codes: Values, kinds: frozenset[str]
    ) -> Plan:
        faults, definition = structure.identify(self.definitions, tag, linked_tag, indicators, codes)
        linked = "6" in codes or "8" in codes
        if definition is None or indicators is None:
            return Plan(faults, None, [], [], [], linked, plain=not (faults or linked))
        if kinds and not definition.depends_on_heading:
            return self.plan(tag, linked_tag, indicators, codes, NO_KINDS)
        subfields = tuple(map(definition.subfields.get, codes))
        shape = Shape(tag, definition, indicators, codes, subfields, kinds, self.options)
        faults += [finding for check in self.checks["shape"] for finding in check.run(shape)]
        value_checks = [
            (index, subfield, check.run)
            for index, subfield in enumerate(subfields)
            if subfield
            for check in self.value_checks(subfield)
            if check.where is None or check.where(shape)
        ]
        field_checks = [check for check in self.checks["field"] if check.applies(shape)]
        padded = [index for index, subfield in enumerate(subfields) if subfield and subfield.padded]
        plain = not (faults or linked or padded or value_checks or field_checks)
        return Plan(faults, shape, padded, value_checks, field_checks, linked, plain)

    def _find_heading(self, fields: list[Field]) -> tuple[int | None, Kind | None, frozenset[str]]:
        heading_tags = self.definitions.heading_tags
        for index, field in enumerate(fields):
            if field.tag in heading_tags and not field.control_field:
                kind = field_kind(field)
                return index, kind, _kinds(kind, kind is Kind.BODY and field.indicator1 == "1")
        return None, None, NO_KINDS

    def validate(self, marc: Record, file: File | None) -> list[Finding]:
        return self.validate_all([marc], file)[0]

    def validate_all(self, records: Sequence[Record], file: File | None) -> list[list[Finding]]:
        """Each step takes all the records before the next begins, so that its code stays in the processor's cache."""
        works = [self._survey(marc, file) for marc in records]
        for work in works:
            work.context.text = characters.SEPARATOR.join(work.context.texts)
            if characters.may_be_untidy(work.context.text):
                self._tidy(work)
        self._check_fields(works)
        for record_check in self.checks["record"]:
            for work in works:
                work.found += record_check.run(work.context)
        return [work.found and self._finish(work.found, work.context.marc) for work in works]

    def _check_fields(self, works: list[_Work]) -> None:
        by_tag = defaultdict(list)
        for work in works:
            for task in work.tasks:
                by_tag[work.context.fields[task[0]].tag].append((work, task))
        for work, (index, values, content) in chain.from_iterable(by_tag.values()):
            plan = work.plans[index]
            if verdict := _check_values(plan, values):
                work.found += [finding.at(field=index) for finding in verdict]
            if content and not plan.linked:
                self.verdicts.keep(content, (plan, text := work.context.texts[index], verdict), len(text), len(values))

    def _survey(self, marc: Record, file: File | None) -> _Work:
        """Fill in the context. Find every field's plan, what is left to do, and the findings that are remembered."""
        heading, kind, kinds = self._find_heading(marc.fields)
        context = Context(marc, marc.fields, heading, kind, self.definitions, self.options, file)
        plans: list[Plan] = []
        tasks: list[Task] = []
        found: list[Finding] = []
        plan_for, recall, join = self.plan, self.verdicts.get, characters.SEPARATOR.join
        indexes, texts = context.indexes, context.texts
        for index, field in enumerate(context.fields):
            tag, subfields, content = field.tag, field.subfields, None
            if tag in indexes:
                indexes[tag].append(index)
                context.repeated.add(tag)
            else:
                indexes[tag] = [index]
            if not subfields:
                values: Values = ()
                plan = plan_for(tag, "", field._indicators, (), kinds)
                # Fill characters and blanks in a control field are data, and must not trip the screen.
                text = (field.data or "").replace(characters.SEPARATOR, "_").strip(" ")
            elif tag in RECURRING_TAGS and (known := recall(content := (tag, field._indicators, kinds, *subfields))):
                plan, text, verdict = known
                plans.append(plan)
                texts.append(text)
                if verdict:
                    found += [finding.at(field=index) for finding in verdict]
                continue
            else:
                # For the usual few pairs, adding them up is much faster than zip.
                flat = sum(subfields, ()) if len(subfields) < FEW_SUBFIELDS else tuple(chain.from_iterable(subfields))
                codes, values = flat[::2], flat[1::2]
                linked_tag = _linked_tag(values[codes.index("6")]) if tag == "880" and "6" in codes else ""
                plan = plan_for(tag, linked_tag, field._indicators, codes, kinds)
                text = join(_unpadded(values, plan.padded) if plan.padded else values)
            plans.append(plan)
            texts.append(text)
            if content or not plan.plain:
                tasks.append((index, values, content))
                if plan.linked:
                    context.linked.append(index)
        return _Work(context, plans, tasks, found)

    def _tidy(self, work: _Work) -> None:
        """Report untidy values, and give the other checks tidy ones: then tidying never uncovers a new fault."""
        work.context.fields = fields = list(work.context.fields)
        for index, text in enumerate(work.context.texts):
            if characters.may_be_untidy(text):
                fields[index], findings = characters.tidy_field(fields[index], work.plans[index].shape)
                work.found += [finding.at(field=index) for finding in findings]
        work.tasks = [(index, tuple(value for _, value in fields[index].subfields), None) for index, *_ in work.tasks]

    def _finish(self, found: list[Finding], marc: Record) -> list[Finding]:
        placed = []
        # Nobody improves a deleted record, so only its errors matter.
        deleted = str(marc.leader)[5:6] in _DELETED
        for finding in found:
            severity = self.severities.get(finding.rule)
            if severity is None or (deleted and severity is not Severity.ERROR):
                continue
            languages = RULES[finding.rule].languages
            if languages and (subfield_value(marc, "040", "b").strip() or languages[0]) not in languages:
                continue
            if severity is not finding.severity:
                finding = finding.at(severity=severity)
            if finding.field is not None:
                field = marc.fields[finding.field]
                code = None if finding.subfield is None else field.subfields[finding.subfield].code
                finding = finding.at(tag=field.tag, code=code)
            placed.append(finding)
        return sorted(placed, key=place_order)
