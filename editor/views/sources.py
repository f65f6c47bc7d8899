"""Search outside sources, copy from them, and compare a record with its source."""

from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from authorities.marc.fields import is_deleted
from authorities.marc.stored import digest_of
from authorities.models import Record
from authorities.outside import Absent, Unavailable
from authorities.revisions import Refused
from authorities.search import Query
from authorities.sources import comparing, copying, sru
from authorities.sources.copying import Copy, Result
from authorities.sources.hits import Found, Source, hit_of

from ..forms.finding import BrowseFilters
from ..parameters import person_of, whole_number
from .editing_live import may_edit

# How many hits each "More" asks for.
_COUNTS = (5, 25, sru.MOST_HITS)
_FAILURES = (Unavailable, Absent, Refused)


def _source(request: HttpRequest) -> Source:
    for source in copying.switched_on():
        if source.key == request.GET.get("source"):
            return source
    raise Refused(gettext("This source is switched off, or has been removed."))


def _explained(failure: Exception) -> str:
    return gettext("The source says that it has no such record.") if isinstance(failure, Absent) else str(failure)


def _address(source_key: str, reference: str) -> str:
    """The query that names an outside record."""
    return urlencode({"source": source_key, "reference": reference}, errors="replace")


def _may_copy(request: HttpRequest) -> bool:
    return request.user.has_perm(copying.permission_to_copy())


@require_GET
@may_edit
def outside_search(request: HttpRequest) -> HttpResponse:
    query = Query.from_params(request.GET)
    return render(request, "sources/search.html", {"query": query, "form": BrowseFilters(query)})


@require_GET
@may_edit
def outside_hits(request: HttpRequest) -> HttpResponse:
    query, key = Query.from_params(request.GET), request.GET.get("source", "")
    count = count if (count := whole_number(request.GET.get("count"))) in _COUNTS else _COUNTS[0]
    kind = query.kind[0] if len(query.kind) == 1 else ""
    context: dict[str, Any] = {"text": query.q, "kind": query.kind, "count": count}
    try:
        source = context["source"] = _source(request)
        found = source.search(query.q, kind, count) if query.q.strip() else Found([])
    except Unavailable as failure:
        found = Found([], failure=failure)
    except Refused as refusal:
        return render(request, "sources/section.html", {"problem": refusal})
    tries = whole_number(request.GET.get("tries"))
    if found.failure and (wait := found.failure.retry_in(tries)):
        return render(request, "sources/section.html", context | {"waits": f"{wait}s", "tries": tries + 1})
    rows = [
        {"hit": hit, "ours": ours, "address": _address(key, hit.reference)}
        for hit, ours in zip(found.hits, copying.held(found.hits), strict=True)
    ]
    context |= {"rows": rows, "problem": found.failure, "has_more": found.has_more, "may_copy": _may_copy(request)}
    context["next_count"] = next((each for each in _COUNTS if each > count), None)
    return render(request, "sources/section.html", context)


@require_GET
@may_edit
def outside_record(request: HttpRequest) -> HttpResponse:
    return _show_record(request, {})


def _show_record(request: HttpRequest, outcome: dict[str, Any]) -> HttpResponse:
    reference = request.GET.get("reference", "")
    try:
        source = _source(request)
        marc = source.fetch(reference).record
    except _FAILURES as failure:
        return render(request, "sources/failed.html", {"problem": _explained(failure)})
    assert marc is not None
    hit = hit_of(marc, reference)
    context = {"source": source, "marc": marc, "hit": hit, "ours": copying.held([hit])[0]}
    context |= {"address": _address(source.key, reference), "may_copy": _may_copy(request)}
    return render(request, "sources/record.html", context | outcome)


@require_POST
@may_edit
def outside_copy(request: HttpRequest) -> HttpResponse:
    """Answers the editor's script with JSON, a list of hits with a part of its row, and a form with a page."""
    reference, copy = request.GET.get("reference", ""), None
    try:
        copy = copying.copy(person_of(request), _source(request), reference, despite_doubt="anyway" in request.GET)
        message = _told(copy)
    except _FAILURES as failure:
        message = gettext("The record was not copied. %(reason)s") % {"reason": _explained(failure)}
    ours = copy.record if copy and copy.result is not Result.IN_DOUBT else None
    if request.headers.get("X-Editor") == "script":
        return JsonResponse({"message": message, "isHere": bool(ours and not ours.deleted)})
    outcome = {"copy": copy, "message": message, "address": _address(request.GET.get("source", ""), reference)}
    if "HX-Request" in request.headers:
        return render(request, "sources/copy.html", outcome | {"ours": ours, "may_copy": True})
    if copy and ours:
        (messages.success if copy.result is Result.COPIED else messages.info)(request, message)
        return redirect("record_detail", ours.pk)
    return _show_record(request, outcome)


def _told(copy: Copy) -> str:
    if copy.result is Result.COPIED:
        return " ".join([gettext("The record was copied."), *(repair.message for repair in copy.repairs)])
    if copy.record is None:
        return gettext("Not copied: a change that waits for review has this heading.")
    if copy.result is Result.IN_DOUBT:
        return gettext("Not copied: our record “%(heading)s” has its heading or one of its numbers.") % {
            "heading": copy.record
        }
    if copy.record.deleted:
        return gettext("We have this record already, marked deleted.")
    return gettext("We have this record already. It was left as it is.")


@require_http_methods(["GET", "POST"])
@may_edit
def record_compare_source(request: HttpRequest, pk: int) -> HttpResponse:
    """With the record's own source, or with the outside record that the address names."""
    record = get_object_or_404(Record, pk=pk)
    try:
        if "reference" in request.GET:
            source: Source | None = (named := _source(request))
            read = named.fetch(request.GET["reference"])
        elif source := copying.source_of(record):
            read = source.current_version(record.marc)
        else:
            raise Refused(gettext("This record comes from no source that is switched on."))
    except _FAILURES as failure:
        return render(request, "sources/failed.html", {"problem": _explained(failure), "record": record})
    assert read.record is not None
    seen = f"{record.version}.{digest_of(read.content).hex()}"
    if request.method == "POST":
        if request.POST.get("seen") != seen:
            messages.warning(request, gettext("One of the two has changed since you looked. Choose again."))
        elif taken := request.POST.getlist("take"):
            return redirect("change_edit", comparing.draft_merge(person_of(request), record, read.record, taken).pk)
        else:
            messages.info(request, gettext("Tick the fields to take from the source."))
    context: dict[str, Any] = {"record": record, "source": source, "theirs": read.record}
    context["is_canceled"] = is_deleted(read.record)
    context |= {"seen": seen, "comparison": comparing.compare(record, read.record)}
    return render(request, "sources/compare.html", context)
