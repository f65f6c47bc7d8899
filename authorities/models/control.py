"""Authority control of a bibliographic file: a run in the site, its reports, and what supervisors have decided."""

import datetime
from uuid import uuid4

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from .failure import Failure
from .record import Record

KEPT_FOR = datetime.timedelta(days=14)


def _file_name(run: "ControlRun", filename: str) -> str:
    return f"control/{uuid4().hex}"


class Outcome(models.TextChoices):
    AUTHORIZED = "authorized", pgettext_lazy("headings of a catalog", "Authorized")
    CHANGED = "changed", pgettext_lazy("headings of a catalog", "Changed")
    PARTIAL = "partial", pgettext_lazy("headings of a catalog", "Partly matched")
    AMBIGUOUS = "ambiguous", pgettext_lazy("headings of a catalog", "Ambiguous")
    WRONG_TAG = "wrong-tag", pgettext_lazy("headings of a catalog", "Wrongly tagged")
    UNMATCHED = "unmatched", pgettext_lazy("headings of a catalog", "Unmatched")
    SKIPPED = "skipped", _("Records not checked")


class ControlRun(models.Model):
    """A file that was uploaded to have its headings checked. It goes, with its files and reports, after `KEPT_FOR`."""

    class State(models.TextChoices):
        RUNNING = "running", pgettext_lazy("state of a check of headings", "Checking")
        DONE = "done", pgettext_lazy("state of a check of headings", "Finished")
        FAILED = "failed", pgettext_lazy("state of a check of headings", "Stopped by a fault")

    name = models.TextField()
    size = models.BigIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(default=timezone.now)  # of the latest check
    options = models.JSONField(default=dict)  # a `control.options.Options`
    upload = models.FileField(upload_to=_file_name)
    corrected = models.FileField(upload_to=_file_name, blank=True)
    changed_only = models.FileField(upload_to=_file_name, blank=True)
    extension = models.TextField(blank=True)  # of those two

    state = models.CharField(max_length=10, choices=State, default=State.RUNNING)
    problem = models.JSONField(null=True)  # why the file could not be read, as a code and parameters
    failure = models.CharField(max_length=10, choices=Failure, blank=True)
    bytes_read = models.BigIntegerField(default=0)
    counts = models.JSONField(default=dict)  # of "records", "changed_records" and each `Outcome`
    used = ArrayField(models.BigIntegerField(), default=list)  # the authority records that the file uses

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name

    @property
    def expires_at(self) -> datetime.datetime:
        return self.created_at + KEPT_FOR


class ControlLine(models.Model):
    """One distinct heading of a run's reports. They are numbered from the most frequent."""

    pk = models.CompositePrimaryKey("run_id", "outcome", "number")
    run = models.ForeignKey(ControlRun, models.CASCADE, db_index=False, related_name="lines")
    outcome = models.CharField(max_length=10, choices=Outcome)
    number = models.IntegerField()
    data = models.JSONField()  # a `control.report.Line`

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.outcome} {self.number}"


class HeadingDecision(models.Model):
    """What an ambiguous heading of the catalog means: one record or, without one, that it is to be left alone."""

    key = models.TextField(db_collation="C", unique=True)  # `control.access_points.Part.subject`
    heading = models.TextField()
    record = models.ForeignKey(Record, models.PROTECT, null=True, db_index=False, related_name="+")
    version = models.PositiveIntegerField(null=True)  # of that record, as the supervisor saw it
    offered = ArrayField(models.BigIntegerField())  # the candidates of the time: a new one reopens the question
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, db_index=False, related_name="+")
    decided_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.heading


class FormerHeading(models.Model):
    """The key of a heading that a record has lost, with the last version that had it. Derived from the revisions.

    A row without a key says that the record has been indexed up to that version.
    """

    pk = models.CompositePrimaryKey("record_id", "version", "key")
    record_id = models.BigIntegerField()
    version = models.PositiveIntegerField()
    key = models.TextField(db_collation="C")

    class Meta:
        default_permissions = ()
        indexes = [models.Index(fields=["key"], name="former_heading_key")]

    def __str__(self) -> str:
        return self.key
