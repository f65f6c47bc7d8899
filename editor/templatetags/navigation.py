from django import template
from django.template import RequestContext
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def nav_link(context: RequestContext, name: str, label: str, count: int = 0) -> str:
    address = reverse(name)
    current = "page" if context.request.path == address else "false"
    badge = format_html(' <span class="count">{}</span>', count) if count else ""
    return format_html('<a href="{}" aria-current="{}">{}{}</a>', address, current, label, badge)
