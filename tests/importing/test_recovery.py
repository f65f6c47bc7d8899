"""Real processes are killed here, in an installation of the test's own."""

import json
from contextlib import contextmanager, suppress

import psutil
import psycopg
import pytest

from authorities.importing.pipeline import CHUNK_RECORDS
from tests.importing.files import many
from tests.installation.support import connect, eventually

COUNT = 3 * CHUNK_RECORDS
WHOLE = {"read": COUNT, "created": COUNT, "updated": 0, "unchanged": 0, "held": 0, "skipped": 0, "rejected": 0}
TOTALS = """
    SELECT (SELECT count(DISTINCT control_key) FROM authorities_record), (SELECT count(*) FROM authorities_revision),
        (SELECT count(*) FROM authorities_heading), (SELECT array_agg(created) FROM authorities_import)
"""
UPLOAD = """
from django.contrib.auth.models import User
from django.core.files import File
from authorities.importing import runs
from authorities.models import Import
admin = User.objects.get()
run = runs.upload(admin, File(open({path!r}, "rb")), on_match="update", protected_tags=[], hold_findings="none")
Import.objects.update(state="previewed")
runs.confirm(admin, run, "")
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "many.mrc"
    path.write_bytes(many(COUNT))
    return path


def value(installation, sql):
    with connect(installation.cluster) as connection:
        return connection.execute(sql).fetchone()


@contextmanager
def held_in_the_middle_of_a_chunk(installation):
    """Within the block, the import has stored some records and stands in a transaction that has written others."""
    with connect(installation.cluster) as connection:
        connection.execute("SELECT pg_advisory_lock(7)")
        connection.execute(f"""
            CREATE OR REPLACE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS
                'BEGIN PERFORM pg_advisory_xact_lock_shared(7); RETURN NEW; END';
            CREATE OR REPLACE TRIGGER pause AFTER UPDATE ON authorities_import FOR EACH ROW
                WHEN (NEW.created > {CHUNK_RECORDS}) EXECUTE FUNCTION pause()
        """)
        yield lambda: eventually(lambda: value(installation, "SELECT count(*) FROM pg_locks WHERE NOT granted")[0])


def kill_database(installation):
    server = psutil.Process(int((installation.cluster.data / "postmaster.pid").read_text().split()[0]))
    server.suspend()
    for process in (*server.children(), server):
        process.kill()


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def python_descendants(pid):
    return [each for each in psutil.Process(pid).children(recursive=True) if "postgres" not in each.name()]


@pytest.mark.parametrize("victim", ["command", "database"])
def test_the_command_resumes_when_given_again_after_a_kill(empty, file, victim):
    with empty.database():
        with held_in_the_middle_of_a_chunk(empty) as arrival:
            command = empty.start("import_records", file)
            arrival()
            workers = python_descendants(command.pid)
            command.kill() if victim == "command" else kill_database(empty)
            _output, errors = command.communicate()
        assert victim == "command" or (command.returncode, "Traceback" in errors) == (3, False)
        eventually(lambda: all(map(has_ended, workers)))
        *messages, counts = empty.run("import_records", file, "--json").splitlines()
        assert json.loads(counts) == WHOLE
        assert f"Resuming after record {CHUNK_RECORDS}." in messages[-1] or victim == "database"
        assert value(empty, TOTALS) == (COUNT, COUNT, COUNT, [COUNT])


@pytest.mark.parametrize("victim", ["worker", "database"])
def test_the_job_resumes_by_itself_after_a_kill(staffed, file, victim):
    staffed.python(UPLOAD.format(path=str(file)))
    with (
        staffed.database(),
        held_in_the_middle_of_a_chunk(staffed) as arrival,
        staffed.serving("--processes=1") as site,
    ):
        arrival()
        worker, *helpers = python_descendants(site.process.pid)
        if victim == "worker":
            worker.kill()
            value(staffed, "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE objid = 7 AND granted")
        else:
            kill_database(staffed)
        eventually(lambda: all(map(has_ended, helpers)))

        def is_done():
            with suppress(psycopg.OperationalError):
                return value(staffed, "SELECT state FROM authorities_import") == ("done",)

        eventually(is_done)
        assert value(staffed, TOTALS) == (COUNT, COUNT, COUNT, [COUNT])


def test_the_import_goes_on_if_one_of_its_worker_processes_is_killed(empty, file):
    with empty.database():
        with held_in_the_middle_of_a_chunk(empty) as arrival:
            file.with_name("longer.mrc").write_bytes(many(COUNT + 2 * CHUNK_RECORDS))
            command = empty.start("import_records", file.with_name("longer.mrc"), "--json")
            arrival()
            for worker in python_descendants(command.pid)[:1]:
                worker.kill()
        assert json.loads(command.communicate()[0])["created"] == COUNT + 2 * CHUNK_RECORDS
