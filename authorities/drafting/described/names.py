"""A described name as a heading or a variant. Where a surname begins is a guess, unless the service says."""

import re
from collections.abc import Sequence
from itertools import takewhile

from pymarc import Field

from ...descriptions import Description, Name
from ...marc.fields import data_field
from ...marc.headings import Kind, field_kind
from ...marc.normalize import CONTROL_CODES, naco
from ...marc.scripts import is_latin
from ..edits import Pairs
from ..variants.persons import is_prefix, personal_name

# The tag and indicators for a name that stands whole in $a.
_PLAIN = {
    Kind.FAMILY: "1003 ",
    Kind.BODY: "1102 ",
    Kind.MEETING: "1112 ",
    Kind.WORK: "130 0",
    Kind.TOPIC: "150  ",
    Kind.PLACE: "151  ",
    Kind.GENRE: "155  ",
}
_SUFFIX = re.compile(r"(?<=[^\s,]),? ([JS]r)\.?$")
_WITHOUT_SURNAME = re.compile(r" (?:of|the) | [IVX]+$")


def _surname_at(words: Sequence[str], surname: str) -> int | None:
    """The index of its first word. None for a name that has no surname, or none that can be found."""
    keys, family = [naco(word) for word in words], [naco(word) for word in surname.split()]
    if family and keys[-len(family) :] == family:
        return len(keys) - len(family) or None
    if known := [at for at, key in enumerate(keys) if key in family]:
        return next((at for at in known if at), 0)
    text = " ".join(words)
    return len(words) - 1 if len(words) > 1 and is_latin(text) and not _WITHOUT_SURNAME.search(text) else None


def _inverted(text: str, surname: str) -> str:
    words = text.split()
    if "," in text or (at := _surname_at(words, surname)) is None:
        return text
    if at == 0:
        return f"{words[0]}, {' '.join(words[1:])}"
    # As with most languages that have them, a prefix in lower case goes after the forenames.
    at += len(list(takewhile(lambda word: word.islower() and is_prefix(word), words[at:-1])))
    return f"{' '.join(words[at:])}, {' '.join(words[:at])}"


def _person(name: Name, years: str = "") -> Field:
    text = name.text.title() if name.surname and name.text.isupper() else name.text
    suffix = _SUFFIX.search(text)
    entry = _inverted(text[: suffix.start()] if suffix else text, name.surname)
    pairs = [pair for pair in (("a", entry), ("c", f"{suffix[1]}." if suffix else ""), ("d", years)) if pair[1]]
    pairs[:-1] = [(code, f"{value},") for code, value in pairs[:-1]]
    return data_field("100", "1" if "," in entry else "0", " ", pairs)


def _years(description: Description) -> str:
    """For $d. Dates that need words, as approximate ones do, are left to the cataloger."""
    dates = dict(description.dates)
    years = [dates.get(relation, "") for relation in ("born", "died")]
    if not any(years) or not all(re.fullmatch("([0-9]{4}[0-9-]*)?", year) for year in years):
        return ""
    return "-".join(year[:4].lstrip("0") for year in years)


def _titled(tag: str, name: Field, title: str) -> Field:
    pairs: Pairs = [
        (code, value.strip())
        for code, value in takewhile(lambda pair: pair.code not in "tk", name.subfields)
        if code not in CONTROL_CODES
    ]
    # The name closes with a full stop, unless it ends in one, in an open date or in a mark of its own.
    pairs[-1:] = [(code, value if value.endswith(tuple(".-?!")) else f"{value}.") for code, value in pairs[-1:]]
    return data_field(tag, name.indicator1, " ", [*pairs, ("t", title)])


def _plain(kind: Kind, text: str, first_digit: str) -> Field:
    start = _PLAIN[kind]
    return data_field(first_digit + start[1:3], start[3], start[4], [("a", text[:1].upper() + text[1:])])


def heading(description: Description, creator: Field | None) -> Field:
    """`creator` is the file's heading for a work's creator, if it has one."""
    if description.kind is Kind.PERSON:
        return _person(description.name, _years(description))
    if description.creator and description.creator.name:
        creator = creator or _person(Name(description.creator.name))
        return _titled(creator.tag, creator, description.name.text)
    return _plain(description.kind, description.name.text, "1")


def variant(name: Name, of: Field) -> Field:
    """With the dates or the creator that the heading `of` has."""
    if field_kind(of) is Kind.PERSON:
        return personal_name(of, _person(name)["a"].removesuffix(","))
    if field_kind(of) is Kind.WORK and of.tag != "130":
        return _titled(f"4{of.tag[1:]}", of, name.text)
    return _plain(field_kind(of), name.text, "4")
