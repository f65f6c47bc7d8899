import pymarc
from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import pgettext_lazy

from ..marc.stored import unpack

# Revisions that a person made one by one, as against the millions of an import or a job.
BY_HAND = Q(batch__isnull=True) | Q(change__isnull=False)


class Revision(models.Model):
    """One version of a record. A trigger keeps it from being changed or removed.

    Imports write these rows by the million, so the indexes skip theirs where they can, and the database does not
    check the foreign keys. Nothing that they point to is ever deleted.
    """

    class Origin(models.TextChoices):
        EDIT = "edit", pgettext_lazy("origin of a revision", "Edit")
        IMPORT = "import", pgettext_lazy("origin of a revision", "Import")
        RESTORE = "restore", pgettext_lazy("origin of a revision", "Restore")
        MERGE = "merge", pgettext_lazy("origin of a revision", "Merge")

    # For select_related: everyone who has a part in a revision.
    CREDITS = ("author", "approver", "batch", "change__amender")

    record = models.ForeignKey("Record", models.PROTECT, db_constraint=False, db_index=False, related_name="revisions")
    number = models.PositiveIntegerField()
    content = models.BinaryField()
    digest = models.BinaryField()  # `stored.digest_of` the content, by which an import recognizes it
    origin = models.CharField(max_length=10, choices=Origin)
    # No author means the command line, unless the batch is automatic.
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_constraint=False, db_index=False, related_name="+"
    )
    approver = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_constraint=False, db_index=False, related_name="+"
    )
    batch = models.ForeignKey("Batch", models.PROTECT, null=True, db_constraint=False, related_name="revisions")
    change = models.ForeignKey(
        "Change", models.PROTECT, null=True, db_constraint=False, db_index=False, related_name="revisions"
    )
    restored_from = models.PositiveIntegerField(null=True)
    note = models.TextField(blank=True)
    created_at = models.DateTimeField()

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["created_at", "id"], condition=BY_HAND, name="revision_by_hand"),
            models.Index(fields=["digest"], name="revision_digest"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["record", "number"], name="revision_number_once"),
            models.UniqueConstraint(
                fields=["change", "record"], condition=Q(change__isnull=False), name="revision_once_per_change"
            ),
            models.CheckConstraint(condition=~Q(approver=F("author")), name="revision_not_self_approved"),
        ]

    def __str__(self) -> str:
        return f"{self.record_id} v{self.number}"

    @property
    def marc(self) -> pymarc.Record:
        return unpack(bytes(self.content))
