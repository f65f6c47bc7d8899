from .batch import Batch
from .heading import Heading, Term
from .library import Library
from .record import Record
from .revision import Revision

__all__ = [
    "Batch",
    "Heading",
    "Library",
    "Record",
    "Revision",
    "Term",
]
