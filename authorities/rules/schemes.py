"""Identifiers of well-known schemes, in a 024, a $0 or a $1: their shape, their check digits, and their agreement."""

import re
from collections.abc import Callable
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from stdnum.iso7064 import mod_11_2, mod_97_10

from ..definitions import SubfieldDefinition
from ..definitions.elements import Syntax
from .checks import Context, Findings, Shape, field_check, record_check, value_check
from .findings import Finding, Rule, Severity
from .fixes import change_to
from .identifiers import is_uri

_MALFORMED = Rule(
    "identifier-malformed",
    Severity.WARNING,
    _("Identifier that its scheme cannot have"),
    _("“%(value)s” is no %(scheme)s identifier. Those look like %(sample)s."),
    example="024 7#$aQ98123456$2viaf",
)
_CHECK_DIGIT = Rule(
    "identifier-check-digit",
    Severity.WARNING,
    _("Identifier whose check digit is wrong"),
    _("The %(scheme)s identifier “%(value)s” fails its check, so a character is wrong. Copy it again from its source."),
    example="024 7#$a0000000499172630$2isni",
)
_DISAGREE = Rule(
    "identifiers-disagree",
    Severity.WARNING,
    _("Number and URI in one 024 that disagree"),
    _("This URI is for %(value)s, but the field is for %(own)s. Correct one of them, or give each its own 024."),
    example="024 7#$aQ98123456$2wikidata$1http://www.wikidata.org/entity/Q98123465",
)
_LCCN_CANCELED = Rule(
    "lccn-canceled",
    Severity.WARNING,
    _("LC control number that is both valid and canceled"),
    _("%(value)s is in $a as the record's number, and in $z as a canceled one. Remove one of them."),
    example="010 ##$ano2099000001$zno2099000001",
)


def _ror_checks(number: str) -> bool:
    """Its first seven characters are a number in Crockford's base 32."""
    digits = number[:7].translate(str.maketrans("jkmnpqrstvwxyz", "ijklmnopqrstuv"))
    return bool(mod_97_10.is_valid(f"{int(digits, 32)}{number[7:]}"))


class _Scheme(NamedTuple):
    name: str
    shape: str  # without blanks and hyphens
    sample: str
    address: str  # what comes before the identifier in its URI
    checks: Callable[[str], bool] | None = None


# By their source codes.
_SCHEMES = {
    "isni": _Scheme("ISNI", "[0-9]{15}[0-9X]", "0000000499172637", r"isni\.org/(?:isni/|(?=[0-9]))", mod_11_2.is_valid),
    "orcid": _Scheme("ORCID", "[0-9]{15}[0-9X]", "0009-0007-9912-8344", r"orcid\.org/(?=[0-9])", mod_11_2.is_valid),
    "ror": _Scheme("ROR", "0[0-9a-hjkmnp-tv-z]{6}[0-9]{2}", "05xhtvq53", r"ror\.org/", _ror_checks),
    "viaf": _Scheme("VIAF", "[1-9][0-9]{1,21}", "98123456", r"viaf\.org/(?:[a-z]{2}/)?viaf/(?!sourceID|lccn|search)"),
    "wikidata": _Scheme("Wikidata", "[QPL][1-9][0-9]{0,9}", "Q98123456", r"wikidata\.org/(?:entity|wiki)/(?!\w+:)"),
    "lccn": _Scheme(
        "LC",
        "[a-z]{1,3}[0-9]{8}|[a-z]{1,2}20[0-9]{8}",
        "no2099123456",
        r"id\.loc\.gov/(?:authorities/(?:names|subjects|genreForms|demographicTerms|childrensSubjects)|rwo/agents)/",
    ),
    "gnd": _Scheme("GND", "[0-9]{1,9}[0-9X]", "4099123-4", r"d-nb\.info/gnd/"),
    "fast": _Scheme("FAST", "(?:fst)?[0-9]{1,8}", "1099123", r"id\.worldcat\.org/fast/"),
    "geonames": _Scheme("GeoNames", "[0-9]{1,9}", "3099123", r"sws\.geonames\.org/"),
    "gettyulan": _Scheme("ULAN", "5[0-9]{8}", "500991234", r"vocab\.getty\.edu/ulan/"),
}
_BY_PREFIX = {"dlc": "lccn", "de-588": "gnd"}
_PREFIXED = re.compile(r"\(([A-Za-z0-9-]+)\) *(.+)")
_ADDRESS = re.compile(
    r"(?:\(uri\))?https?://(?:www\.)?(?:"
    + "|".join(rf"{scheme.address}(?P<{code}>[^/?#.]+)" for code, scheme in _SCHEMES.items())
    + ")"
)
# What LC and Getty add to an identifier for its subdivision form, or for the thing itself.
_SUFFIX = re.compile("-(?:781|agent)$")
_HYPHENATED_LCCN = re.compile(r"(?<=[0-9]{2})-([0-9]{1,6})$")


