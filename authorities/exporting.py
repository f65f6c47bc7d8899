"""Stream records out as a file, in the order of their creation and in constant memory."""

import datetime
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection
from django.db.models import QuerySet
from django.utils.formats import number_format
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from . import audit, batches, feed, roles, search
from .marc.formats.table_writing import Table
from .marc.places import Place
from .marc.problems import NotCarried, Problem
from .marc.writing import TABLE_FORMATS, Writer
from .models import Export, Record

BATCH_SIZE = 1000
EXPORTS_KEPT = 5
OMISSIONS_KEPT = 200

_WHOLE = audit.Event("export.whole", audit.Topic.EXPORTS, _("Exported the whole file"), format=_("Format"))
_SOME = audit.Event("export.some", audit.Topic.EXPORTS, _("Exported a selection of records"), format=_("Format"))

CONTENTS = """
    SELECT wanted.id, (SELECT content FROM authorities_revision WHERE record_id = wanted.id AND number = wanted.version)
    FROM unnest(%s::bigint[], %s::integer[]) AS wanted (id, version)
"""


class Omission(NamedTuple):
    record_id: int
    heading: str
    problem: Problem


class Adaptation(NamedTuple):
    """One kind of change that the format called for, with the first record that had it. A whole file may need it."""

    record_id: int
    heading: str
    problem: Problem  # its parameter `count` is the number of records

    @property
    def message(self) -> str:
        count = self.problem.params["count"]
        text = ngettext(
            "%(number)s record was adapted to the format, with no text lost. %(change)s",
            "%(number)s records were adapted to the format, with no text lost. %(change)s",
            count,
        )
        return text % {"number": number_format(count, force_grouping=True), "change": self.problem.message}


@dataclass
class Part:
    """The next part of the file, and which records it holds or lacks."""

    data: bytes
    written: int = 0
    omissions: list[Omission] = field(default_factory=list)
    adaptations: list[Adaptation] = field(default_factory=list)  # of the whole file, in one of its last parts
    mark: datetime.datetime | None = None  # in the first part: the `since` with which the next export misses nothing


@dataclass(frozen=True)
class BatchWriter(Writer):
    """A format that names records by their addresses, and links them. The setting EXPORT_WRITERS lists such classes."""

    site: str = ""  # how those addresses begin

    def encode_batch(self, contents: Mapping[int, bytes]) -> dict[int, bytes]:
        """Every one of these records, by id. None may be refused."""
        raise NotImplementedError


def writer_for(name: str, text: str = "", columns: tuple[Place, ...] = (), *, site: str) -> Writer:
    """Raises ValueError for options that the format does not take."""
    if path := settings.EXPORT_WRITERS.get(name):
        return import_string(path)(name, text, columns, site)
    return Writer(name, text, columns)


def selection(
    query: search.Query | None = None, *, since: datetime.datetime | None = None, ids: Collection[int] = ()
) -> QuerySet[Record]:
    """What a search finds or, without one, every record: deleted ones too, so that other systems learn of them.

    With `since`, it is what another system needs that had an export at that time or later.
    """
    records = Record.objects.all() if query is None or query.is_empty else search.matching(query)
    if since is not None:
        records = batches.without_unsent(feed.changed_since(records, since))
    return records.filter(pk__in=ids) if ids else records


def mark_text(mark: datetime.datetime) -> str:
    """A mark as `--since` and the export page take it."""
    return f"{mark.astimezone(datetime.UTC):%Y-%m-%dT%H:%M:%S.%f}Z"


def _contents(records: QuerySet[Record]) -> Iterator[list[tuple[int, bytes]]]:
    """The records as they all stood at one moment. Revisions never change, so that needs no long transaction."""
    versions: Any = records.order_by("pk").values_list("pk", "version").iterator(chunk_size=10 * BATCH_SIZE)
    with closing(versions):
        while wanted := list(islice(versions, BATCH_SIZE)):
            with connection.cursor() as cursor:
                cursor.execute(CONTENTS, [list(column) for column in zip(*wanted, strict=True)])
                rows = cursor.fetchall()
            yield rows


