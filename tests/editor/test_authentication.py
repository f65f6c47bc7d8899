import pytest
from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.models import User

from authorities import roles
from editor.authentication import Backend


@pytest.mark.parametrize("role", roles.Role)
@pytest.mark.parametrize("changes", [{}, {"is_active": False}, {"is_superuser": True}])
def test_permissions_are_those_that_django_would_find(make_user, role, changes):
    make_user("someone", role).user_permissions.set(roles.permission_rows([roles.PUBLISH]))
    make_user("another", roles.Role.ADMIN)
    User.objects.filter(username="someone").update(**changes)
    ours, djangos = (
        each().get_all_permissions(User.objects.get(username="someone")) for each in (Backend, ModelBackend)
    )
    assert ours == djangos
    assert (roles.PUBLISH in ours) == changes.get("is_active", True)
