"""Procrastinate looks for a module of this name. Importing the jobs registers them."""

from .changes import mail
from .importing import jobs as import_jobs

__all__ = ["import_jobs", "mail"]
