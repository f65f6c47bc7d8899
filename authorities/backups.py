"""When a backup is due, and what an admin can ask for. `editor.installation.backups` writes the files."""

from datetime import datetime, timedelta

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Min
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from procrastinate.contrib.django import app

from . import audit, roles
from .models.backups import Backup, BackupSchedule

TASK = "back_up"
_RETRY_AFTER = timedelta(hours=1)
# How old the last backup may be before the admin is warned.
_OLDEST_DAILY, _OLDEST = timedelta(days=2), timedelta(days=8)

_SCHEDULED = audit.Event("backup.schedule", audit.Topic.SETTINGS, _("Changed the schedule of backups"), BackupSchedule)
_ASKED = audit.Event("backup.asked", audit.Topic.BACKUPS, _("Asked for a backup"))
MADE = audit.Event("backup.made", audit.Topic.BACKUPS, _("Made and checked a backup"), records=_("Records"))
FAILED = audit.Event(
    "backup.failed", audit.Topic.BACKUPS, _("A backup failed"), problem=(_("Reason"), Backup.Problem.choices)
)
REMOVED = audit.Event("backup.removed", audit.Topic.BACKUPS, _("Removed an old backup"))
RESTORED = audit.Event(
    "backup.restored", audit.Topic.BACKUPS, _("Restored a backup"), made=_("Made on"), records=_("Records")
)


@transaction.atomic
def save_schedule(admin: User | None, schedule: BackupSchedule) -> None:
    roles.require(admin, roles.MANAGE)
    before = audit.stored(schedule)
    schedule.save()
    audit.record_changes(_SCHEDULED, admin, before, audit.stored(schedule))


@transaction.atomic
def request_backup(admin: User | None) -> bool:
    """Have a worker make one now. False if one is under way already."""
    roles.require(admin, roles.MANAGE)
    _backup, is_new = Backup.objects.get_or_create(
        state=Backup.State.PENDING, defaults={"origin": Backup.Origin.REQUEST}
    )
    if is_new:
        audit.record(_ASKED, admin)
        app.configure_task(TASK).defer(timestamp=0)
    return is_new


def latest_attempt() -> Backup | None:
    """The site's own last backup, whatever became of it."""
    return Backup.objects.exclude(origin=Backup.Origin.COMMAND).order_by("pk").last()


def latest_good() -> Backup | None:
    return Backup.objects.filter(state=Backup.State.GOOD).order_by("started_at").last()


def next_due(schedule: BackupSchedule) -> datetime | None:
    """It is in the past if one was missed. However many were, one backup makes up for them."""
    first_use = _first_use()
    if not schedule.is_on or first_use is None:
        return None
    last, following = schedule.times_around(timezone.now())
    own = Backup.objects.exclude(origin=Backup.Origin.COMMAND).filter(started_at__range=(last, following))
    if last < first_use or own.filter(state=Backup.State.GOOD).exists():
        return following
    failed = own.filter(state=Backup.State.FAILED).order_by("pk").last()
    return min(failed.started_at + _RETRY_AFTER, following) if failed else last


def is_overdue(schedule: BackupSchedule) -> bool:
    """Whether the last good backup, from the site or the command, is too old, or there is none although it is time."""
    if schedule.frequency == schedule.Frequency.ELSEWHERE:
        return False
    since = good.started_at if (good := latest_good()) else _first_use()
    oldest = _OLDEST_DAILY if schedule.frequency == schedule.Frequency.DAILY else _OLDEST
    return since is not None and timezone.now() - since > oldest


def _first_use() -> datetime | None:
    return User.objects.aggregate(first=Min("date_joined"))["first"]
