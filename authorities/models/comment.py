from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy


class Comment(models.Model):
    """An entry in a change's conversation: a remark, or a step that someone took, with their words."""

    class Step(models.TextChoices):
        REMARK = "remark", pgettext_lazy("step in a review", "Comment")
        SUBMITTED = "submitted", pgettext_lazy("step in a review", "Submitted")
        AMENDED = "amended", pgettext_lazy("step in a review", "Amended")
        RETURNED = "returned", pgettext_lazy("step in a review", "Returned")
        APPROVED = "approved", pgettext_lazy("step in a review", "Approved")
        WITHDRAWN = "withdrawn", pgettext_lazy("step in a review", "Withdrawn")

    class Reason(models.TextChoices):
        HEADING = "heading", pgettext_lazy("reason for a return", "Form of the heading")
        REFERENCES = "references", pgettext_lazy("reason for a return", "Variants or links")
        SOURCES = "sources", pgettext_lazy("reason for a return", "Sources")
        ATTRIBUTES = "attributes", pgettext_lazy("reason for a return", "Attributes")
        CODING = "coding", pgettext_lazy("reason for a return", "MARC coding")
        TYPING = "typing", pgettext_lazy("reason for a return", "Typing or punctuation")
        DUPLICATE = "duplicate", pgettext_lazy("reason for a return", "Duplicate or conflict")

    change = models.ForeignKey("Change", models.CASCADE, related_name="comments")
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, db_index=False, related_name="+")
    step = models.CharField(max_length=10, choices=Step, default=Step.REMARK)
    # The submission that was current.
    round = models.PositiveIntegerField()
    text = models.TextField(blank=True)
    # The field that the comment is about, quoted, so that it still makes sense once the field is corrected.
    quote = models.TextField(blank=True)
    # Of a return, if the reviewer ticked any.
    reasons = ArrayField(models.CharField(max_length=10, choices=Reason), default=list, db_default=[])
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["change"], condition=models.Q(step="approved"), name="change_approved_once")
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def reason_labels(self) -> list[str]:
        return [str(reason.label) for reason in self.Reason if reason in self.reasons]
