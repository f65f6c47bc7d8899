"""Follow LC's activity streams, and import the changes to the records that we hold.

Each step is stored with its result: a page with the records that it makes due, a record with its content, and the
import with the clearing of that content. The job can therefore stop anywhere, and go on without a gap.
"""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from io import BytesIO
from typing import NamedTuple

import orjson
import pymarc
from django.core.files import File
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from procrastinate.contrib.django import app

from ..importing import jobs, loading
from ..importing.known import Stored
from ..importing.matching import Outcome
from ..importing.protection import parse_tags
from ..lookup import lc_suggest
from ..marc.fields import DEFAULT_LEADER, control_value, data_field, is_deleted, new_record
from ..marc.formats import marcxml
from ..marc.headings import THESAURUS_BY_LCCN_PREFIX
from ..marc.reading import Read
from ..marc.stored import digest_of, pack
from ..models import Batch, Import, Record
from ..models.sources import DueRecord, FollowedStream, SourceSettings
from ..outside import Absent, Question, Service, Trouble, Unavailable, ask
from . import copying, lc

_SECONDS_A_RUN = 8 * 60
_READ_EVERY = timedelta(hours=24)
# LC's guideline for programs is ten requests a minute.
_SECONDS_BETWEEN_REQUESTS = 6
_RECORDS_AN_IMPORT = 500
# LC's caches may give a record as it was up to 28 days ago. The pauses between tries double from a day.
_MOST_TRIES = 6
_USUAL_DELAY = timedelta(days=3)  # between a record's 005 and its day in the stream
_WITHDRAWALS = ("Deprecate", "Remove", "Delete")


class _Activity(NamedTuple):
    lccn: str
    day: date
    is_withdrawal: bool


class _Page(NamedTuple):
    activities: list[_Activity]
    has_next: bool


class Status(NamedTuple):
    read_at: datetime | None
    due: int
    failures: list[str]


def begin() -> None:
    """Changes count from the day before following is first switched on, as LC's day may be behind ours."""
    yesterday = timezone.localdate() - timedelta(days=1)
    streams = [FollowedStream(scheme, back_to=yesterday) for scheme in lc.PATHS.values()]
    FollowedStream.objects.bulk_create(streams, ignore_conflicts=True)


def status() -> Status:
    streams, service = FollowedStream.objects.all(), lc_suggest.service(is_on=True)
    failures = {
        str(Unavailable(service, Trouble(each.trouble[0]), each.trouble[1])) for each in streams if each.trouble
    }
    read_at = max((each.read_at for each in streams if each.read_at), default=None)
    return Status(read_at, DueRecord.objects.count(), sorted(failures))


@app.periodic(cron="*/10 * * * *")
@app.task(name="follow_lc", lock="follow_lc", queueing_lock="follow_lc")
def _follow_lc(timestamp: int) -> None:
    follow()


def follow(seconds: float = _SECONDS_A_RUN) -> None:
    """Go on from where the last run stopped, for about this long."""
    end = time.monotonic() + seconds
    if not SourceSettings.current().follow_lc:
        return
    begin()
    service = replace(lc_suggest.service(is_on=True), interval=_SECONDS_BETWEEN_REQUESTS)
    for _step in _steps(service):
        if time.monotonic() > end or not SourceSettings.current().follow_lc:
            break
    is_fetching = DueRecord.objects.filter(ask_at__lte=timezone.now()).exists()
    if DueRecord.objects.filter(xml__isnull=False).count() >= (_RECORDS_AN_IMPORT if is_fetching else 1):
        _import()


def _steps(service: Service) -> Iterator[None]:
    """One request at a time."""
    streams = FollowedStream.objects.filter(Q(read_at=None) | Q(read_at__lte=timezone.now() - _READ_EVERY))
    for stream in streams.order_by("pk"):
        if _holds_any(stream.scheme):
            try:
                while _read_page(service, stream):
                    yield
            except Unavailable as failure:
                FollowedStream.objects.filter(pk=stream.pk).update(trouble=[failure.trouble, failure.detail])
            yield
    with suppress(Unavailable):
        for due in DueRecord.objects.filter(ask_at__lte=timezone.now()).order_by("ask_at", "pk"):
            _fetch(service, due)
            yield


def _holds_any(scheme: str) -> bool:
    prefixes = [prefix for prefix, thesaurus in THESAURUS_BY_LCCN_PREFIX.items() if lc.PATHS[thesaurus] == scheme]
    return any(Record.objects.filter(lccn__range=(f"{each}0", f"{each}:")).exists() for each in prefixes)


