"""Searches saved under a name. One is run afresh each time, so it finds what matches then."""

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.db.models.functions import Lower
from django.utils.translation import gettext as _

from .. import roles
from ..models import SavedSearch


def visible_to(user: User) -> QuerySet[SavedSearch]:
    roles.require(user, roles.READ)
    return SavedSearch.objects.filter(Q(owner=user) | Q(shared=True)).select_related("owner").order_by(Lower("name"))


def save(user: User, name: str, parameters: str, *, shared: bool = False) -> SavedSearch:
    """It takes the place of the user's own search of that name."""
    roles.require(user, roles.EDIT)
    values = {"parameters": parameters, "shared": shared}
    return SavedSearch.objects.update_or_create(owner=user, name=name, defaults=values)[0]


def may_delete(user: User, search: SavedSearch) -> bool:
    return search.owner_id == user.pk or (search.shared and user.has_perm(roles.MAINTAIN))


def delete(user: User, search: SavedSearch) -> None:
    if not may_delete(user, search):
        raise PermissionDenied(_("This search is someone else’s."))
    search.delete()
