"""When the site backs itself up, and the backups that it has made."""

import datetime
from pathlib import Path

from django.conf import settings
from django.db import models
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _


class BackupSchedule(models.Model):
    """There is one row, once an admin has saved it. Until then the defaults hold."""

    class Frequency(models.TextChoices):
        DAILY = "daily", _("Every day")
        WEEKLY = "weekly", _("Every week")
        OFF = "off", _("Only when asked, here or by the backup command")
        ELSEWHERE = "elsewhere", _("Never, as it is backed up by other means")

    frequency = models.CharField(_("Back up"), max_length=10, choices=Frequency, default=Frequency.DAILY)
    weekday = models.PositiveSmallIntegerField(_("Day of the week"), choices=WEEKDAYS, default=6)
    time = models.TimeField(_("Time of day"), default=datetime.time(2))
    keep = models.PositiveSmallIntegerField(_("Backups to keep"), default=7)

    class Meta:
        default_permissions = ()
        constraints = [
            models.CheckConstraint(condition=models.Q(pk=1), name="backup_schedule_is_single"),
            models.CheckConstraint(condition=models.Q(keep__gt=0), name="some_backup_is_kept"),
        ]

    def __str__(self) -> str:
        return self.get_frequency_display()

    @classmethod
    def current(cls) -> "BackupSchedule":
        return cls.objects.first() or cls(pk=1)

    @property
    def is_on(self) -> bool:
        return self.frequency in (self.Frequency.DAILY, self.Frequency.WEEKLY)

    def times_around(self, now: datetime.datetime) -> tuple[datetime.datetime, datetime.datetime]:
        """The last time that it called for a backup, and the next. They follow the local clock."""
        days, today = (7 if self.frequency == self.Frequency.WEEKLY else 1), timezone.localdate(now)
        day = today - datetime.timedelta((today.weekday() - self.weekday) % days)
        before, at, after = (
            timezone.make_aware(datetime.datetime.combine(day + datetime.timedelta(shift), self.time)).astimezone(
                datetime.UTC
            )
            for shift in (-days, 0, days)
        )
        return (at, after) if at <= now else (before, at)


class Backup(models.Model):
    """Only a file that has a row here is ever removed, so the rows stay with the installation: no backup has them."""

    class Origin(models.TextChoices):
        SCHEDULE = "schedule", pgettext_lazy("origin of a backup", "Scheduled")
        REQUEST = "request", pgettext_lazy("origin of a backup", "On request")
        COMMAND = "command", pgettext_lazy("origin of a backup", "By command")

    class State(models.TextChoices):
        PENDING = "pending", pgettext_lazy("state of a backup", "Under way")
        GOOD = "good", pgettext_lazy("state of a backup", "Checked")
        FAILED = "failed", pgettext_lazy("state of a backup", "Failed")

    class Problem(models.TextChoices):
        NO_ROOM = (
            "no_room",
            _("The disk cannot hold it. Free some space, remove old backups by hand, or use another disk."),
        )
        FOLDER = "folder", _("The folder cannot be written. See that it exists, and that the server may write in it.")
        DAMAGED = "damaged", _("It did not read back as it was written. Have the disk checked.")
        UNEXPECTED = "unexpected", _("An unexpected error stopped it. The server's log has the details.")

    origin = models.CharField(max_length=10, choices=Origin)
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    started_at = models.DateTimeField(default=timezone.now)
    path = models.TextField(blank=True)  # empty until a worker begins
    size = models.BigIntegerField(default=0)  # of one that had no room, how much it needed
    digest = models.CharField(max_length=64, blank=True)  # with which the file ends
    problem = models.CharField(max_length=10, choices=Problem, blank=True)

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(fields=["state"], condition=models.Q(state="pending"), name="one_backup_at_a_time")
        ]

    def __str__(self) -> str:
        return self.path

    @property
    def shown_name(self) -> str:
        """Its whole path, unless it is in the folder of backups."""
        path = Path(self.path)
        return path.name if path.parent == settings.BACKUP_FOLDER else self.path

    @property
    def fault(self) -> str:
        """Why it failed, and what to do."""
        text = self.get_problem_display()
        if self.problem == self.Problem.NO_ROOM and self.size:
            return f"{text} " + gettext("It needs about %(size)s free.") % {"size": filesizeformat(self.size)}
        return text
