"""What typing and pasting leave in a term: the remains of subfield codes, punctuation, lists and addresses."""

import re
from functools import cache
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from .. import definitions
from ..definitions import Definitions, Role
from . import words
from .checks import Findings, Shape, field_check
from .dates import parse_date
from .findings import Finding, Fix, Profile, Rule, Severity
from .fixes import Pairs, change_to, replace_subfield
from .terms import MOVE_TO, ONE_TERM_EACH, source_of, term_indexes

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_LOST_CODE = Rule(
    "term-lost-code",
    Severity.WARNING,
    _("Subfield that has run into a term"),
    _("“%(value)s” seems to be a subfield that has lost its delimiter. Give it a subfield of its own."),
    example="373 ##$aUniversity of Otago 2 naf",
)
_ADDRESS = Rule(
    "term-is-address",
    Severity.WARNING,
    _("Address, identifier or date in place of a term"),
    _("“%(value)s” is an address or an identifier, not a term. Move it to the subfield for that."),
    example="373 ##$aUniversity of Otago$ahttps://example.org/staff",
)
_PUNCTUATION = Rule(
    "term-punctuation",
    Severity.WARNING,
    _("Stray punctuation in a term"),
    _("“%(value)s” begins or ends with punctuation that is no part of the term. Remove it."),
    example="373 ##$aUniversity of Otago;$aOtago Polytechnic$2naf",
    bulk_safe=True,
    profile=Profile.NACO,
)
_LIST = Rule(
    "term-list",
    Severity.WARNING,
    _("Several terms in one subfield"),
    _("“%(value)s” seems to be several terms. Give each a subfield of its own."),
    example="374 ##$aPoets; Translators$2lcsh",
    profile=Profile.NACO,
)

_MAKE_SUBFIELD = _("Make it a subfield")
_LONGEST = 300
# Codes that are no words, and so are known for what they are wherever they stand.
_PLAIN_SOURCES = (
    "naf|lcnaf|lacnaf|lcsh|lcshac|lcgft|lcdgt|lcmpt|itoamc|rbgenr|rbmscv|gsafd|rvmgf|rvmgd|embne|tgfbne|abne"
)
_SIGN = r"[|$‡ǂ#_=/\\^*†¦@%]"
_CODED_SOURCE = re.compile(rf"(?:[ ,;]*{_SIGN} ?|[ ,;]+[d4s]?|)2 ?([A-Za-z][A-Za-z0-9/-]*)\.?$")
_BARE_SOURCE = re.compile(
    r"(?:[ ,;:/|-]+[(\[$‡ǂ]?|(?<=\))|(?<=s)(?=lc))"
    rf"((?i:{_PLAIN_SOURCES})|(?<=[ (\[])(?:aat|gnd|rvm|ulan)|(?<=[(\[])(?:mesh|fast))[)\]]?$"
)
_CODED_DATE = re.compile(rf"(?:[ ,]*(?!\$){_SIGN} ?| |(?<=\)))([st]) ?([12][0-9]{{3}})$")
_NEXT_TERM = re.compile(r"(?:(?<=\)) ?| ?[|¦†] ?)([a-g]) ?(?=[A-Z][a-z])")
_NEXT_COMMON_TERM = re.compile(r"(?<=[a-z]{3}s) ?([a-d]) ?(?=[A-Z][a-z]{2})")
_WEB = re.compile(r"(?:<?(?:https?|ftp)://|www\.[\w-]+\.[\w./-]+$|[\w.-]+\.[a-z]{2,3}/)\S*$|(?:urn|doi):\S+$", re.I)
_WEB_AT_END = re.compile(r"[ ,;:]+[(<]?(https?://[^\s<>]+?)[)>]?$")
_NUMBER = re.compile(r"\([A-Za-z][\w-]{1,9}\) ?[a-z]{0,3} *[0-9][0-9X -]{4,}$|(?:n[bors]?|sh|gf|dg) *[0-9]{8,10}$")
_YEARS = re.compile(r"([12][0-9]{3})(?:-([12][0-9]{3})?)?")
_ENCLOSED = re.compile(r"\(([^()]+)\)|\[([^\[\]]+)\]|\"([^\"]+)\"|“([^“”]+)”|« ?([^«»]+?) ?»")
_STRAY = re.compile(r"^(?:[,;:] *|[-–—/•*] +)|(?<![ ,;:])(?: *[,;:]| +[-–—/=|&]|--|(?<=[a-z)])/)+$")
# After a word, and before another. Initials (U.S.Army) and domains (MoveOn.Org) are left alone.
_NO_BLANK = re.compile(
    r"(?:(?<=[^\W\d_][a-zß-ÿ\u0300-\u036f])|(?<=\))|(?<=[A-Z]{3})) ?\.(?!(?:Com|Org|Net|Edu|Info|NET|COM)\b)"
    r"(?=[A-ZÀ-Þ][\u0300-\u036f]?[a-zß-ÿ]{2}|[A-Z]{2,} [A-Za-z]|[A-Z]{4}|[0-9]+(?:st|nd|rd|th) )"
)
_LIST_SIGN = re.compile(r" ?[;|] ?| / ")
_WEAK_LIST_SIGN = re.compile(r",? (?:and|y|et|&) |, ?|/")
_IN_PARENTHESES = re.compile(r"\([^()]*\)")
# Nearly every term is words, perhaps with a qualifier or a subordinate unit, and needs no closer look.
_WORDS = r"[^\W\d_](?:[a-z]+|[^\W\d_]|[\u0300-\u036f']|(?:[,.]? |--?)(?=[^\W\d_]{2}))*+"
_PLAIN = re.compile(rf"{_WORDS}(?: \([A-Z][\w ,.:]*\))?")
_MAYBE_SEVERAL = re.compile(r", | (?:and|et) |s[a-d][A-Z]")
_ENDS_IN_SOURCE = tuple(f"{_PLAIN_SOURCES}|aat|gnd|rvm|ulan|mesh|fast|viaf".split("|"))


