from typing import Any

from django import template
from django.template import RequestContext
from django.utils.translation import gettext_lazy as _

from authorities import first_run, roles

from ..installation import trouble
from ..parameters import person_of

register = template.Library()

# Each step's page, its title, and why it matters.
_STEPS = {
    "library": ("library_settings", _("Set your library's code and practice"), _("They go into every new record.")),
    "records": ("imports", _("Load your authority file"), _("You see a preview first, and can undo it.")),
    "people": ("person_new", _("Add people"), _("Catalogers submit changes, and supervisors approve them.")),
    "backups": ("backup_settings", _("Confirm the backups"), _("Choose when they are made, and how many are kept.")),
}


@register.inclusion_tag("administration/start_page.html", takes_context=True)
def for_admins(context: RequestContext) -> dict[str, Any]:
    """On the start page: what is wrong with the installation, and what is left of setting it up."""
    if not person_of(context.request).has_perm(roles.MANAGE):
        return {}
    done = first_run.progress()
    steps = [(*_STEPS[name], is_done) for name, is_done in done.items()]
    return {"troubles": trouble.find(), "steps": steps, "done": sum(done.values())}
