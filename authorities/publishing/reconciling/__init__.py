"""Find the record that a name in someone's spreadsheet means, and say how sure that is."""

from .matching import Candidate, Question, candidates, suggestions, with_ids
from .properties import properties

__all__ = ["Candidate", "Question", "candidates", "properties", "suggestions", "with_ids"]
