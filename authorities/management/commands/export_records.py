import argparse
import datetime
import gzip
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext, ngettext
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from authorities import exporting
from authorities.marc.places import parse_places
from authorities.marc.problems import printable
from authorities.marc.writing import FORMATS, NORMAL_FORMS, TABLE_FORMATS, Writer
from authorities.models import Record
from authorities.search.query import READERS, Query

LEFT_OUT, UNUSABLE = 1, 2
_FORMATS = (*FORMATS, *TABLE_FORMATS, *settings.EXPORT_WRITERS)
_USUAL_SITE = "http://127.0.0.1:8000"


def moment(text: str) -> datetime.datetime:
    try:
        given = datetime.datetime.fromisoformat(text)
        return (timezone.make_aware(given) if timezone.is_naive(given) else given).astimezone(datetime.UTC)
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError("give a date such as 2025-12-31, or 2025-12-31T18:00") from None


def search_filter(text: str) -> tuple[str, str]:
    name, _equals, value = text.partition("=")
    if name not in READERS or not value.strip():
        raise argparse.ArgumentTypeError(f"give NAME=VALUE, where NAME is one of: {', '.join(READERS)}")
    return name, value


def words(text: str) -> tuple[str, str]:
    if not text.strip():
        raise argparse.ArgumentTypeError("give a word or a number to search for")
    return "q", text


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only when it is whole. A pipe or a device is written directly."""
    if path.exists() and not path.is_file():
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()
    draft = path.with_name(f".export-{secrets.token_hex(6)}.part")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Command(BaseCommand):
    help = (
        "Write records to a file. Without filters that is every record, deleted ones too, in the order of creation."
        " Exits with 1 if the format could not carry one."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=_FORMATS, help="default: the extension of --output, or else mrc")
        parser.add_argument("--output", metavar="FILE", help="default: standard output; FILE.gz is compressed")
        parser.add_argument(
            "--columns",
            action="append",
            metavar="PLACES",
            help="for csv and xlsx, such as '1XX,373$a,373$s'; default: every field",
        )
        text = parser.add_mutually_exclusive_group()
        text.add_argument("--normalize", choices=NORMAL_FORMS, type=str.lower, help="default: the text as stored")
        text.add_argument("--marc8", action="store_true", help="MARC-8 instead of UTF-8, with --format mrc")
        parser.add_argument(
            "--since",
            type=moment,
            metavar="DATE",
            help="only records changed then or later; each export prints the next DATE",
        )
        parser.add_argument(
            "--search", type=words, action="append", dest="filters", metavar="WORDS", help="only what a search finds"
        )
        parser.add_argument(
            "--filter",
            type=search_filter,
            action="append",
            dest="filters",
            metavar="NAME=VALUE",
            help="a filter from a search's address, such as kind=person; may be repeated",
        )
        parser.add_argument("--id", type=int, nargs="+", action="extend", dest="ids", metavar="ID", help="only these")

    def handle(self, *args: Any, **options: Any) -> None:
        path = Path(options["output"]) if options["output"] not in (None, "-") else None
        extension = path.name.lower().removesuffix(".gz").rpartition(".")[2] if path else ""
        try:
            writer = exporting.writer_for(
                options["format"] or (extension if extension in _FORMATS else "mrc"),
                "marc8" if options["marc8"] else options["normalize"] or "",
                parse_places(",".join(options.get("columns") or ())),
                site=settings.SITE_URL or _USUAL_SITE,
            )
        except ValueError as error:
            raise CommandError(error, returncode=UNUSABLE) from None
        records = self.select(options["filters"] or [], options["since"], options["ids"] or [])
        try:
            with ExitStack() as stack:
                file = stack.enter_context(replacing(path)) if path else sys.stdout.buffer
                if path and path.suffix.lower() == ".gz":
                    file = stack.enter_context(gzip.GzipFile(path.name, "wb", 6, file))
                written, left_out = self.write(records, writer, file, str(path or "-"))
                file.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            details = {"file": path or gettext("standard output"), "reason": error.strerror}
            raise CommandError(gettext("Cannot write %(file)s: %(reason)s.") % details, returncode=UNUSABLE) from None
        if options["verbosity"]:
            done = ngettext("Exported %(count)s record.", "Exported %(count)s records.", written)
            self.stderr.write(done % {"count": written}, style_func=str)
            if isinstance(writer, exporting.BatchWriter) and not settings.SITE_URL:
                note = gettext("Their addresses begin with %(site)s. To change that, set %(variable)s.")
                self.stderr.write(note % {"site": _USUAL_SITE, "variable": "AUTHORITY_EDITOR_URL"}, style_func=str)
            # With a record left out, going on from here would leave it out for good.
            if not left_out:
                onward = gettext("For what changes after this export, give: %(option)s")
                self.stderr.write(onward % {"option": f"--since {exporting.mark_text(self.mark)}"}, style_func=str)
        if left_out:
            message = ngettext(
                "%(count)s record was left out. MARC-in-JSON can carry it.",
                "%(count)s records were left out. MARC-in-JSON can carry them.",
                left_out,
            )
            raise CommandError(message % {"count": left_out}, returncode=LEFT_OUT)

    def select(
        self, filters: list[tuple[str, str]], since: datetime.datetime | None, ids: list[int]
    ) -> QuerySet[Record]:
        params: MultiValueDict[str, str] = MultiValueDict()
        for name, value in filters:
            params.appendlist(name, value)
        query = Query.from_params(params)
        if query.problems:
            raise CommandError(" ".join(query.problems), returncode=UNUSABLE)
        known = Record.objects.filter(pk__in=[number for number in ids if 0 < number < 2**63])
        if unknown := sorted(set(ids) - set(known.values_list("pk", flat=True))):
            message = gettext("There is no record with the id %(id)s.") % {"id": ", ".join(map(str, unknown))}
            raise CommandError(message, returncode=UNUSABLE)
        return exporting.selection(query, since=since, ids=ids)

    def write(self, records: QuerySet[Record], writer: Writer, file: IO[bytes], name: str = "-") -> tuple[int, int]:
        written = left_out = 0
        adaptations = []
        watched = self.stderr.isatty() and not file.isatty()
        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, disable=not watched
        ) as progress:
            task = progress.add_task(gettext("Exporting"), total=records.count() if watched else None)
            for part in exporting.export(None, records, writer, name):
                file.write(part.data)
                if part.mark:
                    self.mark = part.mark
                written += part.written
                left_out += len(part.omissions)
                progress.update(task, completed=written + left_out)
                for record_id, heading, problem in part.omissions:
                    line = gettext("Record %(id)s (%(heading)s) was left out. %(reason)s")
                    line %= {"id": record_id, "heading": printable(heading), "reason": problem.message}
                    if watched:
                        progress.console.out(line, highlight=False)
                    else:
                        self.stderr.write(line)
                adaptations += part.adaptations
        for each in adaptations:
            first = gettext("See record %(id)s (%(heading)s).")
            first %= {"id": each.record_id, "heading": printable(each.heading)}
            self.stderr.write(f"{each.message} {first}", style_func=str)
        return written, left_out
