"""Import the files that arrive in a folder: one at a time, in the order of their names, each whole and once.

The files are only read, so the folder can be a read-only share.
"""

import hashlib
import os
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import IO, Any

import psutil
from django.conf import settings
from django.contrib.auth.models import User
from django.core.files import File
from django.db import connection, transaction
from django.utils import timezone, translation
from procrastinate.contrib.django import app

from .. import audit, roles
from ..marc.problems import Problem, UnusableFile
from ..marc.reading import decode, split_records
from ..models import Arrival, Batch, Import, WatchedFolder
from ..text import storable
from . import events, loading
from .jobs import schedule
from .mail import send_arrival_report

State = Arrival.State
STILL_FOR = timedelta(seconds=110)
# What programs call a file until they have written all of it.
_UNFINISHED_PREFIXES = (".", "~")
_UNFINISHED_SUFFIXES = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", ".temp", "~")
_BROKEN_OFF = {"empty", "truncated", "file_truncated", "damaged_archive", "bad_zip", "bad_tar"}


def current() -> WatchedFolder:
    return WatchedFolder.objects.first() or WatchedFolder(pk=1)


@transaction.atomic
def configure(user: User | None, *, is_on: bool, report_to: str, options: Mapping[str, Any]) -> None:
    """`options` are those of `runs.upload`. The report is in the language of whoever saves them."""
    roles.require(user, roles.IMPORT)
    with suppress(OSError):
        settings.WATCHED_FOLDER.mkdir(parents=True, exist_ok=True)
    language = translation.get_language() or ""
    folder = WatchedFolder(pk=1, is_on=is_on, report_to=report_to, options=dict(options), language=language)
    audit.record_changes(events.FOLDER_CHANGED, user, _choices(current()), _choices(folder))
    folder.save()


def _choices(folder: WatchedFolder) -> dict[str, Any]:
    run = Import(**folder.options)
    options = {name: getattr(run, name) for name in ("on_match", "protected_tags", "hold_findings", "encoding")}
    return {"is_on": folder.is_on, "report_to": folder.report_to, **options}


@app.periodic(cron="* * * * *")
@app.task(name="watch_folder", lock="watch_folder", queueing_lock="watch_folder")
def _watch_folder(timestamp: int) -> None:
    look()


def look() -> None:
    """Take note of the folder's files, report on those that are done, and begin the import of the next."""
    folder = current()
    if not folder.is_on:
        return
    with transaction.atomic(), connection.cursor() as cursor:
        if not cursor.execute("SELECT pg_try_advisory_xact_lock(hashtext('authorities.watching'))").fetchone()[0]:
            return
        arriving = _note(_files())
        unreported = Arrival.objects.filter(is_reported=False, state__in=[State.TAKEN, State.UNUSABLE])
        for arrival in unreported.select_related("run"):
            if not (arrival.run and arrival.run.is_busy):
                Arrival.objects.filter(pk=arrival.pk).update(is_reported=True)
                if folder.report_to and settings.EMAIL_HOST:
                    send_arrival_report.defer(arrival_id=arrival.pk)
        # Later files may depend on one whose import can still be resumed.
        last = Import.objects.filter(arrival__isnull=False).order_by("pk").last()
        if last and (last.is_busy or last.can_resume):
            return
        for arrival, path in arriving:
            if timezone.now() - arrival.seen_at < STILL_FOR or _is_being_written(path):
                return
            _take(arrival, path, folder)
            if arrival.state in (State.TAKEN, State.ARRIVING):
                return


def _files() -> dict[Path, os.stat_result]:
    found = {}
    # A share may be away for a while, and a file may go between being listed and being looked at.
    with suppress(OSError):
        for path in sorted(settings.WATCHED_FOLDER.iterdir()):
            name = path.name.lower()
            if not (name.startswith(_UNFINISHED_PREFIXES) or name.endswith(_UNFINISHED_SUFFIXES)):
                with suppress(OSError):
                    if path.is_file() and not path.is_symlink():
                        found[path] = path.stat()
    return found


def _note(files: Mapping[Path, os.stat_result]) -> list[tuple[Arrival, Path]]:
    """The files that are still to be dealt with."""
    names = {storable(path.name): path for path in files}
    unfinished = Arrival.objects.filter(state__in=[State.ARRIVING, State.INCOMPLETE])
    unfinished.exclude(name__in=names).delete()
    latest = {arrival.name: arrival for arrival in Arrival.objects.filter(name__in=names).order_by("pk")}
    for name, path in names.items():
        arrival, status = latest.get(name), files[path]
        if arrival is None or not _is_as_seen(arrival, status):
            unfinished.filter(name=name).delete()
            seen = {"size": status.st_size, "modified": status.st_mtime_ns, "seen_at": timezone.now()}
            latest[name] = Arrival.objects.create(name=name, **seen)
    return [(latest[name], path) for name, path in names.items() if latest[name].state == State.ARRIVING]


def _is_as_seen(arrival: Arrival, status: os.stat_result) -> bool:
    return (arrival.size, arrival.modified) == (status.st_size, status.st_mtime_ns)


def _is_being_written(path: Path) -> bool:
    """By a process on this machine that we may look into. A stalled copy changes neither size nor time."""
    for process in psutil.process_iter(["open_files"]):
        for file in process.info["open_files"] or ():
            if getattr(file, "mode", "") != "r" and Path(file.path) == path.resolve():
                return True
    return False


def _take(arrival: Arrival, path: Path, folder: WatchedFolder) -> None:
    try:
        with path.open("rb") as stream:
            arrival.digest = hashlib.file_digest(stream, "sha256").hexdigest()
            if Arrival.objects.filter(digest=arrival.digest, state=State.TAKEN).exists():
                arrival.state = State.REPEATED
            elif problem := _fault(stream, folder.options.get("encoding", "")):
                arrival.state = State.INCOMPLETE if problem.code in _BROKEN_OFF else State.UNUSABLE
                arrival.problem = problem
            else:
                _begin(arrival, stream, folder)
    except PermissionError:
        arrival.state, arrival.problem = State.UNUSABLE, Problem("no_permission", {})
    except FileNotFoundError:
        return
    arrival.save()


def _fault(stream: IO[bytes], encoding: str) -> Problem | None:
    """Why the file as a whole cannot be taken."""
    stream.seek(0)
    try:
        problem = decode(deque(split_records(stream, encoding), maxlen=1)[0]).problem
    except UnusableFile as error:
        return error.problem
    return problem if problem and problem.code in _BROKEN_OFF else None


def _begin(arrival: Arrival, stream: IO[bytes], folder: WatchedFolder) -> None:
    run = Import(name=arrival.name, size=arrival.size, state=Import.State.RUNNING, **folder.options)
    run.fingerprint = loading.fingerprint(stream, run)
    run.upload.save("upload", File(stream), save=False)
    if not _is_as_seen(arrival, os.fstat(stream.fileno())):
        run.upload.delete(save=False)
        return
    run.batch = Batch.objects.create(label=run.name, is_automatic=True)
    run.save()
    schedule(run)
    events.record(events.BEGUN, audit.Agent.SITE, run)
    arrival.state, arrival.run = State.TAKEN, run
