"""A limit on the requests from one address. It is kept in the database, so every web process counts alike."""

import ipaddress
import math
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import connection
from django.utils import timezone
from django.utils.crypto import salted_hmac

from ..models.serving import Allowance

_MINUTE = timedelta(minutes=1)
# Each request moves `whole_at` on by its share of a minute, unless that would put it more than a minute ahead.
_TAKE = """
    INSERT INTO authorities_allowance AS used VALUES (%(address)s, %(now)s + %(share)s)
    ON CONFLICT (address) DO UPDATE SET whole_at = greatest(used.whole_at, %(now)s) + %(share)s
    WHERE used.whole_at <= %(latest)s
    RETURNING xmax = 0
"""


def seconds_to_wait(address: str, per_minute: int) -> int:
    """Count a request and return 0, or say how long its sender must wait. A minute's worth may come at once."""
    if not per_minute:
        return 0
    key, now, share = _key(address), timezone.now(), _MINUTE / per_minute
    latest = now + _MINUTE - share
    values: dict[str, Any] = {"address": key, "now": now, "share": share, "latest": latest}
    with connection.cursor() as cursor:
        taken = cursor.execute(_TAKE, values).fetchone()
    if taken is None:
        whole_at = Allowance.objects.filter(pk=key).values_list("whole_at", flat=True).first() or now
        return max(1, math.ceil((whole_at - latest).total_seconds()))
    if taken[0]:  # a new address, which makes room for itself
        Allowance.objects.filter(whole_at__lt=now - _MINUTE).delete()
    return 0


def _key(address: str) -> str:
    """One subscriber has a whole IPv6 network of 64 bits, and counts as one."""
    with suppress(ValueError):
        parsed = ipaddress.IPv6Address(address.strip("[]"))
        address = str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))
    return salted_hmac("rate limit", address, algorithm="sha256").hexdigest()[:32]
