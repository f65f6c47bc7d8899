"""Check the headings of a batch of records."""

import unicodedata
from collections.abc import Hashable, Sequence
from typing import Literal

import pymarc

from ..marc.fields import data_field, field_key
from ..models import Library
from ..models.control import Outcome
from . import matching
from .access_points import AccessPoint
from .book import Book
from .file import AuthorityFile
from .options import Options
from .verdicts import Reason, Verdict

# A new name can make a name and title that is a variant in its turn, so a changed record is checked again.
_MOST_ROUNDS = 6
_MOST_REMEMBERED = 30_000


class Checker:
    def __init__(self, options: Options) -> None:
        self._options, self._file = options, AuthorityFile()
        self._language = Library.current().cataloging_language
        self._known: dict[Hashable, Verdict] = {}

    def check(self, books: Sequence[Book]) -> None:
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        changing = changed = self._round(books)
        for _round in range(_MOST_ROUNDS):
            if changing:
                changing = self._round(changing)
        for book in changing:
            for at in list(book.changes):
                book.withdraw(at, Reason.CIRCULAR)
        for book in changed:
            _finish(book)

    def _round(self, books: Sequence[Book]) -> list[Book]:
        """Give each heading, as it stands by now, its verdict. Returns the books in which one has changed."""
        known = self._known
        questions: dict[Hashable, matching.Question] = {}
        asked = []
        for book in books:
            language = book.language or self._language
            for at, field in (book.headings | book.changes).items():
                key: tuple[object, ...] = (field.tag, field.indicators, language, book.isbd, *field.subfields)
                creator = book.creator if field.tag == "240" else None
                if creator is not None:
                    key += (field_key(creator),)
                if key not in known and key not in questions:
                    questions[key] = matching.Question(AccessPoint(field, creator, language), book.isbd)
                asked.append((book, at, key))
        if questions:
            known |= zip(questions, matching.verdicts([*questions.values()], self._file, self._options), strict=True)
        changed = {}
        for book, at, key in asked:
            verdict = known[key]
            if verdict.creator is not None and verdict.creator != AccessPoint(book.headings[at], book.creator, "").name:
                verdict = Verdict(Outcome.AMBIGUOUS, (Reason.OTHER_CREATOR,), verdict.records)
            if verdict.field is not None:
                book.verdicts[at] = (
                    verdict._replace(reasons=book.verdicts[at].reasons) if at in book.changes else verdict
                )
                book.changes[at], changed[book] = verdict.field, True
            elif at not in book.changes:
                book.verdicts[at] = verdict
        return list(changed)


def _normal_form(marc: pymarc.Record) -> Literal["NFC", "NFD"] | None:
    """The Unicode form that the record's text is in, if it shows one."""
    text = " ".join(value for field in marc.fields for _code, value in field.subfields if not value.isascii())
    composed, decomposed = unicodedata.is_normalized("NFC", text), unicodedata.is_normalized("NFD", text)
    return None if composed == decomposed else "NFC" if composed else "NFD"


def _finish(book: Book) -> None:
    """Write the new text as the rest of the record is written, and note what a person may want to look at."""
    form, changes = _normal_form(book.marc), book.changes
    if form:
        for at, field in changes.items():
            subfields = [(code, unicodedata.normalize(form, value)) for code, value in field.subfields]
            changes[at] = data_field(field.tag, field.indicator1, field.indicator2, subfields)
    keys = [field_key(field) for field in (book.headings | changes).values()]
    for at, field in changes.items():
        verdict = book.verdicts[at]
        notes = {Reason.PAIRED: "6" in field, Reason.REPEATED: keys.count(field_key(field)) > 1}
        added = [reason for reason, applies in notes.items() if applies and verdict.reasons != (Reason.LINKED,)]
        book.verdicts[at] = verdict._replace(reasons=(*verdict.reasons, *added))
