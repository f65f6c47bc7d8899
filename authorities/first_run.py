"""The checklist of a new installation. Each step is done when the data says so."""

from django.contrib.auth.models import User

from . import backups, roles
from .models import Library, Record
from .models.backups import BackupSchedule
from .models.first_run import ClosedChecklist


def progress() -> dict[str, bool]:
    """Whether each step is done. Empty once they all are, or the list was closed."""
    if ClosedChecklist.objects.exists():
        return {}
    done = {
        "library": bool(Library.current().code),
        "records": Record.objects.exists(),
        "people": User.objects.count() > 1,
        "backups": BackupSchedule.objects.exists() or backups.latest_good() is not None,
    }
    return {} if all(done.values()) else done


def close(admin: User) -> None:
    roles.require(admin, roles.MANAGE)
    ClosedChecklist.objects.get_or_create(pk=1)
