"""Several commands share one server, and the last one out stops it.

Each holds a lock on a file of its own in `users/`. The system lifts the lock of a process that is killed,
so a file that can be locked is that of a user who has gone.
"""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ..home import IS_ROOT, lock, make_directory
from .cluster import Cluster

_joined: list[Path] = []


def turn(directory: Path) -> FileLock:
    return lock(directory / "turn.lock")


@contextmanager
def running(directory: Path) -> Iterator[Cluster]:
    """Have the cluster in this directory running, created if need be, for as long as the block lasts."""
    cluster = Cluster(make_directory(directory, passable=IS_ROOT))
    users = make_directory(directory / "users")
    with turn(directory):
        presence = lock(users / secrets.token_hex(8))
        presence.acquire()
    _joined.append(directory)
    try:
        revive(directory)
        yield cluster
    finally:
        _joined.remove(directory)
        with turn(directory):
            presence.release()
            if not count_users(users):
                cluster.stop()


def revive(directory: Path) -> bool:
    """Start the server if it is down. Only a process that will also see to stopping it may; others get False."""
    if directory not in _joined:
        return False
    with turn(directory):
        if directory not in _joined:  # Another thread left while this one waited.
            return False
        Cluster(directory).start()
    return True


def count_users(users: Path) -> int:
    present = 0
    for path in list(users.iterdir()):
        try:
            with lock(path).acquire(blocking=False):
                pass
        except Timeout:
            present += 1
        else:
            path.unlink(missing_ok=True)
    return present
