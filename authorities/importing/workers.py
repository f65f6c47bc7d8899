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

from ..processors import core_count, give_way

# More would wait for the one process that writes.
MOST_WORKERS = 4


def worker_count() -> int:
    return min(core_count(), MOST_WORKERS)


def start_pool() -> ProcessPoolExecutor:
    # Forking saves loading the program again, but is safe only on Linux and without threads, which a job has.
    method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
    return ProcessPoolExecutor(worker_count(), multiprocessing.get_context(method), initializer=_prepare)


def _prepare() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    give_way()  # Also to the writing, which cannot be shared out.
    if not apps.ready:
        django.setup()
    # Records hold no cycles, so looking for them often is wasted time.
    gc.freeze()
    gc.set_threshold(100_000)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
