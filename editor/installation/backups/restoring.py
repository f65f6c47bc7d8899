"""Restore a backup, of this release or an earlier one: all of it, or nothing.

It is rebuilt in a schema of its own: migrated to the state that it records, loaded, and migrated on to this release.
One short transaction then puts its tables in the place of the installation's.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import ZipFile

from django import db
from django.conf import settings
from django.contrib.auth.models import User
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from psycopg.sql import SQL, Identifier

from authorities import audit, backups, feed
from authorities.models import Library, Record
from authorities.models.audit import AuditEntry
from authorities.models.backups import Backup

from .. import InstallationError, database, home
from . import archive

SCRATCH = "authority_editor_restoring"

# Each row is a statement that clears the way for loading, and the one that puts the thing back.
OBSTACLES = f"""
    SELECT 1, format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
    FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
    WHERE relnamespace = '{SCRATCH}'::regnamespace
      AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid)
    UNION ALL
    SELECT 2, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname),
           format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    FROM pg_constraint WHERE connamespace = '{SCRATCH}'::regnamespace AND contype = 'f'
    UNION ALL
    SELECT 3, format('ALTER TABLE %s DISABLE TRIGGER USER', oid::regclass),
           format('ALTER TABLE %s ENABLE TRIGGER USER', oid::regclass)
    FROM pg_class WHERE relnamespace = '{SCRATCH}'::regnamespace AND relkind = 'r'
    ORDER BY 1
"""
# A sequence that belongs to a table moves with it. Functions go first, since their names include those of types.
CONTENTS = f"""
    SELECT object.type, object.identity
    FROM pg_depend member, pg_identify_object(classid, objid, 0) object
    WHERE refclassid = 'pg_namespace'::regclass AND refobjid = '{SCRATCH}'::regnamespace
      AND NOT (object.type = 'sequence' AND EXISTS (
          SELECT FROM pg_depend WHERE classid = member.classid AND objid = member.objid AND deptype IN ('a', 'i')))
    ORDER BY object.type <> 'function'
"""
# Revoking deletes a token. Another installation, such as a new one, never had these owners and has revoked nothing.
_REVOKED_SINCE = f"""
    DELETE FROM {SCRATCH}.authorities_token WHERE digest NOT IN (SELECT digest FROM authorities_token)
    AND person_id IN (SELECT id FROM {SCRATCH}.auth_user AS restored JOIN auth_user USING (id, date_joined))
