"""Reconciliation API 0.2, which OpenRefine speaks."""

from collections.abc import Iterator
from typing import Any

import orjson
import pymarc
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext
from django.views.decorators.clickjacking import xframe_options_exempt

from authorities import citations, feed, links
from authorities.indexing.keys import text_key
from authorities.kinds import KIND_LABELS
from authorities.marc.headings import Kind
from authorities.models import Record
from authorities.publishing import reconciling
from authorities.publishing.readers import Reader
from authorities.search.hits import hit_of

from ..middleware import CONTENT_SECURITY_POLICY
from .guard import Refusal, absolute, served
from .linked_data import file_name

_MOST_QUERIES = 100
_MOST_CANDIDATES = 50
_MOST_VALUES = 50
_MOST_IDS = 500
_SUGGESTIONS = 10
_FURTHEST_CURSOR = 490
_VARIANTS_IN_PREVIEW = 4


def _error(request: HttpRequest, status: int, message: str) -> HttpResponse:
    return JsonResponse({"status": "error", "code": status, "message": message}, status=status)


_service = served(cors=True, refuse=_error)


def _space(request: HttpRequest) -> str:
    return absolute(request, "/id/")


def _type(kind: str) -> dict[str, str]:
    return {"id": kind, "name": str(KIND_LABELS[Kind(kind)])}


def _malformed(part: str) -> Refusal:
    return Refusal(400, gettext("“%(part)s” is not as version 0.2 of the Reconciliation API has it.") % {"part": part})


def _at_most(limit: int, items: Any, part: str) -> None:
    if len(items) > limit:
        raise Refusal(413, gettext("“%(part)s” may have at most %(limit)s entries.") % {"part": part, "limit": limit})


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value in (None, "") else [value]


def _text(value: Any, part: str) -> str:
    """A cell, which a spreadsheet may hold as a number."""
    if isinstance(value, dict | list):
        raise _malformed(part)
    return "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _count(value: Any, usual: int, most: int) -> int:
    text = str(value)
    return min(int(text), most) if text.isascii() and text.isdigit() and len(text) < 19 else usual


def _kinds(types: Any) -> tuple[Kind, ...]:
    names = [_text(each.get("id") if isinstance(each, dict) else each, "type") for each in _listed(types)]
    if not set(names) <= set(Kind):
        raise Refusal(400, gettext("A type must be one of: %(types)s.") % {"types": ", ".join(Kind)})
    return tuple(map(Kind, dict.fromkeys(names)))


def _property_id(given: Any) -> str:
    return _text(given, "properties").replace("$", "").lower()


def _values(given: Any) -> Iterator[tuple[str, str]]:
    for each in _listed(given):
        if not isinstance(each, dict):
            raise _malformed("properties")
        for value in _listed(each.get("v")):
            # A cell that is itself reconciled comes as its entity.
            text = value.get("name") or value.get("id") if isinstance(value, dict) else value
            yield _property_id(each.get("pid")), _text(text, "properties")


def _question(query: Any) -> reconciling.Question:
    if not isinstance(query, dict):
        raise _malformed("queries")
    values = tuple(_values(query.get("properties")))
    _at_most(_MOST_VALUES, values, "properties")
    limit = _count(query.get("limit"), 0, _MOST_CANDIDATES) or reconciling.Question.limit
    return reconciling.Question(_text(query.get("query"), "query"), _kinds(query.get("type")), values, limit)


def _description(record: Record, marc: pymarc.Record, variant: str = "") -> str:
    hit = hit_of(record, marc)
    found_as = gettext("Variant: %(variant)s") % {"variant": variant} if variant else ""
    parts = [found_as, hit.dates, *("; ".join(detail.terms) for detail in hit.details), record.thesaurus, hit.number]
    return " · ".join(filter(None, parts))


@served(methods=("GET", "HEAD", "POST"), cors=True, refuse=_error)
def service(request: HttpRequest, reader: Reader) -> HttpResponse:
    for part, answer in (("queries", _reconcile), ("extend", _extend)):
        if (text := request.POST.get(part, request.GET.get(part))) is not None:
            try:
                given = orjson.loads(text)
            except orjson.JSONDecodeError:
                raise _malformed(part) from None
            if not isinstance(given, dict):
                raise _malformed(part)
            response = JsonResponse(answer(request, reader, given))
            feed.note_read()
            return response
    if request.method == "POST":
        raise Refusal(400, gettext("Send a form with the field “queries” or “extend”."))
    return JsonResponse(_manifest(request, reader))


