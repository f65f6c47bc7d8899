"""OAI-PMH 2.0. Its messages are for the logs of other programs, and are not translated."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

from django.core import signing
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.functional import cached_property

from authorities import feed
from authorities.marc.stored import unpack
from authorities.models import Library
from authorities.publishing import dublin_core, harvesting, serving, slim
from authorities.publishing.harvesting import Item, Listing, Moment
from authorities.publishing.readers import Reader

from .guard import absolute, served
from .markup import schema_attributes, tag, xml_response

_OAI = "http://www.openarchives.org/OAI/2.0/"
_DC = f"{_OAI}oai_dc/", f"{_OAI}oai_dc.xsd"
_MARC = slim.NAMESPACE, slim.SCHEMA
# Koha strips a heading from its books when it meets a deleted header. With this prefix, which its form offers beside
# marcxml, a deleted record comes whole, and only its leader says so.
_WITHOUT_DELETIONS = "marc-xml"
_FORMATS = {"marc21": _MARC, "marcxml": _MARC, _WITHOUT_DELETIONS: _MARC, "oai_dc": _DC}

_LIST = {"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}
# The required and the optional arguments.
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
_NAME = r"[A-Za-z0-9\-_.!~*'()]+"
_DATE = r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?"
_SYNTAX = {"metadataPrefix": _NAME, "set": f"{_NAME}(:{_NAME})*", "from": _DATE, "until": _DATE}
_PLAIN_URI = re.compile(r"[A-Za-z][\w.-]*(:(?!//)[\w.:/-]*)?", re.ASCII)


class _Error(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


# Harvesters know 503 with Retry-After, and not 429.
@served(methods=("GET", "HEAD", "POST"), slow_down=503)
def endpoint(request: HttpRequest, reader: Reader) -> HttpResponse:
    moment = harvesting.now(reader.serving)
    base_url = absolute(request, request.path.rstrip("/"))
    arguments: dict[str, str] = {}
    try:
        arguments = _arguments(request.POST or request.GET)
        body = tag(arguments["verb"], *_Answer(reader, moment, arguments, absolute(request, ""), base_url).parts())
    except _Error as error:
        body = tag("error", str(error), code=error.code)
    # The schema wants a URI here.
    if not _PLAIN_URI.fullmatch(arguments.get("identifier", "")):
        arguments.pop("identifier", None)
    head = tag("responseDate", _datestamp(moment.time)), tag("request", base_url, **arguments)
    return xml_response(tag("OAI-PMH", *head, body, **schema_attributes(_OAI, f"{_OAI}OAI-PMH.xsd")))


def _arguments(given: QueryDict) -> dict[str, str]:
    """Raises the two errors after which a request is not echoed."""
    verbs = given.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise _Error("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    arguments = {name: values[0] for name, values in given.lists()}
    for name, values in given.lists():
        if name not in {"verb", *required, *optional}:
            raise _Error("badArgument", f"{verbs[0]} takes no argument “{name[:50]}”.")
        if len(values) > 1:
            raise _Error("badArgument", f"{name} is repeated.")
        if not re.fullmatch(_SYNTAX.get(name, "(?s).+"), values[0]):
            raise _Error("badArgument", f"{name} is empty or malformed.")
    if "resumptionToken" in arguments:
        if len(arguments) > 2:
            raise _Error("badArgument", "Only the verb may come with a resumptionToken.")
    elif missing := required - arguments.keys():
        raise _Error("badArgument", f"{verbs[0]} needs {' and '.join(sorted(missing))}.")
    _dates(arguments)
    return arguments


def _dates(arguments: dict[str, str]) -> tuple[datetime | None, datetime | None]:
    texts = arguments.get("from", ""), arguments.get("until", "")
    try:
        since, until = (
            datetime.fromisoformat(text if "T" in text else f"{text}T{time}Z") if text else None
            for text, time in zip(texts, ("00:00:00", "23:59:59"), strict=True)
        )
    except ValueError:
        raise _Error("badArgument", "There is no such date or time.") from None
    if since and until and len(texts[0]) != len(texts[1]):
        raise _Error("badArgument", "from and until differ in granularity.")
    if since and until and since > until:
        raise _Error("badArgument", "from is after until.")
    return since, until


@lru_cache(maxsize=100)
def _datestamp(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"


@dataclass
class _Answer:
    reader: Reader
    moment: Moment
    arguments: dict[str, str]
    site: str
    base_url: str

    def parts(self) -> list[bytes]:
        """What goes into the element that is named for the verb."""
        return {
            "Identify": self._identify,
            "ListMetadataFormats": self._formats,
            "ListSets": self._sets,
            "GetRecord": self._get_record,
        }.get(self.arguments["verb"], self._list)()

    @cached_property
    def _name(self) -> str:
        return serving.oai_name(self.reader.serving)

    def _identify(self) -> list[bytes]:
        scheme = tag(
            "oai-identifier",
            tag("scheme", "oai"),
            tag("repositoryIdentifier", self._name),
            tag("delimiter", ":"),
            tag("sampleIdentifier", f"oai:{self._name}:1"),
            **schema_attributes(f"{_OAI}oai-identifier", f"{_OAI}oai-identifier.xsd"),
        )
        return [
            tag("repositoryName", Library.current().name or self._name),
            tag("baseURL", self.base_url),
            tag("protocolVersion", "2.0"),
            tag("adminEmail", serving.oai_email(self.reader.serving)),
            tag("earliestDatestamp", _datestamp(harvesting.earliest_datestamp(self.moment))),
            tag("deletedRecord", "persistent"),
            tag("granularity", "YYYY-MM-DDThh:mm:ssZ"),
            tag("description", scheme),
        ]

    def _formats(self) -> list[bytes]:
        if "identifier" in self.arguments:
            self._item()
        return [
            tag("metadataFormat", tag("metadataPrefix", prefix), tag("schema", schema), tag("metadataNamespace", space))
            for prefix, (space, schema) in _FORMATS.items()
        ]

    def _sets(self) -> list[bytes]:
        if "resumptionToken" in self.arguments:
            raise _Error("badResumptionToken", "The list of sets comes whole.")
        return [tag("set", tag("setSpec", spec), tag("setName", name)) for spec, name in harvesting.sets().items()]

    def _item(self) -> Item:
        found = re.fullmatch(f"oai:{re.escape(self._name)}:([1-9][0-9]{{0,17}})", self.arguments["identifier"])
        if found and (item := harvesting.item(self.moment, int(found[1]))):
            return item
        raise _Error("idDoesNotExist", "No record has this identifier.")

    def _prefix(self) -> str:
        if (prefix := self.arguments["metadataPrefix"]) not in _FORMATS:
            raise _Error("cannotDisseminateFormat", f"The prefixes are {', '.join(_FORMATS)}.")
        return prefix

    def _get_record(self) -> list[bytes]:
        return self._written([self._item()], self._prefix())

    def _list(self) -> list[bytes]:
        verb = self.arguments["verb"]
        signer = signing.Signer(salt=f"oai {verb}", sep=".")
        prefix, listing = self._resumed(signer) if "resumptionToken" in self.arguments else self._begun()
        items, rest = harvesting.page(self.moment, listing, self.reader.serving.oai_page_size)
        if not items:
            raise _Error("noRecordsMatch", "No record has such a datestamp and set.")
        parts = self._written(items, prefix)
        if rest or listing.given:
            token = signer.sign_object([prefix, *rest]) if rest else ""
            counted = {"completeListSize": size} if (size := (rest or listing).size) else {}
            parts.append(tag("resumptionToken", token, **counted, cursor=listing.given))
        return parts

    def _begun(self) -> tuple[str, Listing]:
        return self._prefix(), harvesting.begin(self.moment, self.arguments.get("set", ""), *_dates(self.arguments))

    def _resumed(self, signer: signing.Signer) -> tuple[str, Listing]:
        with suppress(signing.BadSignature):
            prefix, *values = signer.unsign_object(self.arguments["resumptionToken"])
            if (listing := Listing(*values)).edition == self.moment.edition:
                return prefix, listing
        raise _Error("badResumptionToken", "The token is not ours, or all records have changed since. Begin again.")

    def _written(self, items: list[Item], prefix: str) -> list[bytes]:
        """This runs for every record of a harvest, so it does without `tag`. Nothing in a header needs escaping."""
        feed.note_read()
        whole = harvesting.sent_before_deletion(items) if prefix == _WITHOUT_DELETIONS else set()
        written = []
        for item in items:
            is_gone = item.is_deleted and item.record_id not in whole
            status = ' status="deleted"' if is_gone else ""
            header = (
                f"<header{status}><identifier>oai:{self._name}:{item.record_id}</identifier>"
                f"<datestamp>{_datestamp(item.datestamp)}</datestamp>"
                f"<setSpec>{'</setSpec><setSpec>'.join(item.sets)}</setSpec></header>"
            ).encode()
            if self.arguments["verb"] == "ListIdentifiers":
                written.append(header)
            elif is_gone:
                written.append(b"<record>%b</record>\n" % header)
            else:
                written.append(b"<record>%b<metadata>%b</metadata></record>\n" % (header, self._metadata(item, prefix)))
        return written

    def _metadata(self, item: Item, prefix: str) -> bytes:
        if prefix == "oai_dc":
            elements = dublin_core.elements(self.reader.visible(unpack(item.content)), self.site, item.record_id)
            return tag("oai_dc:dc", elements, **dublin_core.XMLNS, **schema_attributes(*_DC, "oai_dc"))
        self.reader.give_way()
        return slim.element(item.content, self.reader.withheld)
