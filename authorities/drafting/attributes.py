"""Propose the 046 and 3XX fields that a record's sources support."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from django.utils.translation import gettext_lazy as _
from pymarc import Record

from .. import definitions
from ..marc.fields import data_field
from ..marc.heading_parts import heading_parts, split_qualifiers
from ..marc.headings import Kind, field_kind
from ..marc.normalize import naco
from ..rules import Finding, Rule, Severity
from .coded_dates import coded_dates, put_dates
from .edits import ADD, cataloging_language, change
from .life_dates import heading_years
from .sources import affiliations, dates, occupations, places, types
from .sources.claims import Asked, Claim, File, Known
from .sources.clauses import Clause

_EXPLANATION = _("The editor reads the 670s, and offers what they say in the file's own terms.")
_RULES = {
    tag: Rule(f"propose-{tag}", Severity.INFO, title, message, explanation=_EXPLANATION)
    for tag, title, message in (
        ("046", _("046 that the sources support"), _("Dates")),
        ("370", _("370 that the sources support"), _("Places")),
        ("374", _("374 that the sources support"), _("Occupation")),
        ("373", _("373 that the sources support"), _("Affiliation")),
        ("372", _("372 that the sources support"), _("Field of activity")),
        ("368", _("368 that the sources support"), _("Type or designation")),
        ("380", _("380 that the sources support"), _("Form of work")),
    )
}
_MOST_CLAIMS = 80
_MOST_TERMS = 4
_NOT_REPEATABLE = (("370", "a"), ("370", "b"))
# Before $q and $r were defined, a body's dates went in $s and $t.
_FORMER_CODES = {"q": "s", "r": "t"}


def stated_dates(marc: Record, at: int, clauses: Sequence[Clause]) -> dict[str, dates.Stated]:
    """The dates in the sources that the 046 lacks, or has less fully."""
    heading, coded = marc.fields[at], coded_dates(marc)
    if field_kind(heading) is Kind.PERSON:
        stated = dates.life(clauses, heading_parts(heading), coded | heading_years(heading))
    elif field_kind(heading) is Kind.BODY:
        stated = dates.existence(clauses, coded)
    else:
        return {}
    return {
        code: found
        for code, found in stated.items()
        if _FORMER_CODES.get(code) not in coded and (code not in coded or found.date.startswith(f"{coded[code]}-"))
    }


def propose_dates(marc: Record, at: int, stated: Mapping[str, dates.Stated]) -> Iterator[Finding]:
    if not stated:
        return
    heading, coded = marc.fields[at], coded_dates(marc)
    years = heading_years(heading) if field_kind(heading) is Kind.PERSON else {}
    wanted = {code: year for code, year in years.items() if code not in coded}
    # The heading's own doubt about a year stands.
    wanted |= {code: found.date for code, found in stated.items() if years.get(code, "0").isdigit()}
    replaced, added = put_dates(marc, wanted)
    if replaced or added:
        evidence = "; ".join(dict.fromkeys(found.evidence for found in stated.values()))
        fix = change(_("Complete %(value)s") if replaced else ADD, "046", replaced, added)
        field = next(iter(stated.values())).field
        yield _RULES["046"](field=field, evidence=evidence, subject=" ".join(wanted.values()), fix=fix)


def claims(marc: Record, at: int, clauses: Sequence[Clause]) -> list[Claim]:
    """What the sources and the heading at `at` say that belongs in a 3XX."""
    name = heading_parts(marc.fields[at])
    match field_kind(marc.fields[at]):
        case Kind.PERSON:
            found = [*places.of_person(clauses), *occupations.of_person(clauses, name.name)]
            found += affiliations.of_person(clauses)
        case Kind.BODY:
            found = [*places.of_body(clauses), *types.of_body(clauses, name, at)]
        case Kind.MEETING:
            found = [*types.of_meeting(name, at)]
        case Kind.WORK:
            found = [*types.of_work(clauses, name, marc, at)]
        case _:
            found = []
    return list({(claim.tag, claim.code, claim.readings): claim for claim in reversed(found)}.values())[::-1][
        :_MOST_CLAIMS
    ]


def gist_of(term: str) -> str:
    """What two forms of one term share: `Poet` and `Poets`, `Leeds` and `Leeds (England)`."""
    return naco(split_qualifiers(term)[0]).removesuffix("S")


def _has(given: Sequence[tuple[str, str, str]], claim: Claim, term: str) -> bool:
    """Whether the record has the term, or a narrower one: `Law teachers` for `Teachers`, a body's department."""
    gists = {gist_of(text) for text in (term, *claim.readings)}
    for tag, code, gist in given:
        if tag != claim.tag or (tag == "370" and code != claim.code and claim.code in "ab"):
            continue
        if (tag, code) in _NOT_REPEATABLE and code == claim.code:
            return True
        if gist in gists or (tag != "370" and any(f" {each} " in f" {gist} " for each in gists)):
            return True
    return False


