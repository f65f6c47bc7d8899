from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from authorities import definitions
from editor.installation import stalled, supervisor


class Command(BaseCommand):
    help = "Run a job worker alone, beside `serve --no-worker`. Any number can share a database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--check", action="store_true", help="start nothing; exit 1 unless some worker is alive")

    def handle(self, *args: Any, check: bool, **options: Any) -> None:
        if check:
            if not stalled.a_worker_is_alive():
                raise CommandError("No job worker is running.")
            return
        definitions.current()  # A fault in the local file is told now, not in the first job.
        self.stderr.write("The job worker is running (Ctrl+C stops it)", style_func=str)
        supervisor.supervise([supervisor.JOB_WORKER])
