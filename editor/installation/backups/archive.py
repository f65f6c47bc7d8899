"""The backup file: a zip whose comment ends with the SHA-256 of every byte before it.

manifest.json       the format, the release, the migrations applied, each table's columns, each sequence's value
tables/NAME         the rows, in the text format of COPY, which every version of PostgreSQL reads
uploads/NAME        the uploaded files that a row still refers to
local-fields.yaml   the library's own definitions, if it has any
"""

import glob
import hashlib
import json
import os
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings

from authorities.definitions import LOCAL_FILE_NAME

from .. import InstallationError

FORMAT = 1
MANIFEST = "manifest.json"
DEFINITIONS = "local-fields.yaml"
SIGNATURE = b"Authority Editor backup, SHA-256 "
DIGEST_LENGTH = 64
CHUNK = 2**20


class Damaged(InstallationError):
    """The file is not as it was written."""


class Manifest(TypedDict):
    format: int
    release: str
    created: str
    migrations: list[tuple[str, str]]
    tables: dict[str, list[str]]
    rows: dict[str, int]
    sequences: dict[str, int]
    uploads: list[str]


def summary(manifest: Manifest) -> str:
    counted = {"records": "authorities_record", "revisions": "authorities_revision", "people": "auth_user"}
    return ", ".join(f"{label}: {manifest['rows'].get(table, 0):,}" for label, table in counted.items())


def definitions_path() -> Path:
    return Path(settings.LOCAL_DEFINITIONS or settings.HOME / LOCAL_FILE_NAME)


def digest(file: IO[bytes]) -> bytes:
    """Of all but the place of the digest itself, where the file is left."""
    remaining = file.seek(-DIGEST_LENGTH, os.SEEK_END)
    file.seek(0)
    total = hashlib.sha256()
    while chunk := file.read(min(CHUNK, remaining)):
        total.update(chunk)
        remaining -= len(chunk)
    return total.hexdigest().encode()


def is_signed(file: IO[bytes]) -> bool:
    file.seek(max(0, file.seek(0, os.SEEK_END) - len(SIGNATURE) - DIGEST_LENGTH))
    return file.read().startswith(SIGNATURE)


def stated_digest(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(-DIGEST_LENGTH, os.SEEK_END)
        return file.read().decode("ascii", "replace")


def _draft_prefix(path: Path) -> str:
    return f".backup-{path.name[:50]}-"


def remove_drafts(path: Path) -> None:
    """Remove whatever was written of this backup by a process that was killed."""
    for file in path.parent.glob(f"{glob.escape(_draft_prefix(path))}*.part"):
        file.unlink(missing_ok=True)


@contextmanager
def writing(path: Path, check: Callable[[Path], None] | None = None) -> Iterator[ZipFile]:
    """The file appears only when it is whole and has passed `check`. Only its owner can read its password hashes."""
    if path.exists() and not (path.is_file() and is_replaceable(path)):
        raise InstallationError(f"{path} exists and is not a backup, so it will not be replaced.")
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=_draft_prefix(path), suffix=".part")
    try:
        with open(descriptor, "r+b") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                archive.comment = SIGNATURE + b"0" * DIGEST_LENGTH
                yield archive
            file.write(digest(file))
            file.flush()
            os.fsync(descriptor)
            if sys.platform == "linux":
                # The check is to read what the disk holds, and not the copy in memory.
                os.posix_fadvise(descriptor, 0, 0, os.POSIX_FADV_DONTNEED)
        if check:
            check(Path(draft))
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)


def is_replaceable(path: Path) -> bool:
    with path.open("rb") as file:
        return not file.read(1) or is_signed(file)


@contextmanager
def reading(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Every byte is checked before anything is handed out."""
    with path.open("rb") as file:
        if not is_signed(file):
            raise Damaged(f"{path} is not a backup of Authority Editor, or is damaged or cut short.")
        if digest(file) != file.read():
            raise Damaged(f"{path} is damaged: its checksum does not match.")
        with ZipFile(file) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] > FORMAT:
                raise InstallationError(f"{path} is from a newer release of Authority Editor. Install that release.")
            yield archive, manifest


def verify(path: Path) -> None:
    """Read it all as a restore would: the checksum, every member unpacked, and each table's number of rows."""
    try:
        with reading(path) as (source, manifest):
            lines = {name: _count_lines(source, name) for name in source.namelist()}
    except (Damaged, BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        raise Damaged("The backup did not read back as it was written. Have the disk checked.") from error
    lacking = [name for name, rows in manifest["rows"].items() if lines.get(f"tables/{name}") != rows]
    lacking += [name for name in manifest["uploads"] if f"uploads/{name}" not in lines]
    if lacking:
        raise Damaged(f"The backup lacks some of {lacking[0]}. Have the disk checked.")


def _count_lines(source: ZipFile, name: str) -> int:
    with source.open(name) as member:
        return sum(chunk.count(b"\n") for chunk in iter(lambda: member.read(CHUNK), b""))
