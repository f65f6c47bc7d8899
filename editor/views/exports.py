import datetime
import re
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from authorities import exporting, feed, roles
from authorities.marc.fields import control_value
from authorities.marc.places import Place, parse_places
from authorities.marc.problems import ADAPTATIONS, NotCarried
from authorities.marc.writing import TABLE_FORMATS, Writer
from authorities.models import Export, Record
from authorities.search import Query

from ..parameters import person_of
from ..protocols.guard import absolute

# Counting millions of rows would hold the page up.
MOST_COUNTED = 100_000


class ExportForm(forms.Form):
    site = ""  # how the addresses in linked data begin

    since = forms.DateField(
        label=_("Only records changed since"),
        required=False,
        help_text=_("That day included. Leave it empty for all of them."),
        input_formats=["%Y-%m-%d"],
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
    )
    mark = forms.DateTimeField(required=False, widget=forms.HiddenInput)
    format = forms.ChoiceField(
        label=_("Format"),
        required=False,
        initial="mrc",
        widget=forms.RadioSelect,
        choices=[
            ("mrc", _("ISO 2709 (.mrc), which library systems load")),
            ("xml", _("MARCXML (.xml)")),
            ("json", _("MARC-in-JSON (.json)")),
            ("mrk", _("MarcEdit text (.mrk)")),
            ("xlsx", _("Excel (.xlsx), a record to a row")),
            ("csv", _("CSV (.csv), a record to a row")),
            ("ttl", _("Turtle (.ttl), linked data in MADS/RDF and SKOS")),
            ("jsonld", _("JSON-LD (.jsonld), the same linked data")),
        ],
    )
    columns = forms.CharField(
        label=_("Columns"),
        required=False,
        help_text=_(
            "MARC places, such as 1XX, 373$a, 373$s. Leave it empty for every field. The control number is always"
            " included, so that importing the table again changes only these places. A table puts fields in the order"
            " of their tags."
        ),
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}),
    )
    text = forms.ChoiceField(
        label=_("Characters"),
        required=False,
        initial="",
        widget=forms.RadioSelect,
        choices=[
            ("", _("UTF-8, exactly as stored")),
            ("nfc", _("UTF-8, with letters and their diacritics composed (NFC)")),
            ("nfd", _("UTF-8, with diacritics as separate characters (NFD)")),
            ("marc8", _("MARC-8, for older systems (ISO 2709 only)")),
        ],
    )

    def clean_columns(self) -> tuple[Place, ...]:
        try:
            return parse_places(self.cleaned_data["columns"]) if self.data.get("format") in TABLE_FORMATS else ()
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        try:
            self.writer = exporting.writer_for(
                given.get("format") or "mrc", given.get("text", ""), given.get("columns", ()), site=self.site
            )
        except ValueError as error:
            self.add_error("text", str(error))
        return self.cleaned_data


def _user(request: HttpRequest) -> User:
    user = person_of(request)
    roles.require(user, roles.READ)
    return user


def _form(request: HttpRequest) -> ExportForm:
    columns = ", ".join(request.GET.getlist("columns"))
    form = ExportForm({"format": "mrc", "text": ""} | request.GET.dict() | {"columns": columns})
    form.site = absolute(request, "")
    form.full_clean()
    return form


def _selection(query: Query, form: ExportForm) -> QuerySet[Record]:
    day = form.cleaned_data.get("since")
    since = (
        timezone.make_aware(datetime.datetime.combine(day, datetime.time())) if day else form.cleaned_data.get("mark")
    )
    return exporting.selection(query, since=since)


def _page(request: HttpRequest, form: ExportForm, status: int = 200) -> HttpResponse:
    query = Query.from_params(request.GET)
    count = _selection(query, form).values("pk")[: MOST_COUNTED + 1].count()
    context = {
        "form": form,
        "query": query,
        "mark": None if form.cleaned_data.get("since") else form.cleaned_data.get("mark"),
        "search_params": QueryDict(query.query_string).lists(),
        "count": min(count, MOST_COUNTED),
        "more": count > MOST_COUNTED,
    }
    return render(request, "exports/export.html", context | _recent(_user(request)), status=status)


def _recent(user: User) -> dict[str, Any]:
    exports = list(exporting.recent_exports(user))
    rows = [(export, *exporting.notes(export), _onward(export)) for export in exports]
    return {"exports": rows, "running": any(export.running for export in exports)}


def _onward(export: Export) -> str:
    """The address of the same export again, limited to what has changed since. An incomplete one has none."""
    if not export.complete or export.left_out or not export.parameters:
        return ""
    parameters = QueryDict(export.parameters, mutable=True)
    parameters["mark"] = exporting.mark_text(export.started_at)
    return reverse("export", query=parameters)


def _attachment(writer: Writer, filename: str) -> dict[str, Any]:
    return {
        "content_type": writer.format.content_type,
        "headers": {"Content-Disposition": content_disposition_header(True, filename)},
    }


@require_GET
def export_page(request: HttpRequest) -> HttpResponse:
    return _page(request, _form(request))


@require_GET
@never_cache
def export_file(request: HttpRequest) -> HttpResponseBase:
    form, query = _form(request), Query.from_params(request.GET)
    if form.errors or query.problems:
        return _page(request, form, status=400)
    filename = f"authorities-{timezone.localtime():%Y-%m-%d-%H%M%S}.{form.writer.name}"
    parameters = QueryDict(query.query_string, mutable=True)
    parameters.update({"format": form.writer.name, "text": form.cleaned_data["text"]})
    if form.writer.columns:
        parameters["columns"] = ", ".join(map(str, form.writer.columns))
    data = exporting.download(_user(request), _selection(query, form), form.writer, filename, parameters.urlencode())
    return StreamingHttpResponse(data, **_attachment(form.writer, filename))


@require_GET
@never_cache
def recent_exports(request: HttpRequest) -> HttpResponse:
    """The list on the export page. `expecting` keeps it asking for a while, until a download just begun shows up."""
    context = _recent(_user(request))
    tries = request.GET.get("expecting", "")
    context["expecting"] = int(tries) - 1 if re.fullmatch("[1-9]", tries) else 0
    return render(request, "exports/export.html#recent", context)


@require_GET
def record_export(request: HttpRequest, pk: int) -> HttpResponse:
    _user(request)
    record = get_object_or_404(Record, pk=pk)
    form = _form(request)
    if form.errors:
        messages.error(request, " ".join(str(error) for errors in form.errors.values() for error in errors))
        return redirect("record_detail", pk)
    feed.mark()
    changes: set[str] = set()
    try:
        data = exporting.file_of(record, form.writer, changes)
    except NotCarried as error:
        message = gettext("This record cannot be exported as %(format)s. %(reason)s MARC-in-JSON can carry it.")
        messages.error(request, message % {"format": form.writer.format.title, "reason": error.message})
        return redirect("record_detail", pk)
    number = re.sub(r"[^0-9A-Za-z_-]", "", control_value(record.marc, "001"))[:60] or f"record-{pk}"
    filename = f"{number}.{form.writer.name}"
    for code in sorted(changes):
        message = gettext("The record in %(file)s was adapted to the format, with no text lost. %(change)s")
        messages.info(request, message % {"file": filename, "change": ADAPTATIONS[code]})
    return HttpResponse(data, **_attachment(form.writer, filename))
