"""Write one record."""

from typing import NamedTuple

import pymarc
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from .. import indexing, roles
from ..marc.stored import pack
from ..models import Batch, Record, Revision


class Conflict(Exception):
    """The record has a newer version than the one the change was made from."""


class Published(NamedTuple):
    record: Record
    revision: Revision | None  # None when the content was what the record already held


@transaction.atomic
def publish(
    content: pymarc.Record,
    *,
    record: Record | None,
    base_version: int,
    author: User | None,
    approver: User | None = None,
    note: str = "",
    origin: Revision.Origin = Revision.Origin.EDIT,
    batch: Batch | None = None,
) -> Published:
    """Make `content` the current version of `record`, or of a new record (whose base version is 0)."""
    roles.require(approver or author, roles.REVIEW if approver else roles.PUBLISH)
    if record is None:
        record = Record(version=0, rules=[], errors=0, warnings=0)
    else:
        record = Record.objects.select_for_update().get(pk=record.pk)
        if record.version != base_version:
            raise Conflict
        if pack(content) == bytes(record.revision.content):
            return Published(record, None)
    entries = indexing.derive(content)
    for column, value in entries.summary._asdict().items():
        setattr(record, column, value)
    record.version += 1
    record.changed_at = timezone.now()
    record.save()
    record.revision = record.revisions.create(
        number=record.version,
        content=pack(content),
        origin=origin,
        author=author,
        approver=approver,
        batch=batch,
        note=note,
        created_at=record.changed_at,
    )
    indexing.store({record.pk: entries}, replacing=record.version > 1)
    return Published(record, record.revision)
