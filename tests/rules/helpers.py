from authorities import rules
from authorities.rules import Options, Severity
from tests.support import lines, whole

PERSON = "100 1#$aAshton, John"
# The 008 leaves 29 and 32 uncoded, so that it agrees with any heading and references.
NEUTRAL = "008 200101n| azannaabn          || a|a     c"


def record(*given):
    tags = {line[:3] for line in given}
    usual = [line for line in (NEUTRAL, "670 ##$aSource, 2020") if line[:3] not in tags]
    return whole(*given, *usual, *([] if any(tag[0] == "1" for tag in tags) else [PERSON]))


def findings(*given, **options):
    found = rules.validate(record(*given), Options(**options))
    return [finding for finding in found if finding.rule != "naco-evaluation"]


def faults(*given, **options):
    """The rule ids of the errors and warnings."""
    return [finding.rule for finding in findings(*given, **options) if finding.severity is not Severity.INFO]


def fixed(rule, *given, **options):
    """The fields that are new once the rule's fix is applied, or None if it offers none."""
    marc = record(*given)
    finding = next(found for found in rules.validate(marc, Options(**options)) if found.rule == rule)
    if finding.fix is None:
        return None
    mended = rules.apply_fix(marc, finding)
    return [line for line, field in zip(lines(mended), mended.fields, strict=True) if field not in marc.fields]
