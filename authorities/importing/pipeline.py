"""Turn a stream into chunks of examined records, in order, in bounded memory and on all cores."""

import logging
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import IO

from .. import rules
from ..marc.problems import UnusableFile
from ..marc.reading import Piece, split_records
from . import workers
from .incoming import Item, digest_of, examine
from .known import DIGEST, query

logger = logging.getLogger(__name__)

# Pieces, and the number of bytes read by their end.
Cut = tuple[list[Piece], int]

CHUNK_RECORDS = 4000
CHUNK_BYTES = 6 * 2**20
# Starting the processes takes as long as examining a few chunks.
CHUNKS_WITHOUT_WORKERS = 2

FAMILIAR = f"""
    SELECT wanted FROM unnest(%b::bytea[]) AS wanted
    WHERE EXISTS (SELECT FROM authorities_revision WHERE {DIGEST} = wanted OFFSET 0)
"""


class Pipeline:
    """Raises `UnusableFile` only after giving every record that came before the fault."""

    def __init__(self, stream: IO[bytes], options: rules.Options, skip: int) -> None:
        self._stream, self._options, self._skip = stream, options, skip
        self._fault: UnusableFile | None = None
        # While the file brings only new content, it is not worth asking what we already have.
        self.expects_familiar = True

    def chunks(self) -> Generator[tuple[list[Item], int], None, None]:
        """Each chunk, with the number of bytes read by its end."""
        cut = self._cut()
        ahead = deque(islice(cut, CHUNKS_WITHOUT_WORKERS + 1))
        if len(ahead) > CHUNKS_WITHOUT_WORKERS and workers.worker_count() > 1:
            try:
                yield from self._in_parallel(ahead, cut)
            except BrokenProcessPool:
                logger.warning("A worker process of the import was killed. The import goes on without them.")
        for pieces, offset in chain(ahead, cut):
            yield examine(pieces, self._options, self._familiar(pieces)), offset
        if self._fault:
            raise self._fault

    def _in_parallel(self, ahead: deque[Cut], cut: Iterator[Cut]) -> Iterator[tuple[list[Item], int]]:
        """A chunk stays in `ahead` until its result has come."""
        pool = workers.start_pool()
        results: deque[Future[list[Item]]] = deque()
        try:
            while ahead:
                for pieces, _offset in islice(ahead, len(results), None):
                    results.append(pool.submit(examine, pieces, self._options, self._familiar(pieces)))
                yield results.popleft().result(), ahead.popleft()[1]
                ahead.extend(islice(cut, max(workers.worker_count() + 2 - len(ahead), 0)))
        finally:
            pool.shutdown(cancel_futures=True)

    def _cut(self) -> Iterator[Cut]:
        pieces: list[Piece] = []
        size = 0
        try:
            for piece in islice(split_records(self._stream), self._skip, None):
                pieces.append(piece)
                size += len(piece.raw)
                if len(pieces) >= CHUNK_RECORDS or size >= CHUNK_BYTES:
                    yield pieces, self._stream.tell()
                    pieces, size = [], 0
        except UnusableFile as fault:
            self._fault = fault
        if pieces:
            yield pieces, self._stream.tell()

    def _familiar(self, pieces: list[Piece]) -> set[bytes]:
        """A hint that saves checking what is unchanged. It works where a record's bytes are those that we store."""
        if not self.expects_familiar:
            return set()
        return {digest for (digest,) in query(FAMILIAR, [[digest_of(piece.raw) for piece in pieces]])}
