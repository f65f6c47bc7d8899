"""Whether a record is of the right thesaurus, kind and use for a heading."""

from enum import IntEnum

from pymarc import Field

from ..marc.headings import SUBDIVISION_CODES, TITLED_NAMES
from .access_points import NAMES, AccessPoint, controlled_codes
from .authority import Authority
from .verdicts import Reason

_NAME_FILE, _LOCAL = "naf", "local"
_LANGUAGES = {"lcsh": "eng", "lcshac": "eng", "mesh": "eng", "nal": "eng", "cash": "eng", "rvm": "fre"}
# The thesauri whose names are those of the name file in their language.
_WITH_NAMES = ("lcsh", "lcshac", "rvm")
# These take many headings from other files, but have their own forms of others.
_BORROWS = {"lcshac": ("lcsh",), "cash": ("lcsh", _NAME_FILE), "mesh": (_NAME_FILE,)}
WITH_LOCAL_RECORDS = (_LOCAL, "lcsh", "rvm")
_MAIN_USE, _SUBJECT_USE, _SERIES_USE = 14, 15, 16


class Standing(IntEnum):
    NONE = 0
    BORROWED = 1  # its heading is valid here, but its variants say nothing
    OWN = 2


def may_have_records(source: str, thesauri: set[str]) -> bool:
    is_held = source == NAMES or source in thesauri or (source in _WITH_NAMES and _NAME_FILE in thesauri)
    return is_held or not thesauri.isdisjoint(_BORROWS.get(source, ()))


def standing(point: AccessPoint, record: Authority, names: str) -> Standing:
    """`names` is the library's name file. A record that names no thesaurus is a local one, in its language."""
    source, own = point.source, record.thesaurus
    if source == NAMES:
        if own != names and (own or record.fixed[_MAIN_USE] == "b"):
            return Standing.NONE
        return Standing.OWN if record.language in ("", point.language) else Standing.BORROWED
    if source and own == source:
        # LCSH's topics serve as genres too.
        is_topic_as_genre = point.ending == "55" and record.heading.tag == "150" and source in _LANGUAGES
        return Standing.BORROWED if is_topic_as_genre else Standing.OWN
    if not own:
        is_ours = source in WITH_LOCAL_RECORDS and record.language == _LANGUAGES.get(source, point.language)
        return Standing.OWN if is_ours else Standing.NONE
    if own == _NAME_FILE:
        language = record.language or ("eng" if record.fixed[11] in "a|" else "")
        if language != _LANGUAGES.get(source):
            return Standing.NONE
        if source in _WITH_NAMES:
            return Standing.OWN
    return Standing.BORROWED if own in _BORROWS.get(source, ()) else Standing.NONE


def is_same_kind(point: AccessPoint, size: int, heading: Field) -> bool:
    """Whether a 1XX or 4XX is of the kind of the access point's first `size` subfields."""
    ending = heading.tag[1:]
    if ending == point.ending:
        has_title = any(subfield.code in ("t", "k") for subfield in heading.subfields)
        return ending not in TITLED_NAMES or has_title == (size > point.name_size)
    if (point.ending, ending) == ("10", "51"):
        # A jurisdiction by itself is established as a place.
        is_alone = size == 1 or point.subfields[1].code in SUBDIVISION_CODES
        return is_alone and point.heading(size).indicator1 == "1"
    return (point.ending, ending) == ("55", "50") and point.source in _LANGUAGES


def misfit(point: AccessPoint, size: int, record: Authority) -> Reason | None:
    """What keeps the record's heading from standing in place of the first `size` subfields. A tag is never changed."""
    tag = point.field.tag
    codes = controlled_codes(tag) if point.creator is None else controlled_codes(point.creator.tag)
    if not (is_same_kind(point, size, record.heading) and all(code in codes for code, _value in record.subfields)):
        return Reason.OTHER_KIND
    is_series = tag[0] == "8" and size == len(point.subfields)
    use = _SUBJECT_USE if tag[0] == "6" else _SERIES_USE if is_series else _MAIN_USE
    return Reason.OTHER_USE if record.fixed[use] == "b" and not record.is_reference else None
