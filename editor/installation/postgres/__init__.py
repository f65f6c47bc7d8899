"""The embedded PostgreSQL server, which is used when DATABASE_URL is unset."""

from .cluster import Cluster
from .sharing import revive, running

__all__ = ["Cluster", "revive", "running"]
