from django.db import models
from django.utils import timezone


class ClosedChecklist(models.Model):
    """There is one row, once the checklist of a new installation is no longer wanted."""

    closed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()
        constraints = [models.CheckConstraint(condition=models.Q(pk=1), name="closed_checklist_is_single")]

    def __str__(self) -> str:
        return self.closed_at.isoformat()
