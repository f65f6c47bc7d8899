"""Search and Browse."""

import re
from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_GET
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import replace_url

from authorities import roles
from authorities.collecting import searches
from authorities.indexing.entries import term_codes
from authorities.kinds import KIND_LABELS
from authorities.lookup.used import used_terms
from authorities.marc.headings import Kind
from authorities.search import Query, browsing, results
from authorities.search.query import TERM_FILTERS

from ..columns import Columns
from ..forms.finding import BrowseFilters, SearchFilters
from ..parameters import person_of

RECENT = 10
MOST_TERMS = 20
_MOST_SAVED = 15


@require_GET
@vary_on_headers("HX-Request")
def search(request: HttpRequest) -> HttpResponse:
    query = Query.from_params(request.GET)
    columns = Columns.from_params(request.GET)
    context: dict[str, Any] = {"query": query, "columns": columns, "parameters": columns.added_to(query)}
    if query.is_empty:
        context["saved"] = searches.visible_to(person_of(request))[:_MOST_SAVED]
        context["recent"] = results.recently_changed(RECENT)
    else:
        page = request.GET.get("page", "")
        found = context["results"] = results.find(query, int(page) if re.fullmatch("[0-9]{1,9}", page) else 1)
        context["rows"], context["download"] = columns.rows(found.hits), columns.for_download(query)
        context["respelled"] = replace(query, q=found.spelling)
        context["pending"] = (
            results.find_pending(query) if found.page == 1 and request.user.has_perm(roles.EDIT) else []
        )
    if request.headers.get("HX-Target") == "results":
        return _partial(request, "finding/search_update.html", context, "search")
    return render(request, "finding/search.html", context | {"form": SearchFilters(query)})


@require_GET
@vary_on_headers("HX-Request")
def browse(request: HttpRequest) -> HttpResponse:
    given = Query.from_params(request.GET)
    query = Query(q=given.q, kind=given.kind, thesaurus=given.thesaurus, problems=given.problems)
    after, before = (browsing.Place.parse(request.GET.get(name, "")) for name in ("after", "before"))
    may_edit = request.user.has_perm(roles.EDIT)
    listing = browsing.browse(query, after=after, before=None if after else before, with_pending=may_edit)
    rows = [(line, KIND_LABELS[Kind(line.kind)], listing.related.get(line.record_id)) for line in listing.lines]
    context = {"query": query, "parameters": query.query_string, "listing": listing, "rows": rows}
    if request.headers.get("HX-Target") == "results":
        return _partial(request, "finding/browse_update.html", context, "browse")
    return render(request, "finding/browse.html", context | {"form": BrowseFilters(query)})


def _partial(request: HttpRequest, template: str, context: dict[str, Any], page: str) -> HttpResponse:
    """The part that changes while one types, and the page's address without its empty parameters."""
    address = f"{reverse(page)}?{context['parameters']}".rstrip("?")
    return replace_url(render(request, template, context), address)


@require_GET
def terms_in_use(request: HttpRequest, name: str) -> HttpResponse:
    """The choices for one of the term filters."""
    if name not in TERM_FILTERS:
        raise Http404
    tag, text = TERM_FILTERS[name], getattr(Query.from_params(request.GET), name)
    terms = dict.fromkeys(used.term for used in used_terms(tag, term_codes()[tag], text))
    return render(request, "finding/terms.html", {"terms": list(terms)[:MOST_TERMS]})
