"""Do all that a batch of records needs but the writing: here or, for a large file, in other processes."""

from collections import deque
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from django.db import connection, connections
from pymarc import Field

from ..importing.workers import Pool, WorkerLost, worker_count
from ..marc.formats.pieces import Piece
from .book import Book
from .checking import Checker
from .options import Options
from .splicing import NotSpliced, splice
from .tally import Tally
from .verdicts import Reason

# A file of no more batches than this is done sooner than workers would be started.
_WITHOUT_WORKERS = 4


class Batch(NamedTuple):
    pieces: list[Piece]
    keeps_bytes: bool  # the changes are to be made in the records' own bytes
    usual: str  # the encoding of the file at this point
    quoted: set[int]  # the positions of records that stand as strings in another format, where none can be replaced


class Changed(NamedTuple):
    raw: bytes
    fields: dict[int, Field]


class Checked(NamedTuple):
    changed: dict[int, Changed]  # by position
    tally: Tally


def check_batches(batches: Iterator[Batch], options: Options) -> Generator[tuple[Batch, Checked], None, None]:
    """In order. Close it. If a worker fails, the rest is done here, where its fault will show."""
    checker = Checker(options)
    ahead = deque(islice(batches, _WITHOUT_WORKERS + 1))
    # Another process would not see what a transaction has written.
    if len(ahead) > _WITHOUT_WORKERS and worker_count() > 1 and not connection.in_atomic_block:
        connections.close_all()  # a forked process must not share one
        with closing(Pool()) as pool, suppress(WorkerLost):
            results = deque(pool.submit(_in_worker, batch, options) for batch in ahead)
            while ahead:
                checked = results.popleft().result()
                for batch in islice(batches, 1):
                    ahead.append(batch)
                    results.append(pool.submit(_in_worker, batch, options))
                yield ahead.popleft(), checked
    for batch in chain(ahead, batches):
        yield batch, _check(batch, checker)


_checker_of_worker = cache(Checker)


def _in_worker(batch: Batch, options: Options) -> Checked:
    return _check(batch, _checker_of_worker(options))


def _check(batch: Batch, checker: Checker) -> Checked:
    books = list(map(Book, batch.pieces))
    checker.check(books)
    checked = Checked({}, Tally())
    for book in books:
        raw = _spliced(book, batch) if book.changes and batch.keeps_bytes else book.piece.raw
        if book.changes:
            checked.changed[book.piece.position] = Changed(raw, book.changes)
        checked.tally.add(book)
    return checked


def _spliced(book: Book, batch: Batch) -> bytes:
    """The record with those changes that its bytes can take. The others are reported instead."""
    piece = book.piece
    while book.changes:
        try:
            if piece.position in batch.quoted:
                raise NotSpliced(Reason.DAMAGED)
            return splice(piece, book.marc, book.changes, batch.usual)
        except NotSpliced as refusal:
            refused = {}
            for at, field in book.changes.items():
                try:
                    splice(piece, book.marc, {at: field}, batch.usual)
                except NotSpliced as own:
                    refused[at] = own.reason
            for at, reason in (refused or dict.fromkeys(book.changes, refusal.reason)).items():
                book.withdraw(at, reason)
    return piece.raw
