"""Who may do what. A role is a Django group; operations ask for a permission, never for a role."""

from django.contrib.auth.models import Group, Permission, User
from django.core.exceptions import PermissionDenied
from django.db import models, transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

EDIT = "authorities.edit_records"
PUBLISH = "authorities.publish_records"
REVIEW = "authorities.review_changes"
MAINTAIN = "authorities.maintain_file"
IMPORT = "authorities.import_records"
MANAGE = "authorities.manage_site"


class Role(models.TextChoices):
    CATALOGER = "cataloger", _("Cataloger")
    SUPERVISOR = "supervisor", _("Supervisor")
    ADMIN = "admin", _("Admin")


PERMISSIONS = {
    Role.CATALOGER: [EDIT],
    Role.SUPERVISOR: [EDIT, PUBLISH, REVIEW, MAINTAIN],
    Role.ADMIN: [EDIT, PUBLISH, REVIEW, MAINTAIN, IMPORT, MANAGE],
}


def permission_rows(names: list[str]) -> models.QuerySet[Permission]:
    codenames = [name.partition(".")[2] for name in names]
    return Permission.objects.filter(content_type__app_label="authorities", codename__in=codenames)


@transaction.atomic
def assign_role(user: User, role: Role) -> None:
    group, _created = Group.objects.get_or_create(name=role.value)
    group.permissions.set(permission_rows(PERMISSIONS[role]))
    user.groups.set([group])


def role_of(user: User) -> Role | None:
    return next((Role(group.name) for group in user.groups.all() if group.name in Role.values), None)


def require(user: User | None, permission: str) -> None:
    """Refuse unless `user` has `permission`. No user means the command line, which may do anything."""
    if user is not None and not user.has_perm(permission):
        raise PermissionDenied(gettext("Your role does not allow this."))
