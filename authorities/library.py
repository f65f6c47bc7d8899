from django.contrib.auth.models import User
from django.db import transaction

from . import roles
from .models import Library
from .upkeep import recheck


@transaction.atomic
def save_settings(admin: User, library: Library) -> None:
    """Store the settings, and have the file checked again if they change what the checks find."""
    roles.require(admin, roles.MANAGE)
    library.save()
    recheck.start_if_stale(admin)
