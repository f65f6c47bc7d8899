"""Rate limits and back-off, kept in the database so that they hold across the web processes and the worker."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from ..models.sources import Pace
from .service import Service, Trouble, Unavailable

PAUSE_SECONDS = 30
LONGEST_PAUSE_SECONDS = 3600
_FAILURES_BEFORE_PAUSE = 3


def _locked(service: Service) -> Pace:
    return Pace.objects.select_for_update().get_or_create(pk=service.key, defaults={"booked_until": timezone.now()})[0]


@transaction.atomic
def book(service: Service, longest_wait: float, *, in_background: bool = False) -> float:
    """Take the next turn, and give the seconds until it comes. Work in the background leaves the burst to people."""
    pace, now = _locked(service), timezone.now()
    if pace.paused_until and pace.paused_until > now:
        raise Unavailable(service, Trouble.PAUSED, wait=(pace.paused_until - now).total_seconds())
    booked = max((pace.booked_until - now).total_seconds(), 0)
    wait = booked if in_background else max(booked - (service.burst - 1) * service.interval, 0)
    if wait > longest_wait:
        raise Unavailable(service, Trouble.BUSY, wait=wait)
    pace.booked_until = now + timedelta(seconds=booked + service.interval)
    pace.save()
    return wait


def note_success(service: Service) -> None:
    Pace.objects.filter(pk=service.key, failures__gt=0).update(failures=0)


@transaction.atomic
def note_failure(failure: Unavailable) -> None:
    """Pause for as long as the service asks, or after several failures in a row, and then for longer each time."""
    pace = _locked(failure.service)
    pace.failures += 1
    beyond = pace.failures - _FAILURES_BEFORE_PAUSE
    if failure.trouble is Trouble.THROTTLED or beyond >= 0:
        seconds = failure.wait or min(PAUSE_SECONDS * 2 ** max(beyond, 0), LONGEST_PAUSE_SECONDS)
        until = timezone.now() + timedelta(seconds=seconds)
        pace.paused_until = max(until, pace.paused_until or until)
    pace.save()


def forget_failures(service: Service) -> None:
    """End a pause that failures caused. One that the service asked for at once stays."""
    Pace.objects.filter(pk=service.key, failures__gte=_FAILURES_BEFORE_PAUSE).update(failures=0, paused_until=None)
