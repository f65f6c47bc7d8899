"""Suggestions for the term inputs of 368, 373, 380 and the other fields of their shape."""

from .local import suggest
from .sources import suggest_sources
from .suggestion import Origin, Source, Suggestion

__all__ = ["Origin", "Source", "Suggestion", "suggest", "suggest_sources"]