def built_in(asked: Asked, language: str) -> Known | None:
    lists = definitions.current().terms.get(language, {})
    key = naco(asked.text)
    for name in lists:
        for source, terms in lists[name].items() if name.startswith(asked.tag + asked.code) else ():
            if term := _keyed(terms).get(key):
                return Known(term, "" if source == "none" else source)
    return None


@cache
def _keyed(terms: tuple[str, ...]) -> dict[str, str]:
    return {naco(term): term for term in terms}


def settle(marc: Record, found: Sequence[Claim], file: File | None) -> list[tuple[Claim, Known]]:
    """The term for each claim, but for those that the record has, and those that are too unsure without the file."""
    language = cataloging_language(marc)
    asked = {Asked(claim.tag, claim.code, text) for claim in found for text in claim.readings}
    known = file.terms(asked, language) if file and asked else {}
    given = [
        (field.tag, code, gist_of(value))
        for field in marc.get_fields(*_RULES)
        for code, value in field.subfields
        if code in "abcdef"
    ]
    settled = []
    for claim in found:
        # The tables give English terms, which a record in another language has no use for.
        is_translated = claim.tag != "373" and language != "eng"
        texts = [text for text in claim.readings if not (is_translated and text == claim.uncontrolled)]
        # A place that is sure is not exchanged for a namesake that the file happens to have.
        texts = texts[:1] if claim.tag == "370" and claim.uncontrolled and not is_translated else texts
        keys = [Asked(claim.tag, claim.code, text) for text in texts]
        terms = [term for key in keys for term in (known.get(key), built_in(key, language)) if term]
        terms.sort(key=lambda term: not term.source)
        # Any words can follow "teaches", so one uncontrolled use of them shows little.
        terms = [term for term in terms if term.source or claim.tag != "372" or language != "eng"]
        terms += [Known(claim.uncontrolled, "")] if claim.uncontrolled and not is_translated else []
        if terms and not _has(given, claim, terms[0].term):
            settled.append((claim, terms[0]))
            given.append((claim.tag, claim.code, gist_of(terms[0].term)))
    return settled


def propose_terms(settled: Sequence[tuple[Claim, Known]]) -> Iterator[Finding]:
    """One field for the terms of each tag and vocabulary. Each body has its own, since each may get its own dates."""
    groups = defaultdict(list)
    for claim, known in settled:
        groups[claim.tag, known.source, known.term if claim.tag == "373" else ""].append((claim, known.term))
    for (tag, source, _body), group in sorted(groups.items(), key=lambda item: list(_RULES).index(item[0][0])):
        group = sorted(group[:_MOST_TERMS], key=lambda pair: pair[0].code)
        subfields = [(claim.code, term) for claim, term in group]
        field = data_field(tag, " ", " ", [*subfields, *([("2", source)] if source else [])])
        yield _RULES[tag](
            field=group[0][0].field,
            evidence="; ".join(dict.fromkeys(claim.evidence for claim, _term in group)),
            subject=" ".join(f"${code} {term}" for code, term in subfields),
            fix=change(ADD, tag, {}, [field]),
        )
