from django import template

register = template.Library()


@register.filter
def clip(value: object, length: int) -> str:
    """Like `truncatechars`, which walks through every character of every value in a list."""
    text = str(value)
    return text if len(text) <= length else text[: length - 1] + "…"
