"""Make the database ready for a command: running, reachable, and of this release's schema."""

import importlib.metadata
import importlib.util
import pkgutil
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import psycopg
from django import db
from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection, connections
from django.db.migrations.loader import MigrationLoader

from authorities import roles

from . import InstallationError, disk, home, postgres

SCHEMA_LOCK = 0x4145_5343_4845_4D41
OLDEST_POSTGRESQL = 15
# The packages of other projects' apps that have tables here.
_PACKAGES = {
    "auth": "django",
    "contenttypes": "django",
    "sessions": "django",
    "account": "django-allauth",
    "socialaccount": "django-allauth",
    "axes": "django-axes",
    "procrastinate": "procrastinate",
}


def is_connection_loss(error: BaseException) -> bool:
    """Whether the server went away, as against refusing one statement."""
    if isinstance(error, db.Error) and error.__cause__:
        error = error.__cause__
    if isinstance(error, psycopg.OperationalError):
        return error.sqlstate is None or error.sqlstate.startswith(("08", "57P"))
    return isinstance(error, psycopg.InterfaceError | db.InterfaceError)


def disk_is_full() -> bool:
    """Whether the data directory has no room, or the embedded database if that is mounted apart."""
    return disk.is_full(settings.HOME, connection.settings_dict.get("EMBEDDED") or settings.HOME)


def first_line(error: BaseException) -> str:
    return " ".join(str(error).partition("\n")[0].split())


@contextmanager
def available() -> Iterator[None]:
    """Keep the embedded server running for the length of the block, if that is the one in use."""
    with ExitStack() as stack:
        if directory := connection.settings_dict.get("EMBEDDED"):
            home.prepare(settings.HOME)
            stack.enter_context(postgres.running(directory))
        stack.callback(connections.close_all)
        yield


def connect() -> None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT current_setting('server_version_num')::int / 10000, getdatabaseencoding()")
            version, encoding = cursor.fetchone()
    except (db.Error, TypeError) as error:
        which = "the embedded database" if connection.settings_dict.get("EMBEDDED") else "the database of DATABASE_URL"
        raise InstallationError(f"Cannot connect to {which}: {first_line(error)}") from error
    if version < OLDEST_POSTGRESQL:
        raise InstallationError(f"PostgreSQL {OLDEST_POSTGRESQL} or newer is needed, and this server is {version}.")
    if encoding != "UTF8":
        raise InstallationError(f"The database's encoding is {encoding}. Create one with the encoding UTF8.")


def other_connections() -> int:
    """How many connections our other processes have to this database."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
            "AND application_name = current_setting('application_name')"
        )
        return cursor.fetchone()[0]


@contextmanager
def schema_lock(*, shared: bool = False) -> Iterator[None]:
    """Held by one process to change the schema, or shared by those that rely on it, on however many hosts."""
    mode = "_shared" if shared else ""
    with connection.cursor() as cursor:
        # Polled, since a waiting statement would itself hold up CREATE INDEX CONCURRENTLY.
        while not cursor.execute(f"SELECT pg_try_advisory_lock{mode}(%s)", [SCHEMA_LOCK]).fetchone()[0]:
            time.sleep(0.05)
    try:
        yield
    finally:
        if connection.connection and not connection.connection.closed:
            connection.connection.execute(f"SELECT pg_advisory_unlock{mode}(%s)", [SCHEMA_LOCK])


def shipped_migrations() -> set[tuple[str, str]]:
    """Known by their file names, since loading them would slow every command's start."""
    found = set()
    for app in apps.get_app_configs():
        if (package := importlib.util.find_spec(f"{app.name}.migrations")) and package.submodule_search_locations:
            modules = pkgutil.iter_modules(package.submodule_search_locations)
            found |= {(app.label, module.name) for module in modules if not module.name.startswith("_")}
    return found


def applied_migrations() -> set[tuple[str, str]]:
    with connection.cursor() as cursor:
        if cursor.execute("SELECT to_regclass('django_migrations')").fetchone()[0] is None:
            return set()
        return set(cursor.execute("SELECT app, name FROM django_migrations").fetchall())


def refuse_newer(migrations: set[tuple[str, str]], subject: str) -> None:
    installed = {app.label for app in apps.get_app_configs()}
    unknown = {key for key in migrations - shipped_migrations() if key[0] in installed}
    if unknown:
        squashes = MigrationLoader(None).replacements.values()
        unknown -= {tuple(key) for squash in squashes for key in squash.replaces}
    if not unknown:
        return
    app, name = max(unknown, key=lambda key: (key[0] not in _PACKAGES, key))
    if package := _PACKAGES.get(app):
        raise InstallationError(
            f"{subject} was written with a newer {package} than the {importlib.metadata.version(package)} installed "
            f"here (it has the migration {app}.{name}). Upgrade {package}, or Authority Editor."
        )
    raise InstallationError(
        f"{subject} is newer than this release (it has the migration {app}.{name}). "
        "Install the newer release of Authority Editor."
    )


def is_current() -> bool:
    applied = applied_migrations()
    refuse_newer(applied, "The data")
    # The roles' permissions are given after the last migration, so a first start cut short may lack only them.
    return shipped_migrations() <= applied and roles.groups_are_current()


def migrate() -> None:
    with schema_lock(shared=True):
        if is_current():
            return
    with schema_lock():
        if is_current():
            return
        print("Upgrading the database…" if applied_migrations() else "Setting up the database…", file=sys.stderr)
        try:
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        except db.Error as error:
            raise InstallationError(f"The database could not be set up: {first_line(error)}") from error
