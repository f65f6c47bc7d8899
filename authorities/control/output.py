"""Write the checked file: as a copy of the one that came in with some records replaced, or as a new one."""

import codecs
import io
import zipfile
from contextlib import closing
from typing import IO

import pymarc

from ..marc.fields import new_record
from ..marc.formats import charsets, containers, encodings, iso2709_reading, lines, marcjson, marcxml, table
from ..marc.formats.pieces import Chunks, Piece
from ..marc.formats.table_writing import Table
from ..marc.problems import NotCarried, Problem
from ..marc.reading import decode
from ..marc.stored import pack
from ..marc.writing import FORMATS, TABLE_FORMATS, Writer
from .batches import Changed

MARC8 = "marc8"
EXTENSIONS = {
    iso2709_reading.NAME: "mrc",
    marcxml.NAME: "xml",
    marcjson.NAME: "json",
    lines.MRK: "mrk",
    lines.ALEPH: "seq",
    lines.TAGGED: "txt",
    table.NAME: "csv",
}
_XML_HEADER = marcxml.HEADER.replace(
    b"<collection",
    b'<collection xmlns:marc="http://www.loc.gov/MARC21/slim" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
)
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def _content(marc: pymarc.Record, changed: Changed | None) -> bytes:
    new = changed.fields if changed else {}
    return pack(new_record(str(marc.leader), (new.get(at, field) for at, field in enumerate(marc.fields))))


class Original(io.RawIOBase):
    """The file's content for the reader, out of a gzip or a zip of one file, and as UTF-8 if it was UTF-16 or 32.

    It keeps what has been read and not yet copied, so that whatever stands between the records comes back too.
    """

    def __init__(self, stream: IO[bytes], encoding: str) -> None:
        self.source = containers.Source(stream)
        head, chunks = containers.peek(self.source.chunks(), 512)
        self.is_workbook = False
        if head.startswith(containers.GZIP):
            head, chunks = containers.peek(containers.gunzip(chunks, self.source), 512)
        elif head.startswith(containers.ZIP) and stream.seekable():
            head, chunks = containers.peek(self._only_member(stream), 512)
        self.is_archive = head.startswith((containers.GZIP, containers.ZIP)) or containers.is_tar(head)
        self.wide = "" if self.is_archive else _wide_encoding(head, encoding)
        self._chunks = containers.as_utf8(chunks, self.wide) if self.wide else chunks
        self.held = bytearray()
        self.is_kept = not self.is_archive

    def _only_member(self, stream: IO[bytes]) -> Chunks:
        with containers.open_zip(iter(()), containers.Source(stream), outermost=True) as archive:
            self.is_workbook = "[Content_Types].xml" in archive.namelist()
            members: list[zipfile.ZipInfo] = [] if self.is_workbook else containers.zip_members(archive)
            if len(members) == 1:
                self.source.packed = stream.seek(0, io.SEEK_END)
                yield from containers.unzip(archive, members[0], self.source)
                return
        stream.seek(0)
        yield from self.source.chunks()

    def read(self, size: int = -1) -> bytes:
        chunk = next(filter(None, self._chunks), b"")
        if self.is_kept:
            self.held += chunk
        return chunk


def _wide_encoding(head: bytes, named: str) -> str:
    """With its byte order, so that a mark at the start is kept as a character."""
    for name in _WIDE:
        zeros = [byte == 0 for byte in "text".encode(name)[:8]]
        if head.startswith("\ufeff".encode(name)) or [byte == 0 for byte in head[:8]] == zeros:
            return name
    return "" if not named or containers.says_it_is_unicode(head) or charsets.extends_ascii(named) else named


class Copy:
    def __init__(self, file: IO[bytes], original: Original, extension: str) -> None:
        self._file, self._original, self.extension = file, original, extension
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def _write(self, data: bytes | bytearray) -> None:
        wide = self._original.wide
        self._file.write(self._decoder.decode(data).encode(wide) if wide else data)

    def quoted(self, pieces: list[Piece]) -> set[int]:
        """The positions of those that stood as a string in another format, and so are not in the file as they are."""
        held, at, missing = self._original.held, 0, set()
        for piece in pieces if self.extension in ("xml", "json") else ():
            if (found := held.find(piece.raw, at)) < 0:
                missing.add(piece.position)
            at = max(at, found)
        return missing

    def add(self, piece: Piece, changed: Changed | None) -> Problem | None:
        held = self._original.held
        if (at := held.find(piece.raw)) >= 0:
            self._write(held[:at] + (changed or piece).raw)
            del held[: at + len(piece.raw)]
        return None

    def close(self) -> None:
        while self._original.read():
            pass
        self._write(self._original.held)


class NewFile:
    """With no `format` given, the records keep their bytes wherever a plain file of their format can hold them."""

    def __init__(self, file: IO[bytes], extension: str, format: str, *, changed_only: bool) -> None:
        self._file, self._changed_only, self._keeps_bytes = file, changed_only, not format
        self.extension = "mrc" if format == MARC8 else format or extension
        name = self.extension if self.extension in FORMATS or self.extension in TABLE_FORMATS else "mrk"
        self._writer = Writer(name, MARC8 if format == MARC8 else "")
        self._table = Table(name) if name in TABLE_FORMATS else None
        self._before = b""
        file.write(_XML_HEADER if name == "xml" else self._writer.format.header)

    def _fits(self, piece: Piece) -> bool:
        if not self._keeps_bytes or self._table or EXTENSIONS.get(piece.format) != self.extension:
            return False
        if self.extension not in ("xml", "json"):
            return True
        is_plain = piece.raw.startswith((b"{", b"<record", b"<marc:record"))
        return is_plain and encodings.is_utf8(piece.raw) and decode(piece).record is not None

    def add(self, piece: Piece, changed: Changed | None) -> Problem | None:
        """Returns what kept the record out, if anything did."""
        if self._changed_only and not changed:
            return None
        try:
            if self._fits(as_changed := piece._replace(raw=(changed or piece).raw)):
                is_open = self.extension not in ("mrc", "json") and not as_changed.raw.endswith((b"\n", b"\r"))
                data = as_changed.raw + b"\n" * is_open
            elif (marc := decode(piece).record) is None:
                return None
            elif self._table:
                self._table.add(self._writer.record(_content(marc, changed)), set())
                return None
            else:
                data = self._writer.encode(_content(marc, changed))
        except NotCarried as error:
            return error.problem
        # Our own MARCXML is that of authority records.
        self._file.write(self._before + data.replace(b'<record type="Authority">', b"<record>", 1))
        self._before = self._writer.format.separator
        return None

    def close(self) -> None:
        if self._table:
            with closing(self._table):
                self._file.writelines(self._table.file())
        self._file.write(self._writer.format.footer)
