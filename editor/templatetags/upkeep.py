from typing import Any

from django import template

from authorities.models import BulkChange, Change
from authorities.upkeep import previews, recipes

register = template.Library()


@register.filter
def bulk_title(bulk: BulkChange) -> str:
    """In the reader's language, where the batch's label is in its author's."""
    return recipes.load(bulk.recipe).title


@register.inclusion_tag("upkeep/waiting_job.html")
def waiting_job(change: Change) -> dict[str, Any]:
    return {"citing": previews.waiting_followers(change) if change.batch_id else None}
