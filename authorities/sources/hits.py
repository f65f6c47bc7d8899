"""What a source of whole records offers: hits for a search, and each record as it has it."""

from io import BytesIO
from itertools import islice
from typing import NamedTuple, Protocol

import pymarc
from django.utils.translation import gettext

from ..indexing.entries import matching_numbers
from ..indexing.keys import printable
from ..marc.fields import control_value, is_deleted, subfield_value
from ..marc.headings import record_heading, record_kind, thesaurus
from ..marc.reading import Read, UnusableFile, decode, split_records
from ..outside import Service, Trouble, Unavailable

# A record is fetched to be looked at, and then again to be copied or merged.
RECORD_CACHE_SECONDS = 300


class Hit(NamedTuple):
    reference: str  # by which its source fetches it
    heading: str
    kind: str
    thesaurus: str
    lccn: str
    control_key: str = ""
    variant: str = ""
    citation: str = ""
    is_undifferentiated: bool = False
    is_canceled: bool = False


class Found(NamedTuple):
    hits: list[Hit]
    has_more: bool = False
    failure: Unavailable | None = None  # why the hits may not be all


class Source(Protocol):
    """Each method raises `Unavailable` if it cannot tell, and the last two `Absent` if the record is not there."""

    key: str
    service: Service

    def search(self, text: str, kind: str, count: int) -> Found: ...

    def fetch(self, reference: str) -> Read: ...

    def current_version(self, ours: pymarc.Record) -> Read: ...


def read_record(service: Service, xml: bytes) -> Read:
    """One authority record, read as an import would read it."""
    try:
        pieces = list(islice(split_records(BytesIO(xml)), 2))
    except UnusableFile as error:
        raise Unavailable(service, Trouble.MALFORMED) from error
    if len(pieces) != 1 or (read := decode(pieces[0])).record is None:
        raise Unavailable(service, Trouble.MALFORMED)
    if not read.is_authority:
        raise Unavailable(service, Trouble.NOT_AUTHORITY)
    return read


def share_a_number(one: pymarc.Record, other: pymarc.Record) -> bool:
    return any(ours and ours == theirs for ours, theirs in zip(*map(matching_numbers, (one, other)), strict=True))


def hit_of(marc: pymarc.Record, reference: str) -> Hit:
    control_key, lccn = matching_numbers(marc)
    return Hit(
        reference,
        printable(record_heading(marc)) or gettext("(no heading)"),
        record_kind(marc),
        printable(thesaurus(marc)),
        lccn,
        control_key,
        citation=printable(subfield_value(marc, "670", "a")),
        is_undifferentiated=control_value(marc, "008")[32:33] == "b",
        is_canceled=is_deleted(marc),
    )
