"""The backup file: a zip whose comment ends with the SHA-256 of every byte before it.

manifest.json       the format, the release, the migrations applied, each table's columns, each sequence's value
tables/NAME         the rows, in the text format of COPY, which every version of PostgreSQL reads
uploads/NAME        the uploaded files that a row still refers to
local-fields.yaml   the library's own definitions, if it has any
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypedDict
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings

from authorities.definitions import LOCAL_FILE_NAME

from .. import InstallationError

FORMAT = 1
MANIFEST = "manifest.json"
DEFINITIONS = "local-fields.yaml"
SIGNATURE = b"Authority Editor backup, SHA-256 "
DIGEST_LENGTH = 64
CHUNK = 2**20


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


@contextmanager
def writing(path: Path) -> Iterator[ZipFile]:
    """The file appears only when it is whole, and only its owner can read it: it holds password hashes."""
    if path.exists() and not (path.is_file() and is_replaceable(path)):
        raise InstallationError(f"{path} exists and is not a backup, so it will not be replaced.")
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".backup-", suffix=".part")
    try:
        with open(descriptor, "r+b") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                archive.comment = SIGNATURE + b"0" * DIGEST_LENGTH
                yield archive
            file.write(digest(file))
            file.flush()
            os.fsync(descriptor)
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
            raise InstallationError(f"{path} is not a backup of Authority Editor, or is damaged or cut short.")
        if digest(file) != file.read():
            raise InstallationError(f"{path} is damaged: its checksum does not match.")
        with ZipFile(file) as archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] > FORMAT:
                raise InstallationError(f"{path} is from a newer release of Authority Editor. Install that release.")
            yield archive, manifest
