"""What the editor asks of the server in order to draft from Wikidata, ORCID or ROR. Each is posted the whole form."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from authorities.descriptions import Identifier, plain_text
from authorities.marc.heading_parts import heading_parts
from authorities.marc.headings import Kind, heading_field
from authorities.outside import Unavailable
from authorities.sources import describing

from ..editing import described
from ..editing.books import language_of
from ..editing.forms import Posted
from ..editing.rework import NotDone, require_readable
from .editing_live import may_edit

_LONGEST_TYPED = 300
# The service to search first is the first of these that is on.
_LIKELIEST = {Kind.PERSON: ("wikidata", "orcid"), Kind.BODY: ("ror", "wikidata")}
_VARIANTS_IN_SIGHT = 3


def _part(name: str, context: dict[str, Any]) -> dict[str, str]:
    return {"answer": render_to_string(f"editing/described/{name}.html", context)}


def _start(posted: Posted, keys: list[str]) -> dict[str, str]:
    """No service is asked: nothing leaves the library until the cataloger says so."""
    own = described.starting_points(posted.sheet, keys)
    hits = [describing.Hit(each, each.scheme_name, gettext("from this record's 024")) for each in own]
    heading, words = heading_field(posted.sheet.marc), ""
    if heading is not None:
        name = heading_parts(heading)
        words = name.title or f"{name.forenames} {name.surname}".strip() or (name.name, *name.units)[-1]
    service = next((key for key in _LIKELIEST.get(posted.sheet.kind, ()) if key in keys), keys[0])
    return _part("hits", {"hits": hits}) | {"words": words, "service": service}


def _drafted(posted: Posted, identifier: Identifier) -> dict[str, str]:
    description = describing.describe(identifier, language_of(posted.sheet), posted.sheet.kind)
    draft = described.draft(posted, description)
    variants = [choice for choice in draft.choices if choice.offer.relation == "variant"]
    context = {
        "description": description,
        "merged": identifier if identifier != description.identifier else None,
        "draft": draft,
        "choices": [choice for choice in draft.choices if choice not in variants[_VARIANTS_IN_SIGHT:]],
        "more": variants[_VARIANTS_IN_SIGHT:],
    }
    return _part("offers", context) | {"service": identifier.scheme}


def _answer(posted: Posted) -> dict[str, str]:
    require_readable(posted.sheet)
    names = describing.switched_on()
    if not names:
        raise NotDone(gettext("Wikidata, ORCID and ROR are switched off. An admin can switch them on in Settings."))
    text = plain_text(str(posted.data.get("words", ""))[:_LONGEST_TYPED])
    if not text:
        return _start(posted, list(names))
    if identifier := describing.read_typed(text):
        return _drafted(posted, identifier)
    key = chosen if (chosen := str(posted.data.get("service"))) in names else next(iter(names))
    hits, has_more = describing.search(key, text, language_of(posted.sheet))
    return _part("hits", {"hits": hits, "has_more": has_more, "searched": names[key]})


@require_POST
@may_edit
def find_description(request: HttpRequest) -> HttpResponse:
    """For `words` that are an identifier, its offers; for other words, hits; for none, where to start."""
    try:
        return JsonResponse(_answer(Posted(request.POST)))
    except Unavailable as failure:
        unknown = gettext("So it is not known whether it has such a record.")
        return JsonResponse({"problem": f"{failure} {unknown}"})
    except (NotDone, describing.Undescribed) as reason:
        return JsonResponse({"problem": str(reason)}, status=422)


@require_POST
@may_edit
def cite_description(request: HttpRequest) -> HttpResponse:
    """The 670 as it would be with the offers that are now ticked."""
    row = described.citation_for(Posted(request.POST))
    return JsonResponse({"citation": render_to_string("marc/diff_row.html", {"row": row})})
