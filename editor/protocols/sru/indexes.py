"""The indexes that a query may name."""

from typing import Literal, NamedTuple

from authorities.marc.headings import Kind
from authorities.publishing.withholding import Withheld

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "local": "urn:authority-editor:cql:1",
}


class Index(NamedTuple):
    title: str
    kinds: tuple[str, ...] | None = None  # it searches the headings of these kinds, or with none of all
    tags: tuple[str, ...] = ()  # it searches the terms of these fields
    numbers: Literal["lccn", "own", "any"] | None = None

    @property
    def can_be_scanned(self) -> bool:
        return not self.numbers and (self.kinds is not None or bool(self.tags))


_HEADINGS = Index("Any heading or variant", ())
_EVERYWHERE = Index("Every index", (), ("368", "373", "380"), "any")
_NAMES = Index("Name", (Kind.PERSON, Kind.FAMILY, Kind.BODY, Kind.MEETING, Kind.PLACE))
_OWN_NUMBER = Index("Control number (001), or the id in the permanent address", numbers="own")
_LCCN = Index("LCCN (010)", numbers="lccn")
_ANY_NUMBER = Index("Any number (001, 010, 024, 035)", numbers="any")

# Without a prefix, the first of that name is meant.
_INDEXES = {
    "cql.serverChoice": _HEADINGS,
    "cql.keywords": _HEADINGS,
    "cql.anywhere": _EVERYWHERE,
    "cql.allIndexes": _EVERYWHERE,
    "cql.allRecords": Index("Every record"),
    "bath.name": _NAMES,
    "bath.personalName": Index("Person or family", (Kind.PERSON, Kind.FAMILY)),
    "bath.corporateName": Index("Corporate body", (Kind.BODY,)),
    "bath.conferenceName": Index("Meeting", (Kind.MEETING,)),
    "bath.geographicName": Index("Place", (Kind.PLACE,)),
    "bath.uniformTitle": Index("Work", (Kind.WORK,)),
    "bath.topicalSubject": Index("Topic", (Kind.TOPIC,)),
    "bath.genreForm": Index("Genre or form", (Kind.GENRE,)),
    "bath.subject": _HEADINGS,
    "bath.lccn": _LCCN,
    "bath.standardIdentifier": _ANY_NUMBER,
    "rec.id": _OWN_NUMBER,
    "rec.identifier": _OWN_NUMBER,
    "dc.title": _HEADINGS,
    "dc.creator": _NAMES,
    "dc.author": _NAMES,
    "dc.subject": _HEADINGS,
    "dc.identifier": _ANY_NUMBER,
    "local.lccn": _LCCN,
    "local.subdivision": Index("Subdivision or other heading", (Kind.OTHER,)),
    "local.attribute": Index("Other attribute (368)", tags=("368",)),
    "local.group": Index("Associated group (373)", tags=("373",)),
    "local.form": Index("Form of work (380)", tags=("380",)),
}


def offered(withheld: Withheld) -> dict[str, Index]:
    """The indexes for a reader from whom these tags are withheld."""
    return {
        name: index._replace(tags=tags)
        for name, index in _INDEXES.items()
        if (tags := tuple(tag for tag in index.tags if tag not in withheld)) or not index.tags or index.numbers
    }
