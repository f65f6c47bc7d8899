import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.utils import translation
from hypothesis import HealthCheck, settings

from authorities.roles import Role, assign_role
from editor.installation import database
from tests.support import PASSWORD

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings, django_db_blocker):
    """Unless DATABASE_URL is set, the test database is made on a throwaway embedded server."""
    with database.available(), pytest.MonkeyPatch.context() as patch:
        if connection.settings_dict.get("EMBEDDED"):
            with django_db_blocker.unblock(), connection.cursor() as cursor:
                cursor.execute("ALTER SYSTEM SET fsync = off")
                cursor.execute("SELECT pg_reload_conf()")
            connection.close()
            patch.setattr(type(connection.ops), "sql_flush", _deleting)
        yield


def _deleting(_operations, _style, tables, **_options):
    """Empty tables as Django's TRUNCATE does, which takes far longer: it makes new files for each table and index.

    As a replica, the session sets off no trigger. That takes a superuser.
    """
    names = ", ".join(f'"{table}"' for table in tables)
    deletions = [f'DELETE FROM "{table}"' for table in tables]
    return tables and ["; ".join([f"LOCK {names}", "SET LOCAL session_replication_role = replica", *deletions])]


@pytest.fixture(autouse=True)
def _default_language():
    """LocaleMiddleware leaves a request's language active, where the next test would meet it."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def _no_jobs_left(request):
    """After a test that commits, Django empties the tables that it manages. The job queue's are not among them."""
    marker = request.node.get_closest_marker("django_db")
    commits = {"transactional_db", "live_server"} & {*request.fixturenames} or (
        marker and marker.kwargs.get("transaction")
    )
    if commits:
        request.getfixturevalue("transactional_db")
    yield
    if commits:
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM procrastinate_jobs")


@pytest.fixture
def make_user(db):
    def make(name, role):
        user = User.objects.create_user(name, f"{name}@example.org", PASSWORD)
        assign_role(user, role)
        return user

    return make


@pytest.fixture
def cataloger(make_user):
    return make_user("cataloger", Role.CATALOGER)


@pytest.fixture
def supervisor(make_user):
    return make_user("supervisor", Role.SUPERVISOR)


@pytest.fixture
def admin(make_user):
    return make_user("admin", Role.ADMIN)
