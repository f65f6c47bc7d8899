"""What a batch of records adds to the report."""

import re
from collections import Counter, defaultdict

import orjson
from pymarc import Field

from ..indexing.keys import printable
from ..marc.problems import Problem
from ..marc.tagged import format_field
from ..models.control import Outcome
from .access_points import controlled_codes, source_of
from .book import Book
from .verdicts import Reason

_AUTHORIZED, _MATCHED = Outcome.AUTHORIZED, (Outcome.AUTHORIZED, Outcome.PARTIAL, Outcome.CHANGED)
_NEEDS_ESCAPES = re.compile(r"[$‡ǂ{␣]|  ")


class Tally:
    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        # For each heading: what those of one line have in common, the start of that `report.Line`, and its record.
        self.seen: dict[Outcome, list[tuple[str, bytes, int, str]]] = defaultdict(list)
        self.used: set[int] = set()

    def skip(self, book: Book, problem: Problem | None) -> None:
        """A record that could not be read or written or, without a problem, is not bibliographic."""
        self.counts[Outcome.SKIPPED] += 1
        self.counts["faults"] += problem is not None
        data = orjson.dumps(["", "", "", (), (), "", "", problem and tuple(problem), 0])
        self.seen[Outcome.SKIPPED].append((f"0{problem}", data, book.piece.position, book.number))

    def add(self, book: Book) -> None:
        counts, position, number = self.counts, book.piece.position, book.number
        counts["records"] += book.is_readable
        counts["changed_records"] += bool(book.changes)
        if not book.is_bibliographic:
            self.skip(book, book.read.problem)
        for at, (outcome, reasons, records, _field, subject, part, _creator) in book.verdicts.items():
            counts[outcome] += 1
            if outcome in _MATCHED:
                self.used.update(records)
            if outcome is _AUTHORIZED:
                continue
            field = book.headings[at]
            before, after = _tagged(field), _tagged(book.changes[at]) if at in book.changes else ""
            creator = _tagged(name) if field.tag == "240" and (name := book.creator) is not None else ""
            # What nobody can act on comes last.
            rank = "1" if reasons and reasons[0] in (Reason.NO_THESAURUS, Reason.LEFT) else "0"
            sameness = f"{rank}{before + after if after else _heading_key(field)}{creator}{''.join(reasons)}{records}"
            data = orjson.dumps([before, after, creator, reasons, records, part, subject, None, at])
            self.seen[outcome].append((sameness, data, position, number))


def _tagged(field: Field) -> str:
    """`format_field`, by a short way for the usual field."""
    text = " ".join([f"\0{code} {value}" for code, value in field.subfields])
    if _NEEDS_ESCAPES.search(text) or not (text := text.replace("\0", "$")).isprintable():
        return printable(format_field(field))
    return f"{field.tag} {''.join(field.indicators or ()).replace(' ', '#')} {text}"


def _heading_key(field: Field) -> str:
    """Relators, volumes and closing marks do not make another heading, nor does being in a 1XX and not a 7XX."""
    codes = controlled_codes(field.tag)
    text = "|".join([value.rstrip(" .,;") for code, value in field.subfields if code in codes])
    return printable(f"{text}|{field.tag[1:]}{source_of(field)}")
