"""MARC-in-JSON: one record, an array, a record to a line, or any of these inside other JSON.

A record is any object with a leader or a list of fields. The wrapping is walked, never held in memory.
"""

import json
import re
from collections import deque
from collections.abc import Iterator
from typing import Any

import orjson
from pymarc import Field, Record

from .. import limits
from ..fields import control_field
from ..problems import Problem, Unreadable, UnusableFile, bad_character, problem
from . import encodings
from .pieces import Chunks, Piece, assemble, check_gap, junk, padded_field, too_large

NAME = "JSON"

_KEY = r'"leader"\s*:\s*"|"(?:fields|controlfield|datafield)"\s*:\s*\[\s*\{'
RECORD_KEY = re.compile(_KEY)
RECORD_START = re.compile(rf"\{{\s*(?:{_KEY})")
RECORD_IN_STRING = re.compile(r'"\{.*\\"leader\\"')
# Between tokens stand only separators, numbers and constants. The text is Latin-1, so a BOM is three characters.
TOKEN = re.compile(
    r"(?:[\s,:\d.+\-eE\x00\x1a\x1e]++|true|false|null|\xef\xbb\xbf)*+"
    rf'(?:(?P<key>{_KEY})|(?P<string>"(?:[^"\\\n]++|\\.)*+")|(?P<bracket>[\[\]{{}}])|(?P<other>.)|\Z)',
    re.DOTALL,
)
LOOKAHEAD = 1024
SURROGATE = re.compile("[\ud800-\udfff]")
DECODER = json.JSONDecoder(strict=False, parse_int=str)


class _Walker:
    """Walks the text as Latin-1, in which a character's offset is its byte's."""

    def __init__(self, chunks: Chunks) -> None:
        self.chunks = chunks
        self.text = ""
        self.at = 0
        self.open: list[tuple[str, int]] = []  # each open bracket, and its offset: below 0 once that is dropped
        self.recent_strings: deque[str] = deque(maxlen=4)
        self.dropped = 0
        self.last_record = 0  # where it ended, counted from the start of the file

    def more(self, keep: int) -> bool:
        """Read on, dropping the text before `keep`. Offsets move."""
        chunk = next(self.chunks, None)
        if chunk is None:
            return False
        self.text = self.text[keep:] + chunk.decode("latin-1")
        self.at -= keep
        self.open = [(bracket, offset - keep) for bracket, offset in self.open]
        self.dropped += keep
        check_gap(self.dropped - self.last_record)
        return True

    def raw(self, start: int, end: int) -> bytes:
        return self.text[start:end].encode("latin-1")

    def pieces(self) -> Iterator[Piece]:
        while True:
            token = TOKEN.match(self.text, self.at)
            assert token is not None
            # A token near the end may be the beginning of a longer one.
            unsure = token.end() > len(self.text) - LOOKAHEAD or (token["other"] == '"' and self._in_long_string(token))
            if unsure and self.more(self._oldest_needed(token)):
                continue
            if token.lastgroup is None:
                break
            start, self.at = token.span(token.lastgroup)
            if token["key"] and self.open and self.open[-1][0] == "{" and self.open[-1][1] >= 0:
                self.at = self.open.pop()[1]
                yield self._record()
                self.last_record = self.dropped + self.at
            elif token["key"] or token["other"]:
                self.at = start
                yield self._damaged(start_of_next=None)
            elif token["bracket"]:
                yield from self._bracket(token["bracket"], start)
            else:
                yield from self._string(token["string"])
        if self.open:
            yield Piece(
                NAME, self.raw(max(0, self.last_record - self.dropped), len(self.text)), problem("file_truncated")
            )

    def _in_long_string(self, token: re.Match[str]) -> bool:
        return len(self.text) - token.end() < limits.RECORD_SIZE and self.text.find("\n", token.end()) < 0

    def _oldest_needed(self, token: re.Match[str]) -> int:
        """Any open object since the last record may yet turn out to be one."""
        self.at = token.start(token.lastgroup) if token.lastgroup else max(self.at, token.end() - 8)
        earliest = max(self.at - limits.RECORD_SIZE, self.last_record - self.dropped, 0)
        return min([self.at, *(offset for _, offset in self.open if offset >= earliest)])

    def _string(self, token: str) -> Iterator[Piece]:
        """Search engines and databases hold a record as a string. FOLIO's raw record repeats its parsed one."""
        if RECORD_IN_STRING.match(token) and '"rawRecord"' not in self.recent_strings:
            raw = token.encode("latin-1")
            try:
                yield Piece(NAME, DECODER.decode(encodings.to_text(raw, [])).encode())
            except ValueError:
                yield junk(NAME, raw)
            self.last_record = self.dropped + self.at
        self.recent_strings.append(token[:20])

    def _bracket(self, bracket: str, at: int) -> Iterator[Piece]:
        if bracket in "[{":
            self.open.append((bracket, at))
            if len(self.open) > limits.NESTING:
                raise UnusableFile(problem("nesting", levels=limits.NESTING))
        elif self.open:
            start = self.open.pop()[1]
            # A line, or an item of the outermost array, that held no record.
            outermost = [bracket for bracket, _ in self.open] in ([], ["["])
            if bracket == "}" and outermost and start >= max(0, self.last_record - self.dropped):
                yield junk(NAME, self.raw(start, at + 1))

    def _record(self) -> Piece:
        while True:
            try:
                end = DECODER.raw_decode(self.text, self.at)[1]
            except json.JSONDecodeError as error:
                unfinished = error.pos > len(self.text) - LOOKAHEAD or error.msg.startswith("Unterminated")
                if not (unfinished and len(self.text) - self.at <= limits.RECORD_SIZE and self.more(self.at)):
                    break
            except RecursionError:
                break
            else:
                start, self.at = self.at, end
                return Piece(NAME, self.raw(start, end))
        opening = self.text[self.at : self.text.find(":", self.at, self.at + 200) + 1]
        return self._damaged(start_of_next=opening or None)

    def _damaged(self, start_of_next: str | None) -> Piece:
        """Everything up to the next record, which begins as this one did, or up to the next line of junk."""
        pattern = re.compile(
            re.escape(start_of_next) + r"|\n(?=\{)" if start_of_next else rf"\n|{RECORD_START.pattern}"
        )
        first = b""
        while not (found := pattern.search(self.text, self.at + 1)):
            if len(self.text) - self.at > limits.RECORD_SIZE + LOOKAHEAD:
                first = first or self.raw(self.at, len(self.text))
                self.at = len(self.text) - LOOKAHEAD
            if not self.more(self.at):
                self.open.clear()
                break
        start, self.at = self.at, found.start() if found else len(self.text)
        if first:
            return too_large(NAME, first)
        raw = self.raw(start, self.at).rstrip(b", \t\r\n")
        return Piece(NAME, raw) if start_of_next else junk(NAME, raw)


