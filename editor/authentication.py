from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.db import connection

PERMISSIONS = """
    SELECT app_label || '.' || codename
    FROM auth_permission AS permission JOIN django_content_type AS type ON type.id = permission.content_type_id
    WHERE permission.id IN (
        SELECT permission_id FROM auth_user_user_permissions WHERE user_id = %(user)s
        UNION ALL
        SELECT permission_id FROM auth_group_permissions JOIN auth_user_groups USING (group_id) WHERE user_id = %(user)s
    )
"""


class Backend(ModelBackend):
    """Django's, with a person's permissions read in one query. Building its two is a good part of a live check."""

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        usual = user_obj.is_active and not user_obj.is_superuser and obj is None
        if usual and not hasattr(user_obj, "_perm_cache"):
            with connection.cursor() as cursor:
                cursor.execute(PERMISSIONS, {"user": user_obj.pk})
                user_obj._perm_cache = {name for (name,) in cursor.fetchall()}
        return super().get_all_permissions(user_obj, obj)
