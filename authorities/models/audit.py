"""The audit log. `authorities.audit` writes it."""

import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class AuditEntry(models.Model):
    """A trigger keeps it from being changed or removed.

    It names people as they were then called, and refers to no other table, so that it can outlive a restore.
    """

    class Topic(models.TextChoices):
        LOG_INS = "log_ins", _("Log-ins")
        PEOPLE = "people", _("People and roles")
        SETTINGS = "settings", _("Settings")
        TOKENS = "tokens", _("Tokens")
        IMPORTS = "imports", _("Imports")
        EXPORTS = "exports", _("Exports")
        BACKUPS = "backups", _("Backups and restores")

    class Agent(models.TextChoices):
        PERSON = "person", pgettext_lazy("who did it", "A person")
        STRANGER = "stranger", pgettext_lazy("who did it", "Not logged in")
        COMMAND = "command", _("Command line")
        SITE = "site", pgettext_lazy("who did it", "Automatic")

    # By this a restore knows which entries its backup lacks. Ids are used again after one.
    key = models.UUIDField(default=uuid.uuid4, unique=True)
    at = models.DateTimeField(default=timezone.now)
    topic = models.CharField(max_length=10, choices=Topic)
    event = models.CharField(max_length=60)
    agent = models.CharField(max_length=10, choices=Agent)
    username = models.TextField(blank=True)
    subject = models.TextField(blank=True)
    # [name, value] for a fact, and [name, before, after] for a change.
    details = models.JSONField(default=list)

    class Meta:
        default_permissions = ()
        indexes = [
            models.Index(fields=["at", "id"], name="audit_by_time"),
            models.Index(fields=["topic", "at", "id"], name="audit_by_topic"),
        ]

    def __str__(self) -> str:
        return f"{self.at.isoformat()} {self.event}"
