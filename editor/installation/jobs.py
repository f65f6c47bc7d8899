"""Run jobs until told to stop, or until the database goes away.

A job's thread cannot be interrupted, so either way the process ends abruptly. Its jobs are then resumed,
just as they are after `kill -9`: there is one way to recover, and it is in daily use.
"""

import asyncio
import logging
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NoReturn

import psutil
from django.core.management import call_command
from django.db import Error as DatabaseError
from procrastinate import App, JobContext
from procrastinate.contrib.django import app
from procrastinate.worker import Worker

from authorities import failures, recovery
from authorities.upkeep import recheck

from . import database, stalled
from .backups import scheduled  # noqa: F401  (registers its job)

logger = logging.getLogger(__name__)

CONCURRENT_JOBS = 4
GRACE_SECONDS = 2
TIDY_SECONDS = 3600
_RECOVERY_SECONDS = 20


def run(stop: threading.Event) -> NoReturn:
    def hold_on_connection_loss(call_next: Callable[[], Any], _context: Any, _worker: Any) -> Any:
        """The job is not at fault, so it must not be recorded as failed."""
        try:
            return call_next()
        except Exception as error:
            if database.is_connection_loss(error):
                stop.set()
                threading.Event().wait()
            raise

    worker = make_worker(hold_on_connection_loss)
    thread = threading.Thread(target=work, args=(worker, stop), daemon=True)
    thread.start()
    try:
        watch(worker, stop)
        worker.stop()
        thread.join(GRACE_SECONDS)
        if worker.worker_id is not None:
            stalled.give_up_jobs(worker.worker_id)
    except DatabaseError as error:
        logger.warning("The job worker lost the database: %s", database.first_line(error))
    finally:
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                child.kill()
    os._exit(0)


def _record_failure(call_next: Callable[[], Any], context: JobContext, _worker: Any) -> Any:
    """When a job has failed for the last time, have its import or bulk change say why."""
    try:
        return call_next()
    except Exception as error:
        if not failures.will_retry(error, context.job.attempts):
            recovery.give_up(context.job.task_name, context.job.task_kwargs, failures.reason(error))
        raise


def make_worker(middleware: Callable[..., Any]) -> Worker:
    # The tasks stay bound to Django's connection, so a job that defers another does so in its own transaction.
    app.perform_import_paths()
    runner = App(connector=app.connector.get_worker_connector())  # type: ignore[attr-defined]
    runner.tasks, runner.periodic_registry = app.tasks, app.periodic_registry
    return Worker(
        runner,
        concurrency=CONCURRENT_JOBS,
        delete_jobs="successful",
        fetch_job_polling_interval=1,
        update_heartbeat_interval=stalled.HEARTBEAT_SECONDS,
        stalled_worker_timeout=60,
        install_signal_handlers=False,
        task_middleware=[*(app.worker_defaults.get("task_middleware") or []), _record_failure, middleware],
    )


def work(worker: Worker, stop: threading.Event) -> None:
    async def with_connections() -> None:
        async with worker.app.open_async():
            await worker.run()

    try:
        # psycopg cannot use Windows' default loop.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop if sys.platform == "win32" else None) as runner:
            runner.run(with_connections())
    except Exception as error:
        logger.warning("The job worker stopped: %s", database.first_line(error.__cause__ or error))
    finally:
        stop.set()


def watch(worker: Worker, stop: threading.Event) -> None:
    next_tidy = next_recovery = 0.0
    while not stop.wait(1):
        stalled.requeue_stalled(worker.worker_id or 0)
        if time.monotonic() > next_recovery:
            recovery.replace_lost_jobs()
            next_recovery = time.monotonic() + _RECOVERY_SECONDS
        if time.monotonic() > next_tidy:
            recheck.start_if_stale(None)  # An upgrade, or new local definitions, may have changed the rules.
            call_command("clearsessions", skip_checks=True)
            next_tidy = time.monotonic() + TIDY_SECONDS
