"""The one way to write a record: as a new revision, made from a stated base version."""

from .single import Conflict, Published, publish

__all__ = ["Conflict", "Published", "publish"]
