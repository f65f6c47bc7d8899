"""Put revisions in the order of their commits, so that whoever asks what has changed misses nothing.

A revision's id and time are fixed before its commit, so a reader who has passed them would never see a slow one.
A write therefore only queues its revisions, and one stamper at a time numbers and dates those that are committed.
"""

import time
import uuid
from collections.abc import Hashable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from django.db import connection, transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from .models import FeedEntry, FeedEpoch, FeedMark, Record, UnstampedWrite

_LOCK = 0x4145_4645_4544
# About this many revisions are stamped in one transaction, during which readers wait.
_REVISIONS_A_PASS = 20_000
_WRITES_A_PASS = 2000

_QUEUED = """
    SELECT id FROM (
        SELECT id, sum(cardinality(record_ids)) OVER (ORDER BY id) - cardinality(record_ids) AS before
        FROM (SELECT * FROM authorities_unstampedwrite WHERE id <= %s ORDER BY id LIMIT %s) AS oldest
    ) AS counted WHERE before < %s
"""
_HEAD = """
    SELECT coalesce(number, 0), latest, greatest(date_trunc('second', clock_timestamp()), latest)
    FROM (SELECT) AS one LEFT JOIN (SELECT * FROM authorities_feedentry ORDER BY number DESC LIMIT 1) AS last ON true,
    greatest(stamped_at, (SELECT redated_at FROM authorities_feedepoch)) AS latest
"""
_REPEATS_A_SECOND = """
    (SELECT record_id FROM authorities_feedentry WHERE stamped_at = %(now)s
    INTERSECT SELECT unnest(record_ids) FROM authorities_unstampedwrite WHERE id = ANY(%(ids)s))
    UNION ALL SELECT 0 FROM authorities_feedepoch WHERE redated_at = %(now)s LIMIT 1
"""
_STATE = """
    SELECT (SELECT name FROM authorities_feedepoch), number, record_id, stamped_at, queued.*
    FROM (SELECT count(*), max(id) FROM authorities_unstampedwrite) AS queued
    LEFT JOIN (SELECT * FROM authorities_feedentry ORDER BY number DESC LIMIT 1) AS last ON true
"""
_STAMP = """
    WITH taken AS (DELETE FROM authorities_unstampedwrite WHERE id = ANY(%s) RETURNING *)
    INSERT INTO authorities_feedentry (number, record_id, version, stamped_at)
    SELECT %s + row_number() OVER (ORDER BY id, place), record_id, version, %s
    FROM taken, unnest(record_ids, versions) WITH ORDINALITY AS written (record_id, version, place)
"""


class Position(NamedTuple):
    """The end of the feed. Whatever is stamped later has a higher number, and a datestamp not before `time`."""

    epoch: str
    number: int
    time: datetime


def enqueue(record_ids: Sequence[int], versions: Sequence[int]) -> None:
    """Queue revisions for the feed. Call it in the transaction that writes them, while their records are locked."""
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO authorities_unstampedwrite (record_ids, versions) VALUES (%s::bigint[], %s::integer[])",
            ["{" + ",".join(map(str, column)) + "}" for column in (record_ids, versions)],
        )


def stamp() -> None:
    """Give every revision that was committed before this call its place in the feed. Call it outside a transaction."""
    newest = UnstampedWrite.objects.order_by("pk").values_list("pk", flat=True).last()
    while newest is not None and (pause := _stamp_some(newest)) is not None:
        time.sleep(pause)


