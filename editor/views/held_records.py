from collections import Counter
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods

from authorities import checking, rules
from authorities.importing import held
from authorities.marc.stored import unpack
from authorities.models import HeldRecord, Import, Record
from authorities.revisions import Refused

from ..conflicts import choices_from
from ..parameters import person_of, whole_number
from .imports import import_of

PAGE_SIZE = 100


@require_http_methods(["GET", "POST"])
def held_list(request: HttpRequest, pk: int) -> HttpResponse:
    run = import_of(request, pk)
    if request.method == "POST":
        _settle_several(request, run)
        return redirect("import_held", pk)
    settled = request.GET.get("show") == "settled"
    helds = held.held_by(run).select_related("decided_by").order_by("position", "pk")
    waiting, others = helds.filter(decision=""), helds.exclude(decision="")
    page = Paginator(others if settled else waiting, PAGE_SIZE).get_page(request.GET.get("page"))
    candidates = held.candidates(list(page))
    rows = [(each, candidates[each.pk], held.versions(candidates[each.pk])) for each in page]
    context = {"run": run, "page": page, "rows": rows, "settled": settled}
    context |= {"waiting_count": waiting.count(), "settled_count": others.count()}
    return render(request, "imports/held_list.html", context)


def _settle_several(request: HttpRequest, run: Import) -> None:
    decision, done = request.POST.get("decision", ""), 0
    refusals: Counter[str] = Counter()
    if decision == "discard-all":
        done = held.discard_all(person_of(request), run)
    elif chosen := dict(value.partition(":")[::2] for value in request.POST.getlist("held")[:PAGE_SIZE]):
        for each in held.held_by(run).filter(pk__in=map(whole_number, chosen)).order_by("position"):
            seen = chosen.get(str(each.pk), "")
            # To take a record that matches nothing is to add it.
            taken = HeldRecord.Decision.ADDED if decision == HeldRecord.Decision.OVERLAID and not seen else decision
            try:
                held.settle(person_of(request), each, taken, seen=seen)
                done += 1
            except Refused as refusal:
                refusals[str(refusal)] += 1
    else:
        messages.warning(request, gettext("Select at least one record."))
    if done:
        text = ngettext("%(count)d record was settled.", "%(count)d records were settled.", done)
        messages.success(request, text % {"count": done})
    for reason, count in refusals.items():
        text = ngettext("%(count)d record was left: %(reason)s", "%(count)d records were left: %(reason)s", count)
        messages.warning(request, text % {"count": count, "reason": reason})


@require_http_methods(["GET", "POST"])
def held_detail(request: HttpRequest, pk: int, held_pk: int) -> HttpResponse:
    run = import_of(request, pk)
    record = get_object_or_404(held.held_by(run).select_related("run", "decided_by", "record"), pk=held_pk)
    if request.method == "POST":
        try:
            return _settle_one(request, run, record)
        except Refused as refusal:
            messages.warning(request, str(refusal))
            return redirect("held_record", pk, held_pk)
    incoming, candidates = unpack(record.content), held.candidates([record])[record.pk]
    context = {"run": run, "held": record, "incoming": incoming, "can_settle": held.can_settle(record)}
    context |= {"candidates": [_compared(record, each) for each in candidates], "seen": held.versions(candidates)}
    context["findings"] = rules.validate(incoming, checking.options(info=False))
    return render(request, "imports/held.html", context)


def _compared(record: HeldRecord, candidate: Record) -> dict[str, Any]:
    overlay, merged = held.overlay(record, candidate), held.merge(record, candidate)
    return {"record": candidate, "ours": candidate.marc, "overlay": overlay, "merged": merged}


def _settle_one(request: HttpRequest, run: Import, record: HeldRecord) -> HttpResponse:
    record = held.settle(
        person_of(request),
        record,
        request.POST.get("decision", ""),
        seen=request.POST.get("seen", ""),
        record_id=whole_number(request.POST.get("record")) or None,
        choices=choices_from(request.POST),
    )
    outcome = {"heading": record.heading or gettext("(no heading)"), "decision": record.get_decision_display()}
    messages.success(request, gettext("“%(heading)s”: %(decision)s.") % outcome)
    following = held.held_by(run).filter(decision="", position__gt=record.position).order_by("position").first()
    return redirect("held_record", run.pk, following.pk) if following else redirect("import_held", run.pk)