"""


def restore(path: Path, *, overwrite: bool) -> archive.Manifest:
    with archive.reading(path) as (source, manifest):
        migrations = {(app, name) for app, name in manifest["migrations"]}
        database.refuse_newer(migrations, f"The backup {path}")
        with database.schema_lock():
            refuse_if_in_use(overwrite)
            try:
                with scratch_schema():
                    with searching_scratch():
                        migrate_to(migrations)
                        load(source, manifest)
                        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
                        feed.new_epoch()
                    restore_uploads(source, manifest)
                    with transaction.atomic():
                        _carry_over()
                        swap(overwrite)
                        details = {"made": manifest["created"], "records": manifest["rows"].get("authorities_record")}
                        audit.record(backups.RESTORED, None, path.absolute(), details)
            except db.Error as error:
                raise InstallationError(f"The backup could not be restored: {database.first_line(error)}") from error
        restore_definitions(source)
    return manifest


def refuse_if_in_use(overwrite: bool) -> None:
    if not (Record.objects.exists() or User.objects.exists() or Library.objects.exists()):
        return
    if not overwrite:
        raise InstallationError("This installation already holds data. To replace all of it, add --overwrite.")
    if database.other_connections():
        raise InstallationError("The site, a worker or another command is using this data. Stop it first.")


@contextmanager
def scratch_schema() -> Iterator[None]:
    drop = f"DROP SCHEMA IF EXISTS {SCRATCH} CASCADE"
    with connection.cursor() as cursor:
        cursor.execute(f"{drop}; CREATE SCHEMA {SCRATCH}")
        try:
            yield
        finally:
            with suppress(db.Error):
                cursor.execute(drop)


@contextmanager
def searching_scratch() -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute(f"SET search_path = {SCRATCH}; SET statement_timeout = 0")
        try:
            yield
        finally:
            with suppress(db.Error):
                cursor.execute("RESET search_path; RESET statement_timeout")


def migrate_to(migrations: set[tuple[str, str]]) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    known = {key for key in migrations if key in graph.nodes}
    executor.migrate(
        sorted(key for key in known if not any(child.key in known for child in graph.node_map[key].children))
    )


@transaction.atomic
def load(source: ZipFile, manifest: archive.Manifest) -> None:
    """Indexes and foreign keys are made after the rows, which is far quicker and needs no order among tables."""
    with connection.wrap_database_errors, connection.connection.cursor() as cursor:
        obstacles = cursor.execute(OBSTACLES).fetchall()
        for _order, clear, _put_back in obstacles:
            cursor.execute(clear)
        for name, columns in manifest["tables"].items():
            table = Identifier(SCRATCH, name)
            cursor.execute(SQL("TRUNCATE {}").format(table))
            statement = SQL("COPY {} ({}) FROM STDIN").format(table, SQL(", ").join(map(Identifier, columns)))
            with source.open(f"tables/{name}") as member, cursor.copy(statement) as copy:
                while chunk := member.read(archive.CHUNK):
                    copy.write(chunk)
            if cursor.rowcount != manifest["rows"][name]:
                raise InstallationError(f"The backup is damaged: rows of {name} are missing.")
        for _order, _clear, put_back in obstacles:
            cursor.execute(put_back)
        for name, value in manifest["sequences"].items():
            cursor.execute("SELECT setval(to_regclass(quote_ident(%s)), %s)", [name, value])
        for name in manifest["tables"]:
            cursor.execute(SQL("ANALYZE {}").format(Identifier(SCRATCH, name)))


def _carry_over() -> None:
    """What a restore does not take back: the audit log's later entries, the list of backups, and revocations."""
    with connection.cursor() as cursor:
        cursor.execute(_REVOKED_SINCE)
        for model in (AuditEntry, Backup):
            table = model._meta.db_table
            columns = ", ".join(f'"{field.column}"' for field in model._meta.concrete_fields if not field.primary_key)
            cursor.execute(
                f"INSERT INTO {SCRATCH}.{table} ({columns}) SELECT {columns} FROM {table} ORDER BY id"
                " ON CONFLICT DO NOTHING"
            )


@transaction.atomic
def swap(overwrite: bool) -> None:
    with connection.cursor() as cursor:
        # Asked again, since someone may have begun to use an empty installation meanwhile.
        cursor.execute(f"LOCK TABLE {', '.join(model._meta.db_table for model in (Record, User, Library))}")
        if not overwrite:
            refuse_if_in_use(overwrite)
        schema = cursor.execute("SELECT quote_ident(current_schema())").fetchone()[0]
        contents = [(kind.removesuffix(" object"), name) for kind, name in cursor.execute(CONTENTS).fetchall()]
        for kind, name in contents:
            cursor.execute(f"DROP {kind} IF EXISTS {name.replace(f'{SCRATCH}.', f'{schema}.')} CASCADE")
        for kind, name in contents:
            cursor.execute(f"ALTER {kind} {name} SET SCHEMA {schema}")


def restore_uploads(source: ZipFile, manifest: archive.Manifest) -> None:
    if manifest["uploads"]:
        home.prepare(settings.HOME)
    for name in manifest["uploads"]:
        with source.open(f"uploads/{name}") as member:
            content = File(member, name)
            content.size = source.getinfo(f"uploads/{name}").file_size
            default_storage.delete(name)
            default_storage.save(name, content)


def restore_definitions(source: ZipFile) -> None:
    """A different file that is already there is kept beside it."""
    if archive.DEFINITIONS not in source.namelist():
        return
    path, content = archive.definitions_path(), source.read(archive.DEFINITIONS)
    if path.exists():
        if path.read_bytes() == content:
            return
        path.replace(path.with_name(f"{path.name}.before-restore"))
    home.prepare(path.parent)
    path.write_bytes(content)
