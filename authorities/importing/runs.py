"""What an admin does with an import in the site. Each step changes its state, and a job does the work."""

from collections.abc import Sequence

from django.conf import settings
from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext

from .. import roles
from ..marc.formats import charsets
from ..marc.limits import GIGABYTE
from ..marc.mapping import Mapping
from ..marc.problems import UnusableFile
from ..models import Batch, HeldRecord, Import
from ..revisions import Refused
from ..text import storable
from . import events
from .jobs import clear_results, schedule

State = Import.State
ENDED = (State.DONE, State.CANCELED, State.FAILED)


def too_large() -> str:
    text = gettext("The file is larger than the limit of %(gigabytes)s GB. Compress it with gzip or zip, or split it.")
    return text % {"gigabytes": f"{settings.MAX_UPLOAD_BYTES / GIGABYTE:.3g}"}


def upload(
    user: User, file: File, *, on_match: str, protected_tags: Sequence[str], hold_findings: str, encoding: str = ""
) -> Import:
    """Keep the file, and have its preview made."""
    roles.require(user, roles.IMPORT)
    if file.size > settings.MAX_UPLOAD_BYTES:
        raise Refused(too_large())
    run = Import(name=storable(file.name or ""), size=file.size, author=user, state=State.PREVIEWING)
    run.on_match, run.protected_tags, run.hold_findings = on_match, list(protected_tags), hold_findings
    run.encoding = _known_encoding(encoding)
    run.upload.save("upload", file, save=False)
    with transaction.atomic():
        run.save()
        schedule(run)
    return run


@transaction.atomic
def change_options(
    user: User, run: Import, *, on_match: str, protected_tags: Sequence[str], hold_findings: str, encoding: str = ""
) -> None:
    run = _locked(user, run, State.PREVIEWED)
    run.on_match, run.protected_tags, run.hold_findings = on_match, list(protected_tags), hold_findings
    run.encoding, run.fingerprint = _known_encoding(encoding), ""
    _move(run, State.PREVIEWING)


@transaction.atomic
def map_columns(user: User, run: Import, mapping: Mapping, encoding: str = "") -> None:
    run = _locked(user, run, State.PREVIEWED)
    run.mapping, run.encoding, run.fingerprint = mapping._asdict(), _known_encoding(encoding), ""
    _move(run, State.PREVIEWING)


@transaction.atomic
def confirm(user: User, run: Import, fingerprint: str) -> None:
    """`fingerprint` is that of the preview which the user saw. Every record is matched again as it is written."""
    run = _locked(user, run, State.PREVIEWED)
    if fingerprint != run.fingerprint:
        raise Refused(gettext("The options have been changed since you saw the preview. Look at it again."))
    clear_results(run)
    run.batch = Batch.objects.create(label=run.name, author=user)
    _move(run, State.RUNNING)
    events.record(events.BEGUN, user, run)


@transaction.atomic
def cancel(user: User, run: Import) -> None:
    """What has been written stays, and can be undone."""
    run = _locked(user, run, State.PREVIEWING, State.PREVIEWED, State.RUNNING, State.FAILED)
    if run.batch is None:
        clear_results(run)
    _move(run, State.CANCELED)
    events.record(events.CANCELED, user, run)


@transaction.atomic
def resume(user: User, run: Import) -> None:
    """Go on with the preview, import or undo whose job was given up."""
    run = _locked(user, run, State.FAILED)
    if not run.can_resume:
        raise Refused(gettext("This import cannot be resumed. Import the file again."))
    if run.batch is None:
        _move(run, State.PREVIEWING)
    else:
        _move(run, State.UNDOING if Batch.objects.filter(undoes=run.batch).exists() else State.RUNNING)
    events.record(events.RESUMED, user, run)


def can_undo(run: Import) -> bool:
    return run.batch_id is not None and run.state in ENDED


@transaction.atomic
def undo(user: User, run: Import) -> None:
    run = _locked(user, run, *ENDED)
    if run.batch is None:
        raise Refused(gettext("This import stored nothing, so there is nothing to undo."))
    Batch.objects.update_or_create(undoes=run.batch, defaults={"label": run.name, "author": user})
    run.held_records.filter(decision="").update(decision=HeldRecord.Decision.LAPSED, decided_at=timezone.now())
    _move(run, State.UNDOING)
    events.record(events.UNDONE, user, run)


def _known_encoding(label: str) -> str:
    try:
        return label and charsets.named(label)
    except UnusableFile as error:
        raise Refused(error.message) from None


def _locked(user: User, run: Import, *states: State) -> Import:
    roles.require(user, roles.IMPORT)
    run = Import.objects.select_for_update(no_key=True).get(pk=run.pk)
    if run.state not in states:
        raise Refused(gettext("This import has moved on meanwhile. Its page shows where it is now."))
    return run


def _move(run: Import, state: State) -> None:
    run.state, run.failure = state, ""
    run.save()
    schedule(run)
