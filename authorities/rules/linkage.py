"""Links between the fields of a record: $6 and $8."""

import re
from collections import defaultdict

from django.utils.translation import gettext_lazy as _

from .. import definitions
from ..definitions import SubfieldDefinition
from ..definitions.elements import Syntax
from .checks import Context, Findings, Shape, field_check, record_check, value_check
from .findings import Finding, Rule, Severity
from .fixes import REMOVE_SUBFIELD, reorder

LINKAGE_INVALID = Rule(
    "linkage-invalid",
    Severity.ERROR,
    _("Malformed $6"),
    _("“%(value)s” is not a linkage. Write 880-01 in the regular field, and its tag, like 100-01, in the 880."),
    example="373 ##$6880$aUniversity of Otago",
)
LINKAGE_UNPAIRED = Rule(
    "linkage-unpaired",
    Severity.WARNING,
    _("$6 without its partner"),
    _("No %(partner)s has $6 %(value)s. Add that field, or remove this $6."),
    example="373 ##$6880-01$aUniversity of Otago",
)
LINKAGE_REUSED = Rule(
    "linkage-reused",
    Severity.WARNING,
    _("The same $6 number in two pairs"),
    _("Another field already has the occurrence number %(value)s. Give this pair a number of its own."),
    example="100 1#$6880-01$aTanaka, Haru\n400 1#$6880-01$aTanaka, H.\n880 1#$6100-01$a田中春",
)
LINKAGE_NOT_FIRST = Rule(
    "linkage-not-first",
    Severity.INFO,
    _("$6 after other subfields"),
    _("Some systems look for $6 only at the start of a field. Move it there."),
    example="100 1#$aTanaka, Haru$6880-01\n880 1#$6100-01$a田中春",
)
FIELD_LINK_INVALID = Rule(
    "field-link-invalid",
    Severity.ERROR,
    _("Malformed $8"),
    _("“%(value)s” is not a field link. Write a number, and if need be a sequence number and type, like 1.2\\p."),
    example="373 ##$8first$aUniversity of Otago",
)
FIELD_LINK_TYPE = Rule(
    "field-link-type",
    Severity.WARNING,
    _("Field link type of another format"),
    _("The link type %(value)s is not one of the authority format. Use one of: %(choices)s."),
    example="373 ##$81\\c$aUniversity of Otago",
)
FIELD_LINK_SEQUENCE = Rule(
    "field-link-sequence",
    Severity.WARNING,
    _("Sequence number missing from $8"),
    _("Other fields with the link number %(value)s have a sequence number. Give this one a sequence number too."),
    example="373 ##$81.1\\u$aUniversity of Otago\n374 ##$81\\u$aTranslators",
)

# Some systems leave the script out before /r, or end the value with a directional mark.
LINKAGE = re.compile(
    r"(?P<tag>[0-9]{3})-(?P<number>[0-9]{2,})(/([($)][1-4BENQS]|[A-Za-z]{4}|[0-9]{3})?(/r)?)?[\u200e\u200f]?"
)
FIELD_LINK = re.compile(r"(?P<number>[0-9]+)(?P<sequence>\.[0-9]+)?(\\(?P<type>[a-z]))?")


@field_check(lambda shape: shape.written_as(Syntax.LINKAGE))
def check_linkage(shape: Shape, values: tuple[str, ...]) -> Findings:
    indexes = shape.written_as(Syntax.LINKAGE)
    for index in indexes:
        match = LINKAGE.fullmatch(values[index])
        if values[index] and not (match and (match["tag"] == "880") != (shape.tag == "880")):
            yield LINKAGE_INVALID(subfield=index, value=values[index])
    if (first := indexes[0]) > 0:
        yield LINKAGE_NOT_FIRST(subfield=first, fix=reorder([first, *range(first), *range(first + 1, len(values))]))


@value_check(Syntax.FIELD_LINK)
def check_field_link(subfield: SubfieldDefinition, value: str) -> Finding | None:
    if not (match := FIELD_LINK.fullmatch(value)):
        return FIELD_LINK_INVALID(value=value)
    types = definitions.current().code_lists["link-type"]
    if match["type"] and match["type"] not in types:
        return FIELD_LINK_TYPE(value=match["type"], choices=", ".join(types))
    return None


def _parsed(context: Context, code: str, pattern: re.Pattern[str]) -> list[tuple[int, int, re.Match[str]]]:
    return [
        (index, at, match)
        for index in context.linked
        for at, subfield in enumerate(context.fields[index].subfields)
        if subfield.code == code and (match := pattern.fullmatch(subfield.value))
    ]


@record_check()
def check_pairs(context: Context) -> Findings:
    if not context.linked:
        return
    links = [(context.fields[index].tag, index, at, match) for index, at, match in _parsed(context, "6", LINKAGE)]
    present = {(tag, match["tag"], match["number"]) for tag, _index, _at, match in links}
    owners: dict[str, int] = {}
    for tag, index, at, match in links:
        partner, number = match["tag"], match["number"]
        if (tag == "880") == (partner == "880") or tag not in context.definitions.fields:
            continue
        if (partner, tag, number) not in present:
            place = {"field": index, "subfield": at, "partner": partner, "value": f"{tag}-{number}"}
            if tag != "880":
                alone = len(context.fields[index].subfields) == 1
                yield LINKAGE_UNPAIRED(fix=None if alone else REMOVE_SUBFIELD, **place)
            elif number != "00":
                message = _("No %(partner)s has $6 %(value)s. Restore that field, or number this 880 with 00.")
                yield LINKAGE_UNPAIRED(message, **place)
        if tag != "880" and owners.setdefault(number, index) != index:
            yield LINKAGE_REUSED(field=index, subfield=at, value=number)

    sets = defaultdict(list)
    for link in _parsed(context, "8", FIELD_LINK):
        sets[link[2]["number"]].append(link)
    for number, members in sets.items():
        if any(match["sequence"] for _index, _at, match in members):
            for index, at, match in members:
                if not match["sequence"] and context.fields[index].tag in context.definitions.fields:
                    yield FIELD_LINK_SEQUENCE(field=index, subfield=at, value=number)
