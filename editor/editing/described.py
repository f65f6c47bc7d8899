"""An outside description in the editor: what it offers a sheet, and what the ticked offers do to it."""

from collections.abc import Sequence
from typing import NamedTuple

import pymarc
from django.core import signing
from django.core.exceptions import BadRequest
from django.utils import timezone
from django.utils.translation import gettext

from authorities import checking, citations
from authorities.descriptions import Description, Identifier, identifiers_of
from authorities.drafting import described
from authorities.drafting.described import Offer
from authorities.identified import holders
from authorities.kinds import KIND_LABELS
from authorities.marc import tagged
from authorities.marc.diff import FieldDiff, diff_fields
from authorities.marc.headings import NAME_KINDS, Kind, field_kind, heading_field, record_heading, record_kind
from authorities.models import Library

from ..sheet import Sheet
from .books import blank_sheet, language_of
from .constant_data import template_text, with_template
from .forms import Posted
from .rework import NotDone, Reworked, as_text, require_readable, with_content

# What was shown comes back with the ticks, so taking it asks nothing more of the service.
_SIGNER = signing.Signer(salt="described")


class Choice(NamedTuple):
    offer: Offer

    @property
    def row(self) -> FieldDiff:
        return diff_fields(None, self.offer.field)

    @property
    def value(self) -> str:
        return _SIGNER.sign_object([tagged.format_field(self.offer.field), self.offer.relation, self.offer.words])


class Twin(NamedTuple):
    """Another record that may be for the same person, body or work."""

    record_id: int
    heading: str
    identifier: Identifier | None  # None if only its heading is the same


class Draft(NamedTuple):
    source: str  # what `citation_for` needs, signed
    choices: list[Choice]
    citation: FieldDiff
    left_out: int  # offers that would have brought a warning
    warnings: list[str]
    twins: list[Twin]
    lccn: str  # of an LC record that could be copied instead


def _suited(sheet: Sheet, heading: pymarc.Field) -> Sheet:
    """The sheet on the template of that heading's kind. Whatever was typed stays."""
    kind = field_kind(heading)
    if sheet.kind is kind and any(row.tag == heading.tag for row in sheet.rows):
        return sheet
    replaced = ("008",) if kind in NAME_KINDS and sheet.kind in NAME_KINDS else ("008", "040")
    typed = sheet.with_rows(row for row in sheet.filled if row.tag not in replaced)
    blank = blank_sheet(kind, heading.tag)
    return with_template(typed, template_text(blank, [row.key for row in blank.rows]))[0]


def _twins(posted: Posted, description: Description, heading: Offer | None) -> list[Twin]:
    found = {
        match.record_id: Twin(match.record_id, match.authorized, None)
        for matches in citations.same_headings([heading.field] if heading else [])
        for match in matches
    }
    for identifier, records in holders([*description.same_as, description.identifier]).items():
        found |= {pk: Twin(pk, record_heading(marc), identifier) for pk, marc in records}
    return [twin for twin in found.values() if twin.record_id != posted.record_id]


def draft(posted: Posted, description: Description) -> Draft:
    """Raises `NotDone`."""
    sheet, options, today = posted.sheet, checking.options(), timezone.localdate()
    is_named = heading_field(sheet.marc) is not None
    if is_named and record_kind(sheet.marc) not in (description.kind, Kind.OTHER):
        message = gettext("“%(name)s” is of another kind than this record: %(kind)s.")
        raise NotDone(message % {"name": description.name.text, "kind": KIND_LABELS[description.kind]})
    heading = None if is_named else described.heading_offer(description, options)
    source = (description.identifier.scheme_name, description.address, description.name.text)
    bare = described.citation(*source, [], today, language_of(sheet))
    start = _suited(sheet, heading.field).marc if heading else sheet.marc
    marc = described.accepted(start, [heading.field, bare] if heading else [bare])
    found = described.offers(marc, description, options, today, posted.record_id, Library.current().fill_identifiers)
    passing = described.passing(marc, found, options)
    doubts = list(described.doubts(sheet.marc, description))
    offers = sorted([*([heading] if heading else []), *passing], key=lambda offer: offer.field.tag[0] != "1")
    cited = described.citation(*source, [each for each in offers if each.is_ticked], today, language_of(sheet))
    twins = _twins(posted, description, heading)
    lccns = [each.number for each in description.same_as if each.scheme == "lccn" and each.number.startswith("n")]
    can_copy = lccns and posted.record_id is None and not twins and "010" not in sheet.marc
    return Draft(
        _SIGNER.sign_object(source),
        [Choice(offer) for offer in offers],
        diff_fields(None, cited),
        len(found) - len(passing),
        [*doubts, *description.warnings],
        twins,
        lccns[0] if can_copy else "",
    )


def starting_points(sheet: Sheet, schemes: Sequence[str]) -> list[Identifier]:
    """The record's own identifiers in these services."""
    return [identifier for identifier in identifiers_of(sheet.marc) if identifier.scheme in schemes]


def _ticked(posted: Posted) -> tuple[list[Offer], pymarc.Field]:
    """The offers, and the 670 for them."""
    try:
        service, address, name = _SIGNER.unsign_object(str(posted.data.get("source", "")))
        values = [_SIGNER.unsign_object(value) for value in posted.data.getlist("offer")]
        taken = [Offer(tagged.parse_lines(line).fields[0], relation, words) for line, relation, words in values]
    except (signing.BadSignature, IndexError) as error:
        raise BadRequest("These offers were not made here") from error
    return taken, described.citation(service, address, name, taken, timezone.localdate(), language_of(posted.sheet))


def citation_for(posted: Posted) -> FieldDiff:
    return diff_fields(None, _ticked(posted)[1])


def apply_ticked(posted: Posted) -> Reworked:
    """Like `rework`. The cursor goes to a new heading, whose form is the first thing to check, or else to the 670."""
    require_readable(posted.sheet)
    taken, citation = _ticked(posted)
    fields = [offer.field for offer in taken]
    is_cited = any(citation["u"] in field.get_subfields("u") for field in posted.sheet.marc.get_fields("670"))
    if is_cited and not fields:
        raise NotDone(gettext("Nothing was ticked, and the record already cites this source."))
    heading = next((field for field in fields if field.tag[0] == "1"), None)
    sheet = posted.sheet if heading is None else _suited(posted.sheet, heading)
    is_needed = not is_cited or any(offer.words for offer in taken)
    sheet = with_content(sheet, described.accepted(sheet.marc, [*fields, citation] if is_needed else fields))
    focus = [row.key for row in sheet.filled if row.tag == (heading or citation).tag][-1]
    return Reworked(sheet.as_form() if posted.sheet.text is None else as_text(sheet), focus)
