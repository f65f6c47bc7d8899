"""Suggestions for the editor's term, source and relationship inputs."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_GET

from authorities import definitions, lookup
from authorities.definitions import Role
from authorities.kinds import KIND_LABELS
from authorities.lookup import Origin, Suggestion
from authorities.lookup.remote import suggest_remote
from authorities.marc.headings import Kind
from authorities.models import Library
from authorities.models.sources import SourceSettings
from authorities.outside import Unavailable
from authorities.sources import copying

from ..parameters import whole_number
from .editing_live import may_edit


@require_GET
@may_edit
def suggest(request: HttpRequest) -> HttpResponse:
    tag, code, text = _asked(request)
    subfield, kind = definitions.current().subfield(tag, code), request.GET.get("kind", "")
    library = Library.current()
    language = request.GET.get("language") or library.cataloging_language
    if subfield and subfield.role is Role.SOURCE:
        sources = lookup.suggest_sources(tag, text)
        return JsonResponse({"suggestions": [{"term": code, "remark": title} for code, title in sources]})
    if subfield and subfield.role in (Role.RELATIONSHIP, Role.RELATOR):
        found = lookup.suggest_relationships(tag, kind, text, language)
        offers = [{"term": words, "relator": uri, "detail": f"RDA {uri.rpartition('/')[2]}"} for words, uri in found]
        return JsonResponse({"suggestions": offers})
    notes, present = request.GET.get("notes", ""), request.GET.getlist("present")
    return _answer(lookup.suggest(tag, code, text, kind, language, notes, present), library)


@require_GET
@may_edit
def suggest_heading(request: HttpRequest) -> HttpResponse:
    tag, _code, text = _asked(request)
    record_id, library = whole_number(request.GET.get("record")), Library.current()
    offers = [
        _described(suggestion, library)
        | {"record": suggestion.record_id, "kind": suggestion.kind, "tag": field.tag}
        | {"indicators": field.indicator1 + field.indicator2, "subfields": field.subfields}
        for suggestion, field in lookup.suggest_headings(tag, text, record_id, request.GET.get("thesaurus", ""))
    ]
    return JsonResponse({"suggestions": offers})


@require_GET
@may_edit
def suggest_from_lc(request: HttpRequest) -> HttpResponse:
    library = Library.current()
    failures: list[Unavailable] = []
    found = suggest_remote(*_asked(request), failures)
    offers = [_described(suggestion, library) for suggestion in found]
    chosen = SourceSettings.current()
    if chosen.use_lc and chosen.copy_picked_terms and request.user.has_perm(copying.permission_to_copy()):
        for offer, suggestion in zip(offers, found, strict=True):
            offer["copyUrl"] = reverse("outside_copy", query={"source": "lc", "reference": suggestion.identifier})
            offer["detail"] = " · ".join([str(offer["detail"]), gettext("copies the record")])
    answer: dict[str, object] = {"suggestions": offers}
    if failures and (wait := failures[0].retry_in(whole_number(request.GET.get("tries")))):
        answer |= {"problem": gettext("Waiting for id.loc.gov…"), "retryIn": wait}
    elif failures:
        answer["problem"] = str(failures[0])
    return JsonResponse(answer)


def _asked(request: HttpRequest) -> tuple[str, str, str]:
    return request.GET.get("tag", ""), request.GET.get("code", ""), request.GET.get("text", "")


def _answer(suggestions: Iterable[Suggestion], library: Library) -> HttpResponse:
    return JsonResponse({"suggestions": [_described(suggestion, library) for suggestion in suggestions]})


def _described(suggestion: Suggestion, library: Library) -> dict[str, object]:
    uses = suggestion.uses and ngettext("%(count)d use", "%(count)d uses", suggestion.uses) % {"count": suggestion.uses}
    return {
        "term": suggestion.term,
        "source": suggestion.source,
        "identifier": suggestion.identifier if library.fill_identifiers else "",
        "remark": _remark(suggestion),
        "detail": " · ".join(part for part in (_provenance(suggestion), suggestion.source, uses) if part),
        "about": suggestion.about,
        "uses": suggestion.uses,
        "established": suggestion.origin in (Origin.FILE, Origin.REMOTE),
    }


def _remark(suggestion: Suggestion) -> str:
    if suggestion.variant:
        return gettext("from “%(variant)s”") % {"variant": suggestion.variant}
    return gettext("similar spelling") if suggestion.respelled else ""


def _provenance(suggestion: Suggestion) -> str:
    if suggestion.origin is Origin.REMOTE:
        return "id.loc.gov"
    return str(KIND_LABELS[Kind(suggestion.kind)]) if suggestion.kind else ""
