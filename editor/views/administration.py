"""The page of backups, and dismissing what the start page tells an admin."""

from contextlib import suppress

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_POST

from authorities import backups, first_run, roles
from authorities.models.backups import Backup, BackupSchedule

from ..forms.backups import ScheduleForm
from ..installation import stalled, trouble
from ..parameters import person_of, posted

_admins_only = permission_required(roles.MANAGE, raise_exception=True)


@require_http_methods(["GET", "POST"])
@_admins_only
def backup_settings(request: HttpRequest) -> HttpResponse:
    form = ScheduleForm(posted(request), instance=BackupSchedule.current())
    if form.is_valid():
        backups.save_schedule(person_of(request), form.save(commit=False))
        messages.success(request, gettext("The settings are saved."))
        return redirect("backup_settings")
    made, due = list(Backup.objects.order_by("-pk")), backups.next_due(BackupSchedule.current())
    context = {
        "form": form,
        "backups": made,
        "due": due,
        "is_due": due and due <= timezone.now(),
        "is_busy": any(backup.state == Backup.State.PENDING for backup in made),
        "has_worker": stalled.a_worker_is_alive(),
        "folder": settings.BACKUP_FOLDER,
        "shares_disk": _shares_disk(),
    }
    return render(request, "administration/backups.html" + ("#made" if request.htmx else ""), context)  # type: ignore[attr-defined]


def _shares_disk() -> bool:
    """Whether the loss of one disk would take both the embedded database and its backups."""
    with suppress(OSError):
        if database := connection.settings_dict.get("EMBEDDED"):
            folder = settings.BACKUP_FOLDER
            return (folder if folder.exists() else folder.parent).stat().st_dev == database.stat().st_dev
    return False


@require_POST
@_admins_only
def back_up_now(request: HttpRequest) -> HttpResponse:
    if not backups.request_backup(person_of(request)):
        messages.info(request, gettext("A backup is under way already."))
    return redirect("backup_settings")


@require_POST
@_admins_only
def dismiss(request: HttpRequest) -> HttpResponse:
    if request.POST.get("what") == "checklist":
        first_run.close(person_of(request))
    elif request.POST.get("what") == "failures":
        trouble.forget_failed_jobs()
    return redirect("home")
