"""Make a piece of a file ready for matching. This needs no database, and is most of an import's work."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from .. import rules
from ..indexing.entries import matching_numbers
from ..marc.fields import control_value, subfield_value
from ..marc.formats.table import Layout
from ..marc.headings import record_heading
from ..marc.marc_formats import marc_format
from ..marc.problems import Problem
from ..marc.reading import Piece, Read, decode
from ..marc.stored import digest_of, unpack
from ..revisions import bulk
from ..text import storable

LONGEST_LABEL = 300
# Enough records to repay fetching each step's code into the processor's cache, and few enough to stay there too.
_AT_A_TIME = 50


class Incoming(NamedTuple):
    position: int
    content: bytes
    digest: bytes
    control_key: str
    lccn: str
    repairs: Sequence[Problem]
    digested: bulk.Digested | None  # None if we had this content already, and so will hardly need to write it
    layout: Layout | None = None  # if it is a table's row


class Rejected(NamedTuple):
    position: int
    problem: Problem | None
    raw: bytes


class Skipped(NamedTuple):
    """A record that is not a MARC 21 authority record."""

    position: int
    format: str  # a `MarcFormat`
    number: str
    title: str


Item = Incoming | Rejected | Skipped


def examine(pieces: Sequence[Piece], options: rules.Options, familiar: Collection[bytes]) -> list[Item]:
    """Decode and validate incoming records, skipping the checks for those whose digest is in `familiar`."""
    groups = (pieces[start : start + _AT_A_TIME] for start in range(0, len(pieces), _AT_A_TIME))
    return [item for group in groups for item in _examine(group, options, familiar)]


def _examine(pieces: Sequence[Piece], options: rules.Options, familiar: Collection[bytes]) -> list[Item]:
    reads = list(map(decode, pieces))
    items = [_unchecked(read, () if piece.layout else familiar) for piece, read in zip(pieces, reads, strict=True)]
    new = {at: marc for at, item in enumerate(items) if item is None and (marc := reads[at].record) is not None}
    digests = bulk.digest_all(list(new.values()), options, [reads[at].content for at in new])
    for at, digested in zip(new, digests, strict=True):
        items[at] = of_digested(reads[at].position, digested, reads[at].repairs, pieces[at].layout)
    return list(filter(None, items))


def _unchecked(read: Read, familiar: Collection[bytes]) -> Item | None:
    """The item, if it needs no checks."""
    marc = read.record
    if marc is None:
        return Rejected(read.position, read.problem, read.raw)
    if not read.is_authority:
        title = subfield_value(marc, "245", "a") or subfield_value(marc, "200", "a")
        number, title = (storable(text).strip()[:LONGEST_LABEL] for text in (control_value(marc, "001"), title))
        return Skipped(read.position, marc_format(marc).value, number, title)
    if familiar and (digest := digest_of(content := read.content)) in familiar:
        return Incoming(read.position, content, digest, *matching_numbers(marc), read.repairs, None)
    return None


def of_digested(
    position: int, digested: bulk.Digested, repairs: Sequence[Problem], layout: Layout | None = None
) -> Incoming:
    summary = digested.entries.summary
    numbers = summary.control_key, summary.lccn
    return Incoming(position, digested.content, digested.digest, *numbers, repairs, digested, layout)


def describe(incoming: Incoming) -> tuple[str, str]:
    """The heading and the number by which a report names the record."""
    summary = incoming.digested and incoming.digested.entries.summary
    heading = summary.heading if summary else storable(record_heading(unpack(incoming.content)))
    return heading[:LONGEST_LABEL], incoming.control_key.removeprefix("()") or incoming.lccn
