from collections.abc import Sequence
from typing import Any

from django import template
from django.urls import reverse

from authorities import roles
from authorities.models import Record
from authorities.sources import comparing, copying
from authorities.sources.hits import Source

register = template.Library()

_SHORTEST_TEXT = 2


@register.simple_tag
def can_search_outside() -> bool:
    return bool(copying.switched_on())


@register.inclusion_tag("sources/sections.html", takes_context=True)
def outside_hits(context: template.Context, text: str, kind: Sequence[str] = ()) -> dict[str, Any]:
    """A place for each source's hits, which the page asks for once the typing has paused."""
    is_wanted = len(text.strip()) >= _SHORTEST_TEXT and context["user"].has_perm(roles.EDIT)
    return {"sources": copying.switched_on() if is_wanted else [], "text": text, "kind": kind}


@register.simple_tag
def hits_address(source: Source | None, text: str, kind: Sequence[str]) -> str:
    return reverse("outside_hits", query={"source": source.key, "q": text, "kind": kind}) if source else ""


@register.filter
def has_source(record: Record) -> bool:
    return copying.source_of(record) is not None


register.filter(comparing.row_name)
