"""Read the records of any file that we can, one at a time and in constant memory.

`read_records` does it all. To share the work among processes, run `split_records` in one and `decode` in the others.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import IO

from pymarc import Record

from . import limits
from .formats import (
    containers,
    detection,
    iso2709_reading,
    lines,
    marcjson,
    marcjson_splitting,
    marcxml,
    marcxml_splitting,
)
from .formats.pieces import Chunks, Piece, too_large
from .problems import PAST_LIMITS, Problem, Unreadable, UnusableFile, problem
from .stored import pack

__all__ = ["Piece", "Problem", "Read", "UnusableFile", "decode", "read_records", "split_records"]

Split = Callable[[Chunks], Iterator[Piece]]
Decode = Callable[[Piece, list[Problem]], Record]

READERS: dict[str, tuple[Split, Decode]] = {
    iso2709_reading.NAME: (iso2709_reading.split, iso2709_reading.decode),
    marcxml.NAME: (marcxml_splitting.split, marcxml.decode),
    marcjson.NAME: (marcjson_splitting.split, marcjson.decode),
    **{name: (partial(lines.split, name), lines.decode) for name in lines.FIELD_LINES},
}
# What starts a field or a subfield in one format or another.
PART_MARKS = [mark.encode() for mark in ("\x1e", "\x1f", "</", "/>", "{", "\n", "\r", "$", "|", "‡", "ǂ")]
# A file that begins with this many pieces that are not records is taken to have none.
MOST_JUNK = 1000
MOST_NOTES = 20
MAY_HOLD_RECORDS = frozenset(
    {"doctype", "unknown_encoding", "bad_zip", "damaged_archive", "unreadable_member", "encrypted", "other_archive"}
)


@dataclass(slots=True)
class Read:
    """A record, or the `problem` that kept it from being one. `repairs` says what had to be mended or guessed."""

    position: int
    record: Record | None
    raw: bytes
    problem: Problem | None = None
    repairs: tuple[Problem, ...] = ()
    raw_is_content: bool = False

    @property
    def content(self) -> bytes:
        """`stored.pack` of the record as it was read."""
        if self.record is None:
            raise ValueError("An unreadable record has no content.")
        return self.raw if self.raw_is_content else pack(self.record)

    @property
    def is_authority(self) -> bool:
        return self.record is not None and str(self.record.leader)[6] == "z"


def read_records(stream: IO[bytes]) -> Iterator[Read]:
    """Raises `UnusableFile` before the first record if the file is not MARC, and later only for a limit."""
    return map(decode, split_records(stream))


def split_records(stream: IO[bytes]) -> Iterator[Piece]:
    source = containers.Source(stream)
    for position, piece in enumerate(_pieces(source.chunks(), source, depth=0), 1):
        if len(piece.raw) > limits.RECORD_SIZE:
            piece = too_large(piece.format, piece.raw)
        elif len(piece.raw) > limits.RECORD_PARTS and max(map(piece.raw.count, PART_MARKS)) > limits.RECORD_PARTS:
            piece = piece._replace(problem=problem("too_many_parts", limit=limits.RECORD_PARTS))
        yield Piece._make((*piece[:-1], position))


def decode(piece: Piece) -> Read:
    if piece.problem is not None:
        return Read(piece.position, None, piece.raw, piece.problem, piece.repairs)
    if piece.format == iso2709_reading.NAME and (record := iso2709_reading.decode_canonical(piece.raw)) is not None:
        return Read(piece.position, record, piece.raw, None, piece.repairs, raw_is_content=True)
    repairs = list(piece.repairs)
    try:
        record = READERS[piece.format][1](piece, repairs)
    except Unreadable as error:
        return Read(piece.position, None, piece.raw, error.problem, piece.repairs)
    return Read(piece.position, record, piece.raw, None, _distinct(repairs))


def _distinct(repairs: list[Problem]) -> tuple[Problem, ...]:
    return tuple({repr(repair): repair for repair in repairs}.values())[:MOST_NOTES]


def _pieces(chunks: Chunks, source: containers.Source, depth: int) -> Iterator[Piece]:
    magic, chunks = containers.peek(chunks, 4)
    if not magic.startswith((containers.GZIP, containers.ZIP, containers.EMPTY_ZIP)):
        return _plain_pieces(chunks)
    if depth >= limits.ARCHIVE_NESTING:
        raise UnusableFile(problem("archive_nesting", levels=limits.ARCHIVE_NESTING))
    if magic.startswith(containers.GZIP):
        return _unpacked_pieces(containers.gunzip(chunks, source), source, depth)
    return _zip_pieces(chunks, source, depth)


def _plain_pieces(chunks: Chunks) -> Iterator[Piece]:
    head, chunks = containers.peek(containers.narrow(chunks), detection.HEAD_SIZE)
    name = detection.detect(head)
    pieces = READERS[name][0](chunks)
    junk: list[Piece] = []
    for piece in pieces:
        if piece.problem is None or piece.problem.code not in ("not_a_record", "file_truncated"):
            yield from (*junk, piece)
            yield from pieces
            return
        junk.append(piece)
        if len(junk) > MOST_JUNK or sum(len(held.raw) for held in junk) > limits.RECORD_SIZE:
            break
    if name == marcjson.NAME and (b'"@id"' in head or b'"@context"' in head):
        raise UnusableFile(problem("other_metadata", format="JSON-LD"))
    raise UnusableFile(problem("no_records", format=name))


def _unpacked_pieces(chunks: Chunks, source: containers.Source, depth: int) -> Iterator[Piece]:
    """The pieces of a compressed file, the last of which says so if the file was damaged."""
    last = None
    try:
        for piece in _pieces(chunks, source, depth + 1):
            if last is not None:
                yield last
            last = piece
    except UnusableFile as error:
        if not source.damage or error.problem.code in PAST_LIMITS:
            raise
    damage, source.damage = source.damage, None
    # A format of lines has no terminator by which a record that was cut short would show.
    if last is not None and damage and (last.problem or last.format in lines.FIELD_LINES):
        yield last._replace(problem=damage)
    elif last is not None:
        yield last
        if damage:
            yield Piece(last.format, b"", damage)
    elif damage:
        raise UnusableFile(damage)


def _zip_pieces(chunks: Chunks, source: containers.Source, depth: int) -> Iterator[Piece]:
    """Members that are not MARC, such as a README, are noted on the archive's last record."""
    notes: list[Problem] = []
    unreadable: list[Problem] = []
    first_refusal = last = None
    with containers.open_zip(chunks, source, outermost=depth == 0) as archive:
        for member in containers.zip_members(archive):
            try:
                for piece in _unpacked_pieces(containers.unzip(archive, member, source), source, depth):
                    if last is not None:
                        yield last
                    last = piece
            except UnusableFile as error:
                if error.problem.code in PAST_LIMITS:
                    raise
                first_refusal = first_refusal or error
                if error.problem.code in MAY_HOLD_RECORDS:
                    unreadable.append(problem("unreadable_member", name=member.filename))
                else:
                    notes.append(problem("member_skipped", name=member.filename))
    if last is None:
        raise first_refusal or UnusableFile(problem("empty"))
    yield last._replace(repairs=(*last.repairs, *notes[:MOST_NOTES]))
    yield from (Piece("", b"", cause) for cause in unreadable)
