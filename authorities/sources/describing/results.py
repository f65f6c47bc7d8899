"""What a search or a request for a description can come to."""

from typing import NamedTuple

from ...descriptions import Identifier

MOST_HITS = 20


class Hit(NamedTuple):
    identifier: Identifier
    name: str
    about: str  # what tells it from its namesakes


class Hits(NamedTuple):
    hits: list[Hit]
    has_more: bool


class Undescribed(Exception):
    """There is nothing to draft from, though no service has failed. The text says why, to the cataloger."""
