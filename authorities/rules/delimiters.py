"""Subfield codes typed into a value, where they are only text."""

import re

from django.utils.translation import gettext_lazy as _
from pymarc import Field

from ..marc.fields import data_field, new_record
from .checks import Context, Findings, record_check
from .engine import validate
from .findings import Fix, Options, Rule, Severity
from .fixes import replace_subfield

CODE_IN_TEXT = Rule(
    "code-in-text",
    Severity.WARNING,
    _("Subfield code typed as text"),
    _("“%(value)s” looks like the start of a subfield, but here it is only text. Give it a subfield of its own."),
    example="100 1#$aHalvorsen, Ingrid, {dollar}d 1975-",
)

# Each fix is tried before it is offered, which would take long in a huge field.
MOST_SUBFIELDS = 40
# Ke$ha, US$5, a $2 bill and ǂKhomani are text.
TYPED_CODE = re.compile(
    r"""(?<![^ ,.:;)]) (?: [‡ǂ](?=[a-z0-9][ ]) | \$(?=[a-z][ A-Z0-9(]) )
      | \$(?=[st][ ]?[0-9]{4} | [01u][ ]?(?:\(|http) | 2[ ]?(?:naf|lc[a-z]+|aat|edtf|fast|gnd|mesh)\b)""",
    re.VERBOSE,
)


def _split_fix(field: Field, at: int, starts: list[int]) -> Fix | None:
    """Offered if the field is then free of errors."""
    if len(field.subfields) + len(starts) > MOST_SUBFIELDS:
        return None
    code, value = field.subfields[at]
    pairs = [(code, before)] if (before := value[: starts[0]].strip()) else []
    for start, end in zip(starts, [*starts[1:], len(value)], strict=True):
        pairs.append((value[start + 1], value[start + 2 : end].strip()))
    others = field.subfields
    trial = data_field(field.tag, field.indicator1, field.indicator2, [*others[:at], *pairs, *others[at + 1 :]])
    findings = validate(new_record(fields=[trial]), Options(info=False))
    if any(finding.severity is Severity.ERROR and finding.field == 0 for finding in findings):
        return None
    return Fix(_("Make it a subfield"), replace_subfield, (pairs,))


@record_check()
def check_typed_codes(context: Context) -> Findings:
    if "$" not in context.text and "‡" not in context.text and "ǂ" not in context.text:
        return
    for index, field in enumerate(context.fields):
        definition = context.definitions.fields.get(field.tag)
        if definition is None or not TYPED_CODE.search(context.texts[index].replace("|", " ")):
            continue
        for at, (code, value) in enumerate(field.subfields):
            subfield = definition.subfields.get(code)
            starts = [sign.start() for sign in TYPED_CODE.finditer(value) if value[sign.end()] in definition.subfields]
            # An address may hold any sign.
            if starts and subfield and "://" not in value[: starts[0]]:
                typed = value[starts[0] : starts[0] + 2]
                # The trial of a fix is a lone field, for which no further fix is tried.
                fix = _split_fix(field, at, starts) if len(context.fields) > 1 else None
                yield CODE_IN_TEXT(field=index, subfield=at, value=typed, fix=fix)
