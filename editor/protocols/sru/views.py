"""The three operations, asked for by GET, by a form's POST or in SOAP."""

import re

from django.http import HttpRequest, HttpResponse
from django.utils.datastructures import MultiValueDict
from lxml import etree

from authorities import feed
from authorities.models import Record
from authorities.publishing import dublin_core, retrieving, slim
from authorities.publishing.readers import Reader

from ..guard import absolute, served
from ..markup import tag, xml_response
from . import explain, queries
from .diagnostics import Diagnostic

_SRU = "http://www.loc.gov/zing/srw/"
_SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
_LONGEST_ENVELOPE = 100_000
_USUAL_TERMS, _MOST_TERMS = 20, 500

_PARAMETERS = {
    "explain": {"recordPacking"},
    "searchRetrieve": {"query", "startRecord", "maximumRecords", "recordSchema", "recordPacking", "resultSetTTL"},
    "scan": {"scanClause", "responsePosition", "maximumTerms"},
}
# The standard's other parameters, with their diagnostics.
_UNSUPPORTED = {"stylesheet": 110, "sortKeys": 80, "recordXPath": 72}
_SCHEMA_NAMES = {uri: name for name, uri in explain.SCHEMAS.items()} | {"marc21": "marcxml", slim.NAMESPACE: "marcxml"}

_Parameters = MultiValueDict[str, str]


@served(methods=("GET", "HEAD", "POST"))
def endpoint(request: HttpRequest, reader: Reader) -> HttpResponse:
    if request.method != "POST" or "xml" not in (request.content_type or ""):
        return xml_response(_answer(request, reader, request.POST or request.GET))
    if (given := _from_soap(request.body)) is None:
        reason = tag("faultstring", f"Send an SRU request in a SOAP 1.1 envelope of up to {_LONGEST_ENVELOPE} bytes.")
        # SOAP wants status 500 for any fault, but this is the client's, and must not read as a failure of the site.
        return xml_response(_in_soap(tag("SOAP:Fault", tag("faultcode", "SOAP:Client"), reason)), 400)
    return xml_response(_in_soap(_answer(request, reader, given)))


def _from_soap(body: bytes) -> _Parameters | None:
    if len(body) > _LONGEST_ENVELOPE:
        return None
    try:
        envelope = etree.fromstring(body, etree.XMLParser(resolve_entities=False, remove_comments=True))
    except etree.XMLSyntaxError:
        return None
    if (asked := envelope.find(f"{{{_SOAP}}}Body/{{*}}*")) is None:
        return None
    given = _Parameters({"operation": [asked.tag.rpartition("}")[2].removesuffix("Request")]})
    for child in asked.iterfind("{*}*"):
        given.appendlist(child.tag.rpartition("}")[2], (child.text or "").strip())
    return given


def _in_soap(body: bytes) -> bytes:
    return tag("SOAP:Envelope", tag("SOAP:Body", body), **{"xmlns:SOAP": _SOAP})


def _answer(request: HttpRequest, reader: Reader, given: _Parameters) -> bytes:
    # A client of SRU 2.0 names no operation, and often no version.
    implied = "searchRetrieve" if "query" in given else "scan" if "scanClause" in given else "explain"
    operation, version = given.get("operation") or implied, "1.1" if given.get("version") == "1.1" else "1.2"

    def description(packing: str) -> bytes:
        zeerex = explain.description(absolute(request, request.path), version, reader.withheld)
        return _record(explain.ZEEREX, packing, zeerex)

    try:
        _check(operation, given)
        if operation == "searchRetrieve":
            parts = _search(given, reader, absolute(request, ""))
        else:
            parts = _scan(given, reader) if operation == "scan" else [description(_packing(given))]
    except (Diagnostic, retrieving.TooSlow) as error:
        slow = Diagnostic(47, f"It would take more than {retrieving.MOST_SECONDS} seconds.")
        operation = operation if operation in _PARAMETERS else "explain"
        needed = {"searchRetrieve": tag("numberOfRecords", 0), "scan": b""}
        first = needed[operation] if operation in needed else description("xml")
        parts = [first, (error if isinstance(error, Diagnostic) else slow).xml()]
    return tag(f"{operation}Response", tag("version", version), *parts, xmlns=_SRU)


