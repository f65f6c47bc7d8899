"""Find a cluster's processes. A pid file alone proves nothing: after a crash its number may be anyone's."""

import os
from contextlib import suppress
from pathlib import Path

import psutil


def serves(process: psutil.Process, data: Path) -> bool | None:
    """Whether this is a live PostgreSQL process of this data directory; None if the system will not say."""
    try:
        if not process.name().startswith("postgres") or process.status() == psutil.STATUS_ZOMBIE:
            return False
        return os.path.samefile(process.cwd(), data)
    except psutil.AccessDenied:
        return None
    except (psutil.Error, OSError):
        return False


def postmaster(data: Path) -> psutil.Process | None:
    try:
        process = psutil.Process(int((data / "postmaster.pid").read_bytes().split()[0]))
        verdict = serves(process, data)
        if verdict is None and psutil.POSIX:
            # Root in a container may not see into other users' processes.
            verdict = process.uids().real == data.stat().st_uid
    except (psutil.Error, OSError, ValueError, IndexError):
        return None
    return process if verdict else None


def end_orphans(data: Path) -> None:
    """A killed server's children can run on, and hold its shared memory against the next."""
    for pid in psutil.pids():
        with suppress(psutil.Error):
            if serves(process := psutil.Process(pid), data):
                process.kill()