@cache
def _source_codes(format_: Definitions) -> frozenset[str]:
    lists = ("name-title", "subject", "genre-form", "occupation")
    return frozenset({"lcnaf", *(code for name in lists for code in format_.code_lists[name])})


def _as_subfields(
    shape: Shape, values: tuple[str, ...], index: int, pairs: Pairs, label: "StrOrPromise" = _MAKE_SUBFIELD
) -> Fix | None:
    """The fix that puts these in place of a subfield, if the field can take them."""
    others = [pair for at, pair in enumerate(zip(shape.codes, values, strict=True)) if at != index]
    pairs = [pair for pair in pairs if pair[0] != "2" or pair not in others]
    codes, subfields = [code for code, _value in (*others, *pairs)], shape.definition.subfields
    if any(
        code not in subfields or (codes.count(code) > 1 and not subfields[code].repeatable) for code, _value in pairs
    ):
        return None
    mended = dict([*others, *pairs])
    start, end = (parse_date(mended.get(code, "")) for code in "st")
    if set(codes).isdisjoint(shape.definition.needs) or (start and end and start.is_after(end)):
        return None
    return Fix(label, replace_subfield, (pairs,), pairs[-1][0] if pairs else "")


def _final_source(text: str) -> re.Match[str] | None:
    if (match := _CODED_SOURCE.search(text)) and match[1].lower() in _source_codes(definitions.current()):
        # After a word, 2 and a capital may be part of a name: Studio 2 Fast.
        return match if match[1].islower() or re.fullmatch(_PLAIN_SOURCES, match[1].lower()) else None
    # NAF may be the acronym of a body.
    match = _BARE_SOURCE.search(text)
    return match if match and (match[1].islower() or match[1].lower() != "naf") else None


def _run_in(shape: Shape, code: str, value: str) -> tuple[list[tuple[str, str]], str]:
    """The subfields that a value seems to hold, and the text of those that have run in."""
    text = value
    tail: list[tuple[str, str]] = []
    for _subfield in "2st":
        if (match := _CODED_DATE.search(text)) and shape.definition.codes_with_role(Role.START):
            tail.insert(0, (match[1], match[2]))
        elif match := _final_source(text):
            tail.insert(0, ("2", match[1].lower()))
        else:
            break
        text = text[: match.start()]
    names = shape.tag in ("370", "373", "376", "381")
    parts = _NEXT_TERM.split(text)
    if len(parts) == 1 and not names and (shape.tag != "368" or code != "d"):
        parts = _NEXT_COMMON_TERM.split(text)
        # In Spanish, a is a word.
        parts = parts if " a " not in text or all(map(words.kinds_of, parts[::2])) else [text]
    if not set(parts[1::2]) <= {code, *shape.definition.term_codes}:
        parts = [text]
    pairs = [*zip([code, *parts[1::2]], parts[::2], strict=True), *tail]
    return [pair for pair in pairs if pair[1]], value[len(parts[0]) :].strip(" ,;")


def _lost_code(shape: Shape, values: tuple[str, ...], index: int) -> Finding | None:
    value = values[index]
    if _is_source(value) or (value == "NAF" and index and "2" not in shape.codes and index == len(values) - 1):
        return _misplaced_source(shape, values, index)
    pairs, run_in = _run_in(shape, shape.codes[index], value)
    # A code that still has its usual delimiter is found in any field.
    if not run_in or re.match("[$‡ǂ][2st]", run_in):
        return None
    return _LOST_CODE(subfield=index, value=run_in, fix=_as_subfields(shape, values, index, pairs))


def _bare_code(value: str) -> str:
    return value.removeprefix("2").strip(" .")


def _is_source(value: str) -> bool:
    """Few codes count in capitals, or as a whole term, since many are also words or acronyms."""
    code = _bare_code(value)
    return bool(re.fullmatch(f"(?!NAF)(?i:{_PLAIN_SOURCES})|aat|gnd|rvm|ulan|mesh|fast|viaf", code))


def _misplaced_source(shape: Shape, values: tuple[str, ...], index: int) -> Finding:
    code = _bare_code(values[index]).lower()
    message = _("%(value)s is the code of a vocabulary. It belongs in $2.")
    return _LOST_CODE(
        message, subfield=index, value=values[index], fix=_as_subfields(shape, values, index, [("2", code)])
    )


