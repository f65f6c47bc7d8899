"""Import a file in this process, as the command does."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import Error, transaction

from .. import roles
from ..marc.formats import charsets
from ..models import Batch, Import
from ..text import storable
from . import events, loading
from .known import Stored, query
from .shadow import Shadow

CLAIM = "SELECT pg_try_advisory_lock(hashtext('authorities.import'), %s::integer)"
RELEASE = "SELECT pg_advisory_unlock(hashtext('authorities.import'), %s::integer)"


def import_file(
    stream: IO[bytes],
    name: str,
    *,
    user: User | None = None,
    on_match: str = Import.OnMatch.UPDATE,
    protected_tags: Sequence[str] = (),
    hold_findings: str = Import.HoldFindings.NONE,
    encoding: str = "",
    followed_by: Iterable[str] = (),
    shadow: Shadow | None = None,
    progress: loading.Progress | None = None,
    on_resume: Callable[[Import], None] | None = None,
) -> Import:
    """Import to the end of the file, and return the run with its counts, and its `problem` if the file is unusable.

    An import of the same file with the same options that was cut short is resumed.
    `followed_by` yields the fingerprints of the files that come next, and is read only if this one is known.
    With a `shadow` it is a dry run, which stores nothing and sees what earlier ones with that shadow would have stored.
    """
    roles.require(user, roles.IMPORT)
    run = Import(name=storable(name), author=user, on_match=on_match, hold_findings=hold_findings)
    run.protected_tags, run.encoding = list(protected_tags), encoding and charsets.named(encoding)
    with _seekable(stream) as file:
        run.size = file.seek(0, os.SEEK_END)
        run.fingerprint = loading.fingerprint(file, run)
        if (shadow or Stored()).earlier_loads(run):
            run.followed_by = frozenset(followed_by)
        if shadow:
            loading.preview(run, file, shadow, progress)
            return run
        run = _interrupted(run) or _begin(run)
        try:
            if run.read and on_resume:
                on_resume(run)
            loading.load(run, file, progress)
        finally:
            # If the connection is gone, so is the claim.
            with suppress(Error):
                query(RELEASE, [run.pk])
    return run


def fingerprint_at(path: str, **options: Any) -> str:
    """The fingerprint that `import_file` will find with these options. Empty for a pipe, which is read but once."""
    with suppress(OSError):
        if os.path.isfile(path):
            with open(path, "rb") as stream:
                return loading.fingerprint(stream, Import(**options))
    return ""


@contextmanager
def _seekable(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    if stream.seekable():
        yield stream
        return
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        yield copy


def _claim(run: Import) -> bool:
    """The claim lasts as long as the connection, which tells a live import from one whose process has died."""
    return query(CLAIM, [run.pk])[0][0]


def _interrupted(run: Import) -> Import | None:
    unfinished = Import.objects.filter(fingerprint=run.fingerprint, state=Import.State.RUNNING, upload="")
    for earlier in unfinished.order_by("-pk"):
        if _claim(earlier):
            earlier.refresh_from_db()
            if earlier.state == Import.State.RUNNING:
                return earlier
            query(RELEASE, [earlier.pk])
    return None


@transaction.atomic
def _begin(run: Import) -> Import:
    run.batch = Batch.objects.create(label=run.name, author=run.author)
    run.state = Import.State.RUNNING
    run.save()
    events.record(events.BEGUN, run.author, run)
    _claim(run)
    return run
