"""Keep the live check quick on a machine that has more work than it can do.

The threads of a process share one core, so each request that runs slows the others. Checks therefore have threads of
their own, and the rest take turns.
"""

import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from waitress.task import ThreadedTaskDispatcher

URGENT_THREADS = 2
TURNS_AT_ONCE = 2
# A request that takes longer is waiting for something, such as a lock or id.loc.gov, and must not hold others up.
TURN_SECONDS = 0.5


class Turns:
    def __init__(self) -> None:
        self._ends: dict[int, float] = {}
        self._line = threading.Lock()
        self._given_up = threading.Condition()

    @contextmanager
    def take(self) -> Iterator[None]:
        thread = threading.get_ident()
        with self._line, self._given_up:
            while len(left := self._seconds_left()) >= TURNS_AT_ONCE:
                self._given_up.wait(min(left))
            self._ends[thread] = time.monotonic() + TURN_SECONDS
        try:
            yield
        finally:
            with self._given_up:
                del self._ends[thread]
                self._given_up.notify()

    def _seconds_left(self) -> list[float]:
        now = time.monotonic()
        return [end - now for end in self._ends.values() if end > now]


def taking_turns(application: WSGIApplication, urgent_path: str) -> WSGIApplication:
    """A turn ends when the answer begins, so a download takes none."""
    turns = Turns()

    def in_turn(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"] == urgent_path:
            return application(environ, start_response)
        with turns.take():
            return application(environ, start_response)

    return in_turn


class Lanes:
    """Stands in for waitress's dispatcher, which has one queue."""

    def __init__(self, ordinary: ThreadedTaskDispatcher, urgent_path: str) -> None:
        self._ordinary, self._urgent, self._urgent_path = ordinary, ThreadedTaskDispatcher(), urgent_path
        self._urgent.set_thread_count(URGENT_THREADS)

    def add_task(self, channel: Any) -> None:
        # A request that could not be parsed has no path.
        is_urgent = getattr(channel.requests[0], "path", "") == self._urgent_path
        (self._urgent if is_urgent else self._ordinary).add_task(channel)

    def shutdown(self, timeout: int = 5) -> None:
        for dispatcher in (self._ordinary, self._urgent):
            dispatcher.shutdown(timeout=timeout)
