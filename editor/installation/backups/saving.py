"""Write a backup from one snapshot of the database, while work goes on."""

import json
import shutil
from contextlib import suppress
from io import BufferedWriter
from pathlib import Path
from zipfile import ZipFile

from django.apps import apps
from django.core.files.storage import default_storage
from django.db import connection, models, transaction
from django.utils import timezone
from psycopg.sql import SQL, Identifier

from authorities import audit, backups
from authorities.models.backups import Backup
from authorities.text import storable
from editor import __version__

from .. import database
from . import archive

# The manifest has the migrations. A log-in is tied to the secret key, which a backup does not carry.
LEFT_OUT = {"django_migrations", "django_session", Backup._meta.db_table}
# A backup's size, at most, as a share of that of the tables without their indexes.
_PACKED_SHARE = 0.5

TABLES = """
    SELECT relname, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace::regnamespace::text = quote_ident(current_schema()) AND relkind = 'r' AND relname ^@ ANY(%s)
      AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname
"""
SEQUENCES = """
    SELECT sequencename, last_value FROM pg_sequences
    WHERE schemaname = current_schema() AND sequencename ^@ ANY(%s) AND last_value IS NOT NULL
      AND sequencename NOT IN ('django_migrations_id_seq', 'authorities_backup_id_seq')
"""


def prefixes() -> list[str]:
    """Tables are known by their names, so that those made in plain SQL count, and another program's do not."""
    return ["django_", *(f"{app.label}_" for app in apps.get_app_configs())]


def table_columns() -> dict[str, list[str]]:
    with connection.cursor() as cursor:
        return {name: columns for name, columns in cursor.execute(TABLES, [prefixes()]) if name not in LEFT_OUT}


def expected_size() -> int:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT sum(pg_table_size(quote_ident(name))) FROM unnest(%s::text[]) name", [[*table_columns()]]
        )
        size = int(int(cursor.fetchone()[0]) * _PACKED_SHARE)
    for name in upload_names():
        with suppress(FileNotFoundError):
            size += default_storage.size(name)
    return size


@transaction.atomic
def note_made(backup: Backup, path: Path, manifest: archive.Manifest) -> None:
    """Of those made by the command, only the latest is remembered. Their files are never removed."""
    by_command = backup.origin == Backup.Origin.COMMAND
    if by_command:
        Backup.objects.filter(origin=backup.origin).delete()
    backup.state, backup.path = Backup.State.GOOD, storable(str(path.absolute()))
    backup.size, backup.digest = path.stat().st_size, archive.stated_digest(path)
    backup.save()
    details = {"records": manifest["rows"]["authorities_record"]}
    audit.record(backups.MADE, None if by_command else audit.Agent.SITE, backup, details)


def save(path: Path) -> archive.Manifest:
    with archive.writing(path, archive.verify) as target, database.schema_lock(shared=True), transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            cursor.execute("SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres")
            cursor.execute("SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0")
            tables = table_columns()
            # Read after the snapshot was taken, so none is behind the rows.
            sequences = dict(cursor.execute(SEQUENCES, [prefixes()]).fetchall())
        manifest = archive.Manifest(
            format=archive.FORMAT,
            release=__version__,
            created=timezone.now().isoformat(timespec="seconds"),
            migrations=sorted(database.applied_migrations()),
            # Files first: an import that finishes meanwhile removes its upload.
            uploads=[name for name in upload_names() if save_upload(target, name)],
            tables=tables,
            rows={name: save_table(target, name, columns) for name, columns in tables.items()},
            sequences=sequences,
        )
        if archive.definitions_path().is_file():
            target.writestr(archive.DEFINITIONS, archive.definitions_path().read_bytes())
        target.writestr(archive.MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def save_table(target: ZipFile, name: str, columns: list[str]) -> int:
    statement = SQL("COPY {} ({}) TO STDOUT").format(Identifier(name), SQL(", ").join(map(Identifier, columns)))
    member = target.open(f"tables/{name}", "w", force_zip64=True)
    with BufferedWriter(member, archive.CHUNK) as output, connection.connection.cursor() as cursor:
        with cursor.copy(statement) as rows:
            output.writelines(rows)
        return cursor.rowcount


def upload_names() -> list[str]:
    names: set[str] = set()
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, models.FileField):
                names.update(model._base_manager.values_list(field.name, flat=True))
    return sorted(filter(None, names))


def save_upload(target: ZipFile, name: str) -> bool:
    try:
        source = default_storage.open(name)
    except FileNotFoundError:
        return False
    with source, target.open(f"uploads/{name}", "w", force_zip64=True) as member:
        shutil.copyfileobj(source, member, archive.CHUNK)
    return True
