"""Records from id.loc.gov."""

import re
from functools import partial

import pymarc

from ..indexing.entries import matching_numbers
from ..indexing.keys import normalize_lccn
from ..lookup import lc_suggest
from ..lookup.lc_suggest import Entries, Entry, Scheme
from ..marc.headings import Kind
from ..marc.reading import Read
from ..models.sources import SourceSettings
from ..outside import Absent, Question, Service, Unavailable, ask, ask_all
from ..rules.file import issued_in
from .hits import RECORD_CACHE_SECONDS, Found, Hit, hit_of, read_record

PATHS = {
    "naf": "names",
    "lcsh": "subjects",
    "lcshac": "childrensSubjects",
    "lcgft": "genreForms",
    "lcdgt": "demographicTerms",
    "lcmpt": "performanceMediums",
}
_NAMES, _SUBJECTS = Scheme("naf", "names"), Scheme("lcsh", "subjects")
_GENRES = Scheme("lcgft", "genreForms")
# The first that a hit has is its kind.
_RDF_TYPES = {
    "NameTitle": Kind.WORK,
    "Title": Kind.WORK,
    "PersonalName": Kind.PERSON,
    "FamilyName": Kind.FAMILY,
    "CorporateName": Kind.BODY,
    "ConferenceName": Kind.MEETING,
    "Geographic": Kind.PLACE,
    "GenreForm": Kind.GENRE,
    "Topic": Kind.TOPIC,
}
_SCHEMES: dict[str, list[Scheme]] = {
    Kind.PERSON: [_NAMES._replace(rdf_type="PersonalName")],
    Kind.BODY: [_NAMES._replace(rdf_type="CorporateName")],
    Kind.MEETING: [_NAMES._replace(rdf_type="ConferenceName")],
    Kind.WORK: [_NAMES],
    Kind.TOPIC: [_SUBJECTS],
    Kind.GENRE: [_GENRES],
}
_ADDRESS = re.compile(r"(?:https?://)?(?:id|lccn)\.loc\.gov/(?:\w+/)*([a-z]+[0-9]+)(?:[.#?/-]\S*)?")
_LABEL = re.compile(r"^(?:\(DLC\)|\(uri\)|LCCN\b:?)", re.IGNORECASE)
_FEW = 10


def lccn_in(text: str) -> str:
    """The number of a record of LC's authority files, if `text` is one, or is such a record's address."""
    text = _LABEL.sub("", text.strip()).strip("<>().,; ")
    address = _ADDRESS.fullmatch(text)
    lccn = normalize_lccn(address[1] if address else text)
    return lccn if issued_in(lccn) else ""


def record_question(service: Service, lccn: str, cache_seconds: int) -> Question[Read]:
    path = f"/authorities/{PATHS[issued_in(lccn)]}/{lccn}.marcxml.xml"
    return Question(path, partial(_read, service, lccn), names_record=True, cache_seconds=cache_seconds)


def _read(service: Service, lccn: str, body: bytes) -> Read:
    read = read_record(service, body)
    # A canceled number may lead to the record that replaced it.
    fields = read.record.get_fields("010") if read.record else []
    if lccn not in [normalize_lccn(number) for field in fields for number in field.get_subfields("a", "z")]:
        raise ValueError("It is another record.")
    return read


class LibraryOfCongress:
    key = "lc"

    def __init__(self) -> None:
        self.service = lc_suggest.service(SourceSettings.current().use_lc)

    def search(self, text: str, kind: str, count: int) -> Found:
        """Text with a comma is taken for a heading's beginning. The other way is tried too, for none or for more."""
        if lccn := lccn_in(text):
            return self._numbered(lccn)
        if not lc_suggest.keywords(text):
            return Found([])
        schemes = _SCHEMES.get(kind, [_NAMES, _SUBJECTS])
        hits: dict[str, Hit] = {}
        has_more = False
        for by_keyword in ("," not in text, "," in text):
            if hits and count < _FEW:
                return Found([*hits.values()], has_more=True)
            questions = [lc_suggest.question(scheme, text, count, by_keyword=by_keyword) for scheme in schemes]
            answers = ask_all(self.service, questions)
            for answer in answers:
                if isinstance(answer, Entries):
                    has_more |= answer.has_more
                    hits |= {hit.lccn: hit for hit in map(_hit, answer.entries) if hit.lccn}
            if failure := next((each for each in answers if isinstance(each, Unavailable)), None):
                return Found([*hits.values()], failure=failure)
            # Few searches are for a genre, and each vocabulary takes a request.
            schemes = schemes if kind else [*schemes, _GENRES]
        return Found([*hits.values()], has_more)

    def _numbered(self, lccn: str) -> Found:
        try:
            marc = self.fetch(lccn).record
        except Absent:
            return Found([])
        return Found([hit_of(marc, lccn)] if marc else [])

    def fetch(self, reference: str) -> Read:
        if not (lccn := lccn_in(reference)):
            raise Absent
        return ask(self.service, record_question(self.service, lccn, RECORD_CACHE_SECONDS))

    def current_version(self, ours: pymarc.Record) -> Read:
        return self.fetch(matching_numbers(ours)[1])


def _hit(entry: Entry) -> Hit:
    lccn = lccn_in(entry.uri)
    kind = next((kind for name, kind in _RDF_TYPES.items() if name in entry.rdf_types), "")
    return Hit(
        lccn, entry.heading, kind, issued_in(lccn), lccn, "", entry.variant, entry.citation, entry.is_undifferentiated
    )
