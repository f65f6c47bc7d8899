import gzip
import json
import sys
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext

from authorities import exporting
from authorities.control import report as reports
from authorities.control.options import Options
from authorities.control.output import MARC8
from authorities.control.running import control
from authorities.management.commands.export_records import replacing
from authorities.management.options import ENCODING_HELP, encoding_option
from authorities.marc.problems import UnusableFile, printable
from authorities.marc.writing import FORMATS, TABLE_FORMATS, Writer
from authorities.models import Record
from authorities.models.control import Outcome

from ...spreadsheets import BYTE_ORDER_MARK, csv_lines

_HAS_FAULTS, _UNUSABLE = 1, 2
_MOST_TOLD = 20


class Command(BaseCommand):
    help = (
        "Bring the headings of a bibliographic file into line with the authority records. Exit status: 0; 1 if a record"
        " could not be read or written; 2 if a file is unusable."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="in any format that the import reads; - is standard input")
        parser.add_argument(
            "-o", "--output", required=True, type=Path, metavar="FILE", help="gzipped if it ends in .gz"
        )
        parser.add_argument("--report", type=Path, metavar="FILE.csv", help="a line for each heading that needs one")
        parser.add_argument("--json", action="store_true", help="print the counts as one JSON object")
        parser.add_argument("--changed-only", action="store_true", help="write only the records that were changed")
        parser.add_argument("--add-identifiers", action="store_true", help="give a $0 to headings that match whole")
        parser.add_argument("--authorities", type=Path, metavar="FILE", help="write the authority records that it uses")
        parser.add_argument("--names", default="naf", metavar="CODE", help="the name file for 1XX, 7XX and 8XX (naf)")
        parser.add_argument(
            "--format",
            choices=[*FORMATS, MARC8, *TABLE_FORMATS],
            default="",
            help="write this, in place of the format and encoding that came in; all but marc8 are UTF-8",
        )
        parser.add_argument("--encoding", type=encoding_option, default="", metavar="NAME", help=ENCODING_HELP)

    def handle(self, *args: Any, **options: Any) -> None:
        written = [options[name].resolve() for name in ("output", "report", "authorities") if options[name]]
        if len(set(written)) < len(written) or Path(options["file"]).resolve() in written[1:]:
            raise CommandError(gettext("Give each file a name of its own."), returncode=_UNUSABLE)
        with closing(reports.Report()) as report:
            try:
                self._write_files(report, options)
            except UnusableFile as error:
                raise CommandError(f"{printable(options['file'])}: {error.message}", returncode=_UNUSABLE) from None
            except OSError as error:
                raise CommandError(f"{error.filename or ''}: {error.strerror}", returncode=_UNUSABLE) from None
            for _count, line in zip(range(_MOST_TOLD), report.lines([Outcome.SKIPPED]), strict=False):
                self.stderr.write(f"{Outcome.SKIPPED.label} ({line.times}): {', '.join(line.numbers)}. {line.reason}")
            if options["json"]:
                self.stdout.write(json.dumps(report.summary))
            elif options["verbosity"]:
                self.stdout.write(f"{report.counts['records']:12,}  {gettext('Records')}")
                self.stdout.write(f"{report.summary['headings']:12,}  {gettext('Headings')}")
                for outcome in (Outcome.AUTHORIZED, *reports.LISTED[:-1]):
                    self.stdout.write(f"{report.counts[outcome]:12,}    {outcome.label}")
            if report.counts["faults"]:
                sys.exit(_HAS_FAULTS)

    def _write_files(self, report: reports.Report, options: dict[str, Any]) -> None:
        """All are opened first, so that a wrong path costs no long run, and none is put in place unless all are."""
        with ExitStack() as stack:

            def opened(path: Path) -> Any:
                file: Any = stack.enter_context(replacing(path))
                if path.suffix.lower() == ".gz":
                    file = stack.enter_context(gzip.GzipFile("", "wb", 6, file, 0))
                return file

            files = {name: opened(options[name]) for name in ("output", "report", "authorities") if options[name]}
            stream = sys.stdin.buffer if options["file"] == "-" else stack.enter_context(open(options["file"], "rb"))
            chosen = Options(*(options[name] for name in Options._fields))
            if options["changed_only"]:
                control(stream, report, chosen, changed_only=files["output"])
            else:
                control(stream, report, chosen, corrected=files["output"])
            if "report" in files:
                files["report"].write(BYTE_ORDER_MARK.encode())
                files["report"].writelines(line.encode() for line in csv_lines(reports.rows(report.lines())))
            if "authorities" in files:
                extension = options["authorities"].name.removesuffix(".gz").rpartition(".")[2]
                writer = Writer(extension if extension in FORMATS else "mrc")
                for part in exporting.export(None, Record.objects.filter(pk__in=report.used()), writer):
                    files["authorities"].write(part.data)
                    for omission in part.omissions:
                        report.counts["faults"] += 1
                        self.stderr.write(f"{printable(omission.heading)}: {omission.problem.message}")
