"""The validator. It needs no database: checks against the file are given a `File` by the caller."""

# Importing a module of checks registers its rules.
from . import (  # noqa: F401
    agreement,
    characters,
    coded,
    conflicts,
    delimiters,
    identifiers,
    linkage,
    naco_fields,
    naco_record,
    periods,
    sources,
    structure,
    suggestions,
    terms,
)
from .checks import File
from .comparison import Checked, compare
from .engine import place_order, validate
from .files import validate_read
from .findings import RULES, Finding, Fix, Options, Profile, Rule, Severity, summarize
from .fixes import apply_fix
from .replaced import check_replaced_terms

__all__ = [
    "RULES",
    "Checked",
    "File",
    "Finding",
    "Fix",
    "Options",
    "Profile",
    "Rule",
    "Severity",
    "apply_fix",
    "check_replaced_terms",
    "compare",
    "place_order",
    "summarize",
    "validate",
    "validate_read",
]
