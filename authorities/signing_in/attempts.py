from datetime import timedelta

from django.db import connection
from django.utils import timezone

from ..models.signing_in import Attempts

_COUNT = """
    INSERT INTO authorities_attempts AS earlier (key, count, until) VALUES (%s, 1, %s)
    ON CONFLICT (key) DO UPDATE SET count = earlier.count + 1 RETURNING count
"""


def allow(key: str, most: int, span: timedelta) -> bool:
    """Count an attempt, and say whether it is among the first `most`. The count starts again after `span`."""
    Attempts.objects.filter(until__lte=timezone.now()).delete()
    with connection.cursor() as cursor:
        return bool(cursor.execute(_COUNT, [key, timezone.now() + span]).fetchone()[0] <= most)


def forget(prefix: str) -> None:
    Attempts.objects.filter(key__startswith=prefix).delete()
