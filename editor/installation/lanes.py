"""Keep the live check and the look-up quick on a machine that has more work than it can do.

The threads of a process share one core, so each request that runs slows the others. These urgent ones therefore have
threads of their own, and the rest take turns. Other systems have a few threads apart, and pause while one runs.
"""

import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.urls import Resolver404, resolve
from waitress.task import ThreadedTaskDispatcher

URGENT_THREADS = 3
TURNS_AT_ONCE = 2
# A request that takes longer is waiting for something, such as a lock or id.loc.gov, and must not hold others up.
TURN_SECONDS = 0.5
# For other systems: those that show a token or a log-in, and strangers. A false one gains only the other queue.
_KNOWN_THREADS, _STRANGER_THREADS = 2, 1
# One request pauses no longer than this in all, so that steady typing does not starve it.
_PAUSE_SECONDS = 1.0
# The key in such a request's environ of the function that pauses it.
GIVE_WAY = "editor.give_way"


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


class _Urgent:
    """The urgent requests that are running in this process."""

    def __init__(self) -> None:
        self._count = 0
        self._ended = threading.Condition()

    @contextmanager
    def running(self) -> Iterator[None]:
        with self._ended:
            self._count += 1
        try:
            yield
        finally:
            with self._ended:
                self._count -= 1
                self._ended.notify_all()

    def way_giver(self) -> Callable[[], None]:
        """A function for one request, which waits until none is running."""
        left = _PAUSE_SECONDS

        def give_way() -> None:
            nonlocal left
            if self._count and left > 0:
                started = time.monotonic()
                with self._ended:
                    self._ended.wait_for(lambda: not self._count, left)
                left -= time.monotonic() - started

        return give_way


def _is_served(path: str) -> bool:
    """Whether the route is one for other systems, as `protocols.guard` marks them."""
    try:
        # Waitress gives Django a path with one slash at its start, however many were sent.
        return getattr(resolve("/" + path.lstrip("/")).func, "is_served", False)
    except Resolver404:
        return False


def taking_turns(application: WSGIApplication, urgent_path: str, *more: str) -> WSGIApplication:
    """A turn ends when the answer begins, so a download takes none."""
    turns, urgent = Turns(), _Urgent()

    def in_turn(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"] in (urgent_path, *more):
            with urgent.running():
                return application(environ, start_response)
        if _is_served(environ["PATH_INFO"]):
            environ[GIVE_WAY] = urgent.way_giver()
            environ[GIVE_WAY]()
            return application(environ, start_response)
        with turns.take():
            return application(environ, start_response)

    return in_turn


def _threads(count: int) -> ThreadedTaskDispatcher:
    dispatcher = ThreadedTaskDispatcher()
    dispatcher.set_thread_count(count)
    return dispatcher


class Lanes:
    """Stands in for waitress's dispatcher, which has one queue."""

    def __init__(self, ordinary: ThreadedTaskDispatcher, urgent_path: str, *more: str) -> None:
        self._ordinary, self._urgent, self._urgent_paths = ordinary, _threads(URGENT_THREADS), (urgent_path, *more)
        self._known, self._strangers = _threads(_KNOWN_THREADS), _threads(_STRANGER_THREADS)

    def add_task(self, channel: Any) -> None:
        self._lane(channel.requests[0]).add_task(channel)

    def _lane(self, request: Any) -> ThreadedTaskDispatcher:
        # A request that could not be parsed has no path.
        path = getattr(request, "path", "")
        if path in self._urgent_paths:
            return self._urgent
        if not _is_served(path):
            return self._ordinary
        has_token = "AUTHORIZATION" in request.headers or "/aet_" in path
        is_known = has_token or f"{settings.SESSION_COOKIE_NAME}=" in request.headers.get("COOKIE", "")
        return self._known if is_known else self._strangers

    def shutdown(self, timeout: int = 5) -> None:
        for dispatcher in (self._ordinary, self._urgent, self._known, self._strangers):
            dispatcher.shutdown(timeout=timeout)
