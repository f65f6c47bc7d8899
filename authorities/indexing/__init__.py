"""The index: what is derived from each record so that it can be found."""

from .entries import Entries, Summary, derive, derive_all
from .storage import after_bulk_load, store

__all__ = ["Entries", "Summary", "after_bulk_load", "derive", "derive_all", "store"]