def _manifest(request: HttpRequest, reader: Reader) -> dict[str, Any]:
    base = absolute(request, "/reconcile" + (reader.path_token and f"/{reader.path_token}"))
    return {
        "versions": ["0.2"],
        "name": file_name(),
        "identifierSpace": _space(request),
        "schemaSpace": "http://www.loc.gov/MARC21/authority",
        "defaultTypes": list(map(_type, Kind)),
        "view": {"url": _space(request) + "{{id}}"},
        "preview": {"url": base + "/preview/{{id}}", "width": 430, "height": 220},
        "suggest": {
            name: {"service_url": base, "service_path": f"/suggest/{name}"} for name in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": base, "service_path": "/properties"}},
        "batchSize": _MOST_QUERIES,
    }


def _reconcile(request: HttpRequest, reader: Reader, queries: dict[str, Any]) -> dict[str, Any]:
    _at_most(_MOST_QUERIES, queries, "queries")
    questions = {key: _question(query) for key, query in queries.items()}
    return {
        key: {
            "result": [
                {
                    "id": str(each.record.pk),
                    "name": each.record.heading,
                    "description": _description(each.record, each.marc, each.variant),
                    "type": [_type(each.record.kind)],
                    "score": each.score,
                    "match": each.is_sure,
                }
                for each in reconciling.candidates(reader, question, _space(request))
            ]
        }
        for key, question in questions.items()
    }


def _extend(request: HttpRequest, reader: Reader, query: dict[str, Any]) -> dict[str, Any]:
    ids, wanted = query.get("ids"), query.get("properties")
    if not (isinstance(ids, list) and isinstance(wanted, list) and all(isinstance(each, dict) for each in wanted)):
        raise _malformed("extend")
    _at_most(_MOST_IDS, ids, "ids")
    _at_most(_MOST_VALUES, wanted, "properties")
    known = reconciling.properties()
    asked = {_text(each.get("id"), "properties"): known.get(_property_id(each.get("id"))) for each in wanted}
    # OpenRefine puts values in the wrong columns unless every id has every property.
    rows: dict[str, dict[str, list[Any]]] = {_text(each, "ids"): {name: [] for name in asked} for each in ids}
    records = {
        key: (record, reader.visible(record.marc))
        for key, record in reconciling.with_ids(rows, _space(request)).items()
    }
    found = citations.resolve({text for _, marc in records.values() for text in links.cited_texts(marc).values()})
    headings = {match.record_id: match.authorized for matches in found.values() for match in matches}
    for key, (record, marc) in records.items():
        cited = links.targets(record.pk, record.thesaurus, marc, found)
        for name, each in asked.items():
            for text, place in each.values(marc) if each else ():
                # A term that leads to a record comes as that record, so that its column can be extended in turn.
                target = cited.get(place) if place else None
                cell = {"id": str(target), "name": headings[target]} if target else {"str": text}
                if text and cell not in rows[key][name]:
                    rows[key][name].append(cell)
    return {"meta": [{"id": name, "name": each.name if each else name} for name, each in asked.items()], "rows": rows}


@_service
def suggest(request: HttpRequest, reader: Reader, what: str) -> HttpResponse:
    prefix, start = request.GET.get("prefix", ""), _count(request.GET.get("cursor"), 0, 2**31)
    if what == "entity":
        kinds = tuple(kind for kind in Kind if kind in request.GET.getlist("type"))
        prefix = prefix if start <= _FURTHEST_CURSOR else ""
        found = [
            {
                "id": str(record.pk),
                "name": record.heading,
                "description": _description(record, reader.visible(record.marc)),
                "notable": [_type(record.kind)],
            }
            for record in reconciling.suggestions(prefix, kinds, _space(request), start, _SUGGESTIONS)
        ]
        feed.note_read()
        return JsonResponse({"result": found})
    key = text_key(prefix.replace("$", ""))
    choices = map(_type, Kind) if what == "type" else _offered(reader)
    matching = [each for each in choices if key in text_key(f"{each['id']} {each['name']}")]
    return JsonResponse({"result": matching[start:]})


def _offered(reader: Reader, kind: str = "") -> list[dict[str, str]]:
    return [
        {"id": name, "name": each.name}
        for name, each in reconciling.properties().items()
        if name[:3] not in reader.withheld and (kind not in list(Kind) or kind in each.kinds)
    ]


@_service
def propose_properties(request: HttpRequest, reader: Reader) -> HttpResponse:
    kind, limit = request.GET.get("type", ""), _count(request.GET.get("limit"), 0, _MOST_VALUES)
    return JsonResponse({"type": kind, "properties": _offered(reader, kind)[: limit or None]})


@served(cors=True)
@xframe_options_exempt
def preview(request: HttpRequest, reader: Reader, pk: str) -> HttpResponse:
    record = reconciling.with_ids([pk], "").get(pk) or get_object_or_404(Record, pk=pk)
    marc = reader.visible(record.marc)
    variants = [value.text for value in reconciling.properties()["variants"].values(marc)][:_VARIANTS_IN_PREVIEW]
    feed.note_read()
    response = render(request, "public/preview.html", {"hit": hit_of(record, marc), "variants": variants})
    # OpenRefine shows it in a frame. It has nothing to press.
    response["Content-Security-Policy"] = CONTENT_SECURITY_POLICY.replace("; frame-ancestors 'none'", "")
    response["Referrer-Policy"] = "no-referrer"
    return response
