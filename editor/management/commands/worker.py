from typing import Any

from django.core.management import BaseCommand

from editor.installation import supervisor


class Command(BaseCommand):
    help = "Run a job worker alone, beside `serve --no-worker`. Any number can share a database."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stderr.write("The job worker is running (Ctrl+C stops it)", style_func=str)
        supervisor.supervise(with_worker=True)