def _read_page(service: Service, stream: FollowedStream) -> bool:
    """Whether there is more to read. New changes push the others to later pages, so going on by number skips none."""
    question = Question(f"/authorities/{stream.scheme}/activitystreams/feed/{stream.page}.json", _page, cache_seconds=0)
    activities, has_next = ask(service, question, in_background=True)
    recent = {each.lccn: each for each in reversed(activities) if each.lccn and each.day >= stream.back_to}
    ours = set(Record.objects.filter(lccn__in=recent, deleted=False).values_list("lccn", flat=True))
    due = [DueRecord(lccn, recent[lccn].day, recent[lccn].is_withdrawal, timezone.now()) for lccn in ours]
    days = [each.day for each in activities]
    stream.newest, stream.trouble = stream.newest or max([stream.back_to, *days]), None
    has_more = has_next and all(day >= stream.back_to for day in days)
    stream.page = stream.page + 1 if has_more else 1
    if not has_more:
        # The stream's dates have no time, so the newest day is read again next time.
        stream.back_to, stream.newest, stream.read_at = min(stream.newest, timezone.localdate()), None, timezone.now()
    with transaction.atomic():
        renewed = ["changed_on", "is_withdrawn", "ask_at", "tries"]
        DueRecord.objects.bulk_create(due, update_conflicts=True, unique_fields=["lccn"], update_fields=renewed)
        stream.save()
    return has_more


def _page(body: bytes) -> _Page:
    page = orjson.loads(body)
    activities = [
        _Activity(
            lc.lccn_in(item["object"]["id"]), date.fromisoformat(item["published"][:10]), item["type"] in _WITHDRAWALS
        )
        for item in page["orderedItems"]
    ]
    if not activities and page.get("next"):
        raise ValueError("A page before the last is empty.")
    return _Page(activities, bool(page.get("next")))


def _fetch(service: Service, due: DueRecord) -> None:
    try:
        read = ask(service, lc.record_question(service, due.lccn, cache_seconds=0), in_background=True)
    except Absent:
        read = None
    except Unavailable as failure:
        # One record that always fails must not hold up the others.
        if failure.trouble not in (Trouble.PAUSED, Trouble.BUSY):
            DueRecord.objects.filter(pk=due.pk).update(ask_at=timezone.now() + timedelta(hours=1))
        raise
    marc = read.record if read else None
    due.tries += 1
    is_last_try = due.tries >= _MOST_TRIES
    if read is None or marc is None or (due.is_withdrawn and not is_deleted(marc)):
        is_settled = due.is_withdrawn or is_last_try
        news = _question_of_deletion(due.lccn) if is_settled else None
    else:
        is_new = copying.match(read, _protected_tags())[1].outcome is not Outcome.UNCHANGED
        is_settled = is_last_try or _is_current(read, due.changed_on - _USUAL_DELAY if is_new else due.changed_on)
        news = marc if is_new else None
    # The newest day is read again daily, and what a person has been asked about needs no second import.
    if news is not None and not Stored().earlier_holds([digest_of(pack(news))]):
        due.xml = marcxml.encode(news)
    due.ask_at = None if is_settled else timezone.now() + timedelta(days=2 ** (due.tries - 1))
    if due.ask_at or due.xml:
        due.save()
    else:
        due.delete()


def _protected_tags() -> list[str]:
    return parse_tags(SourceSettings.current().follow_protected_tags)


def _is_current(read: Read, since: date) -> bool:
    return read.record is not None and control_value(read.record, "005")[:8] >= f"{since:%Y%m%d}"


def _question_of_deletion(lccn: str) -> pymarc.Record:
    """A record with only a number. An import holds it, and asks a person whether ours is to be marked deleted."""
    return new_record(DEFAULT_LEADER, [data_field("010", " ", " ", [("a", lccn)])])


@transaction.atomic
def _import() -> None:
    fetched = list(DueRecord.objects.filter(xml__isnull=False).order_by("pk").select_for_update())
    file = BytesIO(b"".join([marcxml.HEADER, *(bytes(each.xml or b"") for each in fetched), marcxml.FOOTER]))
    run = Import(name=f"id.loc.gov {timezone.localdate()}", size=len(file.getvalue()), state=Import.State.RUNNING)
    run.on_match, run.protected_tags = Import.OnMatch.MERGE, _protected_tags()
    run.fingerprint = loading.fingerprint(file, run)
    run.upload.save("upload", File(file), save=False)
    run.batch = Batch.objects.create(label=run.name, is_automatic=True)
    run.save()
    jobs.schedule(run)
    taken = DueRecord.objects.filter(pk__in=[each.pk for each in fetched])
    taken.filter(ask_at=None).delete()
    taken.update(xml=None)
