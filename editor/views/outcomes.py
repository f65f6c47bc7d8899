from django.contrib import messages
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext

from authorities.changes import Outcome

from .upkeep import after_publish_url


def conclude(request: HttpRequest, outcome: Outcome) -> str:
    """Say what came of handing a change in, and return the address where it can be seen."""
    record, change, published = outcome
    if change is None:
        messages.info(request, gettext("The record already reads that way, so nothing was changed."))
        return reverse("record_detail", args=[record.pk]) if record else reverse("my_changes")
    if published and record is not None:
        messages.success(request, gettext("Published as version %(number)d.") % {"number": record.version})
        return after_publish_url(record)
    messages.success(request, gettext("Submitted for review. The record stays as it is until the change is approved."))
    return reverse("change_detail", args=[change.pk])
