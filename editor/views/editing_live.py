"""What the editor asks of the server while the cataloger works. Each is posted the whole form."""

from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.views.decorators.cache import cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_GET, require_POST

from authorities import record_templates, roles

from ..editing import handing_in, script_data
from ..editing.books import apply_book, is_pasted_book
from ..editing.described import apply_ticked
from ..editing.forms import Posted
from ..editing.proposals import MOST_SHOWN, proposals_for
from ..editing.report import Report
from ..editing.rework import NotDone, Reworked, apply_template, is_spared, rework
from ..parameters import person_of, whole_number
from ..widgets import SheetWidget

may_edit = permission_required(roles.EDIT, raise_exception=True)
YEAR_IN_SECONDS = 365 * 24 * 3600


@require_POST
@may_edit
def check(request: HttpRequest) -> HttpResponse:
    posted = Posted(request.POST)
    return HttpResponse(Report.on(posted).answer())


@require_POST
@may_edit
def reworked(request: HttpRequest) -> HttpResponse:
    posted = Posted(request.POST)
    try:
        sheet, focus, line = _done(request, posted)
    except NotDone as reason:
        return JsonResponse({"problem": str(reason)}, status=422)
    notes = Report.on(posted, sheet).answer()
    answer = {"sheet": SheetWidget().render("sheet", sheet), "notes": notes, "focus": focus, "line": line}
    return JsonResponse(answer | {"spared": is_spared(posted, sheet)})


def _done(request: HttpRequest, posted: Posted) -> Reworked:
    if request.POST.get("action") == "book":
        return apply_book(posted, request.POST.get("book", ""))
    if request.POST.get("action") == "described":
        return apply_ticked(posted)
    if request.POST.get("action") == "paste" and is_pasted_book(pasted := request.POST.get("pasted", "")):
        return apply_book(posted, pasted)
    if request.POST.get("action") != "template":
        return rework(posted, request.POST.get("action", ""))
    templates = record_templates.available_to(person_of(request))
    if (template := templates.filter(pk=whole_number(request.POST.get("template"))).first()) is None:
        raise NotDone(gettext("This template has been deleted."))
    return apply_template(posted, template.text)


@require_POST
@may_edit
def proposals(request: HttpRequest) -> HttpResponse:
    """Asked for apart from the check, which must not wait for them."""
    shown = proposals_for(Posted(request.POST))[:MOST_SHOWN]
    return JsonResponse({"proposals": render_to_string("editing/proposals.html", {"proposals": shown})})


@require_POST
@may_edit
def draft(request: HttpRequest) -> HttpResponse:
    posted = Posted(request.POST)
    change = handing_in.keep_draft(person_of(request), posted)
    return JsonResponse(
        {
            "change": change and change.pk,
            "seen": change and change.saves,
            "address": handing_in.editor_address(posted.record_id, change),
            "status": gettext("draft saved") if change else "",
        }
    )


@require_POST
@may_edit
def show_changes(request: HttpRequest) -> HttpResponse:
    posted = Posted(request.POST)
    context = {"base": posted.base, "marc": posted.sheet.marc, "problems": posted.sheet.problems}
    return JsonResponse({"changes": render_to_string("editing/changes.html", context, request)})


@require_GET
@may_edit
@gzip_page
@cache_control(private=True, max_age=YEAR_IN_SECONDS)
def format_data(request: HttpRequest) -> HttpResponse:
    """The page asks for this with a digest of it in the address, so it can be cached for good."""
    return HttpResponse(script_data.format_data()[0], content_type="application/json")
