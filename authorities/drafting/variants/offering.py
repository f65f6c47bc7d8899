"""Choose the variants to offer, and keep the 008 and the 667 in step with each."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext_lazy as _
from pymarc import Field, Record

from ...marc.fields import control_field, data_field, with_position
from ...marc.heading_parts import heading_parts
from ...marc.headings import Kind, field_kind, heading_text
from ...marc.normalize import CONTROL_CODES, SUBFIELD_BOUNDARY, naco
from ...rules import Finding, Rule, Severity
from ...rules.naco_record import is_latin
from ..edits import ADD, cataloging_language, change
from ..romanization import languages_of, romanize
from ..sources.claims import File
from ..sources.clauses import Clause
from . import bodies, persons, usage
from .forms import REASONS, Variant, words

_VARIANT = Rule(
    "propose-variant",
    Severity.INFO,
    _("Variant to add"),
    _("Variant to add"),
    explanation=_("The editor offers other forms of the name, from the heading itself and from the 670s."),
)
_ROMANIZE = Rule(
    "propose-romanization",
    Severity.INFO,
    _("Heading to romanize"),
    _("Romanized heading, with this form as a variant"),
    explanation=_("A heading in Cyrillic or Greek is romanized by the ALA-LC table for its language."),
)
_MOST_OFFERED = 4
_MOST_CONSIDERED = 30
_UNEVALUATED_NOTE = "Non-Latin script reference not evaluated."


def name_key(field: Field) -> str:
    """What makes two forms one to a searcher: the words of the name, whatever is added to tell it from others."""
    name = heading_parts(field)
    return SUBFIELD_BOUNDARY.join(map(naco, (name.name, name.numeration, *name.units, name.title)))


def _romanized(field: Field, tag: str, language: str) -> Field:
    pairs = [(code, romanize(value, language)) for code, value in field.subfields if code not in CONTROL_CODES]
    return data_field(tag, field.indicator1, field.indicator2, pairs)


def _language(marc: Record, field: Field, own_forms: set[str]) -> str:
    """The table to romanize a field by. Empty if that is in doubt, or the record has a romanization of it."""
    possible = languages_of(heading_text(field))
    if any(name_key(_romanized(field, field.tag, language)) in own_forms for language in possible):
        return ""
    languages = persons.languages(marc)
    stated = [code for code in possible if code in languages]
    if not stated and languages & words("other_cyrillic"):
        return ""
    # The letter і is Ukrainian far more often than it is of the old Russian spelling.
    likeliest = [code for code in possible if code != "rus" or "і" not in heading_text(field).lower()]
    return next(iter(stated or likeliest), "")


def _romanizations(marc: Record, own_forms: set[str]) -> Iterator[Variant]:
    for at, field in enumerate(marc.fields):
        if (
            field.tag[:1] == "4"
            and not heading_text(field).isascii()
            and (language := _language(marc, field, own_forms))
        ):
            romanized = _romanized(field, field.tag, language)
            if is_latin(heading_text(romanized)):
                yield Variant(romanized, "romanized", heading_text(field), at)


def _own_forms(marc: Record) -> set[str]:
    return {name_key(field) for field in marc.fields if field.tag[:1] in ("1", "4", "5") and field.subfields}


def variants(marc: Record, at: int, clauses: Sequence[Clause]) -> list[Variant]:
    """Forms of the heading at `at` that the record does not have, those that follow from the rules first."""
    heading, seen = marc.fields[at], _own_forms(marc)
    name, found = heading_parts(heading), []
    if field_kind(heading) is Kind.PERSON:
        found = [*persons.of_person(marc, heading, name), *usage.quoted(heading, name, clauses)]
    elif field_kind(heading) in (Kind.BODY, Kind.MEETING):
        found = [*bodies.of_body(heading, name, clauses, cataloging_language(marc))]
    new = []
    for variant in [*found, *_romanizations(marc, set(seen))]:
        if (key := name_key(variant.field)) not in seen:
            seen.add(key)
            new.append(variant)
    return new[:_MOST_CONSIDERED]


def in_step(marc: Record, variant: Field) -> tuple[dict[int, Field], list[Field]]:
    """The fields to replace and add with a variant. NACO leaves one in another script unevaluated, and says so."""
    is_unevaluated = not is_latin(heading_text(variant)) and cataloging_language(marc) == "eng"
    replaced = {
        at: control_field("008", with_position(field.data, 29, "b" if is_unevaluated else "a"))
        for at, field in enumerate(marc.fields)
        if field.tag == "008" and field.data and len(field.data) == 40
        if field.data[29] in ("an|" if is_unevaluated else "n|")
    }
    is_noted = any("not evaluated" in field.value() for field in marc.get_fields("667"))
    note = [data_field("667", " ", " ", [("a", _UNEVALUATED_NOTE)])] if is_unevaluated and not is_noted else []
    return replaced, [variant, *note]


def _romanize_heading(marc: Record, at: int) -> Iterator[Finding]:
    heading = marc.fields[at]
    # A catalog in a language that is written in the script keeps it.
    if cataloging_language(marc) not in ("eng", "spa", "fre") or heading_text(heading).isascii() or "6" in heading:
        return
    if language := _language(marc, heading, _own_forms(marc)):
        pairs = [(code, value) for code, value in heading.subfields if code not in CONTROL_CODES]
        replaced, added = in_step(
            marc, data_field(f"4{heading.tag[1:]}", heading.indicator1, heading.indicator2, pairs)
        )
        fix = change(_("Romanize"), "", {at: _romanized(heading, heading.tag, language), **replaced}, added)
        yield _ROMANIZE(field=at, evidence=heading_text(heading), fix=fix)


def propose_variants(marc: Record, at: int, clauses: Sequence[Clause], file: File | None) -> Iterator[Finding]:
    if romanizing := list(_romanize_heading(marc, at)):
        # The variants of the romanized heading are the ones wanted.
        yield from romanizing
        return
    found = variants(marc, at, clauses)
    taken = file.are_headings([variant.field for variant in found]) if file and found else [False] * len(found)
    for variant in [variant for variant, is_taken in zip(found, taken, strict=True) if not is_taken][:_MOST_OFFERED]:
        yield _VARIANT(
            REASONS[variant.reason],
            field=at if variant.source is None else variant.source,
            evidence=variant.evidence,
            subject=heading_text(variant.field),
            fix=change(ADD, variant.field.tag, *in_step(marc, variant.field)),
        )
