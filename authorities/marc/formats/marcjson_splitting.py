"""Find the records in a JSON file: one, an array, a record to a line, or any of these inside other JSON.

A record is any object with a leader or a list of fields. The wrapping is walked, never held in memory.
"""

import json
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress

from .. import limits
from ..problems import UnusableFile, problem
from . import encodings, marcxml_splitting
from .marcjson import NAME
from .pieces import Chunks, Piece, check_gap, junk, too_large

_KEY = r'"leader"\s*:\s*"|"(?:fields|controlfield|datafield)"\s*:\s*\[\s*\{'
RECORD_KEY = re.compile(_KEY)
RECORD_START = re.compile(rf"\{{\s*(?:{_KEY})")
RECORD_IN_STRING = re.compile(r'"\{.*\\"leader\\"')
# As Alma's API sends a record.
XML_IN_STRING = re.compile(r"(?:<|\\u003[cC])(?:\w{1,20}:)?leader(?:>|\\u003[eE])")
# Between tokens stand only separators, numbers and constants. The text is Latin-1, so a BOM is three characters.
TOKEN = re.compile(
    r"(?:[\s,:\d.+\-eE\x00\x1a\x1e]++|true|false|null|\xef\xbb\xbf)*+"
    rf'(?:(?P<key>{_KEY})|(?P<string>"(?:[^"\\\n]++|\\.)*+")|(?P<bracket>[\[\]{{}}])|(?P<other>.)|\Z)',
    re.DOTALL,
)
LOOKAHEAD = 1024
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
        self.has_records = False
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
        # Walking is slow, so other JSON is turned away well before that limit.
        if self.dropped > limits.RECORD_SIZE and not (self.has_records or self.last_record):
            raise UnusableFile(problem("no_records", format=NAME))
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
                self.at, self.has_records = self.open.pop()[1], True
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
        elif '"rawRecord"' not in self.recent_strings and XML_IN_STRING.search(token):
            with suppress(ValueError):
                xml = DECODER.decode(encodings.to_text(token.encode("latin-1"), [])).encode()
                yield from marcxml_splitting.records_in_text(xml)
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
