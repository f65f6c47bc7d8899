"""What is wrong with the installation, for its admin: each thing with what to do about it."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.db import connection
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, ngettext
from procrastinate.contrib.django.models import ProcrastinateJob

from authorities import backups
from authorities.importing.jobs import advance_import
from authorities.models import BulkChange, Import
from authorities.models.backups import Backup, BackupSchedule
from authorities.upkeep import bulk

from . import stalled

# A disk is nearly full below a twentieth of its size, within these bounds.
_LEAST_FREE, _AMPLE = 2**30, 20 * 2**30
_FAILURES_SHOWN_FOR = timedelta(days=7)
_BULK_TASKS = (bulk.run_bulk_change.name, bulk.undo_bulk_change.name)


class Trouble(NamedTuple):
    fact: str
    advice: str
    link: str = ""
    link_text: str = ""
    can_dismiss: bool = False


def find() -> list[Trouble]:
    has_worker = stalled.a_worker_is_alive()
    return [*([] if has_worker else [_no_worker()]), *_disks(), *_backups(has_worker), *_failed_jobs()]


def forget_failed_jobs() -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM procrastinate_jobs WHERE status = 'failed'")


def _no_worker() -> Trouble:
    advice = gettext(
        "Imports, bulk changes, mail and backups wait for one. Unless the site has only just started, start it again,"
        " or run “authority-editor worker” on the server."
    )
    return Trouble(gettext("No job worker is running."), advice)


def _disks() -> Iterator[Trouble]:
    seen = set()
    for folder in filter(None, [settings.HOME, connection.settings_dict.get("EMBEDDED"), settings.BACKUP_FOLDER]):
        with suppress(OSError):
            device, usage = folder.stat().st_dev, shutil.disk_usage(folder)
            if device not in seen and usage.free < min(max(usage.total / 20, _LEAST_FREE), _AMPLE):
                fact = gettext("The disk of %(folder)s is nearly full: %(size)s is left.")
                advice = gettext("Free some space, or move the backups to another disk. Delete nothing in “database”.")
                yield Trouble(fact % {"folder": folder, "size": filesizeformat(usage.free)}, advice)
            seen.add(device)


def _backups(has_worker: bool) -> Iterator[Trouble]:
    schedule, attempt, good = BackupSchedule.current(), backups.latest_attempt(), backups.latest_good()
    page = (reverse("backup_settings"), gettext("Backups"))
    if schedule.frequency == schedule.Frequency.ELSEWHERE:
        return
    if attempt and attempt.state == Backup.State.FAILED and not (good and good.started_at > attempt.started_at):
        yield Trouble(gettext("The last backup failed."), attempt.fault, *page)
    elif backups.is_overdue(schedule) and not (has_worker and attempt and attempt.state == Backup.State.PENDING):
        if good:
            fact = gettext("The last backup was made %(when)s.") % {"when": naturaltime(good.started_at)}
        else:
            fact = gettext("No backup of this installation is known.")
        if schedule.is_on:
            yield Trouble(fact, gettext("One is due, and is made as soon as a job worker can."), *page)
        else:
            yield Trouble(fact, gettext("Set a schedule, or say that it is backed up by other means."), *page)


def _failed_jobs() -> Iterator[Trouble]:
    """An import or a bulk change is no longer named once it has been resumed, canceled or undone."""
    since = timezone.now() - _FAILURES_SHOWN_FOR
    failed = ProcrastinateJob.objects.filter(
        status="failed", procrastinateevent__type="failed", procrastinateevent__at__gt=since
    )
    jobs = list(failed.distinct().values_list("pk", "task_name", "args"))
    imports = [args["import_id"] for _pk, task, args in jobs if task == advance_import.name]
    changes = [args["pk"] for _pk, task, args in jobs if task in _BULK_TASKS]
    advice, link_text = gettext("Its page gives the reason, and a way to go on."), gettext("Open it")
    for run in Import.objects.filter(pk__in=imports, state=Import.State.FAILED):
        fact = gettext("The import of “%(name)s” failed.") % {"name": run}
        yield Trouble(fact, advice, reverse("import_detail", args=[run.pk]), link_text, can_dismiss=True)
    for change in BulkChange.objects.filter(pk__in=changes, state=BulkChange.State.FAILED):
        fact = gettext("The bulk change “%(name)s” failed.") % {"name": change}
        yield Trouble(fact, advice, reverse("bulk_change", args=[change.pk]), link_text, can_dismiss=True)
    if others := [task for _pk, task, _args in jobs if task not in (advance_import.name, *_BULK_TASKS)]:
        fact = ngettext(
            "%(count)d background job failed in the last week (%(names)s).",
            "%(count)d background jobs failed in the last week (%(names)s).",
            len(others),
        )
        advice = gettext("The server's log has the cause. For mail, check the address of the mail server.")
        yield Trouble(fact % {"count": len(others), "names": ", ".join(sorted(set(others)))}, advice, can_dismiss=True)
