from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from authorities import changes, checking, links, roles
from authorities.changes import reciprocals
from authorities.heading_changes.headings import pending_offer
from authorities.marc.writing import FORMATS
from authorities.models import Record, Revision
from authorities.upkeep.recipes import final_survivor

from ..labeled import sections
from ..parameters import person_of
from ..protocols.linked_data import permanent_address
from ..timeline import timeline, years_label

_MOST_OFFERS = 5


@require_safe
def record_detail(request: HttpRequest, pk: int) -> HttpResponse:
    roles.require(person_of(request), roles.READ)
    record = get_object_or_404(Record, pk=pk)
    if (survivor := final_survivor(record)) != record:
        messages.info(request, gettext("“%(heading)s” was merged into this record.") % {"heading": record})
        return redirect("record_detail", survivor.pk)
    marc, incoming = record.marc, links.incoming(record)
    tagged = request.GET.get("view") == "marc"
    context: dict[str, Any] = {
        "record": record,
        "marc": marc,
        "tagged": tagged,
        "sections": None if tagged else sections(marc, links.outgoing(record, marc)),
        "findings": checking.check(marc, record_id=record.pk, using=checking.options(info=False)).findings,
        "timeline": timeline(marc),
        "incoming": incoming,
        "associated": [(term.record, years_label(term.start, term.end)) for term in incoming.associated],
        "absorbed": Record.objects.filter(merged_into=record).order_by("pk"),
        "pending": changes.pending(record),
        "draft": changes.open_change(person_of(request), record),
        "offer": pending_offer(record),
        "formats": FORMATS,
        "address": permanent_address(request, record.pk),
    }
    if request.user.has_perm(roles.EDIT):
        context |= _links_back(record, incoming)
    return render(request, "records/record.html", context)


def _links_back(record: Record, incoming: links.Incoming) -> dict[str, Any]:
    """The records that this one does not lead back to, and those that lack a link for the 5XX of its latest edit."""
    offers = []
    if record.revision.origin == Revision.Origin.EDIT and any(field.tag[:1] == "5" for field in record.marc.fields):
        before = record.revisions.filter(number=record.version - 1).first()
        offers = reciprocals.offers(record.marc, record.pk, before.marc if before else None)
    return {
        "unanswered": reciprocals.unanswered(record, [other for tag, other in incoming.citing if tag[0] == "5"])[
            :_MOST_OFFERS
        ],
        "link_offers": [offer for offer in offers if offer.is_usual],
    }
