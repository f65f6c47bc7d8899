"""What an admin decides about outside sources."""

from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from .. import audit, roles
from ..models import Library
from ..models.sources import SourceSettings, SruTarget
from ..outside import pacing
from . import following
from .hits import Found
from .sru import SruSource

_CHANGED = audit.Event(
    "sources.changed",
    audit.Topic.SETTINGS,
    _("Changed the outside sources"),
    SourceSettings,
    use_lc_suggest=_("Also suggest terms from id.loc.gov"),
)
_TARGET_SAVED = audit.Event("sru_target.saved", audit.Topic.SETTINGS, _("Saved an SRU source"), SruTarget)
_TARGET_REMOVED = audit.Event("sru_target.removed", audit.Topic.SETTINGS, _("Removed an SRU source"))


@transaction.atomic
def save_settings(admin: User | None, chosen: SourceSettings, *, use_lc_suggest: bool | None = None) -> None:
    """`use_lc_suggest` is kept with the library's settings."""
    roles.require(admin, roles.MANAGE)
    before = audit.stored(chosen) | {"use_lc_suggest": Library.current().use_lc_suggest}
    chosen.save()
    if use_lc_suggest is not None:
        Library.objects.update_or_create(pk=1, defaults={"use_lc_suggest": use_lc_suggest})
    audit.record_changes(
        _CHANGED, admin, before, audit.stored(chosen) | {"use_lc_suggest": Library.current().use_lc_suggest}
    )
    if chosen.follow_lc:
        following.begin()


@transaction.atomic
def save_target(admin: User, target: SruTarget) -> None:
    roles.require(admin, roles.MANAGE)
    before = audit.stored(target)
    target.save()
    audit.record_changes(_TARGET_SAVED, admin, before, audit.stored(target), target.name)


@transaction.atomic
def remove_target(admin: User, target: SruTarget) -> None:
    """The records that were copied from it stay."""
    roles.require(admin, roles.MANAGE)
    target.delete()
    audit.record(_TARGET_REMOVED, admin, target.name)


def try_target(admin: User, target: SruTarget, text: str) -> Found:
    """Search a target as it is filled in, whether or not it is saved or on."""
    roles.require(admin, roles.MANAGE)
    source = SruSource(target)
    source.service = replace(source.service, is_on=True)
    # A mistake that is being corrected must not have to wait out the pause that it caused.
    pacing.forget_failures(source.service)
    return source.search(text, "", 3, cache_seconds=0)
