"""The validator. It needs no database: checks against the file are given a `File` by the caller."""

import pkgutil
from importlib import import_module

from .additions import check_additions
from .checks import File
from .comparison import Checked, compare
from .engine import place_order, validate, validate_all
from .files import validate_read
from .findings import OFF, RULES, Finding, Fix, Options, Profile, Rule, Severity, summarize
from .fixes import apply_fix
from .replaced import check_replaced_terms

# Importing a module of checks registers its rules.
for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = [
    "OFF",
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
    "check_additions",
    "check_replaced_terms",
    "compare",
    "place_order",
    "summarize",
    "validate",
    "validate_all",
    "validate_read",
]
