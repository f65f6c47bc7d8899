"""Which account and role an identity at the provider has. The protocols themselves are allauth's."""

import hashlib
import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta
from typing import Any, NamedTuple

from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from .. import audit, people, roles
from ..models.signing_in import SignInSettings
from ..roles import Role
from ..text import storable
from . import attempts

_REFUSALS = {
    "unknown": _(
        "No account here is linked to this identity. If you have one, log in with its password, and link it under "
        "“My log-in”. Otherwise ask an admin for an invitation."
    ),
    "inactive": _("This account is deactivated."),
    "no role": _("None of your groups has a role here. Ask an admin."),
    "taken": _("This identity is linked to another account."),
}
# The visitor is not told that such an account exists.
_UNTOLD = {"namesake": _("An account has this username or email address, and its owner has not linked it.")}
_MOST_REFUSALS_RECORDED = 5

_SETTINGS = audit.Event(
    "sign_in.changed",
    audit.Topic.SETTINGS,
    _("Changed how people log in"),
    SignInSettings,
    second_factor_roles=(_("Require a second factor of"), Role.choices),
    default_role=(_("Role of everyone else"), Role.choices),
)
_LINKED = audit.Event("sso.linked", audit.Topic.PEOPLE, _("Linked single sign-on"), identity=_("Identity"))
_UNLINKED = audit.Event("sso.unlinked", audit.Topic.PEOPLE, _("Unlinked single sign-on"))
_REFUSED = audit.Event(
    "sso.refused", audit.Topic.LOG_INS, _("Single sign-on was refused"), why=(_("Reason"), _REFUSALS | _UNTOLD)
)


class Identity(NamedTuple):
    """What the provider says of a person. Only `subject` tells who they are here."""

    subject: str
    username: str
    email: str
    first_name: str
    last_name: str
    claims: Mapping[str, Any]


@transaction.atomic
def save_settings(admin: User, chosen: SignInSettings) -> None:
    roles.require(admin, roles.MANAGE)
    before = audit.stored(chosen)
    chosen.save()
    audit.record_changes(_SETTINGS, admin, before, audit.stored(chosen))


def links(chosen: SignInSettings) -> QuerySet[SocialAccount]:
    found: QuerySet[SocialAccount] = SocialAccount.objects.filter(provider=_provider_key(chosen))
    return found


def admit(identity: Identity, link_to: User | None = None) -> User:
    """The identity's account, with its role brought up to date. Raises `ValidationError` if it may not log in.

    `link_to` is an account that the visitor has just shown to be theirs.
    """
    chosen = SignInSettings.current()
    role = _role(chosen, identity.claims)
    link = links(chosen).filter(uid=identity.subject).first()
    if link_to and link and link.user != link_to:
        raise _refusal(identity, "taken")
    person: User | None = link.user if link else link_to
    if person and not person.is_active:
        raise _refusal(identity, "inactive")
    if not person and not chosen.admits_newcomers:
        raise _refusal(identity, "unknown")
    # Refused before it is linked, so that trying does not leave a person without their role.
    if not link and role is None and (chosen.groups_claim or not person):
        raise _refusal(identity, "no role")
    if not link:
        try:
            with transaction.atomic():
                person = person or _newcomer(identity, role)
                _link(chosen, identity, person)
        except (IntegrityError, ValidationError) as error:
            raise _refusal(identity, getattr(error, "code", "unknown")) from None
    assert person
    if chosen.groups_claim and role != roles.role_of(person):
        # The last admin stays one.
        with suppress(ValidationError):
            people.store(audit.Agent.SITE, person, role)
        if roles.role_of(person) is None:
            raise _refusal(identity, "no role")
    return person


@transaction.atomic
def unlink(user: User, person: User) -> None:
    if user != person:
        roles.require(user, roles.MANAGE)
        people.end_log_ins(person)
    if SocialAccount.objects.filter(user=person).delete()[0]:
        audit.record(_UNLINKED, user, person.username)


def _provider_key(chosen: SignInSettings) -> str:
    """Another provider may give the same subject to someone else, so links hold only for the one that made them."""
    issuer = chosen.entity_id if chosen.protocol == chosen.Protocol.SAML else chosen.issuer
    return f"{chosen.protocol}:{hashlib.sha256(issuer.encode()).hexdigest()}"


def _role(chosen: SignInSettings, claims: Mapping[str, Any]) -> Role | None:
    """The highest that the person's groups have. A claim inside another is named with a dot: realm_access.roles."""
    value: Any = claims
    for name in [chosen.groups_claim] if chosen.groups_claim in claims else chosen.groups_claim.split("."):
        value = value.get(name) if isinstance(value, Mapping) else None
    groups = {str(each).strip() for each in (value if isinstance(value, list | dict) else [value]) if each}
    for role in reversed(Role):
        if groups & {line.strip() for line in getattr(chosen, f"{role}_groups").splitlines() if line.strip()}:
            return role
    return Role(chosen.default_role) if chosen.default_role else None


def _newcomer(identity: Identity, role: Role | None) -> User:
    """Raises `ValidationError` if an account has the name or the address: its owner is to link it instead."""
    name = User.normalize_username(identity.username or identity.email or identity.subject)
    person = User(
        username=re.sub(r"[^\w.@+-]+", "_", name)[:150],
        first_name=storable(identity.first_name)[:150],
        last_name=storable(identity.last_name)[:150],
    )
    # Some providers put a log-in name there, such as ana@campus.
    with suppress(ValidationError):
        person.email = User._meta.get_field("email").clean(storable(identity.email), person)
    others = User.objects.filter(username__iexact=person.username)
    if others.exists() or (person.email and User.objects.filter(email__iexact=person.email).exists()):
        raise ValidationError(_UNTOLD["namesake"], code="namesake")
    person.set_unusable_password()
    person.full_clean()
    return people.store(audit.Agent.SITE, person, role)


def _link(chosen: SignInSettings, identity: Identity, person: User) -> None:
    SocialAccount.objects.filter(user=person).delete()
    SocialAccount.objects.create(user=person, provider=_provider_key(chosen), uid=identity.subject)
    audit.record(_LINKED, person, person.username, {"identity": identity.subject})


def _refusal(identity: Identity, why: str) -> ValidationError:
    # Entries are never removed, so a stranger must not be able to write them without end.
    if attempts.allow(f"refusal of {identity.subject}", _MOST_REFUSALS_RECORDED, timedelta(hours=1)):
        name = identity.username or identity.email or identity.subject
        audit.record(_REFUSED, audit.Agent.STRANGER, name, {"why": why})
    return ValidationError(_REFUSALS.get(why, _REFUSALS["unknown"]))
