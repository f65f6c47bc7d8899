"""Files with a field to a line: MarcEdit text, Aleph sequential and tagged text."""

import re
from collections.abc import Callable, Iterator

from pymarc import Field, Record

from .. import limits, tagged
from ..problems import Problem, Unreadable, problem
from . import aleph, encodings, mrk
from .pieces import Chunks, Piece, assemble, check_gap, junk, too_large, whole_leader

MRK, ALEPH, TAGGED = "MarcEdit text", "Aleph sequential", "tagged text"

_START = rb"[ \t]*(?:\xef\xbb\xbf)?"
# Text copied from a web page or a mail has no-break spaces where it had two spaces.
_GAP = rb"(?:[ \t]|\xc2?\xa0)"
_LEADER = rb"(?:LDR|LEADER|Leader|000)[\s:]|\d{5}[a-z][a-z].{3}22\d{5}.{3,7}\s*$"
FIELD_LINES = {
    MRK: re.compile(_START + rb"=(?:LDR|\d{3})" + _GAP),
    ALEPH: re.compile(_START + aleph.NUMBER.encode() + rb" [0-9A-Z]{3}.. [A-Za-z] "),
    TAGGED: re.compile(
        _START
        + rb"(?:"
        + _LEADER
        + rb"|00[1-9](?:\s|$)|\d{3}(?:[^,;]{0,10}|\W.*)(?:[$|]|\xe2\x80\xa1|\xc7\x82|\x87)[a-z0-9])"
    ),
}
LEADER_LINES = {
    MRK: re.compile(_START + rb"=(?:LDR|000)" + _GAP),
    TAGGED: re.compile(_START + rb"(?:" + _LEADER + rb")"),
}
ALEPH_NUMBER = re.compile(_START + b"(" + aleph.NUMBER.encode() + b")")
# Aleph's displays put this line before the leader.
FORMAT_LINE = re.compile(_START + rb"FMT\s+[A-Z]{2}\s*$")
FIELD_LIKE = re.compile(_START + rb'(?:=\w|"|\$|\xe2\x80\xa1|\xc7\x82|\d{3}|[A-Z]{3} )')
# Only these end a line. The other separators that Unicode knows may be part of a value.
LINE_END = re.compile(r"\r\n|[\r\n]")
PADDED_LEADER = re.compile(r"LDR .*4500([ \t]+)$")
UNDERSCORED = re.compile(r"^(\w{3} .. | {7})_([a-z0-9])")
PADDING = b" \t\r\n\x00\x0c\x1a"
LINES_JUDGED = 100


