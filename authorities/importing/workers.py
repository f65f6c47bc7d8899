"""The processes that decode and check records beside the one that writes them.

A spawned process imports this module before Django is set up, so it must import no model.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

import django
from django.apps import apps

from ..processors import core_count, give_way

# More would wait for the one process that writes.
MOST_WORKERS = 4


def worker_count() -> int:
    return min(core_count(), MOST_WORKERS)


class WorkerLost(Exception):
    pass


class Pool:
    """Each worker has a pipe of its own, which ends when it dies.

    Those of a ProcessPoolExecutor share one, and it waits for ever for an answer that a kill has cut short.
    """

    def __init__(self) -> None:
        # Forking saves loading the program again, but is safe only on Linux and without threads, which a job has.
        method = "fork" if sys.platform == "linux" and threading.active_count() == 1 else "spawn"
        context: Any = multiprocessing.get_context(method)
        self._idle: SimpleQueue[Connection] = SimpleQueue()
        self._processes = []
        for _ in range(worker_count()):
            ours, theirs = context.Pipe()
            with theirs:
                self._processes.append(context.Process(target=_work, args=(theirs,), daemon=True))
                self._processes[-1].start()
            self._idle.put(ours)
        self._couriers = ThreadPoolExecutor(len(self._processes))

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """The result raises `WorkerLost` if the worker died, also of an error in `function`."""
        return self._couriers.submit(self._ask, function, arguments)

    def _ask(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        pipe = self._idle.get()
        try:
            pipe.send((function, arguments))
            return pipe.recv()
        except (EOFError, OSError) as error:
            raise WorkerLost from error
        finally:
            self._idle.put(pipe)

    def close(self) -> None:
        for process in self._processes:
            process.kill()
        self._couriers.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()
            self._idle.get().close()


def _work(pipe: Connection) -> None:
    _prepare()
    with suppress(EOFError, ConnectionError):
        while True:
            function, arguments = pipe.recv()
            pipe.send(function(*arguments))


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
