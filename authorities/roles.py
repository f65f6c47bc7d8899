"""Who may do what. A role is a Django group; operations ask for a permission, never for a role."""

from django.contrib.auth.models import Group, Permission, User
from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

READ = "authorities.read_records"
EDIT = "authorities.edit_records"
PUBLISH = "authorities.publish_records"
REVIEW = "authorities.review_changes"
MAINTAIN = "authorities.maintain_file"
IMPORT = "authorities.import_records"
MANAGE = "authorities.manage_site"


class Role(models.TextChoices):
    READER = "reader", _("Reader")
    CATALOGER = "cataloger", _("Cataloger")
    SUPERVISOR = "supervisor", _("Supervisor")
    ADMIN = "admin", _("Admin")


PERMISSIONS = {
    Role.READER: [READ],
    Role.CATALOGER: [READ, EDIT],
    Role.SUPERVISOR: [READ, EDIT, PUBLISH, REVIEW, MAINTAIN],
    Role.ADMIN: [READ, EDIT, PUBLISH, REVIEW, MAINTAIN, IMPORT, MANAGE],
}


def permission_rows(names: list[str]) -> models.QuerySet[Permission]:
    codenames = [name.partition(".")[2] for name in names]
    return Permission.objects.filter(content_type__app_label="authorities", codename__in=codenames)


@transaction.atomic
def assign_role(user: User, role: Role) -> None:
    group, _created = Group.objects.get_or_create(name=role.value)
    group.permissions.set(permission_rows(PERMISSIONS[role]))
    user.groups.set([group])


@transaction.atomic
def update_groups() -> None:
    """Give each role's group the permissions of this release, and let whoever may edit records read them."""
    for group in Group.objects.filter(name__in=Role.values):
        group.permissions.set(permission_rows(PERMISSIONS[Role(group.name)]))
    for read in permission_rows([READ]):
        read.group_set.add(*Group.objects.filter(permissions__in=permission_rows([EDIT])))
        read.user_set.add(*User.objects.filter(user_permissions__in=permission_rows([EDIT])))


def groups_are_current() -> bool:
    """Whether every permission has its row, and each role's group has just those of this release."""
    every = {name for names in PERMISSIONS.values() for name in names}
    groups = Group.objects.filter(name__in=Role.values).prefetch_related("permissions")
    return permission_rows(list(every)).count() == len(every) and all(
        {f"authorities.{each.codename}" for each in group.permissions.all()} == set(PERMISSIONS[Role(group.name)])
        for group in groups
    )


def role_of(user: User) -> Role | None:
    return next((Role(group.name) for group in user.groups.all() if group.name in Role.values), None)


def require(user: User | None, permission: str) -> None:
    """Refuse unless `user` has `permission`. No user means the command line, which may do anything."""
    if user is not None and not user.has_perm(permission):
        raise PermissionDenied(gettext("Your role does not allow this."))
