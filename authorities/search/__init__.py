"""Find records: by words, numbers and filters, or by their place in the alphabet."""

from .conditions import matching, with_cancelled_lccn
from .query import Query

__all__ = ["Query", "matching", "with_cancelled_lccn"]
