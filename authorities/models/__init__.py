from . import audit, backups, control, first_run, serving, signing_in, sources  # noqa: F401
from .batch import Batch
from .batch_edit import SavedSteps, Selection
from .change import Change, Companion, Submission
from .comment import Comment
from .export import Export
from .feed import FeedEntry, FeedEpoch, FeedMark, UnstampedWrite
from .finding import FieldBucket, FieldSegment, ListItem, RecordList, SavedSearch
from .heading import Heading, Term, TermUsage, Word
from .imports import HeadingChange, HeldRecord, Import, PreviewSample, ReportEntry
from .library import Library
from .record import Record
from .revision import Revision
from .template import RecordTemplate
from .upkeep import BulkChange, QualitySnapshot, Recheck, SettledHeading
from .watching import Arrival, WatchedFolder

__all__ = [
    "Arrival",
    "Batch",
    "BulkChange",
    "Change",
    "Comment",
    "Companion",
    "Export",
    "FeedEntry",
    "FeedEpoch",
    "FeedMark",
    "FieldBucket",
    "FieldSegment",
    "Heading",
    "HeadingChange",
    "HeldRecord",
    "Import",
    "Library",
    "ListItem",
    "PreviewSample",
    "QualitySnapshot",
    "Recheck",
    "Record",
    "RecordList",
    "RecordTemplate",
    "ReportEntry",
    "Revision",
    "SavedSearch",
    "SavedSteps",
    "Selection",
    "SettledHeading",
    "Submission",
    "Term",
    "TermUsage",
    "UnstampedWrite",
    "WatchedFolder",
    "Word",
]
