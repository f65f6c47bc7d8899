"""One record of the file that is being checked."""

from contextlib import suppress

import pymarc
from django.utils.functional import cached_property
from pymarc import Field

from ..indexing.keys import printable
from ..marc.formats import encodings, iso2709_reading
from ..marc.formats.pieces import Piece
from ..marc.marc_formats import MarcFormat, marc_format
from ..marc.reading import Read, decode
from ..models.control import Outcome
from .access_points import CREATOR_TAGS, TAGS
from .skimming import skim
from .verdicts import Reason, Verdict

_WANTED = TAGS | {"001", "008", "040"}
_BIBLIOGRAPHIC = b"acdefgijkmoprt"  # leader/06
_WITHOUT_PUNCTUATION = ("c", "n")  # leader/18


class Book:
    """It stays as it was read. The verdicts on its headings are kept by the index of their fields."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece
        self.verdicts: dict[int, Verdict] = {}
        self.changes: dict[int, Field] = {}
        if fields := _skimmed(piece):
            leader, self.is_readable, self.is_bibliographic = piece.raw[:24].decode(), True, True
        else:
            marc = self.read.record
            self.is_readable, self.is_bibliographic = marc is not None, marc is not None and _is_bibliographic(marc)
            leader, fields = ("", {}) if marc is None else (str(marc.leader), dict(enumerate(marc.fields)))
        self.isbd = leader[18:19] not in _WITHOUT_PUNCTUATION
        self.headings: dict[int, Field] = {}
        self.number = self.language = ""
        for at, field in fields.items():
            if field.tag == "001":
                self.number = self.number or printable(field.data or "").strip()
            elif field.tag == "040":
                self.language = (field.get("b") or "").strip().lower()
            elif field.tag in TAGS and self.is_bibliographic and not field.control_field:
                self.headings[at] = field
        self.number = self.number or f"#{piece.position}"

    @cached_property
    def read(self) -> Read:
        return decode(self.piece)

    @property
    def marc(self) -> pymarc.Record:
        assert self.read.record is not None
        return self.read.record

    @property
    def creator(self) -> Field | None:
        """The 100, 110 or 111, as it stands by now."""
        return next((field for field in (self.headings | self.changes).values() if field.tag in CREATOR_TAGS), None)

    def withdraw(self, at: int, reason: Reason) -> None:
        """Report a change instead of making it."""
        del self.changes[at]
        self.verdicts[at] = Verdict(Outcome.AMBIGUOUS, (reason,), self.verdicts[at].records)


def _skimmed(piece: Piece) -> dict[int, Field]:
    """The fields that matter of an ordinary record in UTF-8. Nothing for one that needs to be read in full."""
    raw = piece.raw
    is_usual = piece.format == iso2709_reading.NAME and not (piece.problem or encodings.given_encoding(piece))
    if is_usual and iso2709_reading.is_canonical(raw) and raw[6] in _BIBLIOGRAPHIC:
        with suppress(UnicodeError):
            fields = skim(raw, _WANTED)
            # UNIMARC has no 008.
            return fields if any(field.tag == "008" for field in fields.values()) else {}
    return {}


def _is_bibliographic(marc: pymarc.Record) -> bool:
    kind = marc_format(marc)
    return kind is MarcFormat.BIBLIOGRAPHIC or (kind is MarcFormat.UNKNOWN and "245" in marc)
