"""Keep the embedded database and a job worker alive until Ctrl+C or SIGTERM."""

import logging
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from . import InstallationError, database, postgres

logger = logging.getLogger(__name__)


class WorkerProcess:
    def __init__(self) -> None:
        search_path = filter(None, [str(settings.PACKAGE.parent), os.environ.get("PYTHONPATH")])
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "editor.installation.worker"],
            stdin=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(search_path)},
            process_group=None if sys.platform == "win32" else 0,
        )

    def is_alive(self) -> bool:
        return self.process.poll() is None

    def stop(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.process.communicate(timeout=8)
        self.process.kill()
        if sys.platform != "win32":
            # A worker that was killed leaves the processes of its jobs behind.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


def supervise(*, with_worker: bool) -> None:
    # A shell starts background commands with Ctrl+C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    worker = None
    try:
        while True:
            keep_database_alive()
            if worker and not worker.is_alive():
                logger.warning("The job worker ended, and will be started again.")
                worker.stop()
                worker = None
            if with_worker and worker is None and database_answers():
                worker = WorkerProcess()
            time.sleep(1)
    except (KeyboardInterrupt, SystemExit):
        # A second signal must not cut the stopping short.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: None)
        print("Stopping…", file=sys.stderr)
    finally:
        if worker:
            worker.stop()


def keep_database_alive() -> None:
    directory = connection.settings_dict.get("EMBEDDED")
    if directory and not postgres.Cluster(directory).is_alive():
        logger.warning("The database ended, and will be started again.")
        try:
            postgres.revive(directory)
        except (InstallationError, OSError) as error:
            logger.error("%s", error)


def database_answers() -> bool:
    try:
        connection.close()
        database.connect()
        connection.close()
    except (InstallationError, DatabaseError):
        return False
    return True
