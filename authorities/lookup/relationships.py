"""The usual relationships of a field of terms: words for $i, and a URI for $4."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import yaml

from ..search.words import has_all, typed_words

LONGEST_TEXT = 200


class Relationship(NamedTuple):
    words: str
    uri: str


@cache
def _listed() -> dict[str, list[Relationship]]:
    data = yaml.safe_load(files(__package__).joinpath("relationships.yaml").read_text(encoding="utf-8"))
    return {
        place: [Relationship(f"{words}:", data["base"] + element) for words, element in elements.items()]
        for place, elements in data["fields"].items()
    }


def has_relationships(tag: str) -> bool:
    return any(place.startswith(f"{tag} ") for place in _listed())


def suggest_relationships(tag: str, kind: str, text: str) -> list[Relationship]:
    """Those of this field and kind of heading that have the typed words, or whose URI begins with the text."""
    text = text[:LONGEST_TEXT].strip()
    words = typed_words(text)
    listed = _listed().get(f"{tag} {kind}", [])
    return [each for each in listed if each.uri.startswith(text) or has_all(words, each.words)]
