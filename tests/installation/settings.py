"""The real settings, with quick password hashing and one more task."""

from editor.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
PROCRASTINATE_IMPORT_PATHS = ["authorities.tasks", "tests.installation.tasks"]
