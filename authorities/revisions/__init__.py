"""The one way to write a record: as a new revision, made from a stated base version."""

from .refusals import Conflict, NewErrors, Refused
from .single import Prepared, Published, check, lock, prepare, publish, rebase
from .stamping import stamp

__all__ = [
    "Conflict",
    "NewErrors",
    "Prepared",
    "Published",
    "Refused",
    "check",
    "lock",
    "prepare",
    "publish",
    "rebase",
    "stamp",
]
