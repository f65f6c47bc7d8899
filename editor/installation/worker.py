"""The job worker's process, which `supervisor` starts. It ends when its standard input closes."""

import os
import signal
import sys
import threading

import django
import psutil


def stop_with_parent(stop: threading.Event) -> None:
    # Moved aside, so that the processes which jobs start neither inherit the pipe nor wait on it.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(pipe, 1)
        stop.set()

    threading.Thread(target=wait, daemon=True).start()


def main() -> None:
    stop = threading.Event()
    stop_with_parent(stop)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    django.setup()
    # Catalogers' requests come before jobs.
    if sys.platform == "win32":
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)
    # Jobs share the interpreter. One that returns from a query waits this long for one that is computing.
    sys.setswitchinterval(0.001)

    from . import jobs

    jobs.run(stop)


if __name__ == "__main__":
    main()
