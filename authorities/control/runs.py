"""What a supervisor does with a bibliographic file in the site."""

from collections.abc import Iterator
from itertools import islice

import pymarc
from django.conf import settings
from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from .. import roles
from ..importing.runs import too_large
from ..marc.reading import decode, split_records
from ..models.control import ControlRun
from ..revisions import Refused
from ..text import storable
from . import jobs
from .options import Options
from .report import LISTED, Line

_State = ControlRun.State


def upload(user: User, file: File, options: Options) -> ControlRun:
    roles.require(user, roles.MAINTAIN)
    if file.size > settings.MAX_UPLOAD_BYTES:
        raise Refused(too_large())
    run = ControlRun(name=storable(file.name or ""), size=file.size, author=user, options=options._asdict())
    run.upload.save("upload", file, save=False)
    with transaction.atomic():
        run.save()
        jobs.schedule(run)
    return run


@transaction.atomic
def check_again(user: User, run: ControlRun, options: Options) -> None:
    """With the authority file and the decisions as they are now."""
    roles.require(user, roles.MAINTAIN)
    idle = ControlRun.objects.filter(pk=run.pk).exclude(state=_State.RUNNING)
    fresh: dict[str, object] = {
        "problem": None,
        "failure": "",
        "bytes_read": 0,
        "counts": {},
        "started_at": timezone.now(),
    }
    if not idle.update(state=_State.RUNNING, options=options._asdict(), **fresh):
        raise Refused(gettext("The file is being checked already."))
    jobs.schedule(run)


def remove(user: User, run: ControlRun) -> None:
    roles.require(user, roles.MAINTAIN)
    jobs.delete(ControlRun.objects.filter(pk=run.pk))


def lines(run: ControlRun, outcome: str = "") -> Iterator[Line]:
    """Of one report, or of them all."""
    for each in [outcome] if outcome else LISTED:
        stored = run.lines.filter(outcome=each).order_by("number").values_list("data", flat=True)
        yield from map(Line._make, stored.iterator())


def book_with(run: ControlRun, line: Line) -> pymarc.Record | None:
    """The first record that has the line's heading, read again from the upload."""
    with run.upload.open("rb") as stream:
        pieces = split_records(stream, Options(**run.options).encoding)
        return next((decode(piece).record for piece in islice(pieces, line.position - 1, None)), None)
