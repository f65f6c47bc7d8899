"""A record's permanent address, and the feed of changes."""

from functools import partial

import pymarc
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext

from authorities import feed, links
from authorities.marc.fields import new_record
from authorities.marc.problems import NotCarried
from authorities.marc.stored import pack
from authorities.marc.writing import Writer
from authorities.models import Library, Record
from authorities.publishing import activities
from authorities.publishing.rdf import RdfWriter, permanent_path
from authorities.publishing.readers import Reader
from authorities.upkeep.recipes import final_survivor

from ..labeled import sections
from ..timeline import timeline
from .guard import Refusal, absolute, served

# By media type, the ending that asks for the same. Where a client takes several alike, it gets the first.
_ENDINGS = {
    "text/html": "html",
    "application/ld+json": "jsonld",
    "text/turtle": "ttl",
    "application/marcxml+xml": "xml",
    "application/json": "jsonld",
    "application/xml": "xml",
    "text/xml": "xml",
}
_DATA = (
    ("ttl", "Turtle", "text/turtle"),
    ("jsonld", "JSON-LD", "application/ld+json"),
    ("xml", "MARCXML", "application/marcxml+xml"),
)
# The heading is the page's title, and the others mean nothing to a visitor.
_NOT_ON_THE_PAGE = ("003", "005", "040", "1")


def permanent_address(request: HttpRequest, record_id: int) -> str:
    return absolute(request, permanent_path(record_id))


def file_name() -> str:
    return Library.current().name or "Authority Editor"


def _negotiated(request: HttpRequest) -> str:
    """Django's own choice would refuse a type that comes with a charset or a profile."""
    if not request.headers.get("Accept", "").strip():
        return "html"
    for accepted in request.accepted_types:
        for media_type, ending in _ENDINGS.items():
            main, sub = media_type.split("/")
            if accepted.main_type in ("*", main) and accepted.sub_type in ("*", sub):
                return ending
    raise Refusal(406, gettext("This address gives %(types)s.") % {"types": ", ".join(_ENDINGS)}, {"Vary": "Accept"})


@served(cors=True)
def permanent_record(request: HttpRequest, reader: Reader, pk: str, ending: str = "") -> HttpResponse:
    record = get_object_or_404(Record.objects.defer("words"), pk=pk)
    wanted, marc = ending or _negotiated(request), reader.visible(record.marc)
    feed.note_read()
    survivor = final_survivor(record)
    if wanted == "html":
        response = _page(request, record, marc, survivor)
    elif wanted != "xml":
        writer = RdfWriter(wanted, site=absolute(request, ""))
        response = HttpResponse(writer.document(record.pk, marc), content_type=writer.format.content_type)
    else:
        response = _marcxml(marc) if survivor == record else HttpResponse()
    if survivor != record:
        # Browsers ask again each time, as the guard tells them to: a merge can be undone.
        response.status_code = 301
        response["Location"] = permanent_address(request, survivor.pk) + (ending and f".{ending}")
    if not ending:
        patch_vary_headers(response, ["Accept"])
    return response


def _marcxml(marc: pymarc.Record) -> HttpResponse:
    writer = Writer("xml")
    try:
        return HttpResponse(writer.file(pack(marc)), content_type=f"{writer.format.content_type}; charset=utf-8")
    except NotCarried as error:
        message = gettext("MARCXML cannot carry this record. %(reason)s") % {"reason": error.message}
        raise Refusal(406, message, {"Vary": "Accept"}) from None


def _page(request: HttpRequest, record: Record, marc: pymarc.Record, survivor: Record) -> HttpResponse:
    shown = new_record(str(marc.leader), (field for field in marc.fields if not field.tag.startswith(_NOT_ON_THE_PAGE)))
    context = {
        "file_name": file_name(),
        "record": record,
        "survivor": survivor if survivor != record else None,
        "address": permanent_address(request, record.pk),
        "path": permanent_path(record.pk),
        "formats": _DATA,
    }
    if not record.deleted:
        cited = links.outgoing(record, shown)
        context |= {"sections": sections(shown, cited), "timeline": timeline(marc)}
    return render(request, "public/record.html", context)


@served(cors=True)
def change_feed(request: HttpRequest, reader: Reader, epoch: str = "", page: str = "") -> HttpResponse:
    feed.stamp()
    end, address = feed.position(), absolute(request, "/feed/")
    if not page:
        document = activities.entry_point(address, end, file_name())
    elif epoch != end.epoch:
        raise Refusal(410, gettext("The file was restored from a backup. Read the feed again from its first page."))
    elif int(page) > activities.last_page(end):
        raise Http404
    else:
        document = activities.page(address, end, int(page), partial(permanent_address, request))
        feed.note_read()
    as_asked = request.get_preferred_type(["application/ld+json", "application/activity+json", "application/json"])
    response = JsonResponse(document, content_type=as_asked or "application/ld+json")
    patch_vary_headers(response, ["Accept"])
    return response