def export(user: User | None, records: QuerySet[Record], writer: Writer, name: str = "") -> Iterator[Part]:
    """`name` is what the audit log calls the file."""
    roles.require(user, roles.READ)
    audit.record(_SOME if records.query.has_filters() else _WHOLE, user, name, {"format": writer.name})
    return _table_parts(records, writer) if writer.name in TABLE_FORMATS else _parts(records, writer, writer.encode)


def _table_parts(records: QuerySet[Record], writer: Writer) -> Iterator[Part]:
    """The bytes come last, since the header depends on every record."""

    def add(content: bytes, changes: set[str]) -> bytes:
        table.add(writer.record(content), changes)
        return b""

    with closing(Table(writer.name, writer.columns)) as table:
        yield from _parts(records, writer, add)
        yield from map(Part, table.file())


def _parts(records: QuerySet[Record], writer: Writer, encode: Callable[[bytes, set[str]], bytes]) -> Iterator[Part]:
    yield Part(writer.format.header, mark=feed.mark())
    before = b""
    first_adapted: dict[str, int] = {}
    adapted: Counter[str] = Counter()
    for rows in _contents(records):
        encoded = []
        refused = {}
        ready = writer.encode_batch(dict(rows)) if isinstance(writer, BatchWriter) else {}
        for record_id, content in rows:
            changes: set[str] = set()
            try:
                encoded.append(ready.get(record_id) or encode(content, changes))
            except NotCarried as error:
                refused[record_id] = error.problem
                continue
            for code in changes:
                first_adapted.setdefault(code, record_id)
                adapted[code] += 1
        names = Record.objects.filter(pk__in=refused).order_by("pk").values_list("pk", "heading")
        omissions = [Omission(record_id, heading, refused[record_id]) for record_id, heading in names]
        yield Part(before + writer.format.separator.join(encoded) if encoded else b"", len(encoded), omissions)
        before = writer.format.separator if encoded else before
    headings = dict(Record.objects.filter(pk__in=first_adapted.values()).values_list("pk", "heading"))
    adaptations = [
        Adaptation(record_id, headings[record_id], Problem(code, {"count": adapted[code]}))
        for code, record_id in sorted(first_adapted.items())
    ]
    yield Part(writer.format.footer, adaptations=adaptations)


def file_of(record: Record, writer: Writer, changes: set[str]) -> bytes:
    """A whole file of one record. Raises `NotCarried`."""
    content = bytes(record.revision.content)
    if isinstance(writer, BatchWriter):
        return writer.format.header + writer.encode_batch({record.pk: content})[record.pk] + writer.format.footer
    return writer.file(content, changes)


def download(
    user: User, records: QuerySet[Record], writer: Writer, filename: str, parameters: str = ""
) -> Iterator[bytes]:
    """The file's bytes. How far they got, and what they lack, is kept for `recent_exports`."""
    parts = export(user, records, writer, f"{filename} ({parameters})" if parameters else filename)
    report = Export.objects.create(user=user, filename=filename, parameters=parameters)
    Export.objects.filter(user=user).exclude(pk__in=recent_exports(user).values("pk")).delete()
    return _reporting(parts, report)


def _reporting(parts: Iterator[Part], report: Export) -> Iterator[bytes]:
    def save(complete: bool | None) -> None:
        report.complete = complete
        report.save()

    complete = False
    try:
        for part in parts:
            yield part.data
            report.started_at = part.mark or report.started_at
            report.written += part.written
            report.left_out += len(part.omissions)
            report.omissions += part.omissions[: OMISSIONS_KEPT - len(report.omissions)]
            report.adaptations += part.adaptations
            if part.written or part.omissions:
                save(None)
        complete = True
    finally:
        save(complete)


def notes(report: Export) -> tuple[list[Omission], list[Adaptation]]:
    """What a download left out, and what it adapted."""
    return (
        [Omission(pk, heading, Problem(*problem)) for pk, heading, problem in report.omissions],
        [Adaptation(pk, heading, Problem(*problem)) for pk, heading, problem in report.adaptations],
    )


def recent_exports(user: User) -> QuerySet[Export]:
    return Export.objects.filter(user=user).order_by("-pk")[:EXPORTS_KEPT]
