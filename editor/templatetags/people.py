from datetime import datetime

from django import template
from django.contrib.auth.models import User
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.utils import formats, timezone
from django.utils.html import format_html
from django.utils.translation import pgettext

from authorities.models import Batch, Import, Revision
from authorities.people import display_name

register = template.Library()
RECENT_DAYS = 7


@register.filter
def person(user: User | None) -> str:
    return display_name(user)


@register.filter
def author(made: Revision | Import | Batch) -> str:
    """Who made it: a person, the command line, or the site by itself."""
    if made.author is None and (batch := made if isinstance(made, Batch) else made.batch) and batch.is_automatic:
        return pgettext("who did it", "Automatic")
    return display_name(made.author)


@register.filter
def moment(time: datetime) -> str:
    """A recent time as "2 hours ago", an older one as its date. The exact time is its title."""
    local = timezone.localtime(time)
    recent = (timezone.now() - time).days < RECENT_DAYS
    shown = naturaltime(local) if recent else formats.date_format(local)
    exact = formats.date_format(local, "DATETIME_FORMAT")
    return format_html('<time datetime="{}" title="{} {}">{}</time>', local.isoformat(), exact, local.tzname(), shown)
