"""Work that is not live yet, and the trail that it leaves once it is."""

import pymarc
from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

from ..marc.stored import unpack


class Proposed(models.Model):
    """Content for a record, and the version of the record that it was made from (0 for a new one)."""

    base_version = models.PositiveIntegerField()
    content = models.BinaryField()

    class Meta:
        abstract = True
        default_permissions = ()

    @property
    def marc(self) -> pymarc.Record:
        return unpack(bytes(self.content))


class Change(Proposed):
    """One person's change to a record. `content` is their working copy; others are shown only a `Submission`."""

    class Kind(models.TextChoices):
        NEW = "new", pgettext_lazy("kind of change", "New record")
        EDIT = "edit", pgettext_lazy("kind of change", "Edit")
        DELETE = "delete", pgettext_lazy("kind of change", "Deletion")
        RESTORE = "restore", pgettext_lazy("kind of change", "Restore")
        MERGE = "merge", pgettext_lazy("kind of change", "Merge")
        # It has no record or content of its own: it is the bulk change of its batch, which approval starts.
        BATCH = "batch", pgettext_lazy("kind of change", "Batch edit")

    class State(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("state of a change", "Draft")
        SUBMITTED = "submitted", pgettext_lazy("state of a change", "Waiting for review")
        RETURNED = "returned", pgettext_lazy("state of a change", "Returned")
        APPROVED = "approved", pgettext_lazy("state of a change", "Approved")
        WITHDRAWN = "withdrawn", pgettext_lazy("state of a change", "Withdrawn")
        PUBLISHED = "published", pgettext_lazy("state of a change", "Published")  # by its author, without review

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, db_index=False, related_name="+")
    # A new record has none until it is live.
    record = models.ForeignKey("Record", models.PROTECT, null=True, related_name="changes")
    kind = models.CharField(max_length=10, choices=Kind)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    heading = models.TextField()
    note = models.TextField(blank=True)
    restored_from = models.PositiveIntegerField(null=True)
    # Under which a change to several records is published, so that it can be undone as one.
    batch = models.ForeignKey("Batch", models.PROTECT, null=True, related_name="changes")

    # Bytes, because typing may hold what PostgreSQL's text cannot.
    typing = models.BinaryField(null=True)
    # How often the draft was saved, and from which browser tab last: together they expose a second tab.
    saves = models.PositiveIntegerField(default=0)
    tab = models.CharField(max_length=64, blank=True)

    # The number of the latest submission. A reviewer's decision names the one that they saw.
    round = models.PositiveIntegerField(default=0)
    warnings = models.PositiveIntegerField(default=0)
    # Which warnings those were, as `changes.publishing` digests them.
    warning_keys = ArrayField(models.TextField(), default=list)
    reviewer = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_index=False, related_name="+")
    amender = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, db_index=False, related_name="+")
    # In which the author was working when they submitted, and in which mail is written to them.
    language = models.CharField(max_length=10, blank=True)
    submitted_at = models.DateTimeField(null=True)
    updated_at = models.DateTimeField(default=timezone.now)

    class Meta(Proposed.Meta):
        indexes = [
            models.Index(fields=["author", "state", "updated_at"], name="change_by_author"),
            models.Index(fields=["submitted_at", "id"], condition=Q(state="submitted"), name="change_queue"),
        ]
        constraints = [
            models.CheckConstraint(
                name="change_state_is_complete",
                condition=Q(state__in=["draft", "published"])
                | Q(state__in=["submitted", "withdrawn"], round__gt=0, submitted_at__isnull=False)
                | Q(state__in=["returned", "approved"], round__gt=0, reviewer__isnull=False),
            ),
            models.CheckConstraint(
                name="change_has_its_base",
                condition=Q(kind="new", base_version=0)
                | Q(kind="batch", base_version=0, record=None, batch__isnull=False)
                | Q(kind__in=["edit", "delete", "restore", "merge"], base_version__gt=0, record__isnull=False),
            ),
            models.CheckConstraint(
                name="live_change_has_record",
                condition=~Q(state__in=["approved", "published"], record=None) | Q(kind="batch"),
            ),
            models.CheckConstraint(name="change_not_self_reviewed", condition=~Q(reviewer=F("author"))),
        ]

    def __str__(self) -> str:
        return self.heading or gettext("(no heading)")

    @property
    def editor_state(self) -> str | None:
        """The editor's own account of what was typed, which need not parse."""
        return None if self.typing is None else bytes(self.typing).decode(errors="surrogatepass")

    @property
    def is_editable(self) -> bool:
        """Whether its author may work on it now."""
        return self.state in (self.State.DRAFT, self.State.RETURNED)

    @property
    def is_live(self) -> bool:
        return self.state in (self.State.APPROVED, self.State.PUBLISHED)


class Submission(Proposed):
    """A change as it was put before reviewers: by its author, or by a reviewer who amended it."""

    change = models.ForeignKey(Change, models.CASCADE, db_index=False, related_name="submissions")
    number = models.PositiveIntegerField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, db_index=False, related_name="+")
    # The ids of the rules whose warnings it brought to its own record.
    rules = ArrayField(models.TextField(), default=list, db_default=[])

    class Meta(Proposed.Meta):
        constraints = [models.UniqueConstraint(fields=["change", "number"], name="submission_number_once")]

    def __str__(self) -> str:
        return f"{self.change_id}.{self.number}"


class Companion(Proposed):
    """Another record that stands or falls with a change: a duplicate, one that cites the heading, or a link back."""

    change = models.ForeignKey(Change, models.CASCADE, db_index=False, related_name="companions")
    record = models.ForeignKey("Record", models.PROTECT, related_name="+")

    class Meta(Proposed.Meta):
        constraints = [models.UniqueConstraint(fields=["change", "record"], name="companion_once")]

    def __str__(self) -> str:
        return f"{self.change_id}+{self.record_id}"
