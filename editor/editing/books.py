"""A bibliographic record in the editor: reading it, listing its headings, and what it does to a sheet."""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from typing import IO, NamedTuple

import pymarc
from django.utils.translation import gettext

from authorities.drafting import books
from authorities.drafting.variants.offering import in_step
from authorities.kinds import KIND_LABELS
from authorities.marc import tagged
from authorities.marc.fields import (
    DEFAULT_LEADER,
    control_field,
    field_key,
    insert_in_order,
    new_record,
    subfield_value,
    with_position,
)
from authorities.marc.headings import Kind, field_kind, heading_field, heading_text, thesaurus
from authorities.marc.normalize import naco
from authorities.marc.reading import UnusableFile
from authorities.models import Heading, Library
from authorities.other_records import OtherRecords

from ..parameters import whole_number
from ..sheet import Row, Sheet
from . import starters
from .constant_data import with_template
from .forms import Posted
from .pasting import read_pasted
from .rework import NotDone, Reworked, as_text, require_readable

_MOST_SEARCHED = 5000
_MOST_HEADINGS = 100
_UNREAD_LEADER = "00000nam a2200000 i 4500"
# Blacklight's catalogs write the bar after the code, and may give the tag and the indicators a line each.
_BARRED_TITLE = re.compile(r"^[ \t]*245[\s\d]{1,12}[a6]\| ", re.MULTILINE)
_BARRED_START = re.compile(r"^[ \t]*(\d{3})\s([\d ]?)\s?(\d?)\s{0,8}(?=[a-z0-9]\| )", re.MULTILINE)
_BARRED_CODE = re.compile(r"(?<=\s)([a-z0-9])\| ")
# Connexion writes no space after the indicators: "830 0Tide papers".
_SECOND_INDICATOR = re.compile(r"^(440|65[015]|830) (\d)(?=[^\W\d_])", re.MULTILINE)


class Choice(NamedTuple):
    """A heading of the book, and how it stands in the file."""

    position: int
    text: str
    kind: str
    tag: str
    fields: list[pymarc.Field]
    record_id: int | None  # the record that has it
    change_id: int | None  # or the submitted change that would establish it
    elsewhere: str  # the heading of a record that has it only as a variant, or in another thesaurus


def in_file(stream: IO[bytes]) -> Iterator[pymarc.Record]:
    """The books among the first records of a file. Raises `NotDone`."""
    try:
        yield from (book for book in islice(books.read_books(stream), _MOST_SEARCHED) if book is not None)
    except UnusableFile as error:
        raise NotDone(str(error)) from error


def _as_ordinary_lines(text: str) -> str:
    if _BARRED_TITLE.search(text):
        text = _BARRED_START.sub(lambda start: f"{start[1]} {start[2].strip() or '#'}{start[3] or '#'} ", text)
        return _BARRED_CODE.sub(r"‡\1 ", text)
    return _SECOND_INDICATOR.sub(r"\1 #\2 ", text)


def in_text(text: str) -> list[pymarc.Record]:
    """The books in pasted text. The lines that a catalog's page has around a record are passed over."""
    parsed = read_pasted(_as_ordinary_lines(text))
    if sum(field.tag == "245" for field in parsed.fields) == 1:
        return [new_record(parsed.leader or _UNREAD_LEADER, parsed.fields)]
    return list(in_file(BytesIO(text.encode(errors="replace"))))


def is_pasted_book(text: str) -> bool:
    """Such fields must not join an authority record, nor take its place."""
    parsed = read_pasted(text)
    return bool(parsed.fields) and books.is_book(new_record(parsed.leader or DEFAULT_LEADER, parsed.fields))


def having(words: str, found: Iterator[pymarc.Record]) -> Iterator[pymarc.Record]:
    """Those with each of the words at the start of a word of their numbers, title or names."""
    wanted = naco(words).split()
    for book in found:
        fields = book.get_fields("001", "010", "020", "100", "110", "111", "130", "245", "700", "710") if wanted else ()
        text = " " + naco(" ".join(field.value() for field in fields))
        if all(f" {word}" in text for word in wanted):
            yield book


def language_of(sheet: Sheet) -> str:
    return subfield_value(sheet.marc, "040", "b").strip() or Library.current().cataloging_language


def is_unnamed(posted: Posted) -> bool:
    """Whether the sheet is that of a new record that still waits for its heading."""
    return posted.record_id is None and heading_field(posted.sheet.marc) is None