@transaction.atomic
def _stamp_some(newest: int) -> float | None:
    """Stamp the oldest queued writes. Return the seconds to wait before the next pass, or None if none were left."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
        ids = [pk for (pk,) in cursor.execute(_QUEUED, [newest, _WRITES_A_PASS, _REVISIONS_A_PASS])]
        if not ids:
            return None
        number, last, now = cursor.execute(_HEAD).fetchone()
        # Some harvesters take a record again only if its datestamp is strictly later than the one they have.
        if now == last and cursor.execute(_REPEATS_A_SECOND, {"now": now, "ids": ids}).fetchone():
            clock, now = cursor.execute(
                "SELECT date_trunc('second', clock_timestamp()), %s::timestamptz + interval '1 second'", [last]
            ).fetchone()
            # Wait for the next second. If the clock has been set back, that could be hours away: go ahead of it.
            if clock >= last:
                return 0.1
        cursor.execute(_STAMP, [ids, number, now])
    return 0


@transaction.atomic
def position() -> Position:
    """Where the feed ends now. Take it before querying, and give its time as the date of the answer."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock_shared(%s)", [_LOCK])
        number, _last, now = cursor.execute(_HEAD).fetchone()
    return Position(str(FeedEpoch.objects.get_or_create(pk=1)[0]), number, now)


def position_for(form: str) -> tuple[Position, datetime | None]:
    """The position, and when every record last changed for harvesters although it had no revision.

    `form` names all else that shapes what is served, such as the withheld tags. If it is not what it was at the last
    call, or a backup has been restored since, every record has changed now.
    """
    while True:
        with transaction.atomic():
            end, epoch = position(), FeedEpoch.objects.get()
        if epoch.form == form:
            return end, epoch.redated_at
        _redate(form)


@transaction.atomic
def _redate(form: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
        _number, last, now = cursor.execute(_HEAD).fetchone()
    FeedEpoch.objects.filter(form="").update(form=form)  # Nothing has been harvested yet.
    FeedEpoch.objects.exclude(form=form).update(form=form, redated_at=now + timedelta(seconds=now == last))


def state() -> Hashable:
    """A value that changes with every committed write. It takes one quick query, and waits for no lock."""
    with connection.cursor() as cursor:
        return tuple(cursor.execute(_STATE).fetchone())


def entries(after: int = 0, through: int | None = None) -> QuerySet[FeedEntry]:
    """Every revision with a feed number in this range, in order."""
    found = FeedEntry.objects.filter(number__gt=after).order_by("number")
    return found if through is None else found.filter(number__lte=through)


def latest_entries(after: int = 0, through: int | None = None) -> QuerySet[FeedEntry]:
    """Like `entries`, with each record once. One that changed again after `through` is left for the next reading."""
    later = FeedEntry.objects.filter(record=OuterRef("record"), number__gt=OuterRef("number"))
    return entries(after, through).filter(~Exists(later))


def new_epoch() -> None:
    """Declare that feed numbers given out earlier mean nothing any more, as after restoring a backup."""
    FeedEpoch.objects.update_or_create(pk=1, defaults={"name": uuid.uuid4(), "form": "restored"})


def mark() -> datetime:
    """Note that records are about to be read for another system. Return the time to give `changed_since` next."""
    stamp()
    return FeedMark.objects.create(taken_at=timezone.now(), number=position().number).taken_at


def note_read() -> None:
    """Like `mark`, for a route that serves records all day. Call it after reading them."""
    _note_read(state())


@lru_cache(maxsize=1)
def _note_read(_state: Hashable) -> None:
    # What is not stamped yet comes after the mark, so `changed_since` errs towards giving a record again.
    number = entries().values_list("number", flat=True).last() or 0
    FeedMark.objects.create(taken_at=timezone.now(), number=number)


def was_read_since(moment: datetime) -> bool:
    return FeedMark.objects.filter(taken_at__gte=moment).exists()


def changed_since(records: QuerySet[Record], moment: datetime) -> QuerySet[Record]:
    """Those that changed at `moment` or later, and those that the first export since was too early to see."""
    first = FeedMark.objects.filter(taken_at__gte=moment).order_by("taken_at").first()
    if first is None:
        return records.filter(changed_at__gte=moment)
    stamp()
    by_time = Record.objects.filter(changed_at__gte=moment).values("pk")
    return records.filter(pk__in=by_time.union(FeedEntry.objects.filter(number__gt=first.number).values("record_id")))
