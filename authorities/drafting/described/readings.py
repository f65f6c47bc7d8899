"""The forms that a described term or place may have in a vocabulary."""

from functools import cache

from ...descriptions import Thing
from ...marc.normalize import naco
from ..sources.occupations import plurals
from ..sources.places import region
from ..tables import table

_WORD_LISTS = {"368": "types", "374": "occupations", "380": "forms"}
BRITISH_COUNTRIES = frozenset({"England", "Northern Ireland", "Scotland", "Wales"})


def country_name(name: str) -> str:
    """In English, for a name or a code. Empty for a code that is not listed."""
    return table("described")["codes"].get(name, "") if len(name) == 2 and name.isupper() else name


def country_heading(name: str) -> str:
    """Empty if the country is not listed."""
    name = country_name(name)
    if state := table("described")["states"].get(name):
        return state
    found = region(name)
    return found.heading if found and found.heading in table("places")["countries"] else ""


def town_heading(town: Thing) -> str:
    """With its qualifier, since a name alone may be that of any town. Empty if the qualifier is not known."""
    country, places = country_heading(town.country), table("places")
    if country not in places["divided"]:
        if country == country_heading(town.name):
            return country
        qualifier = found.qualifier if (found := region(country)) else country.partition(" (")[0]
    else:
        parts = BRITISH_COUNTRIES if country == "Great Britain" else places["divisions"]
        larger = [found for name in town.within if (found := region(name)) and found.heading in parts]
        qualifier = larger[-1].qualifier if larger else ""
    return qualifier and f"{town.name} ({qualifier})"


@cache
def _listed(tag: str) -> dict[str, str]:
    terms = table("words")[_WORD_LISTS[tag]] if tag in _WORD_LISTS else {}
    return {naco(word): term for term, words in terms.items() for word in words}


def term_readings(tag: str, word: str) -> tuple[str, ...]:
    """The likeliest first. Vocabularies name classes of persons and things in the plural, and a subject as it is."""
    if tag == "372":
        return (word,)
    listed = _listed(tag).get(naco(table("described")["synonyms"].get(word.lower(), word)))
    return (*([listed] if listed else []), *plurals(word))
