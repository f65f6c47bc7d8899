"""The job that makes the site's own backups, and removes the old ones. A worker imports this module."""

import errno
import logging
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone
from procrastinate.contrib.django import app

from authorities import audit, backups, failures
from authorities.models.backups import Backup, BackupSchedule

from .. import database, home
from . import archive, saving

_logger = logging.getLogger(__name__)

_LOCK = "hashtext('editor.backups')"
# The database may be on the same disk, and must not be stopped by its own backup.
_SPARE_BYTES = 256 * 2**20


@app.periodic(cron="* * * * *")
@app.task(name=backups.TASK)
def _back_up(timestamp: int) -> None:
    _back_up_if_due()


def _back_up_if_due() -> None:
    """The lock lasts as long as the connection, so a pending backup that nobody holds is waiting, or was cut short."""
    with connection.cursor() as cursor:
        if not cursor.execute(f"SELECT pg_try_advisory_lock({_LOCK})").fetchone()[0]:
            return
    try:
        due = backups.next_due(BackupSchedule.current())
        if due and due <= timezone.now():
            Backup.objects.get_or_create(state=Backup.State.PENDING, defaults={"origin": Backup.Origin.SCHEDULE})
        if backup := Backup.objects.filter(state=Backup.State.PENDING).first():
            _attempt(backup)
    finally:
        if connection.connection and not connection.connection.closed:
            connection.connection.execute(f"SELECT pg_advisory_unlock({_LOCK})")


def _attempt(backup: Backup) -> None:
    try:
        _make(backup)
    except Exception as error:
        if database.is_connection_loss(error):
            raise
        backup.problem = _problem(error)
        is_unexpected = backup.problem == Backup.Problem.UNEXPECTED
        _logger.error("The backup %s failed: %s", backup, database.first_line(error), exc_info=is_unexpected)
        with transaction.atomic():
            Backup.objects.filter(state=Backup.State.FAILED).delete()
            backup.state = Backup.State.FAILED
            backup.save()
            audit.record(backups.FAILED, audit.Agent.SITE, backup, {"problem": backup.problem})
    else:
        Backup.objects.filter(state=Backup.State.FAILED).delete()
        _prune(backup, BackupSchedule.current().keep)


def _make(backup: Backup) -> None:
    folder = settings.BACKUP_FOLDER
    if backup.path:
        archive.remove_drafts(Path(backup.path))
    backup.started_at = timezone.now()
    # The random part keeps two installations that share a folder from choosing one name.
    path = folder / f"authority-editor-{timezone.localtime(backup.started_at):%Y-%m-%d-%H%M}-{secrets.token_hex(3)}.zip"
    backup.path = str(path)
    backup.save()
    # Any other may be on a share that is not mounted, and would then be made on the wrong disk.
    if folder.parent == settings.HOME:
        home.prepare(settings.HOME)
        home.make_directory(folder)
    needed = saving.expected_size() + _SPARE_BYTES
    if (free := shutil.disk_usage(folder).free) < needed:
        backup.size = needed
        raise OSError(errno.ENOSPC, f"it needs about {needed >> 20:,} MB, and the disk has {free >> 20:,} MB free")
    saving.note_made(backup, path, saving.save(path))


def _problem(error: Exception) -> Backup.Problem:
    if failures.is_disk_full(error):
        return Backup.Problem.NO_ROOM
    if isinstance(error, archive.Damaged):
        return Backup.Problem.DAMAGED
    return Backup.Problem.FOLDER if isinstance(error, OSError) else Backup.Problem.UNEXPECTED


def _prune(newest: Backup, keep: int) -> None:
    """Those on request are counted apart, so that a few in one afternoon do not push out the last week's."""
    kept = 0
    for backup in Backup.objects.filter(state=Backup.State.GOOD, origin=newest.origin).order_by("-pk"):
        path = Path(backup.path)
        # What cannot be read or removed now is tried again after the next backup.
        with suppress(OSError), transaction.atomic():
            if not _is_as_written(backup, path):
                backup.delete()
            elif (kept := kept + 1) > keep:
                audit.record(backups.REMOVED, audit.Agent.SITE, backup)
                backup.delete()
                path.unlink()


def _is_as_written(backup: Backup, path: Path) -> bool:
    """A file that was moved or replaced, or is in an earlier folder, is no longer ours to count or to remove."""
    if path.parent != settings.BACKUP_FOLDER or path.is_symlink() or not path.is_file():
        return False
    return path.stat().st_size == backup.size and archive.stated_digest(path) == backup.digest
