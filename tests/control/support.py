import io
from contextlib import closing
from typing import NamedTuple

from django.core.files.base import ContentFile

from authorities import revisions
from authorities.control import jobs, runs
from authorities.control.options import Options
from authorities.control.report import Report
from authorities.control.running import control
from authorities.marc.fields import with_position
from authorities.marc.formats import iso2709
from authorities.marc.reading import read_records
from authorities.models import Revision
from tests.support import FIXED, lines, marc, stored, whole

BOOK_FIXED = "008 200101s2020    xx            000 0 eng d"
BOOK_LEADER = "00000nam a2200000 i 4500"


def fixed(**positions):
    """An 008 with other codes: `fixed(p14="bab")`."""
    data = FIXED[4:]
    for name, codes in positions.items():
        data = with_position(data, int(name[1:]), codes)
    return f"008 {data}"


def topic(*fields):
    return stored(fixed(p14="bab"), *fields)


def revise(record, *fields, status="c"):
    content = whole(*fields)
    content.leader[5] = status
    return revisions.publish(
        content, record=record, base_version=record.version, author=None, origin=Revision.Origin.IMPORT
    ).record


def book(*fields, leader=BOOK_LEADER):
    return marc(
        "001 b1",
        BOOK_FIXED,
        *sorted(["245 10$aTides /$cby someone.", *fields], key=lambda line: line[:3]),
        leader=leader,
    )


class Checked(NamedTuple):
    data: bytes
    changed_only: bytes
    lines: list
    summary: dict

    @property
    def records(self):
        return [read.record for read in read_records(io.BytesIO(self.data))]

    @property
    def headings(self):
        return [
            line for record in self.records for line in lines(record) if line[:3] not in ("001", "008", "040", "245")
        ]

    @property
    def reasons(self):
        return [reason for line in self.lines for reason in line.reasons]


def run(data, **options):
    corrected, changed_only = io.BytesIO(), io.BytesIO()
    with closing(Report()) as report:
        control(io.BytesIO(data), report, Options(**options), corrected=corrected, changed_only=changed_only)
        return Checked(corrected.getvalue(), changed_only.getvalue(), list(report.lines()), report.summary)


def check(*fields, leader=BOOK_LEADER, **options):
    """Check one record, and make sure that a second run would change nothing."""
    checked = run(iso2709.encode(book(*fields, leader=leader)), **options)
    assert run(checked.data, **options).data == checked.data
    return checked


def checked_upload(user, *records):
    upload = runs.upload(user, ContentFile(b"".join(map(iso2709.encode, records)), "books.mrc"), Options())
    jobs.check_upload(upload.pk)
    upload.refresh_from_db()
    return upload


def a_run(user):
    """With a changed, an ambiguous and an unmatched heading."""
    stored("110 2#$aTidal Works Institute", "410 2#$aTWI", "410 2#$aInstitute of Tidal Works")
    fields = ["100 1#$aOrr, Maud,$eauthor.", "610 20$aInstitute of Tidal Works.", "710 2#$aTWI,$epublisher."]
    return checked_upload(user, book(*fields, "264 #1$c2020."))
