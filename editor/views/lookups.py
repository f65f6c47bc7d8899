"""Suggestions for the editor's term, source and relationship inputs."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_GET

from authorities import definitions, lookup
from authorities.definitions import Role
from authorities.kinds import KIND_LABELS
from authorities.lookup import Origin, Suggestion
from authorities.lookup.remote import suggest_remote
from authorities.marc.headings import Kind
from authorities.models import Library

from .editing_live import may_edit


@require_GET
@may_edit
def suggest(request: HttpRequest) -> HttpResponse:
    tag, code, text = _asked(request)
    subfield, kind = definitions.current().subfield(tag, code), request.GET.get("kind", "")
    if subfield and subfield.role is Role.SOURCE:
        sources = lookup.suggest_sources(tag, text)
        return JsonResponse({"suggestions": [{"term": code, "remark": title} for code, title in sources]})
    if subfield and subfield.role in (Role.RELATIONSHIP, Role.RELATOR):
        found = lookup.suggest_relationships(tag, kind, text)
        offers = [{"term": words, "relator": uri, "detail": f"RDA {uri.rpartition('/')[2]}"} for words, uri in found]
        return JsonResponse({"suggestions": offers})
    return _answer(lookup.suggest(tag, code, text, kind), Library.current())


@require_GET
@may_edit
def suggest_from_lc(request: HttpRequest) -> HttpResponse:
    library = Library.current()
    return _answer(suggest_remote(*_asked(request)) if library.use_lc_suggest else [], library)


def _asked(request: HttpRequest) -> tuple[str, str, str]:
    return request.GET.get("tag", ""), request.GET.get("code", ""), request.GET.get("text", "")


def _answer(suggestions: Iterable[Suggestion], library: Library) -> HttpResponse:
    described = [
        {
            "term": suggestion.term,
            "source": suggestion.source,
            "identifier": suggestion.identifier if library.fill_identifiers else "",
            "remark": suggestion.variant and gettext("from “%(variant)s”") % {"variant": suggestion.variant},
            "detail": " · ".join(filter(None, [_provenance(suggestion), suggestion.source])),
        }
        for suggestion in suggestions
    ]
    return JsonResponse({"suggestions": described})


def _provenance(suggestion: Suggestion) -> str:
    if suggestion.origin is Origin.REMOTE:
        return "id.loc.gov"
    if suggestion.origin is Origin.USED:
        return ngettext("%(count)d use", "%(count)d uses", suggestion.uses) % {"count": suggestion.uses}
    return str(KIND_LABELS[Kind(suggestion.kind)]) if suggestion.kind else ""
