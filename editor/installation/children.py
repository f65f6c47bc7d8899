"""Both ends of a process that `serve` or `worker` starts. It ends when its standard input closes."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import NamedTuple

from django.conf import settings

STOP_SECONDS = 8


class Duty(NamedTuple):
    name: str
    module: str
    # Open files that it inherits. Their numbers are its arguments.
    descriptors: tuple[int, ...] = ()


class Child:
    def __init__(self, duty: Duty) -> None:
        search_path = filter(None, [str(settings.PACKAGE.parent), os.environ.get("PYTHONPATH")])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", duty.module, *map(str, duty.descriptors)],
            stdin=subprocess.PIPE,
            pass_fds=duty.descriptors,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path)},
            process_group=None if sys.platform == "win32" else 0,
        )

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def ask_to_stop(self) -> None:
        if self.process.stdin:
            self.process.stdin.close()

    def stop(self) -> None:
        self.ask_to_stop()
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(STOP_SECONDS)
        self.process.kill()
        if sys.platform != "win32":
            # A worker that was killed leaves the processes of its jobs behind.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


def follow_parent() -> threading.Event:
    """For the child: an event that is set when it is to stop, or when its parent has died."""
    stop = threading.Event()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Moved aside, so that the processes which this one starts neither inherit the pipe nor wait on it.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        stop.set()

    threading.Thread(target=wait, daemon=True).start()
    return stop
