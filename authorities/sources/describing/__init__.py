"""Find a person, body or work in Wikidata, ROR or ORCID, and fetch its description."""

from .asking import describe, read_typed, search, switched_on
from .results import Hit, Hits, Undescribed

__all__ = ["Hit", "Hits", "Undescribed", "describe", "read_typed", "search", "switched_on"]
