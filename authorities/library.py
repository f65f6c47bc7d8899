from collections.abc import Mapping

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from . import audit, roles
from .models import Library
from .rules import OFF, RULES, Severity
from .rules.findings import SEVERITY_LABELS
from .upkeep import recheck

_SEVERITIES = [(None, _("Usual")), (OFF, pgettext_lazy("rule", "Off")), *SEVERITY_LABELS.items()]
_CHANGED = audit.Event("library.changed", audit.Topic.SETTINGS, _("Changed the library's settings"), Library)
_RULES_CHANGED = audit.Event(
    "rules.changed",
    audit.Topic.SETTINGS,
    _("Changed the severity of rules"),
    **{rule.id: (rule.title, _SEVERITIES) for rule in RULES.values()},
)


@transaction.atomic
def save_settings(admin: User | None, library: Library) -> None:
    """Store the settings, and have the file checked again if they change what the checks find."""
    roles.require(admin, roles.MANAGE)
    before = audit.stored(library)
    library.save()
    after = audit.stored(library)
    audit.record_changes(_RULES_CHANGED, admin, before.pop("severities"), after.pop("severities"))
    audit.record_changes(_CHANGED, admin, before, after)
    recheck.start_if_stale(admin)


@transaction.atomic
def set_severities(admin: User, chosen: Mapping[str, str]) -> None:
    """Give rules, by id, a severity or OFF; an empty choice is the usual one. Other rules stay as they are."""
    roles.require(admin, roles.MANAGE)
    for name, choice in chosen.items():
        if name not in RULES or not RULES[name].adjustable or choice not in ("", OFF, *Severity):
            message = gettext("The rule %(rule)s cannot be set to “%(choice)s”.")
            raise ValidationError(message % {"rule": name, "choice": choice})
    library, _created = Library.objects.select_for_update().get_or_create(pk=1)
    library.severities = {name: choice for name, choice in {**library.severities, **chosen}.items() if choice}
    save_settings(admin, library)
