"""What a supervisor does about one heading of a report: decide it, or establish it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from authorities import roles
from authorities.control import decisions, runs
from authorities.control.access_points import CREATOR_TAGS
from authorities.control.report import Line
from authorities.drafting.books import book_headings
from authorities.marc.fields import new_record
from authorities.models import Library, Record
from authorities.models.control import HeadingDecision, Outcome
from authorities.revisions import Refused

from ...editing.books import from_book
from ...editing.page import Work, editor_page
from ...parameters import person_of, whole_number
from ..editing import record_new
from .runs import PAGE_SIZE, run_of


def _back(request: HttpRequest, otherwise: str) -> HttpResponse:
    address = request.POST.get("next", "")
    return redirect(
        address if address.startswith("/") and url_has_allowed_host_and_scheme(address, None) else otherwise
    )


@require_POST
def decide(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """It is posted the `subject` that the page showed, and a `record` unless the heading is to be left alone."""
    stored = run_of(request, pk).lines.filter(outcome=Outcome.AMBIGUOUS, number=number).first()
    line = Line._make(stored.data) if stored else None
    chosen = request.POST.get("record")
    try:
        if line is None or line.subject != request.POST.get("subject"):
            raise Refused(gettext("The file has been checked again since. Look at the heading once more."))
        record = get_object_or_404(Record, pk=whole_number(chosen)) if chosen else None
        decisions.decide(person_of(request), line, record)
    except Refused as refusal:
        messages.warning(request, str(refusal))
    return _back(request, reverse("control_run", args=[pk]))


@require_GET
def decision_list(request: HttpRequest) -> HttpResponse:
    roles.require(person_of(request), roles.MAINTAIN)
    every = HeadingDecision.objects.select_related("author", "record").defer("record__words").order_by("-decided_at")
    page = Paginator(every, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "control/decisions.html", {"page": page, "rows": decisions.with_present_records([*page])})


@require_POST
def forget(request: HttpRequest, pk: int) -> HttpResponse:
    roles.require(person_of(request), roles.MAINTAIN)
    if decision := HeadingDecision.objects.filter(pk=pk).first():
        decisions.forget(person_of(request), decision)
        text = gettext(
            "The decision on “%(heading)s” was taken back. Files that were checked with it stay as they are."
        )
        messages.success(request, text % {"heading": decision.heading})
    return _back(request, reverse("control_decisions"))


@never_cache
@require_http_methods(["GET", "POST"])
def establish(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    """A new record for an unmatched heading, with a 670 for the first book that has it."""
    if request.method == "POST":
        roles.require(person_of(request), roles.MAINTAIN)
        return record_new(request)
    run = run_of(request, pk)
    line = Line._make(get_object_or_404(run.lines, outcome=Outcome.UNMATCHED, number=number).data)
    language = Library.current().cataloging_language
    if book := runs.book_with(run, line):
        source = book.fields[line.field]
        # A heading that the book has twice is offered only for its first field.
        others = ("880", *(CREATOR_TAGS if source.tag == "240" else ()))
        offered = book_headings(new_record(fields=[source, *book.get_fields(*others)]), language)
        if heading := next((each for each in offered if each.source is source), None):
            return editor_page(request, Work(from_book(book, heading, language)))
    messages.warning(request, gettext("No record can be drafted from this field."))
    return redirect(f"{reverse('control_run', args=[pk])}?report={Outcome.UNMATCHED}")
