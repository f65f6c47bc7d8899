"""A worker imports this module, as the settings tell it to. It registers the jobs of the core and of the wings."""

from authorities import tasks as core
from authorities.control import jobs as control
from authorities.sources import following

__all__ = ["control", "core", "following"]