def _address(shape: Shape, values: tuple[str, ...], index: int) -> Finding | None:
    value, kept = values[index], []
    if years := _YEARS.fullmatch(value):
        # A year can be a title, or tell one version from another.
        if not shape.definition.codes_with_role(Role.START) or shape.tag == "372":
            return None
        dates = [(code, year) for code, year in zip("st", years.groups(), strict=True) if year]
        message = _("%(value)s is a date, not a term. Move it to the start or the end of the period.")
        return _ADDRESS(message, subfield=index, value=value, fix=_as_subfields(shape, values, index, dates))
    if at_end := _WEB_AT_END.search(value):
        kept, value = [(shape.codes[index], value[: at_end.start()])], at_end[1]
    elif not (_WEB.match(value) or _NUMBER.match(value)):
        return None
    if value.startswith("("):
        codes = "0"
    elif re.match("https?://", value):
        codes = "1" if re.search(r"/rwo/|wikidata|ror\.org|isni|viaf", value) else "0" if "id." in value else "u01"
    else:
        codes = ""
    moves = (_as_subfields(shape, values, index, [*kept, (code, value)], MOVE_TO) for code in codes)
    return _ADDRESS(subfield=index, value=value).offering(moves)


def _punctuation(shape: Shape, values: tuple[str, ...], index: int) -> Finding | None:
    value = values[index]
    if (bare := _STRAY.sub("", value)) != value and bare:
        certain = value[len(bare) :].strip() in (",", ";", ":") and bare[-1] != "." and bare not in values
        return _PUNCTUATION(subfield=index, value=value, fix=change_to(bare).judged(not certain))
    enclosed = _ENCLOSED.fullmatch(value.removesuffix("."))
    # The name of a body may be all in quotation marks.
    if enclosed and (value[0] in "([" or shape.tag != "373"):
        message = _("The marks around “%(value)s” are no part of the term. Remove them.")
        inner = next(filter(None, enclosed.groups())).strip()
        return _PUNCTUATION(message, subfield=index, value=inner, fix=change_to(inner).judged() if inner else None)
    if (spaced := _NO_BLANK.sub(". ", value)) != value:
        message = _("A blank is missing after a full stop in “%(value)s”.")
        return _PUNCTUATION(message, subfield=index, value=value, fix=change_to(spaced).judged())
    return None


def _listed_terms(shape: Shape, value: str, source: str) -> list[str]:
    masked = _IN_PARENTHESES.sub(lambda match: "x" * len(match[0]), value)
    ends = [0, *(end for sign in _LIST_SIGN.finditer(masked) for end in sign.span()), len(value)]
    parts = [value[start:end].strip() for start, end in zip(ends[::2], ends[1::2], strict=True)]
    # The name of a body may have a slash, as bilingual ones do.
    if len(parts) > 1:
        return parts if shape.tag != "373" or ";" in masked or "|" in masked else []
    # Vocabularies join words too (Authors and publishers; Poets, English), so each part must be of the same kind.
    parts = _WEAK_LIST_SIGN.split(value)
    if shape.tag in ("370", "373") or len(parts) < 2 or (source and "," not in value and "/" not in value):
        return []
    if shape.tag == "374":
        return parts if all(map(words.is_occupation, parts)) else []
    kinds = frozenset.intersection(*map(words.kinds_of, parts))
    return parts if kinds & {words.FORM, words.PEOPLE, words.BODY_TYPE} else []


def _list(shape: Shape, values: tuple[str, ...], index: int) -> Finding | None:
    parts = _listed_terms(shape, values[index], source_of(shape, values))
    if len(parts) < 2 or not all(parts):
        return None
    capitalized = shape.definition.subfields[shape.codes[index]].capitalized
    pairs = [(shape.codes[index], part[0].upper() + part[1:] if capitalized else part) for part in parts]
    fix = _as_subfields(shape, values, index, pairs, ONE_TERM_EACH)
    return _LIST(subfield=index, value=values[index], fix=fix)


def text_fault(shape: Shape, values: tuple[str, ...], index: int) -> Finding | None:
    """The first fault in the text of a term. Other rules wait until that is mended."""
    value = values[index]
    if not value or len(value) > _LONGEST:
        return None
    several = shape.tag not in ("370", "373") and _MAYBE_SEVERAL.search(value)
    if _PLAIN.fullmatch(value) and not several and not value.lower().rstrip(")").endswith(_ENDS_IN_SOURCE):
        return None
    checks = (_address, _lost_code, _punctuation, _list)
    return next(filter(None, (check(shape, values, index) for check in checks)), None)


@field_check(term_indexes)
def _check_text(shape: Shape, values: tuple[str, ...]) -> Findings:
    for index in term_indexes(shape):
        if finding := text_fault(shape, values, index):
            yield finding
    # A $v may well cite the vocabulary, if $2 names it too.
    for index in shape.having(Role.NOTE, Role.RELATIONSHIP) if "2" not in shape.codes else ():
        if _is_source(values[index]) or values[index] == "local":
            yield _misplaced_source(shape, values, index)
