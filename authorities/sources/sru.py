"""Records from any authority file that answers SRU with MARCXML."""

import re
import unicodedata
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import pymarc
from django.utils.translation import gettext_lazy as _
from lxml import etree

from ..indexing.entries import matching_numbers
from ..indexing.keys import printable
from ..marc.fields import control_value
from ..marc.headings import record_heading
from ..marc.reading import Read
from ..marc.stored import digest_of
from ..models.sources import SourceSettings, SruTarget
from ..outside import Absent, Question, Service, Trouble, Unavailable, ask
from .hits import RECORD_CACHE_SECONDS, Found, hit_of, read_record, share_a_number

_LC = {"version": "1.1", "schema": "marcxml", "number_query": "bath.lccn={010}"}
PRESETS: dict[str, dict[str, Any]] = {
    "naf": {
        **_LC,
        "name": _("LC personal names"),
        "address": "http://lx2.loc.gov:210/NAF",
        "heading_query": "bath.personalName={text}",
    },
    "saf": {**_LC, "name": _("LC subjects"), "address": "http://lx2.loc.gov:210/SAF"},
    "gnd": {
        "name": "GND",
        "address": "https://services.dnb.de/sru/authorities",
        "schema": "MARC21-xml",
        "heading_query": "WOE all {text}",
        "number_query": "IDN={001}",
    },
}
MOST_HITS = 100
_MOST_PAGES = 5
_LONGEST_TERM = 300
_PLACEHOLDER = re.compile(r"\{(text|001|010)\}")
_TEMPORARILY_UNAVAILABLE = "info:srw/diagnostic/1/2"


class _Page(NamedTuple):
    total: int
    records: list[Read | Unavailable]


class _Records(NamedTuple):
    reads: list[Read]
    has_more: bool
    failure: Unavailable | None


class _TryAgain(Unavailable):
    """LC's server sometimes answers a first search so."""


class SruSource:
    def __init__(self, target: SruTarget) -> None:
        self.target, self.key = target, f"sru-{target.pk}"
        contact = SourceSettings.current().contact
        # Targets on one server share its limit.
        self.service = Service(
            urlsplit(target.address).netloc, target.name, target.address, target.is_on, contact=contact
        )

    def search(self, text: str, kind: str, count: int, cache_seconds: int = RECORD_CACHE_SECONDS) -> Found:
        """SRU has no index of kinds. A hit's reference repeats the search, as not every record has a number."""
        found = self._records(_cql(self.target.heading_query, {"text": text}), count, cache_seconds)
        hits = [hit_of(read.record, f"{_digest(read)} {count} {text}") for read in found.reads if read.record]
        return Found(hits, found.has_more, found.failure)

    def fetch(self, reference: str) -> Read:
        if parts := re.fullmatch(r"(\w+) ([0-9]{1,3}) (.*)", reference, re.DOTALL):
            found = self._records(_cql(self.target.heading_query, {"text": parts[3]}), min(int(parts[2]), MOST_HITS))
            for read in found.reads:
                if _digest(read) == parts[1]:
                    return read
        raise Unavailable(self.service, Trouble.NOT_FOUND_AGAIN)

    def current_version(self, ours: pymarc.Record) -> Read:
        lccn = matching_numbers(ours)[1]
        terms = {"001": control_value(ours, "001").strip(), "010": lccn, "text": record_heading(ours)}
        by_number = bool(wanted := _PLACEHOLDER.findall(self.target.number_query)) and all(map(terms.get, wanted))
        found = self._records(
            _cql(self.target.number_query if by_number else self.target.heading_query, terms), MOST_HITS
        )
        for read in found.reads:
            if read.record and share_a_number(read.record, ours):
                return read
        # A heading may have changed, so a search for it proves nothing.
        if by_number and not (found.failure or found.has_more):
            raise Absent
        raise found.failure or Unavailable(self.service, Trouble.NOT_FOUND_AGAIN)

    def _records(self, query: str, count: int, cache_seconds: int = RECORD_CACHE_SECONDS) -> _Records:
        """A server may give fewer at a time than were asked for."""
        records: list[Read | Unavailable] = []
        total = 0
        for _page in range(_MOST_PAGES):
            total, more = self._page(query, len(records) + 1, count - len(records), cache_seconds)
            records += more[: count - len(records)]
            if not more or len(records) >= min(count, total):
                break
        failure = next((each for each in records if isinstance(each, Unavailable)), None)
        reads = {each.content: each for each in records if isinstance(each, Read)}
        return _Records([*reads.values()], total > len(records), failure)

    def _page(self, query: str, start: int, count: int, cache_seconds: int) -> _Page:
        parameters: dict[str, str | int] = {"operation": "searchRetrieve", "version": self.target.version}
        parameters |= {
            "query": query,
            "recordSchema": self.target.schema,
            "startRecord": start,
            "maximumRecords": count,
        }
        question = Question("", partial(_read, self.service, start), parameters, cache_seconds=cache_seconds)
        try:
            return ask(self.service, question)
        except _TryAgain:
            return ask(self.service, question)


def _cql(template: str, terms: dict[str, str]) -> str:
    def quoted(placeholder: re.Match[str]) -> str:
        term = unicodedata.normalize("NFC", printable(" ".join(terms.get(placeholder[1], "")[:_LONGEST_TERM].split())))
        return '"' + re.sub(r'[\\"*?^]', r"\\\g<0>", term) + '"'

    return _PLACEHOLDER.sub(quoted, template)


def _digest(read: Read) -> str:
    return digest_of(read.content).hex()


def _read(service: Service, start: int, body: bytes) -> _Page:
    """Elements go by their local names, as each version of SRU has a namespace of its own."""
    root = etree.fromstring(body, etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True))
    records = [_record(service, data) for data in root.findall("{*}records/{*}record/{*}recordData")]
    # A diagnostic may come with any count. Beside records it is only a remark.
    if not records and (diagnostic := root.find(".//{*}diagnostic")) is not None:
        raise _refusal(service, diagnostic)
    total = int(root.findtext("{*}numberOfRecords") or (str(len(records)) if records else ""))
    if total >= start and not records:
        raise ValueError("It counts records, and sends none.")
    return _Page(total, records)


def _record(service: Service, data: etree._Element) -> Read | Unavailable:
    if (diagnostic := data.find(".//{*}diagnostic")) is not None:
        return _refusal(service, diagnostic)
    # A record may also be packed as a string.
    text = etree.tostring(data[0], encoding="unicode", with_tail=False) if len(data) else data.text or ""
    try:
        return read_record(service, text.strip().encode())
    except Unavailable as failure:
        return failure


def _refusal(service: Service, diagnostic: etree._Element) -> Unavailable:
    uri, message, details = (
        (diagnostic.findtext(f"{{*}}{name}") or "").strip() for name in ("uri", "message", "details")
    )
    failure = _TryAgain if uri == _TEMPORARILY_UNAVAILABLE else Unavailable
    return failure(
        service, Trouble.REFUSED, printable(": ".join(filter(None, [message or uri, details])))[:200].rstrip(".")
    )
