"""What a description offers a record that the record does not have yet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext
from pymarc import Field, Record

from ...descriptions import Description, identifiers_of
from ...marc.fields import data_field, new_record
from ...marc.heading_parts import heading_parts
from ...marc.headings import Kind, field_kind, heading_field, heading_text
from ...marc.normalize import naco
from ...rules import Options, apply_fix, validate
from ..citation_patterns import wording, written_day
from ..coded_dates import coded_dates
from ..edits import cataloging_language
from ..file import LibraryFile
from ..life_dates import heading_years
from ..proposing import faults_of
from ..variants.offering import name_key
from . import names
from .accepting import Offer, accepted, place_of
from .matching import creator_heading
from .terms import term_offers

_MOST_024 = 5  # as NACO has it
_MOST_VARIANTS = 20


def _without_article(field: Field, options: Options) -> Field:
    """Where the library's practice leaves it out."""
    marc = new_record(fields=[field])
    article = next((found for found in validate(marc, options) if found.rule == "naco-article" and found.fix), None)
    return apply_fix(marc, article).fields[0] if article else field


def heading_offer(description: Description, options: Options) -> Offer | None:
    """For a record that has none."""
    if not description.name.text:
        return None
    creator = description.creator
    established = creator_heading(creator) if creator else None
    field = _without_article(names.heading(description, established), options)
    if creator and established is None:
        note = gettext("no record has the creator's identifiers: check the name")
    else:
        note = gettext("check it against the name's usage")
    return Offer(field, "creator", creator.name if creator else "", note=note)


def _identifiers(marc: Record, description: Description, with_uris: bool) -> Iterator[Offer]:
    own, room = identifiers_of(marc), _MOST_024 - len(marc.get_fields("024"))
    schemes = {each.scheme for each in own}
    for identifier in (description.identifier, *description.same_as):
        if identifier.uri and identifier not in own:
            pairs = [("a", identifier.written), ("2", identifier.scheme), ("1", identifier.uri)]
            is_ticked = room > 0 and identifier.scheme not in schemes
            note = gettext("a second one of its kind") if identifier.scheme in schemes else ""
            yield Offer(data_field("024", "7", " ", pairs[: 3 if with_uris else 2]), is_ticked=is_ticked, note=note)
            room -= is_ticked
            schemes.add(identifier.scheme)


def _known_dates(marc: Record) -> dict[str, str]:
    """By subfield of 046. Before $q and $r were defined, a body's dates went in $s and $t."""
    heading, coded = heading_field(marc), coded_dates(marc)
    if heading is not None and field_kind(heading) is Kind.BODY:
        return {new: coded[old] for new, old in ("qs", "rt") if old in coded} | coded
    # The older form of a day has no hyphens.
    return {
        code: f"{day[:4]}-{day[4:6]}-{day[6:]}" if len(day) == 8 and day.isdigit() else day
        for code, day in coded.items()
    }


def _in_words(edtf: str, language: str) -> str:
    plain = edtf.rstrip("~?")
    if plain.startswith("-") or plain == "0000":
        text = f"{1 - int(plain)} B.C."
    else:
        text = written_day(date.fromisoformat(plain), wording(language)) if len(plain) == 10 else plain.lstrip("0")
    return f"ca. {text}" if edtf.endswith("~") else text + edtf.removeprefix(plain)


def _dates(marc: Record, description: Description) -> Iterator[Offer]:
    known = _known_dates(marc)
    for relation, edtf in description.dates:
        code = place_of(relation)[1]
        is_private = description.is_living and len(edtf.rstrip("~?")) > 4
        for value in (edtf[:4] + edtf.lstrip("0123456789-"), edtf) if is_private else (edtf,):
            if code not in known or value.startswith(f"{known[code]}-"):
                is_ticked = not (is_private and value == edtf)
                note = "" if is_ticked else gettext("personal: the person may be living")
                field = data_field("046", " ", " ", [(code, value), ("2", "edtf")])
                yield Offer(field, relation, _in_words(value, cataloging_language(marc)), is_ticked, note)


def _variants(marc: Record, description: Description, options: Options, record_id: int | None) -> Iterator[Offer]:
    heading = heading_field(marc)
    if heading is None or field_kind(heading) is not description.kind:
        return
    seen = {name_key(field) for field in marc.fields if field.tag[:1] in ("1", "4", "5") and field.subfields}
    found = []
    for name in filter(lambda name: name.text, (description.name, *description.variants[: _MOST_VARIANTS * 3])):
        field = _without_article(names.variant(name, heading), options)
        if (key := name_key(field)) not in seen:
            seen.add(key)
            found.append(Offer(field, "variant", name.text, is_ticked=False))
    found = found[:_MOST_VARIANTS]
    taken = LibraryFile(record_id).are_headings([offer.field for offer in found])
    yield from (offer for offer, is_taken in zip(found, taken, strict=True) if not is_taken)


def offers(
    marc: Record, description: Description, options: Options, today: date, record_id: int | None, with_uris: bool
) -> list[Offer]:
    """In tag order, for a record that has its heading. With `with_uris`, a 024 gets a $1 and a matched term a $0."""
    found = [
        *_identifiers(marc, description, with_uris),
        *_dates(marc, description),
        *term_offers(marc, description, today, with_uris),
        *_variants(marc, description, options, record_id),
    ]
    return sorted(found, key=lambda offer: offer.field.tag)


def passing(marc: Record, found: Sequence[Offer], options: Options) -> list[Offer]:
    """Those that would bring the record, which already cites the source, no error or warning."""
    options = replace(options, info=False)
    faults = faults_of(marc, options)
    return [offer for offer in found if faults_of(accepted(marc, [offer.field]), options) <= faults]


def doubts(marc: Record, description: Description) -> Iterator[str]:
    """Signs that the description is not of the one whom the record is for."""
    if (heading := heading_field(marc)) is None:
        return
    own = {word for field in marc.fields if field.tag[0] in "14" for word in naco(heading_text(field)).split()}
    theirs = {word for name in (description.name, *description.variants) for word in naco(name.text).split()}
    surname = set(naco(heading_parts(heading).surname).split())
    if theirs and (own.isdisjoint(theirs) or (surname and description.name.surname and surname.isdisjoint(theirs))):
        yield gettext("The name is not that of this record.")
    known = (heading_years(heading) if description.kind is Kind.PERSON else {}) | _known_dates(marc)
    for relation, edtf in description.dates:
        had = known.get(place_of(relation)[1], "")
        if had[:4].isdigit() and had[:4] != edtf[:4]:
            yield gettext("The source has the year %(theirs)s where this record has %(ours)s.") % {
                "theirs": edtf[:4],
                "ours": had[:4],
            }
