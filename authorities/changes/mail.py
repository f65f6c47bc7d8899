"""Tell an author by mail that their change was returned or approved."""

from django.conf import settings
from django.core.mail import send_mail
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext
from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from ..models import Change, Comment, Library
from ..people import display_name

SUBJECT_LENGTH = 150
# The waits grow from 4 seconds to 18 hours.
RETRY = RetryStrategy(max_attempts=8, exponential_wait=4)


def tell_author(change: Change) -> None:
    """The job is a row in the decision's own transaction: it runs only after the commit, and cannot undo it."""
    if settings.EMAIL_HOST and change.author.email and change.author.is_active:
        send_decision.defer(decision_id=change.comments.latest("id").pk)


@app.task(name="send_decision", retry=RETRY)
def send_decision(decision_id: int) -> None:
    decision = Comment.objects.select_related("author", "change__author").get(pk=decision_id)
    with translation.override(decision.change.language or settings.LANGUAGE_CODE):
        subject, body = _letter(decision)
    send_mail(subject, body, None, [decision.change.author.email])


def _letter(decision: Comment) -> tuple[str, str]:
    change = decision.change
    if decision.step == Comment.Step.RETURNED:
        subject = gettext("Returned: %(heading)s")
        opening = gettext("%(reviewer)s has returned your change to “%(heading)s” for correction.")
    else:
        subject = gettext("Approved: %(heading)s")
        opening = gettext("%(reviewer)s has approved your change to “%(heading)s”.")
    names = {"heading": change, "reviewer": display_name(decision.author)}
    remarks = change.comments.filter(step=Comment.Step.REMARK, round=decision.round).exclude(author=change.author)
    paragraphs = [opening % names, decision.text, *(f"{remark.quote}\n{remark.text}".strip() for remark in remarks)]
    if change.amender_id:
        paragraphs.append(gettext("A reviewer has amended the change."))
    if settings.SITE_URL:
        paragraphs.append(settings.SITE_URL + reverse("change_detail", args=[change.pk]))
    paragraphs.append(Library.current().name)
    return " ".join((subject % names).split())[:SUBJECT_LENGTH], "\n\n".join(filter(None, paragraphs)) + "\n"
