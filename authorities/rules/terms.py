"""The terms in 368, 373, 380 and fields of the same shape."""

import unicodedata
from itertools import pairwise

from django.utils.translation import gettext_lazy as _

from ..definitions import Role
from .checks import Context, Findings, Shape, field_check, record_check, shape_check
from .findings import Fix, Rule, Severity, SubfieldCodes
from .fixes import REMOVE_FIELD, REMOVE_SUBFIELD, regroup
from .periods import dates_are_sound

FIELD_UNSUITED = Rule(
    "field-unsuited",
    Severity.WARNING,
    _("Field that does not suit the heading"),
    _("Field %(tag)s (%(name)s) does not suit this kind of heading. Check the heading, or use another field."),
    example="380 ##$aNovels$2lcgft",
)
SUBFIELD_UNSUITED = Rule(
    "subfield-unsuited",
    Severity.WARNING,
    _("Subfield that does not suit the heading"),
    _("$%(code)s (%(name)s) does not suit this kind of heading. Use %(codes)s instead."),
    example="368 ##$aFirm",
)
TERM_REPEATED = Rule(
    "term-repeated",
    Severity.WARNING,
    _("The same term twice"),
    _("“%(value)s” is already given. Remove one of the two."),
    example="374 ##$aPoets$aTranslators$aPoets$2lcsh",
    bulk_safe=True,
)
TERM_IN_TWO_FIELDS = Rule(
    "term-in-two-fields",
    Severity.WARNING,
    _("The same term in two fields"),
    _("An earlier %(tag)s already has “%(value)s”, with the same source and dates. Remove it here."),
    example="374 ##$aPoets$2lcsh\n374 ##$aTranslators$aPoets$2lcsh",
    bulk_safe=True,
)
SPLIT = _("Split into separate fields")
DATES = (Role.START, Role.END)


def comparable(term: str) -> str:
    return term.lower() if term.isascii() else unicodedata.normalize("NFC", term).casefold()


@shape_check()
def check_suitability(shape: Shape) -> Findings:
    if not shape.kinds:
        return
    if not shape.definition.tolerates(shape.kinds):
        yield FIELD_UNSUITED(name=shape.definition)
        return
    for index, subfield in enumerate(shape.subfields):
        if subfield and not subfield.tolerates(shape.kinds):
            others = shape.definition.subfields.values()
            suited = [other.code for other in others if other.role is subfield.role and other.tolerates(shape.kinds)]
            yield SUBFIELD_UNSUITED(subfield=index, name=subfield, codes=SubfieldCodes(suited or ["9"]))


def split_by_vocabulary(shape: Shape, values: tuple[str, ...]) -> Fix | None:
    """For several fields typed as one: terms with their $2 or dates, then more terms with theirs."""
    terms, count = shape.having(Role.TERM), len(shape.codes)
    if not terms or shape.having(Role.CONTROL, Role.RELATIONSHIP, Role.RELATOR, Role.MATERIALS) or terms[0] != 0:
        return None
    closers = shape.having(Role.SOURCE, *DATES)
    starts = [term for before, term in pairwise(terms) if any(before < closer < term for closer in closers)]
    groups = [list(range(start, end)) for start, end in pairwise([0, *starts, count])]
    closing = [[shape.codes[index] for index in group if index in closers] for group in groups]
    if len(groups) < 2 or any(len(set(codes)) < len(codes) for codes in closing):
        return None
    dates = shape.having(*DATES)
    if not shape.may_split or not dates_are_sound(shape, values):
        return None
    if dates and dates[0] >= groups[-1][0]:
        # Dates given once, at the end, hold for all the terms.
        copies = [(shape.codes[index], values[index]) for index in dates]
        return Fix(SPLIT, regroup, (*([*group, *copies] for group in groups[:-1]), groups[-1]))
    if dates and any(sorted(codes) != sorted(closing[0]) for codes in closing):
        return None
    return Fix(SPLIT, regroup, tuple(groups))


@field_check(lambda shape: len(shape.having(Role.TERM)) > 1 and len(shape.having(Role.SOURCE)) < 2)
def check_terms_in_a_field(shape: Shape, values: tuple[str, ...]) -> Findings:
    seen = set()
    for index in shape.having(Role.TERM):
        term = shape.codes[index], comparable(values[index])
        if values[index] and term in seen:
            # Identifiers go with terms by their order, which removing a term would upset.
            fix = None if shape.having(Role.IDENTIFIER, Role.ENTITY) else REMOVE_SUBFIELD
            yield TERM_REPEATED(subfield=index, value=values[index], fix=fix)
        seen.add(term)


@record_check()
def check_terms_across_fields(context: Context) -> Findings:
    """A term may come again with another source, period or relationship, but not with the same."""
    for tag in context.repeated.intersection(context.definitions.term_tags):
        codes = context.definitions.fields[tag].term_codes
        seen: dict[object, int] = {}
        for index in context.indexes[tag]:
            subfields = context.fields[index].subfields
            rest = tuple([subfield for subfield in subfields if subfield[0] not in codes])
            for at, (code, value) in enumerate(subfields):
                if code not in codes or not value:
                    continue
                first = seen.setdefault((code, comparable(value), rest), index)
                if first != index and context.fields[first].subfields != subfields:
                    fix = REMOVE_FIELD if len(subfields) - len(rest) == 1 else REMOVE_SUBFIELD
                    has_identifiers = any(other in "01" for other, _value in rest)
                    yield TERM_IN_TWO_FIELDS(
                        field=index, subfield=at, value=value, fix=None if has_identifiers else fix
                    )
