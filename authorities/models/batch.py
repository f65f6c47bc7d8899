from django.conf import settings
from django.db import models
from django.utils import timezone


class Batch(models.Model):
    """Revisions that were made as one and can be undone as one: an import, or a change across the file."""

    label = models.TextField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.label
