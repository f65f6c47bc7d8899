"""The job that checks an uploaded file. It may be killed at any point, and then starts again from the beginning."""

import tempfile
from contextlib import closing, suppress
from typing import IO

import orjson
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from procrastinate.contrib.django import app

from .. import failures, recovery
from ..marc.problems import UnusableFile
from ..models.control import KEPT_FOR, ControlRun
from .options import Options
from .report import Report
from .running import control

_State = ControlRun.State


class _Removed(Exception):
    pass


def schedule(run: ControlRun) -> None:
    check_upload.configure(lock=f"control-{run.pk}").defer(pk=run.pk)


@app.task(name="control_headings", retry=failures.RETRY)
def check_upload(pk: int) -> None:
    running = ControlRun.objects.filter(pk=pk, state=_State.RUNNING)
    if (run := running.first()) is None:
        return
    with (
        closing(Report()) as report,
        tempfile.TemporaryFile() as corrected,
        tempfile.TemporaryFile() as changed_only,
        run.upload.open("rb") as stream,
        suppress(_Removed),
    ):

        def progress() -> None:
            if not running.update(bytes_read=stream.tell(), counts=report.counts):
                raise _Removed

        options = Options(**run.options)
        try:
            run.extension = control(
                stream, report, options, corrected=corrected, changed_only=changed_only, progress=progress
            )
        except UnusableFile as error:
            running.update(state=_State.FAILED, problem=error.problem)
        else:
            _keep(run, running, report, corrected, changed_only)


def _keep(run: ControlRun, running: QuerySet[ControlRun], report: Report, *files: IO[bytes]) -> None:
    """The results of an earlier check give way to these, all at once."""
    results = (run.corrected, run.changed_only)
    earlier = [each.name for each in results]
    unwanted = []
    try:
        for result, file in zip(results, files, strict=True):
            result.save("result", File(file), save=False)
            unwanted.append(result.name)
        with transaction.atomic():
            if not running.select_for_update().exists():
                raise _Removed
            run.lines.all().delete()
            statement = "COPY authorities_controlline (run_id, outcome, number, data) FROM STDIN"
            with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(statement) as copy:
                for number, line in enumerate(report.lines()):
                    copy.write_row((run.pk, line.outcome, number, orjson.dumps(tuple(line)).decode()))
            run.state, run.counts, run.used = _State.DONE, report.counts, report.used()
            run.save()
        unwanted = earlier
    finally:
        for name in filter(None, unwanted):
            default_storage.delete(name)


@transaction.atomic
def delete(runs: QuerySet[ControlRun]) -> None:
    """With their files and reports. A job that is at work on one stops."""
    for run in runs.defer("used").select_for_update():
        for file in (run.upload, run.corrected, run.changed_only):
            file.delete(save=False)
        run.delete()


@app.periodic(cron="17 * * * *")
@app.task(name="remove_old_control_runs", retry=failures.RETRY)
def remove_old_runs(timestamp: int) -> None:
    delete(ControlRun.objects.filter(created_at__lt=timezone.now() - KEPT_FOR))


recovery.watch(ControlRun, Q(state=_State.RUNNING), check_upload.name, "pk", schedule)
