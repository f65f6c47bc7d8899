"""Put an authorized heading into a bibliographic field, with the punctuation that its place there calls for."""

import re
import unicodedata
from collections.abc import Sequence

from pymarc import Field, Subfield

from ..marc.fields import data_field
from ..marc.heading_parts import title_start
from ..marc.headings import SUBDIVISION_CODES, TITLED_NAMES
from .access_points import NAMES, AccessPoint, as_filed, nonfiling_indicator
from .authority import Authority, Identifier, read_identifier

_MARKS = " .,;:"
# Non-sort marks, and the two ways of writing a ligature or a double tilde, make no difference.
_SAME_SIGNS = {
    0x98: None,
    0x9C: None,
    0xFE20: 0x361,
    0xFE21: None,
    0xFE22: 0x360,
    0xFE23: None,
    0x200E: None,
    0x200F: None,
}
_NEEDLESS_STOP = re.compile(r"(?<=[\d)])\.$")
_CLOSED = tuple('.)]"”?!-')
# Headings of these files are punctuated by LC's rules. Those of any other keep the marks that they had.
_PUNCTUATED_AS_LC = frozenset({NAMES, "lcsh", "lcshac", "lcgft", "mesh", "nal", "cash", "rvm"})


def _letters(value: str) -> str:
    return " ".join(unicodedata.normalize("NFD", value).translate(_SAME_SIGNS).split()).rstrip(_MARKS)


def reads_the_same(ours: Sequence[Subfield], theirs: Sequence[Subfield]) -> bool:
    """But for the marks between subfields, and for their codes: a subdivision may be a $v here and a $x there."""
    return len(ours) == len(theirs) and all(
        one.rstrip(_MARKS) == other.rstrip(_MARKS) or _letters(one) == _letters(other)
        for (_code, one), (_other_code, other) in zip(ours, theirs, strict=True)
    )


def is_authorized_form(point: AccessPoint, size: int, record: Authority) -> bool:
    start = point.name_size if point.creator is not None else 0
    filed = as_filed(record.subfields, record.heading.indicator2) if point.ending == "30" else record.subfields
    return reads_the_same(point.subfields[start:size], filed[start:])


def name_size(record: Authority) -> int:
    return title_start("100", [subfield.code for subfield in record.subfields])


def _mark(tag: str, text: str, following: str) -> str:
    """What stands between a heading that ends in `text` and the subfield `following`, if there is one."""
    if following == ("j" if tag[1:] == "11" else "e"):
        return "" if text.endswith("-") else ","
    if tag[0] == "6" and following in SUBDIVISION_CODES:
        return ""
    if following in ("v", "x"):
        return " ;" if following == "v" else ","
    if following:
        return "" if text.endswith(tuple(".?!-")) else "."
    return "" if tag == "240" or text.endswith(_CLOSED) else "."


def _replace(point: AccessPoint, into: list[Subfield], places: list[int], new: list[Subfield], isbd: bool) -> None:
    old = [into[at] for at in places]
    # The book's own choice between a form and a topic stays.
    codes = {_letters(value): code for code, value in old if code in ("v", "x")}
    new = [
        Subfield(codes.get(_letters(value), code) if code in ("v", "x") else code, value.strip()) for code, value in new
    ]
    following = next((code for code, _value in into[places[-1] + 1 :] if not code.isdigit()), "")
    text = _NEEDLESS_STOP.sub("", new[-1].value.rstrip(" ,;:"))
    had = old[-1].value.rstrip()
    is_usual = point.language == "eng" and point.source in _PUNCTUATED_AS_LC
    if isbd and (is_usual or had.endswith((*_CLOSED, ",", ";"))):
        text += _mark(point.field.tag, text, following)
    elif not isbd:
        new = [Subfield(code, value.rstrip(" ,")) for code, value in new]
    new[-1] = Subfield(new[-1].code, text)
    between = [into[at] for at in range(places[0], places[-1]) if at not in places]
    into[places[0] : places[-1] + 1] = new + between


def rewritten(point: AccessPoint, size: int, record: Authority, *, isbd: bool) -> Field:
    """The field with the record's heading in place of its first `size` controlled subfields.

    `isbd` is false for a record whose leader says that it leaves punctuation out.
    """
    field, new = point.field, record.subfields
    subfields, indicators = list(field.subfields), [field.indicator1, field.indicator2]
    ours, theirs = point.name_size, name_size(record)
    if point.creator is not None:
        title = [Subfield("a" if code == "t" else code, value) for code, value in new[theirs:]]
        _replace(point, subfields, point.places, title, isbd)
        indicators[1] = "0"
    elif point.ending in TITLED_NAMES and size > ours > 0 and theirs:
        # A relator may stand between name and title.
        _replace(point, subfields, point.places[ours:size], new[theirs:], isbd)
        if not reads_the_same(point.subfields[:ours], new[:theirs]):
            _replace(point, subfields, point.places[:ours], new[:theirs], isbd)
    else:
        _replace(point, subfields, point.places[:size], new, isbd)
    if point.ending == "30":
        count = record.heading.indicator2
        indicators[nonfiling_indicator(field.tag)] = count if count.isdigit() else "0"
    elif point.creator is None and record.heading.tag[1:] in TITLED_NAMES and record.heading.indicator1.isdigit():
        indicators[0] = record.heading.indicator1
    return data_field(field.tag, indicators[0], indicators[1], subfields)


def linked(field: Field, record: Authority, outdated: set[Identifier], *, add: bool) -> Field:
    """With the record's $0 in place of those of records that it replaced and, if `add`, where it has none."""
    own = record.citation
    cited = [read_identifier(value) if code == "0" else None for code, value in field.subfields]
    stale = [at for at, identifier in enumerate(cited) if identifier in outdated]
    subfields = [subfield for at, subfield in enumerate(field.subfields) if at not in stale]
    if own and (add or stale) and {read_identifier(own), *record.identifiers}.isdisjoint(filter(None, cited)):
        subfields.insert(stale[0] if stale else len(subfields), Subfield("0", own))
    return data_field(field.tag, field.indicator1, field.indicator2, subfields)
