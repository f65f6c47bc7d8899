from html import escape
from urllib.parse import urlencode

from django import template
from django.forms import BoundField, Select
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString

from authorities.indexing.keys import printable
from authorities.kinds import KIND_LABELS
from authorities.marc.headings import Kind
from authorities.rules import Finding

register = template.Library()


@register.filter
def clip(value: object, length: int) -> str:
    """Like `truncatechars`, which walks through every character of every value in a list."""
    text = str(value)
    return text if len(text) <= length else text[: length - 1] + "…"


@register.filter
def control(field: BoundField) -> SafeString:
    """An input or a select. Django's templates for them, one to each option, take longer than the search."""
    widget, current = field.field.widget, field.value()
    named = {"id": field.auto_id, "name": field.html_name}
    if isinstance(widget, Select):
        options = "".join(
            f'<option value="{escape(str(value))}"{" selected" * (value == current)}>{escape(str(label))}</option>'
            for value, label in widget.choices
        )
        return format_html("<select{}>{}</select>", flatatt(named), SafeString(options))
    drawn = widget.get_context(field.html_name, current, named)["widget"]
    return format_html("<input{}>", flatatt({"type": drawn["type"], "value": drawn["value"]} | drawn["attrs"]))


@register.filter
def labeled_control(field: BoundField) -> SafeString:
    return format_html(
        '<div class="form-field"><label for="{}">{}</label>{}</div>', field.auto_id, field.label, control(field)
    )


@register.filter
def kind_label(kind: str) -> str:
    return str(KIND_LABELS[Kind(kind)])


@register.filter
def establishing_query(finding: Finding) -> str:
    """What the draft for a body starts from. It travels in the address, since the citing record may be unsaved."""
    return urlencode({name: printable(str(value))[:1000] for name, value in finding.params.items() if value})
