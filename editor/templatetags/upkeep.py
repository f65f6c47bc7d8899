from django import template

from authorities.models import BulkChange
from authorities.upkeep import recipes

register = template.Library()


@register.filter
def bulk_title(bulk: BulkChange) -> str:
    """In the reader's language, where the batch's label is in its author's."""
    return recipes.load(bulk.recipe).title
