from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import DatabaseError

from authorities.models.backups import Backup
from editor.installation import InstallationError, backups, database
from editor.installation.backups.saving import note_made


class Command(BaseCommand):
    help = "Write records, history, pending changes, people and settings to one file. The site can keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help="an earlier backup of this name is replaced")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        backup = Backup(origin=Backup.Origin.COMMAND)
        try:
            manifest = backups.save(file)
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}", returncode=2) from error
        except InstallationError as error:
            raise CommandError(error, returncode=2) from error
        self.stderr.write(f"Wrote {file} ({backups.summary(manifest)}).", style_func=str)
        try:
            note_made(backup, file, manifest)
        except DatabaseError as error:
            # A database that can only be read, as when its disk is full, is one that most needs a backup.
            self.stderr.write(f"The backup is sound, but the audit log lacks it: {database.first_line(error)}")
