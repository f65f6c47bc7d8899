from .batch import Batch
from .change import Change, Companion, Submission
from .comment import Comment
from .heading import Heading, Term, TermUsage, Word
from .library import Library
from .record import Record
from .revision import Revision

__all__ = [
    "Batch",
    "Change",
    "Comment",
    "Companion",
    "Heading",
    "Library",
    "Record",
    "Revision",
    "Submission",
    "Term",
    "TermUsage",
    "Word",
]
