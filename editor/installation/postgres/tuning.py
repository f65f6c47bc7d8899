"""The embedded server's configuration. `ALTER SYSTEM` overrides any of it."""

from contextlib import suppress
from pathlib import Path

import psutil

MEGABYTE = 2**20


def memory_size() -> int:
    """The machine's, or the container's if that is less."""
    size = psutil.virtual_memory().total
    with suppress(OSError, ValueError):
        size = min(size, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return size


def configuration(host: str, port: int) -> str:
    memory = memory_size() // MEGABYTE
    over_tcp = host == "127.0.0.1"
    values = {
        "listen_addresses": host if over_tcp else "",
        "unix_socket_directories": "" if over_tcp else f'"{host}"',
        "unix_socket_permissions": "0700",
        "port": port,
        # Each thread of a web process keeps one, and there may be eight processes.
        "max_connections": 150,
        "timezone": "UTC",
        # An acknowledged save is on the disk.
        "fsync": "on",
        "synchronous_commit": "on",
        "full_page_writes": "on",
        # The indexes of a million records stay in memory while an import adds to them.
        "shared_buffers": f"{max(128, min(memory // 8, 2048))}MB",
        "effective_cache_size": f"{memory // 2}MB",
        "work_mem": "32MB",
        "maintenance_work_mem": "256MB",
        "random_page_cost": 1.1,
        # Few checkpoints in a bulk load, since each makes every page be logged whole once more.
        "max_wal_size": "4GB",
        "checkpoint_timeout": "15min",
        "wal_buffers": "32MB",
        # There are no replicas.
        "wal_level": "minimal",
        "max_wal_senders": 0,
        "log_checkpoints": "off",
    }
    lines = [f"{name} = '{value}'\n" for name, value in values.items()]
    return "# Written anew at each start. Use ALTER SYSTEM to change a setting.\n" + "".join(lines)
