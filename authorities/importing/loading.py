"""Take an import through its file, for real or as a preview. The command and the job both come here."""

import hashlib
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import IO

from django.db import OperationalError, connection, transaction
from psycopg.errors import DeadlockDetected, LockNotAvailable

from .. import audit, checking, rules
from ..indexing import statistics
from ..marc.mapping import Mapping
from ..marc.problems import UnusableFile
from ..models import Import, PreviewSample, ReportEntry
from ..revisions import bulk
from . import effects, events
from .chunk import Chunk
from .incoming import Item
from .known import Stored
from .pipeline import Pipeline
from .shadow import Shadow

State = Import.State
Progress = Callable[[Import, list[ReportEntry]], None]

PROGRESS_COLUMNS = [*Import.PARTS, "findings", "repairs", "bytes_read", "seconds"]
# Imports take turns a chunk at a time, so that each sees all that the others have written.
TAKE_TURN = "SELECT pg_advisory_xact_lock(hashtext('authorities.import'), 0)"
# A commit that a crash takes back takes its checkpoint with it, so no chunk need wait for the disk.
# The planner is told to use indexes because its statistics lag behind the load.
TUNE = "SET LOCAL synchronous_commit = off; SET LOCAL jit = off; SET LOCAL enable_seqscan = off"
UNTUNE = "SET LOCAL enable_seqscan = DEFAULT"
# In a deadlock, whoever has waited a second is canceled. The import lets go well before, so that it is never a save.
IMPATIENT = "SET LOCAL lock_timeout = '200ms'"
PATIENT = "SET LOCAL lock_timeout = DEFAULT"


class Superseded(Exception):
    """The import was canceled, or another process is further on with it."""


def fingerprint(stream: IO[bytes], run: Import) -> str:
    options = repr([str(run.on_match), run.protected_tags, str(run.hold_findings)]) + run.encoding
    options += repr(Mapping.of(run.mapping)) if run.mapping else ""
    digest = hashlib.sha256(options.encode())
    stream.seek(0)
    while block := stream.read(2**20):
        digest.update(block)
    stream.seek(0)
    return digest.hexdigest()


def load(run: Import, stream: IO[bytes], progress: Progress | None = None) -> None:
    """Import the file from the run's checkpoint on. The run ends finished, or stopped with a `problem`."""
    options = checking.options(info=False)
    try:
        for items in _chunks(run, stream, options):
            entries = _commit(run, items, options)
            statistics.keep_up(run.created)
            if progress:
                progress(run, entries)
    except Superseded:
        run.refresh_from_db()
        bulk.tidy_after(run.created + run.updated)
        if run.state == State.CANCELED:
            effects.survey(run)
    else:
        bulk.tidy_after(run.created + run.updated)
        effects.survey(run)
        _finish(run, State.RUNNING, State.FAILED if run.problem else State.DONE)


def preview(run: Import, stream: IO[bytes], shadow: Shadow, progress: Progress | None = None) -> None:
    """Count what `load` would do, and write no record. A run that is saved keeps its report and samples."""
    options = checking.options(info=False)
    shadow.begin(run)
    try:
        for items in _chunks(run, stream, options):
            with _step(run, State.PREVIEWING):
                chunk = Chunk(run, items, shadow, options)
                shadow.write(chunk.writes(shadow.reserve_ids(len(chunk.new))))
                shadow.hold(chunk.held)
                entries = chunk.report()
                if run.pk:
                    for entry in entries:
                        entry.held_record = None
                    ReportEntry.objects.bulk_create(entries)
                    PreviewSample.objects.bulk_create(chunk.samples)
            if progress:
                progress(run, entries)
    except Superseded:
        return
    effects.survey(run, shadow)
    if run.pk:
        is_usable = run.read or not run.problem or run.needs_mapping
        _finish(run, State.PREVIEWING, State.PREVIEWED if is_usable else State.FAILED)


def _chunks(run: Import, stream: IO[bytes], options: rules.Options) -> Iterator[list[Item]]:
    pipeline = Pipeline(stream, options, skip=run.read, encoding=run.encoding, mapping=Mapping.of(run.mapping))
    started = time.monotonic() - run.seconds
    try:
        with closing(pipeline.chunks()) as chunks:
            for items, run.bytes_read in chunks:
                run.seconds, unchanged = time.monotonic() - started, run.unchanged
                yield items
                pipeline.expects_familiar = run.unchanged > unchanged
    except UnusableFile as fault:
        run.problem = fault.problem
    run.seconds = time.monotonic() - started


def _commit(run: Import, items: list[Item], options: rules.Options) -> list[ReportEntry]:
    before = {column: getattr(run, column) for column in PROGRESS_COLUMNS}
    while True:
        try:
            with _step(run, State.RUNNING):
                return _write(run, items, options)
        except OperationalError as error:
            # Someone is saving a record that this chunk needs. They go first.
            if not isinstance(error.__cause__, DeadlockDetected | LockNotAvailable):
                raise
            vars(run).update(before)


def _write(run: Import, items: list[Item], options: rules.Options) -> list[ReportEntry]:
    assert run.batch is not None
    with connection.cursor() as cursor:
        cursor.execute(IMPATIENT)
        chunk = Chunk(run, items, Stored(), options)
        cursor.execute(PATIENT)
    for origin, writes in chunk.writes_by_origin(bulk.reserve_ids(len(chunk.new))):
        bulk.write(writes, origin=origin, author=run.batch.author, batch=run.batch)
    chunk.save_holds()
    return ReportEntry.objects.bulk_create(chunk.report())


@contextmanager
def _step(run: Import, state: State) -> Iterator[None]:
    """One transaction, which also saves the counts, provided that the stored run is still where this one began."""
    checkpoint = {part: getattr(run, part) for part in Import.PARTS}
    with transaction.atomic(), connection.cursor() as cursor:
        if state == State.RUNNING:
            cursor.execute(TAKE_TURN)
        stored = Import.objects.filter(pk=run.pk, state=state, fingerprint=run.fingerprint, **checkpoint)
        if run.pk and not stored.select_for_update(no_key=True):
            raise Superseded
        cursor.execute(TUNE)
        yield
        cursor.execute(UNTUNE)
        if run.pk:
            run.save(update_fields=PROGRESS_COLUMNS)


@transaction.atomic
def _finish(run: Import, was: State, state: State) -> None:
    stored = Import.objects.filter(pk=run.pk, state=was, fingerprint=run.fingerprint)
    ended = stored.update(state=state, problem=run.problem, seconds=run.seconds, bytes_read=run.size)
    run.refresh_from_db()
    if ended:
        events.record(events.ENDED, audit.Agent.SITE, run)
