"""Upload a bibliographic file, follow its check, and see and download what came of it."""

from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Max
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from authorities import exporting, roles
from authorities.control import report, runs
from authorities.control.options import Options
from authorities.indexing.keys import printable
from authorities.marc.problems import Problem, UnusableFile
from authorities.marc.writing import Writer
from authorities.models import Record
from authorities.models.control import KEPT_FOR, ControlRun, HeadingDecision, Outcome
from authorities.revisions import Refused

from ...forms.control import OptionsForm, UploadForm
from ...parameters import person_of
from ...spreadsheets import csv_response
from .rows import rows_of

PAGE_SIZE = 50
_State = ControlRun.State


def run_of(request: HttpRequest, pk: int, **conditions: Any) -> ControlRun:
    roles.require(person_of(request), roles.MAINTAIN)
    return get_object_or_404(ControlRun.objects.select_related("author").defer("used"), pk=pk, **conditions)


@require_http_methods(["GET", "POST"])
def run_list(request: HttpRequest) -> HttpResponse:
    roles.require(person_of(request), roles.MAINTAIN)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            run = runs.upload(person_of(request), form.cleaned_data["file"], form.options)
            address = reverse("control_run", args=[run.pk])
            return HttpResponseClientRedirect(address) if "HX-Request" in request.headers else redirect(address)
        except Refused as refusal:
            form.add_error("file", str(refusal))
    every = ControlRun.objects.select_related("author").defer("used").order_by("-pk")
    page = Paginator(every, PAGE_SIZE // 2).get_page(request.GET.get("page"))
    return render(request, "control/list.html", {"form": form, "page": page, "days": KEPT_FOR.days})


def _counts(run: ControlRun) -> dict[str, Any]:
    parts = [(each.value, each.label) for each in (Outcome.AUTHORIZED, *report.LISTED[:-1])]
    counts = [(part, label, run.counts.get(part, 0)) for part, label in [("records", gettext("Records")), *parts]]
    return {"run": run, "counts": counts}


@require_GET
def run_detail(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_of(request, pk)
    context = _counts(run) | {"form": OptionsForm(initial=run.options)}
    if run.state == _State.FAILED:
        context["fault"] = UnusableFile(Problem(*run.problem)).message if run.problem else run.get_failure_display()
    elif run.state == _State.DONE:
        reports = [each for each in report.LISTED if each is not Outcome.SKIPPED or run.counts.get(each)]
        first = next((each for each in reports if run.counts.get(each)), reports[0])
        shown = next((each for each in reports if each == request.GET.get("report")), first)
        page = Paginator(run.lines.filter(outcome=shown).order_by("number"), PAGE_SIZE).get_page(
            request.GET.get("page")
        )
        decided_at = HeadingDecision.objects.aggregate(last=Max("decided_at"))["last"]
        context |= {"reports": reports, "shown": shown, "page": page, "rows": rows_of(page)}
        context["is_stale"] = decided_at is not None and decided_at > run.started_at
    return render(request, "control/run.html", context)


@require_GET
def run_progress(request: HttpRequest, pk: int) -> HttpResponse:
    roles.require(person_of(request), roles.MAINTAIN)
    run = ControlRun.objects.filter(pk=pk, state=_State.RUNNING).defer("used").first()
    return render(request, "control/progress.html", _counts(run)) if run else HttpResponseClientRefresh()


@require_POST
def run_again(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_of(request, pk)
    form = OptionsForm(request.POST or None)
    try:
        runs.check_again(person_of(request), run, form.options if form.is_valid() else Options(**run.options))
    except Refused as refusal:
        messages.warning(request, str(refusal))
    return redirect("control_run", pk)


@require_POST
def run_remove(request: HttpRequest, pk: int) -> HttpResponse:
    run = run_of(request, pk)
    runs.remove(person_of(request), run)
    messages.success(request, gettext("“%(name)s” was removed, with its results.") % {"name": run.name})
    return redirect("control_runs")


def _file_name(run: ControlRun, ending: str) -> str:
    return f"{PurePath(printable(run.name).removesuffix('.gz')).stem[:100]}-{ending}"


@require_GET
def run_records(request: HttpRequest, pk: int) -> FileResponse:
    """The corrected file or, with `?changed`, only its changed records."""
    run = run_of(request, pk, state=_State.DONE)
    file, ending = (run.changed_only, "changed") if "changed" in request.GET else (run.corrected, "corrected")
    try:
        stream = file.open("rb")
    except FileNotFoundError:
        raise Http404 from None
    name = _file_name(run, f"{ending}.{run.extension}")
    return FileResponse(stream, as_attachment=True, filename=name, content_type="application/octet-stream")


@require_GET
def run_authorities(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    run = run_of(request, pk, state=_State.DONE)
    writer = Writer(run.extension if run.extension in ("xml", "json", "mrk") else "mrc")
    name = _file_name(run, f"authorities.{writer.name}")
    return StreamingHttpResponse(
        exporting.download(person_of(request), Record.objects.filter(pk__in=run.used), writer, name),
        content_type=writer.format.content_type,
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


@require_GET
def run_report(request: HttpRequest, pk: int) -> StreamingHttpResponse:
    run = run_of(request, pk, state=_State.DONE)
    outcome = next((each.value for each in report.LISTED if each == request.GET.get("report")), "")
    return csv_response(_file_name(run, f"{outcome or 'report'}.csv"), report.rows(runs.lines(run, outcome)))
