from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from editor.installation import InstallationError, backups


class Command(BaseCommand):
    help = "Restore a backup made by this release or an earlier one. If it fails, the data stays as it was."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the data that the installation holds")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            manifest = backups.restore(file, overwrite=overwrite)
        except OSError as error:
            raise CommandError(f"Cannot restore: {error.filename or file}: {error.strerror}", returncode=2) from error
        except InstallationError as error:
            raise CommandError(error, returncode=2) from error
        self.stderr.write(
            f"Restored the backup of {manifest['created']} ({backups.summary(manifest)}).", style_func=str
        )