def split(chunks: Chunks) -> Iterator[Piece]:
    return _Walker(chunks).pieces()


def _string(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise TypeError
    if found := SURROGATE.search(value):
        raise Unreadable(problem("bad_json", line=1, detail=f"\\u{ord(found[0]):04x}"))
    return value


def _subfields(items: Any) -> list[tuple[str, str]]:
    subfields = []
    for item in [items] if isinstance(items, dict) else items:
        if "code" in item and len(item) > 1:
            subfields.append((_string(item["code"]), _string(item.get("value", item.get("data")))))
        else:
            subfields += [(_string(code), _string(value)) for code, value in item.items()]
    return subfields


def _fields(item: Any, repairs: list[Problem]) -> Iterator[Field]:
    """`{"100": {...}}` as MARC-in-JSON has it, or `{"tag": "100", ...}` as MARC-JSON and others do."""
    for tag, body in [(item["tag"], item)] if "tag" in item and len(item) > 1 else item.items():
        tag = _string(tag)
        if not isinstance(body, dict):
            yield control_field(tag, _string(body))
        elif "value" in body or "data" in body:
            yield control_field(tag, _string(body.get("value", body.get("data"))))
        else:
            both = _string(body.get("ind"))
            first, second = _string(body.get("ind1", both[:1])), _string(body.get("ind2", both[1:]))
            subfields = _subfields(body["subfields"] if "subfields" in body else body["subfield"])
            yield padded_field(tag, first, second, subfields, repairs)


def decode(piece: Piece, repairs: list[Problem]) -> Record:
    text = encodings.to_text(piece.raw, repairs)
    try:
        # Scripts turn codes and control numbers into JSON numbers.
        data = json.loads(text, strict=False, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        if error.pos >= len(text) or error.msg.startswith("Unterminated"):
            raise Unreadable(problem("truncated")) from None
        raise Unreadable(problem("bad_json", line=error.lineno, detail=error.msg)) from None
    except RecursionError:
        raise Unreadable(problem("record_too_deep", levels=limits.NESTING)) from None
    fields: list[Field] = []
    try:
        leader = _string(data.get("leader"))
        for key in ("fields", "controlfield", "datafield"):
            for item in data.get(key, ()):
                fields.extend(_fields(item, repairs))
    except (AttributeError, KeyError, TypeError):
        raise Unreadable(problem("bad_field", number=len(fields) + 1)) from None
    return assemble(leader, fields, repairs)


def _as_json(field: Field) -> dict[str, Any]:
    if field.control_field:
        return {field.tag: field.data}
    subfields = [{code: value} for code, value in field.subfields]
    return {field.tag: {"ind1": field.indicator1, "ind2": field.indicator2, "subfields": subfields}}


def encode(record: Record) -> bytes:
    try:
        return orjson.dumps({"leader": str(record.leader), "fields": list(map(_as_json, record.fields))})
    except orjson.JSONEncodeError:
        for tag, text in [("LDR", str(record.leader)), *((field.tag, str(field)) for field in record.fields)]:
            if found := SURROGATE.search(text):
                raise bad_character(tag, found[0]) from None
        raise
