"""A service's rules, and the ways in which a request to it can fail."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from django.db import models
from django.utils.translation import gettext_lazy as _

_MOST_RETRIES = 12


@dataclass(frozen=True)
class Service:
    key: str  # services with one key share a rate limit
    name: str
    address: str
    is_on: bool
    # At most `burst` requests go out together. After that, one goes every `interval` seconds.
    interval: float = 1.0
    burst: int = 5
    other_hosts: tuple[str, ...] = ()  # that it is known to redirect to
    headers: Mapping[str, str] = field(default_factory=dict)
    contact: str = ""  # for the User-Agent


class Trouble(models.TextChoices):
    OFF = "off", _("%(service)s is switched off. An admin can switch it on in Settings.")
    BUSY = "busy", _("%(service)s was not asked, because too many requests are under way. Try again in a moment.")
    PAUSED = "paused", _("%(service)s is not being asked for a while, as it was busy or failing. Try again later.")
    THROTTLED = "throttled", _("%(service)s is busy, and asks us to wait. Try again later.")
    SLOW = "slow", _("%(service)s did not answer in time.")
    UNREACHABLE = "unreachable", _("%(service)s could not be reached.")
    REFUSED = "refused", _("%(service)s answered with an error (%(detail)s).")
    REDIRECTED = "redirected", _("%(service)s sent us on to %(detail)s, which was not followed.")
    OVERSIZED = "oversized", _("The answer of %(service)s was too large to read.")
    MALFORMED = "malformed", _("The answer of %(service)s could not be understood.")
    NOT_FOUND_AGAIN = "moved", _("The record was not found again at %(service)s. It may have changed: search for it.")
    NOT_AUTHORITY = "format", _("%(service)s sent records that are not MARC 21 authority records.")


class Unavailable(Exception):
    """There is no usable answer, so nothing is known of whether the service has the record. `str` gives a message."""

    def __init__(self, service: Service, trouble: Trouble, detail: str = "", status: int = 0, wait: float = 0) -> None:
        super().__init__(service.name, trouble, detail)
        self.service, self.trouble, self.detail = service, trouble, detail
        self.status = status  # of HTTP, if an answer came
        self.wait = wait  # seconds until it is worth asking again, if that is known

    def __str__(self) -> str:
        return self.trouble.label % {"service": self.service.name, "detail": self.detail}

    def retry_in(self, retries: int) -> int:
        """The seconds after which a page should ask again by itself, if it only lacked a turn. Otherwise 0."""
        return max(math.ceil(self.wait), 1) if self.trouble is Trouble.BUSY and retries < _MOST_RETRIES else 0


class Absent(Exception):
    """The service answered, and says that it has no such record."""
