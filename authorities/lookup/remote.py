"""Terms from the Library of Congress's suggest service, for libraries that switch it on.

The service may be slow, busy or away. Whatever goes wrong, the answer is no suggestions.
"""

import hashlib
import http.client
import logging
import re
import threading
import unicodedata
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import zip_longest
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import orjson
from django.conf import settings
from django.core.cache import cache

from .. import definitions
from ..indexing.keys import printable
from ..marc.headings import Kind
from ..models import Library
from .suggestion import Origin, Suggestion

logger = logging.getLogger(__name__)

TIMEOUT_SECONDS = 2.0
CACHE_SECONDS = 24 * 3600
PAUSE_SECONDS = 30
LONGEST_PAUSE_SECONDS = 3600
PAUSED = "lc-suggest-paused"
SHORTEST_TEXT = 3
LONGEST_TEXT = 200
HITS_PER_VOCABULARY = 6
LARGEST_ANSWER = 2**20

# Few web threads may wait on the service at once, so that the others stay free for local results and checks.
_waiting = threading.BoundedSemaphore(2)
_fetchers = ThreadPoolExecutor(4, "lc-suggest")


class Scheme(NamedTuple):
    source: str
    path: str
    rdf_type: str = ""


SUBJECTS = Scheme("lcsh", "subjects")
DEMOGRAPHIC_TERMS = Scheme("lcdgt", "demographicTerms")
SCHEME_BY_KIND = {
    Kind.PERSON: Scheme("naf", "names", "PersonalName"),
    Kind.BODY: Scheme("naf", "names", "CorporateName"),
    Kind.PLACE: Scheme("naf", "names", "Geographic"),
    Kind.GENRE: Scheme("lcgft", "genreForms"),
    Kind.TOPIC: SUBJECTS,
}


def suggest_remote(tag: str, code: str, text: str) -> list[Suggestion]:
    # Punctuation and wildcards have a meaning to the service, and so have AND, OR and NOT in capitals.
    words = " ".join(re.findall(r"\w+", unicodedata.normalize("NFC", text[:LONGEST_TEXT]).lower()))
    if len(words) < SHORTEST_TEXT or not settings.LC_SUGGEST_URL or not Library.current().use_lc_suggest:
        return []
    answers = {scheme: cache.get(_cache_key(scheme, words)) for scheme in _schemes(tag, code)}
    missing = [scheme for scheme, answer in answers.items() if answer is None]
    if missing and not cache.get(PAUSED) and _waiting.acquire(blocking=False):
        try:
            asked = {_fetchers.submit(_fetch, scheme, words): scheme for scheme in missing}
            done, late = wait(asked, TIMEOUT_SECONDS)
        finally:
            _waiting.release()
        answers |= {asked[future]: future.result() for future in done}
        for future in late:
            future.cancel()
    in_turn = zip_longest(*filter(None, answers.values()))
    return [suggestion for rank in in_turn for suggestion in rank if suggestion]


def _schemes(tag: str, code: str) -> list[Scheme]:
    subfield, source = definitions.current().subfield(tag, code), definitions.current().subfield(tag, "2")
    if subfield is None or source is None:
        return []
    schemes = [SCHEME_BY_KIND[kind] for kind in subfield.looks_up if kind in SCHEME_BY_KIND]
    if SUBJECTS in schemes and DEMOGRAPHIC_TERMS.source in source.usual_sources and subfield.suits_kind(Kind.PERSON):
        schemes.insert(0, DEMOGRAPHIC_TERMS)
    return schemes


def _cache_key(scheme: Scheme, words: str) -> str:
    return f"lc-suggest:{scheme.path}:{scheme.rdf_type}:{hashlib.sha256(words.encode()).hexdigest()}"


def _fetch(scheme: Scheme, words: str) -> list[Suggestion]:
    query = {"q": words + "*", "searchtype": "keyword", "count": HITS_PER_VOCABULARY}
    if scheme.rdf_type:
        query["rdftype"] = scheme.rdf_type
    request = Request(
        f"{settings.LC_SUGGEST_URL}/authorities/{scheme.path}/suggest2?{urlencode(query)}",
        headers={"Accept": "application/json", "User-Agent": "Authority Editor"},
    )
    try:
        with urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            hits = orjson.loads(response.read(LARGEST_ANSWER))["hits"]
        found = list(filter(None, (_suggestion(scheme, hit) for hit in hits[:HITS_PER_VOCABULARY])))
    except (OSError, http.client.HTTPException, ValueError, LookupError, TypeError) as error:
        logger.warning("id.loc.gov gave no usable answer: %r", error)
        cache.set(PAUSED, True, _pause_after(error))
        return []
    cache.set(_cache_key(scheme, words), found, CACHE_SECONDS)
    return found


def _pause_after(error: Exception) -> int:
    asked = error.headers.get("Retry-After", "") if isinstance(error, HTTPError) else ""
    return min(int(asked), LONGEST_PAUSE_SECONDS) if re.fullmatch("[0-9]{1,9}", asked) else PAUSE_SECONDS


def _suggestion(scheme: Scheme, hit: Any) -> Suggestion | None:
    if not isinstance(hit, dict):
        return None
    term, variant, uri = (
        printable(value).strip() if isinstance(value := hit.get(key), str) else ""
        for key in ("aLabel", "vLabel", "uri")
    )
    if not term or not uri.startswith(("http://", "https://")):
        return None
    return Suggestion(term, scheme.source, uri, Origin.REMOTE, variant=variant)
