"""An admin's work on accounts. Nobody is ever deleted, because the history names them."""

from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from . import audit, roles
from .models.serving import Token
from .roles import Role

_FIELDS = ["username", "first_name", "last_name", "email", "is_active"]
_LABELS = {"role": (_("Role"), Role.choices), "independent": _("Independent"), "tokens": _("Tokens")}
_ADDED = audit.Event("person.added", audit.Topic.PEOPLE, _("Added a person"), User, **_LABELS)
_CHANGED = audit.Event("person.changed", audit.Topic.PEOPLE, _("Changed an account"), User, **_LABELS)
_PASSWORD = audit.Event("password.set", audit.Topic.PEOPLE, _("Set a new password"))
RESCUED = audit.Event("person.rescued", audit.Topic.PEOPLE, _("Let a locked-out person in again"))


def display_name(user: User | None) -> str:
    if user is None:
        return gettext("Command line")
    return user.get_full_name() or user.get_username()


def everyone() -> QuerySet[User]:
    return User.objects.order_by("-is_active", "username").prefetch_related("groups", "user_permissions")


def is_independent(user: User) -> bool:
    """Whether a cataloger publishes without review. No other permission is given to a single person."""
    return any(roles.PUBLISH.endswith(f".{permission.codename}") for permission in user.user_permissions.all())


def save_person(admin: User, person: User, *, role: Role, independent: bool) -> User:
    """Store a new or altered account. Raises `ValidationError` if that would leave no active admin."""
    roles.require(admin, roles.MANAGE)
    return store(admin, person, role, independent=independent)


@transaction.atomic
def store(by: User | audit.Agent | None, person: User, role: Role | None, *, independent: bool = False) -> User:
    """The step that every change of an account shares. It checks no permission."""
    # The lock keeps two admins from demoting each other at the same moment.
    had_admin = bool(list(_active_admins().order_by("pk").select_for_update(of=["self"], no_key=True)))
    before = _facts(person) if person.pk else {}
    if person.pk is None:
        person.save()
    else:
        # Reactivating ends log-ins too: the account may have been deactivated by some other means.
        if not person.is_active or not before["is_active"]:
            end_log_ins(person)
            Token.objects.filter(person=person).delete()
        person.save(update_fields=_FIELDS)
    if role:
        roles.assign_role(person, role)
    else:
        person.groups.clear()
    person.user_permissions.set(
        roles.permission_rows([roles.PUBLISH] if independent and role == Role.CATALOGER else [])
    )
    if had_admin and not _active_admins().exists():
        raise ValidationError(gettext("This is the last active admin. Make someone else an admin first."))
    if before:
        audit.record_changes(_CHANGED, by, before, _facts(person), person.username)
    else:
        audit.record(_ADDED, by, person.username, {"role": role, "independent": is_independent(person)})
    return person


@transaction.atomic
def reset_password(admin: User | None, person: User, password: str) -> None:
    """One's own, or as an admin another's. This also ends the person's log-ins, which are tied to their password."""
    if admin != person:
        roles.require(admin, roles.MANAGE)
    person.set_password(password)
    person.save(update_fields=["password"])
    audit.record(_PASSWORD, admin, person.username)


def _facts(person: User) -> dict[str, object]:
    """The account as the database has it now."""
    row = User.objects.get(pk=person.pk)
    return {name: getattr(row, name) for name in _FIELDS} | {
        "role": roles.role_of(row),
        "independent": is_independent(row),
        "tokens": Token.objects.filter(person=row).count(),
    }


def end_log_ins(person: User) -> None:
    sessions = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    own = [session.pk for session in sessions if session.get_decoded().get(SESSION_KEY) == str(person.pk)]
    Session.objects.filter(pk__in=own).delete()


def _active_admins() -> QuerySet[User]:
    return User.objects.filter(is_active=True, groups__name=Role.ADMIN)
