"""Terms from the Library of Congress's suggest service, for libraries that switch it on."""

from itertools import zip_longest

from django.utils.translation import gettext

from .. import definitions
from ..indexing.keys import text_key
from ..marc.headings import Kind
from ..models import Library
from ..outside import Trouble, Unavailable, ask_all, client, pacing
from . import lc_suggest
from .lc_suggest import Entries, Entry, Scheme
from .suggestion import Origin, Suggestion

SHORTEST_TEXT = 3
HITS_PER_VOCABULARY = 6

SUBJECTS = Scheme("lcsh", "subjects", "Topic")
DEMOGRAPHIC_TERMS = Scheme("lcdgt", "demographicTerms")
SCHEME_BY_KIND = {
    Kind.PERSON: Scheme("naf", "names", "PersonalName"),
    Kind.BODY: Scheme("naf", "names", "CorporateName"),
    Kind.PLACE: Scheme("naf", "names", "Geographic"),
    Kind.GENRE: Scheme("lcgft", "genreForms"),
    Kind.TOPIC: SUBJECTS,
}

# The names that release 1.0 had here.
logger, LONGEST_TEXT, PAUSED = client.logger, lc_suggest.LONGEST_TEXT, Trouble.PAUSED
TIMEOUT_SECONDS, CACHE_SECONDS, LARGEST_ANSWER = client.TIMEOUT_SECONDS, client.CACHE_SECONDS, client.LARGEST_ANSWER
PAUSE_SECONDS, LONGEST_PAUSE_SECONDS = pacing.PAUSE_SECONDS, pacing.LONGEST_PAUSE_SECONDS


def suggest_remote(tag: str, code: str, text: str, failures: list[Unavailable] | None = None) -> list[Suggestion]:
    """Terms that begin with `text`, and where those are few and none is the text itself, terms with its words.

    A vocabulary that cannot be asked gives none, and the reason is added to `failures`.
    """
    if len(lc_suggest.keywords(text)) < SHORTEST_TEXT or not Library.current().use_lc_suggest:
        return []
    service = lc_suggest.service(is_on=True)
    found: dict[Scheme, dict[str, Suggestion]] = {scheme: {} for scheme in _schemes(tag, code)}
    wanting = list(found)
    for by_keyword in (False, True):
        questions = [lc_suggest.question(each, text, HITS_PER_VOCABULARY, by_keyword=by_keyword) for each in wanting]
        for scheme, answer in zip(list(wanting), ask_all(service, questions), strict=True):
            if isinstance(answer, Entries):
                for entry in answer.entries:
                    found[scheme].setdefault(entry.uri, _suggestion(scheme, entry))
            elif isinstance(answer, Unavailable) and failures is not None:
                failures.append(answer)
            if not isinstance(answer, Entries) or len(found[scheme]) >= HITS_PER_VOCABULARY / 2:
                wanting.remove(scheme)
        if any(text_key(each.term) == text_key(text) for terms in found.values() for each in terms.values()):
            break
    in_turn = zip_longest(*(list(each.values())[:HITS_PER_VOCABULARY] for each in found.values()))
    return [suggestion for rank in in_turn for suggestion in rank if suggestion]


def _schemes(tag: str, code: str) -> list[Scheme]:
    subfield, source = definitions.current().subfield(tag, code), definitions.current().subfield(tag, "2")
    if subfield is None or source is None:
        return []
    schemes = [SCHEME_BY_KIND[kind] for kind in subfield.looks_up if kind in SCHEME_BY_KIND]
    if SUBJECTS in schemes and DEMOGRAPHIC_TERMS.source in source.usual_sources and subfield.suits_kind(Kind.PERSON):
        schemes.insert(0, DEMOGRAPHIC_TERMS)
    return schemes


def _suggestion(scheme: Scheme, entry: Entry) -> Suggestion:
    about = gettext("Undifferentiated name") if entry.is_undifferentiated else ""
    return Suggestion(entry.heading, scheme.source, entry.uri, Origin.REMOTE, variant=entry.variant, about=about)
