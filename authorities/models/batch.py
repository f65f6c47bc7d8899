from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from .record import Record


class Batch(models.Model):
    """Revisions that were made as one and can be undone as one: an import, or a change across the file."""

    label = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    is_automatic = models.BooleanField(db_default=False, default=False)  # without an author, yet by no command
    created_at = models.DateTimeField(default=timezone.now)

    # The revisions that take a batch back are a batch themselves.
    undoes = models.OneToOneField("self", models.PROTECT, null=True, related_name="undo")
    undone_at = models.DateTimeField(null=True)
    undone_count = models.PositiveIntegerField(default=0)
    # The id of the last revision that the undo has dealt with, after which it resumes.
    undone_through = models.BigIntegerField(default=0)
    left_alone: "models.ManyToManyField[Record, Any]" = models.ManyToManyField(Record, related_name="+")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.label
