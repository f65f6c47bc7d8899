"""Send what was typed to the right service. An address only ever yields an identifier."""

import re

from django.utils.translation import gettext

from ...descriptions import Description, Identifier, plain_text
from ...marc.headings import Kind
from ...models.sources import SourceSettings
from ...outside import Absent
from ...rules.schemes import is_well_formed
from .. import services
from . import orcid, ror, wikidata
from .results import Hits, Undescribed

_SERVICES = {"wikidata": services.wikidata, "orcid": services.orcid, "ror": services.ror}
_SEARCHES = {"wikidata": wikidata.search, "orcid": orcid.search, "ror": ror.search}
# Wherever it stands in an address of the service, or alone.
_TYPED = {
    scheme: re.compile(
        rf"(?:(?:https?://)?(?:(?:www|m|pub|api)\.)?{scheme}\.org/(?:\S*?[/=:])??)?({number})(?:[/?#&.]\S*)?",
        re.IGNORECASE | re.ASCII,
    )
    for scheme, number in (
        ("wikidata", "Q[1-9][0-9]{0,9}"),
        ("orcid", "(?:[0-9]{4}[- ]?){3}[0-9]{3}[0-9X]"),
        ("ror", "0[0-9a-z]{6}[0-9]{2}"),
    )
}
# What comes with an identifier that is copied from an article, or from the title of a page in Wikidata.
_BEFORE = re.compile(r"(?:(?:wikidata|orcid|ror|wd)(?: ?id)?[: ] ?|.+ (?=\(Q[0-9]+\)$))", re.IGNORECASE)
_AROUND = '<>()[]"“”.,; '
_ADDRESS_OR_NUMBER = re.compile(r"\w+://|www\.|(?:\w+\.)+org/|(?:[0-9]{3,5}-){2}", re.IGNORECASE)
_DASHES = re.compile("[\u2010-\u2015\u2212]")


def switched_on() -> dict[str, str]:
    """The names of the services that can be asked, by their keys."""
    chosen = SourceSettings.current()
    return {key: Identifier(key, "").scheme_name for key in _SERVICES if getattr(chosen, f"use_{key}")}


def read_typed(text: str) -> Identifier | None:
    """The identifier that the text is, or None for words to search. Raises `Undescribed` for a mistaken one."""
    text = _DASHES.sub("-", plain_text(text))
    text = text[before.end() if (before := _BEFORE.match(text)) else 0 :].strip(_AROUND)
    for scheme, pattern in _TYPED.items():
        if match := pattern.fullmatch(text):
            number = re.sub("[- ]", "", match[1])
            identifier = Identifier(scheme, number.lower() if scheme == "ror" else number.upper())
            if is_well_formed(*identifier):
                return identifier
            message = gettext("%(identifier)s fails its check, so a character is wrong. Copy it again from its source.")
            raise Undescribed(message % {"identifier": identifier})
    if _ADDRESS_OR_NUMBER.match(text):
        raise Undescribed(gettext("This is no identifier or address of a record in Wikidata, ORCID or ROR."))
    return None


def search(key: str, words: str, language: str) -> Hits:
    """`language` is that of cataloging, as in 040 $b. Raises `Unavailable`."""
    return _SEARCHES[key](_SERVICES[key](), words, language)


def describe(identifier: Identifier, language: str, expected: Kind) -> Description:
    """`expected` decides the kind where the service leaves it open. Raises `Unavailable` or `Undescribed`."""
    service = _SERVICES[identifier.scheme]()
    try:
        if identifier.scheme == "wikidata":
            return wikidata.describe(service, identifier, language, expected)
        return (orcid if identifier.scheme == "orcid" else ror).describe(service, identifier)
    except Absent as absence:
        message = gettext("%(service)s answered that it has no record %(number)s.")
        raise Undescribed(message % {"service": service.name, "number": identifier.written}) from absence
