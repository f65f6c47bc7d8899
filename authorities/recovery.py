"""Keep imports and bulk changes in step with the job queue: each that is busy has a job, or is marked as failed."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import BigIntegerField, Model, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from procrastinate.contrib.django.models import ProcrastinateJob

from .importing import jobs as import_jobs
from .models import BulkChange, Import
from .models.failure import Failure
from .upkeep import bulk


class _Work(NamedTuple):
    model: Any
    busy: Q
    task: str
    argument: str  # the task's, which holds the row's id
    schedule: Callable[[Any], object]

    def rows_without_job(self, *statuses: str) -> QuerySet[Any]:
        jobs = ProcrastinateJob.objects.filter(task_name=self.task, status__in=statuses)
        served = jobs.values(row=Cast(KT(f"args__{self.argument}"), BigIntegerField()))
        return self.model.objects.exclude(pk__in=served)


def _bulk_work(state: BulkChange.State, task: Any) -> _Work:
    return _Work(BulkChange, Q(state=state), task.name, "pk", lambda change: task.defer(pk=change.pk))


# An import that is running without an upload belongs to the command, which reads the file itself.
_IMPORTING = Q(state=Import.State.UNDOING) | Q(state__in=[Import.State.PREVIEWING, Import.State.RUNNING]) & ~Q(
    upload=""
)
_WORK = [
    _Work(Import, _IMPORTING, import_jobs.advance_import.name, "import_id", import_jobs.schedule),
    _bulk_work(BulkChange.State.RUNNING, bulk.run_bulk_change),
    _bulk_work(BulkChange.State.UNDOING, bulk.undo_bulk_change),
]


def watch(model: type[Model], busy: Q, task: str, argument: str, schedule: Callable[[Any], object]) -> None:
    """Add a wing's work. Its model has `state`, which can be "failed", and `failure`."""
    _WORK.append(_Work(model, busy, task, argument, schedule))


@transaction.atomic
def replace_lost_jobs() -> None:
    """Queue a job for whatever is busy and has none.

    A worker that was taken for dead, and wakes, deletes the row of its job although another worker now holds it.
    """
    with connection.cursor() as cursor:
        if not cursor.execute("SELECT pg_try_advisory_xact_lock(hashtext('authorities.recovery'))").fetchone()[0]:
            return
    for work in _WORK:
        for row in work.rows_without_job("todo", "doing").filter(work.busy):
            work.schedule(row)


def give_up(task: str, arguments: Mapping[str, Any], reason: Failure) -> None:
    """Mark what this job was working on as failed, unless another job is waiting to take it further."""
    for work in _WORK:
        if work.task == task:
            # A bulk change marks itself as failed, but gives no reason.
            unfinished = work.busy | Q(state="failed") if work.model is BulkChange else work.busy
            rows = work.rows_without_job("todo").filter(unfinished, pk=arguments[work.argument])
            rows.update(state="failed", failure=reason)
