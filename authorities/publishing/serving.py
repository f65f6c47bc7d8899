"""The settings for other systems."""

import re
import secrets
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from .. import audit, roles
from ..models.serving import DOMAIN_NAME, Serving
from . import withholding

_CHANGED = audit.Event("serving.changed", audit.Topic.SETTINGS, _("Changed the settings for other systems"), Serving)


@transaction.atomic
def save_settings(admin: User | None, serving: Serving) -> None:
    roles.require(admin, roles.MANAGE)
    before, _created = Serving.objects.select_for_update().get_or_create(pk=1)
    serving.withheld = withholding.normalized(serving.withheld)
    serving.oai_name = serving.oai_name or before.oai_name
    old = audit.stored(serving)
    serving.save()
    audit.record_changes(_CHANGED, admin, old, audit.stored(serving))


def oai_name(serving: Serving) -> str:
    """The NAME in oai:NAME:123. It is stored when first asked for, so that identifiers outlive a move of the site."""
    if not serving.oai_name:
        host = urlsplit(settings.SITE_URL).hostname or ""
        name = host if re.match(DOMAIN_NAME, host) else f"authorities-{secrets.token_hex(4)}.invalid"
        Serving.objects.get_or_create(pk=1)
        Serving.objects.filter(oai_name="").update(oai_name=name)
        serving.oai_name = Serving.current().oai_name
    return serving.oai_name


def oai_email(serving: Serving) -> str:
    """The protocol demands an address, and no person's is given out unasked."""
    return serving.oai_email or f"postmaster@{oai_name(serving)}"
