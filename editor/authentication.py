"""A person's permissions, and whether their log-in still lacks its second factor."""

from typing import Any

from django.contrib.auth import login
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.middleware import get_user
from django.contrib.auth.models import User
from django.db import connection
from django.dispatch import Signal
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme

PERMISSIONS = """
    SELECT app_label || '.' || codename
    FROM auth_permission AS permission JOIN django_content_type AS type ON type.id = permission.content_type_id
    WHERE permission.id IN (
        SELECT permission_id FROM auth_user_user_permissions WHERE user_id = %(user)s
        UNION ALL
        SELECT permission_id FROM auth_group_permissions JOIN auth_user_groups USING (group_id) WHERE user_id = %(user)s
    )
"""
# With them, the id of the second factor that a log-in must have passed: 0 if one is required but not yet set up.
_ACCESS = f"""
    SELECT ARRAY({PERMISSIONS}), coalesce(
        (SELECT id FROM authorities_secondfactor WHERE person_id = %(user)s),
        (SELECT 0 FROM authorities_signinsettings WHERE second_factor_roles && ARRAY(
            SELECT name FROM auth_group JOIN auth_user_groups ON group_id = auth_group.id WHERE user_id = %(user)s))
    )
"""
_PASSED = "second_factor"

# Django's `user_logged_in` comes with the password. This ends a log-in that needed more.
second_factor_passed = Signal()


class Backend(ModelBackend):
    """Django's, with plain SQL for a person and their permissions. Building its queries is much of a live check."""

    def get_user(self, user_id: int) -> User | None:
        user = next(iter(User.objects.raw("SELECT * FROM auth_user WHERE id = %s", [user_id])), None)
        return user if user and self.user_can_authenticate(user) else None

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        usual = user_obj.is_active and not user_obj.is_superuser and obj is None
        if usual and not hasattr(user_obj, "_perm_cache"):
            _read_access(user_obj)
        return super().get_all_permissions(user_obj, obj)


def _read_access(user: Any) -> None:
    with connection.cursor() as cursor:
        names, user._factor_id = cursor.execute(_ACCESS, {"user": user.pk}).fetchone()
    if not user.is_superuser:
        user._perm_cache = set(names)


def awaiting_second_factor(request: HttpRequest) -> User | None:
    """Whoever has given a password or the like in this session, but has still to give or set up a second factor."""
    user: Any = get_user(request)
    return user if user.is_authenticated and owes_second_factor(request, user) else None


def owes_second_factor(request: HttpRequest, user: Any) -> bool:
    if not hasattr(user, "_factor_id"):
        _read_access(user)
    return user._factor_id not in (None, request.session.get(_PASSED))


def pass_second_factor(request: HttpRequest, factor_id: int) -> None:
    if person := awaiting_second_factor(request):
        second_factor_passed.send(None, request=request, user=person)
    request.session.cycle_key()
    request.session[_PASSED] = factor_id


def log_in(request: HttpRequest, person: User) -> None:
    """Log in someone who has shown who they are without the log-in form. A second factor is still asked for."""
    login(request, person, backend="editor.authentication.Backend")


def next_address(request: HttpRequest) -> str:
    """The page of this site that the visitor was on their way to."""
    address = request.POST.get("next") or request.GET.get("next", "")
    return address if address.startswith("/") and url_has_allowed_host_and_scheme(address, None) else "/"