def choices(book: pymarc.Record, language: str) -> list[Choice]:
    headings = books.book_headings(book, language)[:_MOST_HEADINGS]
    file, fields = OtherRecords(None, with_pending=True), [heading.field for heading in headings]
    own_thesaurus = {kind: thesaurus(blank_sheet(kind).marc) or "naf" for kind in (Kind.TOPIC, Kind.GENRE)}
    listed = []
    found = zip(headings, file.same_headings(fields), file.pending_headings(fields), strict=True)
    for index, (heading, matches, waiting) in enumerate(found):
        kind = field_kind(heading.field)
        names = [each for each in matches if each.role != Heading.Role.RELATED]
        ours = ("", own_thesaurus.get(kind, "naf"))
        same = [each for each in names if each.role == Heading.Role.AUTHORIZED and each.thesaurus in ours]
        listed.append(
            Choice(
                index,
                heading_text(heading.field),
                str(KIND_LABELS[kind]),
                heading.source.tag,
                books.fields_from_book(book, heading, language),
                same[0].record_id if same else None,
                next((each.change_id for each in waiting if each.role == Heading.Role.AUTHORIZED), None),
                names[0].authorized if names else "",
            )
        )
    return listed


def blank_sheet(kind: Kind, tag: str = "") -> Sheet:
    return starters.from_name_title() if kind is Kind.WORK and tag == "100" else starters.from_template(kind)


def _as_series(field: pymarc.Field, heading: books.BookHeading) -> pymarc.Field:
    """The 008 of a series says that it is one, whether it is numbered, and that it may be used in an 8XX."""
    if field.tag != "008" or not heading.is_series:
        return field
    data = with_position(field.data or "", 12, "aa" if "v" in heading.source else "ab")
    return control_field("008", with_position(data, 16, "a"))


def from_book(book: pymarc.Record, heading: books.BookHeading, language: str) -> Sheet:
    """A new record for one of the book's headings, with the blank rows that its kind usually needs."""
    blank = blank_sheet(field_kind(heading.field), heading.field.tag)
    marc = new_record(blank.leader, (_as_series(each, heading) for each in blank.marc.fields))
    for field in books.fields_from_book(book, heading, language):
        replaced, added = in_step(marc, field) if field.tag[0] == "4" else ({}, [field])
        marc.fields = [replaced.get(at, each) for at, each in enumerate(marc.fields)]
        for each in added:
            insert_in_order(marc, each)
    rows = [Row.of(field).keeping_only(()) for field in marc.fields]
    taken = {row.tag for row in rows}
    # The template's variant is for its own kind of heading, which a work under a body's name is not.
    spare = [row for row in blank.rows if row.tag not in taken and row.tag[0] != "1" and row.tag != "430"]
    return Sheet(blank.leader, sorted([*rows, *spare], key=lambda row: row.tag))


def _established(sheet: Sheet, book: pymarc.Record, index: int) -> tuple[Sheet, Row]:
    headings = books.book_headings(book, language_of(sheet))
    if index >= len(headings):
        raise NotDone(gettext("The bibliographic record has no such heading."))
    draft = from_book(book, headings[index], language_of(sheet))
    # Whatever was typed before stays, and so does the 040. The 008 is that of the heading's kind.
    typed = [row for row in sheet.filled if row.tag != "008" and (row.tag != "040" or draft.kind is sheet.kind)]
    had = {field_key(row.marc) for row in typed if row.marc is not None} | {row.tag for row in typed}
    rows = [row for row in draft.rows if (field_key(row.marc) if row.marc and row.tag != "040" else row.tag) not in had]
    source = next(row for row in draft.rows if row.tag == "670")
    return Sheet(sheet.leader, sorted([*rows, *typed], key=lambda row: row.tag)), source


def _cited(sheet: Sheet, book: pymarc.Record) -> tuple[Sheet, Row]:
    field = books.cite_book(book, heading_field(sheet.marc), language_of(sheet))
    source = naco(field["a"])
    if not source:
        raise NotDone(gettext("The bibliographic record has no title to cite."))
    if any(naco(other.get("a") or "") == source for other in sheet.marc.get_fields("670")):
        raise NotDone(gettext("The record already cites “%(source)s”.") % {"source": books.book_title(book)})
    sheet, added = with_template(sheet, tagged.format_field(field))
    return sheet, added[0]


def apply_book(posted: Posted, text: str) -> Reworked:
    """Like `rework`. The book is cited, or with the index of a posted `heading` it fills a record that has none."""
    require_readable(posted.sheet)
    found = in_text(text)
    if not found:
        raise NotDone(gettext("No bibliographic record was found."))
    if "heading" in posted.data and is_unnamed(posted):
        sheet, source = _established(posted.sheet, found[0], whole_number(posted.data.get("heading")))
    else:
        sheet, source = _cited(posted.sheet, found[0])
    return Reworked(sheet.as_form() if posted.sheet.text is None else as_text(sheet), source.key)
