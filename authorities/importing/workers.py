"""The processes that decode and check records beside the one that writes them.

A spawned process imports this module before Django is set up, so it must import no model.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import django
from django.apps import apps

# More would wait for the one process that writes.
MOST_WORKERS = 4


def worker_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_WORKERS)


def start_pool() -> ProcessPoolExecutor:
    # Forking saves loading the program again, but is safe only on Linux and without threads, which a job has.
    method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
    return ProcessPoolExecutor(worker_count(), multiprocessing.get_context(method), initializer=_prepare)


def _prepare() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Catalogers' requests come first, and so does the writing, which cannot be shared out.
    if hasattr(os, "nice"):
        os.nice(max(5 - os.nice(0), 0))
    if not apps.ready:
        django.setup()
    # Records hold no cycles, so looking for them often is wasted time.
    gc.freeze()
    gc.set_threshold(100_000)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
