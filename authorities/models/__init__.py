from .batch import Batch
from .change import Change, Companion, Submission
from .comment import Comment
from .export import Export
from .heading import Heading, Term, TermUsage, Word
from .imports import HeldRecord, Import, PreviewSample, ReportEntry
from .library import Library
from .record import Record
from .revision import Revision

__all__ = [
    "Batch",
    "Change",
    "Comment",
    "Companion",
    "Export",
    "Heading",
    "HeldRecord",
    "Import",
    "Library",
    "PreviewSample",
    "Record",
    "ReportEntry",
    "Revision",
    "Submission",
    "Term",
    "TermUsage",
    "Word",
]
