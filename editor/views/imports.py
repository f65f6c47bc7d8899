from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Exists, OuterRef
from django.db.models.functions import Length
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from authorities import roles
from authorities.importing import effects, held, report, runs
from authorities.importing.effects import telling
from authorities.marc.formats import charsets
from authorities.marc.mapping import Mapping
from authorities.marc.samples import Reading, readings
from authorities.marc.stored import unpack
from authorities.models import Import, Record, ReportEntry
from authorities.revisions import Refused

from ..forms.imports import OptionsForm, UploadForm
from ..parameters import person_of, whole_number
from ..spreadsheets import csv_response

PAGE_SIZE = 50
_FIRST_CHANGES = slice(6)
State = Import.State


def import_of(request: HttpRequest, pk: int) -> Import:
    roles.require(person_of(request), roles.IMPORT)
    return get_object_or_404(Import.objects.select_related("author", "batch"), pk=pk)


@require_http_methods(["GET", "POST"])
def import_list(request: HttpRequest) -> HttpResponse:
    roles.require(person_of(request), roles.IMPORT)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            address = reverse("import_detail", args=[runs.upload(person_of(request), **form.cleaned_data).pk])
            return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
        except Refused as refusal:
            form.add_error("file", str(refusal))
    waiting = Exists(ReportEntry.objects.filter(run=OuterRef("pk"), held_record__decision=""))
    imports = (
        Import.objects.select_related("author", "arrival", "batch").annotate(needs_decisions=waiting).order_by("-pk")
    )
    page = Paginator(imports, PAGE_SIZE // 2).get_page(request.GET.get("page"))
    return render(request, "imports/list.html", {"form": form, "page": page})


@require_GET
def import_detail(request: HttpRequest, pk: int) -> HttpResponse:
    run = import_of(request, pk)
    if run.state == State.PREVIEWED and run.needs_mapping:
        return redirect("import_columns", pk)
    return _show(request, run, OptionsForm.of(run))


def _show(request: HttpRequest, run: Import, form: OptionsForm) -> HttpResponse:
    if run.is_busy:
        return render(request, "imports/busy.html", _progress(run))
    context = _counts(run) | _entries(request, run) | what_changed(run, _FIRST_CHANGES)
    context |= {"fault": report.fault(run), "findings": report.findings_by_rule(run), "can_undo": runs.can_undo(run)}
    context["encoding_warning"] = report.encoding_warning(run)
    if run.state == State.PREVIEWED:
        samples = [
            (sample, sample.before and unpack(sample.before), unpack(sample.after))
            for sample in run.samples.order_by("-outcome", "position")
        ]
        context |= {"samples": samples, "form": form, "readings": _readings(run)}
        return render(request, "imports/preview.html", context)
    if run.batch and run.state == State.UNDONE:
        left_alone = Paginator(run.batch.left_alone.defer("words").order_by("pk"), PAGE_SIZE)
        context["left_alone"] = left_alone.get_page(request.GET.get("left"))
    return render(request, "imports/report.html", context | {"waiting": held.held_by(run).filter(decision="").count()})


def _readings(run: Import) -> list[tuple[Reading, tuple[str, object]]]:
    """Headings in each likely encoding, with its name and purpose, where there is cause to choose."""
    if not run.upload or not (run.encoding or report.encoding_warning(run) or "read_as" in run.repairs):
        return []
    with run.upload.open("rb") as stream:
        return [(each, charsets.COMMON[each.encoding]) for each in readings(stream, Mapping.of(run.mapping))]


def what_changed(run: Import, shown: slice, kind: str = "") -> dict[str, Any]:
    """The context of `imports/change_table.html` and `imports/follow_offer.html`."""
    changes = telling.in_order(run)
    totals = telling.totals(changes)
    return {
        "totals": totals,
        "changes": [(each, telling.obstacle(each)) for each in (changes.filter(kind=kind) if kind else changes)[shown]],
        "followed": effects.followed(run) if totals.safe else None,
        "can_follow": totals.safe and runs.can_undo(run),
    }


def _counts(run: Import) -> dict[str, Any]:
    return {"run": run, "counts": [(part, report.COUNT_LABELS[part], count) for part, count in run.counts.items()]}


def _progress(run: Import) -> dict[str, Any]:
    return _counts(run) | {"pace": report.pace(run)}


def _entries(request: HttpRequest, run: Import) -> dict[str, Any]:
    totals = dict(run.entries.values_list("kind").annotate(Count("pk")))
    kind = request.GET.get("kind") if request.GET.get("kind") in totals else ""
    entries = run.entries.defer("raw").annotate(raw_size=Length("raw")).order_by("position", "pk")
    page = Paginator(entries.filter(kind=kind) if kind else entries, PAGE_SIZE).get_page(request.GET.get("page"))
    records = Record.objects.only("heading").in_bulk(pk for entry in page for pk in report.record_ids(entry))
    return {
        "page": page,
        "entries": [(entry, report.message(entry), [records[pk] for pk in report.record_ids(entry)]) for entry in page],
        "kind": kind,
        "kinds": [(each.value, each.label, totals[each]) for each in ReportEntry.Kind if each in totals],
        "unlisted_repairs": report.unlisted_repairs(run),
    }


@require_GET
def import_progress(request: HttpRequest, pk: int) -> HttpResponse:
    run = import_of(request, pk)
    if run.state != request.GET.get("state"):
        return HttpResponseClientRefresh()
    return render(request, "imports/progress.html", _progress(run))


def _act(request: HttpRequest, run: Import, operation: Callable[..., None], **arguments: Any) -> HttpResponse:
    try:
        operation(person_of(request), run, **arguments)
    except Refused as refusal:
        messages.warning(request, str(refusal))
    return redirect("import_detail", run.pk)


@require_POST
def import_options(request: HttpRequest, pk: int) -> HttpResponse:
    run, data = import_of(request, pk), request.POST.copy()
    # The button beside the sample headings of an encoding.
    if "reading" in data:
        data["encoding"] = request.POST.get("reading", "")
    form = OptionsForm(data)
    return (
        _act(request, run, runs.change_options, **form.cleaned_data) if form.is_valid() else _show(request, run, form)
    )


@require_POST
def import_confirm(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(request, import_of(request, pk), runs.confirm, fingerprint=request.POST.get("fingerprint", ""))


@require_POST
def import_cancel(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(request, import_of(request, pk), runs.cancel)


@require_POST
def import_resume(request: HttpRequest, pk: int) -> HttpResponse:
    return _act(request, import_of(request, pk), runs.resume)


@require_http_methods(["GET", "POST"])
def import_undo(request: HttpRequest, pk: int) -> HttpResponse:
    run = import_of(request, pk)
    if request.method == "POST":
        return _act(request, run, runs.undo)
    return render(request, "imports/undo.html", {"run": run}) if runs.can_undo(run) else redirect("import_detail", pk)


@require_GET
def import_report(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    return csv_response(f"import-{pk}-report.csv", report.rows(import_of(request, pk)))


@require_GET
def import_rejected(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    """The original bytes of all rejected records, or of the one at `?position=`."""
    rejected = import_of(request, pk).entries.filter(kind=ReportEntry.Kind.REJECTED).order_by("position")
    name = f"import-{pk}-rejected.dat"
    if position := whole_number(request.GET.get("position")):
        rejected, name = rejected.filter(position=position), f"import-{pk}-record-{position}.dat"
    return StreamingHttpResponse(
        (bytes(raw or b"") for raw in rejected.values_list("raw", flat=True).iterator(20)),
        content_type="application/octet-stream",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )
