"""Ask a service: from the cache, or in turn and without holding up the site."""

import asyncio
import hashlib
import logging
import threading
import time
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Generic, TypeVar
from urllib.parse import quote, urlencode

from django.core.cache import cache

from . import pacing
from .service import Absent, Service, Trouble, Unavailable

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 8.0
CACHE_SECONDS = 24 * 3600
LARGEST_ANSWER = 20 * 2**20
_LARGEST_CACHED = 2**17  # compressed
_LONGEST_WAIT_FOR_TURN = 3.0
_LONGEST_WAIT_IN_BACKGROUND = 60.0
# So few of a process's web threads may wait on services that the others stay free for local work.
_WAITING_ON_ONE, _WAITING_ON_ALL = 2, 4

_T = TypeVar("_T")
_waiting: Counter[str] = Counter()
_waiting_lock = threading.Lock()
_downloads = ThreadPoolExecutor(16, "outside")


@dataclass(frozen=True)
class Question(Generic[_T]):
    """`read` turns the body into the answer. If it trips over the body's shape, the answer counts as malformed."""

    path: str  # after the service's address; quote whatever comes from a user
    read: Callable[[bytes], _T]
    query: Mapping[str, str | int] = field(default_factory=dict)
    names_record: bool = False  # then, and only then, a 404 or 410 means that there is no such record
    cache_seconds: int = CACHE_SECONDS  # 0 asks afresh
    # What is being typed is soon out of date, so it does not queue for a turn. Its asker tries again.
    is_typed: bool = False

    def address(self, service: Service) -> str:
        address = service.address + self.path
        query = urlencode(self.query, quote_via=quote, errors="replace")
        return f"{address}{'&' if '?' in address else '?'}{query}" if query else address


def ask(service: Service, question: Question[_T], *, in_background: bool = False) -> _T:
    """The answer, or else `Unavailable` or `Absent`. Not for a transaction, which would hold up other askers."""
    [answer] = ask_all(service, [question], in_background=in_background)
    if isinstance(answer, Unavailable | Absent):
        raise answer
    return answer


def ask_all(
    service: Service, questions: Sequence[Question[_T]], *, in_background: bool = False
) -> list[_T | Unavailable | Absent]:
    """Ask several things at once. A failure stands in the place of its answer."""
    if not service.is_on or not service.address:
        return [Unavailable(service, Trouble.OFF) for _question in questions]
    answers: dict[int, _T | Unavailable | Absent] = {}
    started: dict[int, tuple[Future[bytes], float]] = {}
    with ExitStack() as held:
        has_place = in_background
        for index, question in enumerate(questions):
            try:
                if question.cache_seconds and (packed := cache.get(_cache_key(service, question))):
                    answers[index] = _read(service, question, zlib.decompress(packed))
                    continue
                has_place = has_place or held.enter_context(_place(service))
                started[index] = _start(service, question, in_background)
            except (Unavailable, Absent) as failure:
                answers[index] = failure
        for index, (download, deadline) in started.items():
            answers[index] = _finish(service, questions[index], download, deadline)
    return [answers[index] for index in range(len(questions))]


@contextmanager
def _place(service: Service) -> Iterator[bool]:
    with _waiting_lock:
        if _waiting[service.key] >= _WAITING_ON_ONE or _waiting.total() >= _WAITING_ON_ALL:
            raise Unavailable(service, Trouble.BUSY, wait=1)
        _waiting[service.key] += 1
    try:
        yield True
    finally:
        with _waiting_lock:
            _waiting[service.key] -= 1


def _start(service: Service, question: Question[_T], in_background: bool) -> tuple[Future[bytes], float]:
    from .transfer import download  # httpx is slow to import, and most processes never ask

    longest_wait = _LONGEST_WAIT_IN_BACKGROUND if in_background else _LONGEST_WAIT_FOR_TURN
    time.sleep(pacing.book(service, 0 if question.is_typed else longest_wait, in_background=in_background))
    seconds = TIMEOUT_SECONDS * (4 if in_background else 1)
    transfer = download(service, question.address(service), seconds, LARGEST_ANSWER)
    return _downloads.submit(asyncio.run, transfer), time.monotonic() + seconds


def _finish(
    service: Service, question: Question[_T], download: Future[bytes], deadline: float
) -> _T | Unavailable | Absent:
    try:
        try:
            # A download keeps its own time, except while the system looks up the host's name.
            body = download.result(max(deadline - time.monotonic(), 0) + 1)
        except TimeoutError as error:
            raise Unavailable(service, Trouble.SLOW) from error
        answer = _read(service, question, body)
    except Absent as absence:
        return absence
    except Unavailable as failure:
        if question.names_record and failure.status in (404, 410):
            return Absent()
        logger.warning("%s gave no usable answer: %r", service.name, failure.__cause__ or failure)
        # An error about one request says nothing of the service's health. A 403 is how a block begins.
        if failure.trouble is not Trouble.REFUSED or failure.status >= 500 or failure.status == 403:
            pacing.note_failure(failure)
        return failure
    pacing.note_success(service)
    if question.cache_seconds and len(packed := zlib.compress(body, 1)) <= _LARGEST_CACHED:
        cache.set(_cache_key(service, question), packed, question.cache_seconds)
    return answer


def _read(service: Service, question: Question[_T], body: bytes) -> _T:
    try:
        return question.read(body)
    except (ValueError, LookupError, TypeError, AttributeError, SyntaxError) as error:  # lxml raises the last
        raise Unavailable(service, Trouble.MALFORMED) from error


def _cache_key(service: Service, question: Question[_T]) -> str:
    return "outside:" + hashlib.sha256(question.address(service).encode()).hexdigest()
