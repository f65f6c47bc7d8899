"""Run a rule on its own example, so that the reference shows what the validator really says."""

from pymarc import Field, Record

from ..marc.fields import new_record
from ..marc.tagged import parse_field
from .engine import validate
from .findings import Finding, Options, Profile, Rule

USUAL_HEADING = "100 1#$aHalvorsen, Ingrid"
USUAL_FIELDS = ("008 240131n| azannaabn          || a|a     c", "040 ##$aXxU$beng$erda$cXxU", "670 ##$aTides, 2019")


def example_fields(rule: Rule) -> list[Field]:
    return [parse_field(line) for line in rule.example.splitlines()]


def example_record(rule: Rule) -> Record:
    """The example's fields, with the usual ones that it does not give itself."""
    fields = example_fields(rule)
    tags = {field.tag for field in fields}
    usual = [line for line in USUAL_FIELDS if line[:3] not in tags]
    if not any(tag.startswith("1") for tag in tags):
        usual.append(USUAL_HEADING)
    return new_record(fields=sorted([*fields, *map(parse_field, usual)], key=lambda field: field.tag))


def example_finding(rule: Rule) -> Finding | None:
    """None if the rule has no example, or if the library's own definitions allow what the example does."""
    findings = validate(example_record(rule), Options(rule.profile or Profile.MARC21)) if rule.example else []
    return next((finding for finding in findings if finding.rule == rule.id), None)