def _check(operation: str, given: _Parameters) -> None:
    if not re.fullmatch(r"1\.[1-9]|[2-9]\.[0-9]", given.get("version") or "1.2"):
        raise Diagnostic(5, "1.2")
    if operation not in _PARAMETERS:
        raise Diagnostic(4, operation)
    for name, values in given.lists():
        # An extension may be ignored, and a form sends its empty boxes too.
        if name.startswith("x-") or not any(values):
            continue
        if name not in {"operation", "version", *_PARAMETERS[operation]}:
            raise Diagnostic(_UNSUPPORTED.get(name, 8), name)
        if len(set(values)) > 1:
            raise Diagnostic(6, name)


def _required(given: _Parameters, name: str) -> str:
    if not (text := given.get(name, "").strip()):
        raise Diagnostic(7, name)
    return text


def _number(given: _Parameters, name: str, usual: int, least: int) -> int:
    text = given.get(name) or str(usual)
    if not re.fullmatch("-?[0-9]{1,18}", text) or int(text) < least:
        raise Diagnostic(6, name)
    return int(text)


def _packing(given: _Parameters) -> str:
    if (packing := given.get("recordPacking") or "xml") not in ("xml", "string"):
        raise Diagnostic(71, packing)
    return packing


def _record(schema: str, packing: str, data: bytes, *more: bytes) -> bytes:
    packed = tag("recordData", data if packing == "xml" else data.decode())
    return tag("record", tag("recordSchema", schema), tag("recordPacking", packing), packed, *more)


def _search(given: _Parameters, reader: Reader, site: str) -> list[bytes]:
    query, packing = _required(given, "query"), _packing(given)
    start = _number(given, "startRecord", 1, 1)
    most = min(_number(given, "maximumRecords", explain.USUAL_RECORDS, 0), explain.MOST_RECORDS)
    asked = given.get("recordSchema") or "marcxml"
    if (schema := _SCHEMA_NAMES.get(asked, asked.lower())) not in explain.SCHEMAS:
        raise Diagnostic(66, asked)
    count, records = retrieving.find(queries.search(query, reader.withheld), start - 1, most)
    parts = [tag("numberOfRecords", count)]
    if not records:
        return [*parts, Diagnostic(61, start).xml()] if start > max(count, 1) else parts
    feed.note_read()

    def data(record: Record) -> bytes:
        if schema == "marcxml":
            reader.give_way()
            # Koha fails on a record without a 001.
            return slim.element(bytes(record.revision.content), reader.withheld, spare_number=str(record.pk))
        elements = dublin_core.elements(reader.visible(record.marc), site, record.pk)
        return tag("srw_dc:dc", elements, **dublin_core.XMLNS, **{"xmlns:srw_dc": "info:srw/schema/1/dc-schema"})

    uri, following = explain.SCHEMAS[schema], start + len(records)
    listed = (_record(uri, packing, data(each), tag("recordPosition", at)) for at, each in enumerate(records, start))
    return [*parts, tag("records", *listed), tag("nextRecordPosition", following) if following <= count else b""]


def _scan(given: _Parameters, reader: Reader) -> list[bytes]:
    place = queries.scan(_required(given, "scanClause"), reader.withheld)
    if (most := _number(given, "maximumTerms", _USUAL_TERMS, 1)) > _MOST_TERMS:
        raise Diagnostic(121, _MOST_TERMS)
    if not 0 <= (position := _number(given, "responsePosition", 1, -(10**18))) <= most + 1:
        raise Diagnostic(120, position)
    terms = [
        tag("term", tag("value", text), tag("numberOfRecords", count) if count else b"", tag("displayTerm", text))
        for text, count in retrieving.scan(place, position - 1, most)
    ]
    return [tag("terms", *terms)] if terms else []