def _compact(code: str, number: str) -> str:
    number = _SUFFIX.sub("", number.replace("%20", ""))
    if code == "lccn":
        number = _HYPHENATED_LCCN.sub(lambda serial: serial[1].zfill(6), number.partition("/")[0].strip())
    return number.replace(" ", "").replace("-", "")


def _identified(value: str) -> tuple[str, str] | None:
    """The source code and the identifier in a URI or after a prefix, if the scheme is a known one."""
    if address := _ADDRESS.match(value):
        return str(address.lastgroup), address[str(address.lastgroup)]
    if (prefixed := _PREFIXED.fullmatch(value)) and (
        code := _BY_PREFIX.get(prefixed[1].lower(), prefixed[1].lower())
    ) in _SCHEMES:
        return _identified(prefixed[2]) or (code, prefixed[2])
    return None


def read_identifier(value: str, code: str = "") -> tuple[str, str]:
    """The source code and the compact number in a URI, after a prefix, or in a bare number of the scheme `code`."""
    code, number = _identified(value.strip()) or (code, value.strip())
    return code, _compact(code, number)


def is_well_formed(code: str, number: str) -> bool:
    """Whether a number has its scheme's shape and check digits. Any passes in a scheme that is not known."""
    return code not in _SCHEMES or _check_number(code, number) is None


def _check_number(code: str, number: str) -> Finding | None:
    scheme, compact = _SCHEMES[code], _compact(code, number)
    if not re.fullmatch(scheme.shape, compact):
        return _MALFORMED(value=number, scheme=scheme.name, sample=scheme.sample)
    return _CHECK_DIGIT(value=number, scheme=scheme.name) if scheme.checks and not scheme.checks(compact) else None


@value_check(lambda subfield: subfield.code in "01u" and subfield.syntax in (Syntax.IDENTIFIER, Syntax.URI))
def _check_identifier(subfield: SubfieldDefinition, value: str) -> Finding | None:
    if not (identified := _identified(value.strip())):
        return None
    finding = _check_number(*identified)
    # A $u may be any page of the site.
    return None if finding and subfield.code == "u" and finding.rule == _MALFORMED.id else finding


@field_check(lambda shape: shape.definition.tag == "024" and "a" in shape.codes)
def _check_standard_identifier(shape: Shape, values: tuple[str, ...]) -> Findings:
    at = shape.codes.index("a")
    number, code = values[at], values[shape.codes.index("2")].lower() if "2" in shape.codes else ""
    in_address = _identified(number)
    if not number:
        return
    if code == "uri":
        if not is_uri(number):
            yield _MALFORMED(subfield=at, value=number, scheme="URI", sample="https://example.org/1")
        elif in_address and (finding := _check_number(*in_address)):
            yield finding.at(subfield=at)
    elif code in _SCHEMES:
        if finding := _check_number(code, number):
            # The whole address may have been pasted.
            yield finding.at(
                subfield=at, fix=change_to(in_address[1]) if in_address and in_address[0] == code else None
            )
            return
        for index, other in (
            (index, _identified(values[index].strip())) for index, each in enumerate(shape.codes) if each in ("0", "1")
        ):
            if other and (other[0], _compact(*other).lstrip("fst0")) != (code, _compact(code, number).lstrip("fst0")):
                named, own = f"{_SCHEMES[other[0]].name} {other[1]}", f"{_SCHEMES[code].name} {number}"
                yield _DISAGREE(subfield=index, value=named, own=own)


@record_check()
def _check_canceled_numbers(context: Context) -> Findings:
    if (field := context.first("010")) is None or len(field.subfields) < 2:
        return
    own = _compact("lccn", field.get("a") or "")
    for at, (code, value) in enumerate(field.subfields):
        if code == "z" and own and _compact("lccn", value) == own:
            yield _LCCN_CANCELED(field=context.indexes["010"][0], subfield=at, value=value.strip())
