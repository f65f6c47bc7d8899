import pymarc
from django.conf import settings
from django.db import models
from django.utils.translation import pgettext_lazy

from ..marc.stored import unpack


class Revision(models.Model):
    """One version of a record. It is never changed or removed."""

    class Origin(models.TextChoices):
        EDIT = "edit", pgettext_lazy("origin of a revision", "Edit")
        IMPORT = "import", pgettext_lazy("origin of a revision", "Import")
        RESTORE = "restore", pgettext_lazy("origin of a revision", "Restore")
        MERGE = "merge", pgettext_lazy("origin of a revision", "Merge")

    record = models.ForeignKey("Record", models.PROTECT, related_name="revisions", db_index=False)
    number = models.PositiveIntegerField()
    content = models.BinaryField()
    origin = models.CharField(max_length=10, choices=Origin)
    # No author means the command line.
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_index=False, related_name="+")
    approver = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_index=False, related_name="+")
    batch = models.ForeignKey("Batch", models.PROTECT, null=True, related_name="revisions")
    note = models.TextField(blank=True)
    created_at = models.DateTimeField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["record", "number"], name="revision_number_once")]

    def __str__(self) -> str:
        return f"{self.record_id} v{self.number}"

    @property
    def marc(self) -> pymarc.Record:
        return unpack(bytes(self.content))
