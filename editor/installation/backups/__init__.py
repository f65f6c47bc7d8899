"""Back up a running installation to one file, and restore it."""

from .archive import summary
from .restoring import restore
from .saving import save

__all__ = ["restore", "save", "summary"]
