"""Stream a bibliographic file through the check, a batch of records at a time."""

from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import chain, product
from typing import IO, cast

from ..marc.formats import charsets, encodings
from ..marc.formats.pieces import Piece
from ..marc.problems import UnusableFile
from ..marc.reading import split_records
from .batches import Batch, check_batches
from .book import Book
from .options import Options
from .output import EXTENSIONS, Copy, NewFile, Original
from .report import Report

_BATCH_RECORDS = 500
_BATCH_BYTES = 4 * 2**20


def control(
    stream: IO[bytes],
    report: Report,
    options: Options,
    *,
    corrected: IO[bytes] | None = None,
    changed_only: IO[bytes] | None = None,
    progress: Callable[[], object] = bool,
) -> str:
    """Write either file or both, and return their extension. `progress` is called after each batch.

    Raises `UnusableFile`.
    """
    original = Original(stream, options.encoding)
    batches = _batches(split_records(cast(IO[bytes], original), "" if original.wide else options.encoding))
    first = next(batches)
    extension = "xlsx" if original.is_workbook else EXTENSIONS[first[0].format]
    # Records that are packed in an archive, or quoted in another format, come back as a plain file.
    is_plain = not original.is_archive and all(piece.raw in original.held for piece in first[:5])
    copy = Copy(corrected, original, extension) if corrected and is_plain and not options.format else None
    original.is_kept = copy is not None
    outputs: list[Copy | NewFile] = [copy] if copy else []
    if corrected and not copy:
        outputs.append(NewFile(corrected, extension, options.format, changed_only=False))
    if changed_only:
        outputs.append(NewFile(changed_only, extension, options.format, changed_only=True))
    keeps_bytes = not options.format and not (extension in ("csv", "xlsx") and not copy)

    def prepared() -> Iterator[Batch]:
        usual = ""
        for pieces in chain([first], batches):
            usual = _usual_encoding(pieces) or usual
            yield Batch(pieces, keeps_bytes, usual, copy.quoted(pieces) if copy else set())

    with closing(check_batches(prepared(), options)) as results:
        for batch, (changed, tally) in results:
            for piece, output in product(batch.pieces, outputs):
                left_out = output.add(piece, changed.get(piece.position))
                if left_out and output is outputs[0]:
                    tally.skip(Book(piece), left_out)
            report.add(tally)
            progress()
    # The end of such a file is lost, and a copy of the rest would pass for the whole.
    if original.source.damage:
        raise UnusableFile(original.source.damage)
    for output in outputs:
        output.close()
    return outputs[0].extension if outputs else extension


def _batches(pieces: Iterator[Piece]) -> Iterator[list[Piece]]:
    batch, size = [], 0
    for piece in pieces:
        batch.append(piece)
        size += len(piece.raw)
        if len(batch) >= _BATCH_RECORDS or size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _usual_encoding(batch: list[Piece]) -> str:
    """That of the last record which shows one. Labels are often wrong, and an ASCII record has nothing else."""
    shown = next((piece for piece in reversed(batch) if not piece.raw.isascii()), None)
    if shown is None:
        return ""
    return charsets.UTF8 if encodings.is_utf8(shown.raw) else shown.encoding
