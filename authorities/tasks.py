"""A worker imports this module, as the settings tell it to. Importing the jobs registers them."""

from .changes import mail
from .importing import jobs as import_jobs
from .upkeep import bulk, quality, recheck

__all__ = ["bulk", "import_jobs", "mail", "quality", "recheck"]
