"""Put every log-in, log-out and failed log-in in the audit log, however it came about."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from django.contrib.auth import signals
from django.contrib.auth.models import User
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from authorities import audit
from authorities.models.audit import AuditEntry
from authorities.text import storable

from .authentication import owes_second_factor, second_factor_passed

# Entries are never removed, so a stranger must not be able to write them without end.
_MOST_FAILURES = 20
_FAILURE_SPAN = timedelta(minutes=10)


def _event(name: str, label: Any) -> audit.Event:
    return audit.Event(name, audit.Topic.LOG_INS, label, address=_("IP address"))


_BEGUN = _event("log_in.begun", _("Began to log in, and was asked for a second factor"))
_LOGGED_IN = _event("log_in", _("Logged in"))
_LOGGED_OUT = _event("log_out", _("Logged out"))
_FAILED = _event("log_in.failed", _("A log-in failed"))
_UNKNOWN = _event("log_in.unknown", _("A log-in failed, with a name that is no account"))
_FLOOD = _event("log_in.flood", _("Many log-ins failed. Further failures from this address are left out for a while."))


def connect() -> None:
    signals.user_logged_in.connect(_admitted)
    second_factor_passed.connect(_logged_in)
    signals.user_logged_out.connect(_logged_out)
    signals.user_login_failed.connect(_failed)


def _address(request: HttpRequest | None) -> str:
    return request.META.get("REMOTE_ADDR", "") if request else ""


def _admitted(request: HttpRequest | None, user: User, **_signal: Any) -> None:
    event = _BEGUN if request and owes_second_factor(request, user) else _LOGGED_IN
    audit.record(event, user, details={"address": _address(request)})


def _logged_in(request: HttpRequest | None, user: User, **_signal: Any) -> None:
    audit.record(_LOGGED_IN, user, details={"address": _address(request)})


def _logged_out(request: HttpRequest | None, user: User | None, **_signal: Any) -> None:
    if user is not None:
        audit.record(_LOGGED_OUT, user, details={"address": _address(request)})


def _failed(credentials: Mapping[str, Any], request: HttpRequest | None = None, **_signal: Any) -> None:
    """A name that is no account is not kept: people type their password there by mistake."""
    address, name = _address(request), storable(str(credentials.get("username", "")))
    recent = AuditEntry.objects.filter(
        topic=audit.Topic.LOG_INS,
        at__gt=timezone.now() - _FAILURE_SPAN,
        event__in=[_FAILED.name, _UNKNOWN.name, _FLOOD.name],
        details=[["address", address]],
    )
    events = list(recent.values_list("event", flat=True))
    if _FLOOD.name in events:
        return
    if len(events) >= _MOST_FAILURES:
        event, name = _FLOOD, ""
    elif User.objects.filter(username=name).exists():
        event = _FAILED
    else:
        event, name = _UNKNOWN, ""
    audit.record(event, audit.Agent.STRANGER, name, {"address": address})
