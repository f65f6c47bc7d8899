import sys
from argparse import ArgumentParser, ArgumentTypeError
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from authorities import definitions
from authorities.processors import core_count
from editor import demo, first_admin
from editor.installation import database, supervisor, web

# Windows cannot hand a socket down to a process as other systems do.
MOST_PROCESSES = 1 if sys.platform == "win32" else 8
USUAL_PROCESSES = 2


def process_count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_PROCESSES):
        raise ArgumentTypeError(f"must be a number from 1 to {MOST_PROCESSES}")
    return int(text)


def port_number(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


class Command(BaseCommand):
    help = "Run the database, the web server and a job worker. Ctrl+C or SIGTERM stops them all."
    # It is started here, once the port is known to be free.
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument(
            "--port", type=port_number, default=8000, help="0 takes any free one (default: %(default)s)"
        )
        parser.add_argument(
            "--demo", action="store_true", help="put sample records and accounts in an empty installation"
        )
        parser.add_argument("--no-worker", action="store_true", help="leave jobs to separate `worker` commands")
        parser.add_argument(
            "--processes",
            type=process_count,
            default=min(USUAL_PROCESSES, MOST_PROCESSES, core_count()),
            metavar="N",
            help="how many processes answer requests (default: %(default)s)",
        )

    def handle(
        self, *args: Any, host: str, port: int, demo: bool, no_worker: bool, processes: int, **options: Any
    ) -> None:
        self.stderr.style_func = None
        definitions.current()  # A fault in the local file is told now, not on the first page.
        with web.listen(host, port) as listener, database.available():
            database.connect()
            database.migrate()
            if demo:
                self.add_demo()
            with web.serving(listener):
                self.announce(settings.SITE_URL or web.address_of(listener))
                jobs = [] if no_worker else [supervisor.JOB_WORKER]
                supervisor.supervise(jobs + [supervisor.web_process(listener)] * (processes - 1))

    def announce(self, address: str) -> None:
        self.stderr.write(f"Data directory: {settings.HOME}")
        if first_admin.is_needed():
            self.stderr.write(f"Create the first admin with this one-time link:\n  {address}{first_admin.link()}")
        self.stderr.write(f"Authority Editor is running at {address}/ (Ctrl+C stops it)")

    def add_demo(self) -> None:
        passwords = demo.install()
        if passwords is None:
            self.stderr.write("This installation already has records or people, so --demo adds nothing.")
            return
        self.stderr.write("Added sample records, and these accounts. Their passwords are shown only now.")
        for name, password in passwords.items():
            self.stderr.write(f"  {name:12}{password}")
