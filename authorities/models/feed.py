"""Revisions in the order of their commits. `authorities.feed` writes and reads these tables."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models


class UnstampedWrite(models.Model):
    """Revisions that have no place in the feed yet. One row holds all of one write, so an import hardly pays for it."""

    record_ids = ArrayField(models.BigIntegerField())
    versions = ArrayField(models.IntegerField())

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)


class FeedEntry(models.Model):
    """A committed revision. An entry never appears below a number or a datestamp that a reader has already seen."""

    number = models.BigIntegerField(primary_key=True)
    record = models.ForeignKey("Record", models.PROTECT, db_constraint=False, db_index=False, related_name="+")
    version = models.PositiveIntegerField()
    stamped_at = models.DateTimeField()  # in whole seconds

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["record", "number"], name="feed_by_record"),
            models.Index(fields=["stamped_at"], name="feed_by_time"),
        ]

    def __str__(self) -> str:
        return f"{self.number}: {self.record_id} v{self.version}"


class FeedMark(models.Model):
    """Records were read for another system at this time, when the feed ended at this number."""

    taken_at = models.DateTimeField(db_index=True)
    number = models.BigIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.taken_at.isoformat()


class FeedEpoch(models.Model):
    """Names the feed's present numbering. Restoring a backup rewinds the numbers, and begins a new epoch."""

    name = models.UUIDField(default=uuid.uuid4)
    # See `feed.position_for`.
    form = models.TextField(default="")
    redated_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="epoch_is_single")]

    def __str__(self) -> str:
        return self.name.hex
