"""Stamp a record with the library's settings and, where it needs one, a control number."""

import secrets

import pymarc
from django.utils import timezone

from .. import indexing
from ..marc import stamps
from ..marc.fields import control_value, subfield_value
from ..models import Library, Record

NUMBER_PREFIX = "ae"
NUMBER_DIGITS = 10


def stamp(content: pymarc.Record, record: Record | None = None, library: Library | None = None) -> pymarc.Record:
    """`content` as it would be stored now, as the next version of `record` or as a new record."""
    library, now = library or Library.current(), timezone.localtime()
    if record is None:
        content = stamps.stamp_new(content, agency=library.code, language=library.cataloging_language, now=now)
        return _with_new_number(content, library.code)
    previous = record.marc
    content = stamps.stamp_changed(content, previous, agency=library.code, now=now)
    number, agency = control_value(previous, "001"), control_value(previous, "003")
    typed = control_value(content, "001")
    # Imports find a record by these two fields. It must not lose them, nor take those of a pasted record.
    if (number and not typed) or (typed and _renumbered(previous, content) and _number_is_taken(content, record)):
        content = stamps.numbered(content, number, agency)
    if not control_value(content, "001") and control_value(content, "003") in ("", library.code):
        content = _with_new_number(content, library.code)
    return content


def _renumbered(previous: pymarc.Record, content: pymarc.Record) -> bool:
    def identity(marc: pymarc.Record) -> tuple[str, ...]:
        return control_value(marc, "001"), control_value(marc, "003"), subfield_value(marc, "040", "a")

    return identity(previous) != identity(content)


def _with_new_number(content: pymarc.Record, agency: str) -> pymarc.Record:
    """The number is random, so that two installations which exchange files do not overlay each other's records."""
    while True:
        number = f"{NUMBER_PREFIX}{secrets.randbelow(10**NUMBER_DIGITS):0{NUMBER_DIGITS}d}"
        content = stamps.numbered(content, number, agency)
        if not _number_is_taken(content, None):
            return content


def _number_is_taken(content: pymarc.Record, record: Record | None) -> bool:
    key = indexing.derive(content).summary.control_key
    if record is not None and key == record.control_key:
        return False
    return Record.objects.filter(control_key=key).exists()