def detect(head: bytes) -> str:
    lines = [line for line in head.splitlines() if line.strip()][:LINES_JUDGED]
    counts = {name: sum(bool(pattern.match(line)) for line in lines) for name, pattern in FIELD_LINES.items()}
    best = max(counts, key=counts.__getitem__)
    if best == TAGGED and not any(map(LEADER_LINES[TAGGED].match, lines)):
        # A manual has fields too, as examples among its prose.
        return best if counts[best] and sum(bool(FIELD_LIKE.match(line)) for line in lines) > len(lines) * 2 / 3 else ""
    return best if counts[best] >= min(3, (len(lines) + 1) // 2) else ""


def _lines(chunks: Chunks) -> Iterator[bytes]:
    """Lines with their ends. One past the size of a record is cut there, and so makes its record too large."""
    rest = b""
    dropped = 0
    for chunk in chunks:
        *whole, rest = (rest + chunk).splitlines(keepends=True) or [b""]
        yield from whole
        dropped = 0 if whole else dropped
        if len(rest) > limits.RECORD_SIZE + 1 and not rest.endswith((b"\r", b"\n")):
            dropped += len(rest) - limits.RECORD_SIZE - 1
            check_gap(dropped)
            rest = rest[: limits.RECORD_SIZE + 1]
    yield rest


def _boundary_test(name: str) -> Callable[[bytes, bool], bool]:
    """A test of whether a line, which may follow an empty one, starts a record."""
    number = b""
    has_leader = False
    spaced = 0

    def by_number(line: bytes, after_empty: bool) -> bool:
        nonlocal number
        found = ALEPH_NUMBER.match(line)
        if found is None or found[1] == number:
            return False
        number = found[1]
        return True

    def by_leader(line: bytes, after_empty: bool) -> bool:
        nonlocal has_leader, spaced
        if LEADER_LINES[name].match(line):
            has_leader, spaced = True, 0
            return True
        # An empty line within a record that has a leader is only layout, unless a new 001 follows it.
        starts = after_empty and (not has_leader or (spaced > 1 and line.lstrip(b"= ").startswith(b"001")))
        spaced += 1
        has_leader = has_leader and not starts
        return starts

    return by_number if name == ALEPH else by_leader


def split(name: str, chunks: Chunks) -> Iterator[Piece]:
    starts_record = _boundary_test(name)
    lines: list[bytes] = []
    size = 0
    after_empty = False

    for line in _lines(chunks):
        empty = not line.strip(PADDING)
        if not empty and starts_record(line, after_empty):
            carried = [lines.pop()] if lines and FORMAT_LINE.match(lines[-1]) else []
            yield from _pieces(name, lines, size)
            lines, size = carried, sum(map(len, carried))
        after_empty = empty
        if size <= limits.RECORD_SIZE:
            lines.append(line)
        else:
            check_gap(size)
        size += len(line)
    yield from _pieces(name, lines, size)


def _pieces(name: str, lines: list[bytes], size: int) -> Iterator[Piece]:
    """The record in these lines and, apart from it, any note that follows it after an empty line."""
    if size > limits.RECORD_SIZE:
        yield too_large(name, b"".join(lines))
        return
    end = len(lines)
    for index in reversed(range(len(lines))):
        if FIELD_LIKE.match(lines[index]) or FIELD_LINES[name].match(lines[index]):
            break
        if not lines[index].strip(PADDING) or index == 0:
            end = index
    note = b"".join(lines[end:])
    if not note.strip(PADDING):
        end, note = len(lines), b""
    if (raw := b"".join(lines[:end])).strip(PADDING):
        yield Piece(name, raw)
    if note:
        yield junk(name, note)


def decode(piece: Piece, repairs: list[Problem]) -> Record:
    text = encodings.to_text(piece.raw.rstrip(b"\x00\x1a"), repairs)
    indents = "" if piece.format == TAGGED else " \t"
    lines = [line.lstrip("\ufeff\x0c" + indents) for line in LINE_END.split(text)]
    if piece.format == TAGGED:
        parsed = tagged.parse_lines("\n".join(_with_usual_delimiters(lines)))
        if parsed.errors:
            number = parsed.errors[0].line
            raise _bad_line(number, tagged.LINE_END.split("\n".join(lines))[number - 1].lstrip())
        return assemble(parsed.leader, parsed.fields, repairs)

    lines = _without_padding(lines)
    leader = None
    fields: list[Field] = []
    is_unicode = True
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        field = (
            aleph.parse_line(line) if piece.format == ALEPH else mrk.parse_line(line, repairs, is_unicode=is_unicode)
        )
        if field is None or (field.tag in mrk.LEADER_TAGS and leader is not None):
            raise _bad_line(number, line)
        if field.tag in mrk.LEADER_TAGS:
            leader = field.data or ""
            is_unicode = whole_leader(leader)[9] == "a"
        else:
            fields.append(field)
    return assemble(leader, aleph.join_continued(fields) if piece.format == ALEPH else fields, repairs)


def _with_usual_delimiters(lines: list[str]) -> list[str]:
    """Koha's plain view and Perl's marcdump give each subfield a line, with its code after an underscore."""
    data = [line for line in lines if line.strip() and not line.startswith(("LDR", "00"))]
    if not all(map(UNDERSCORED.match, data)):
        return lines
    return [UNDERSCORED.sub(r"\1‡\2", line.replace("$", "{dollar}")) for line in lines]


def _without_padding(lines: list[str]) -> list[str]:
    """Blanks at the end of a value are data, unless the same ones end every line and even follow the leader."""
    padded = next(filter(None, map(PADDED_LEADER.search, lines[:2])), None)
    if padded and all(line.endswith(padded[1]) for line in lines if line):
        return [line.removesuffix(padded[1]) for line in lines]
    return lines


def _bad_line(number: int, line: str) -> Unreadable:
    return Unreadable(problem("bad_line", line=number, text=line))
