"""The index: what is derived from each record so that it can be found."""

from .entries import Entries, Summary, derive
from .storage import after_bulk_load, store

__all__ = ["Entries", "Summary", "after_bulk_load", "derive", "store"]
