import io
import threading

import psycopg
import pytest
from django.db import connection

from authorities import indexing
from authorities.importing import pipeline
from authorities.importing.foreground import import_file
from authorities.indexing import statistics
from authorities.models import Record
from tests.importing.files import many
from tests.support import stored


def values_known_to_the_planner(table, column):
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT histogram_bounds::text::bigint[] FROM pg_stats WHERE tablename = %s AND attname = %s",
            [table, column],
        )
        return cursor.fetchall()


@pytest.fixture
def ids(db):
    return [stored(f"100 1#$a{name}, John").pk for name in ("Ashton", "Baker", "Cole")]


@pytest.fixture
def vacuum(db):
    """Another connection, holding the lock that a vacuum of the revisions would."""
    with psycopg.connect(connection.connection.info.dsn, password=connection.settings_dict["PASSWORD"]) as other:
        other.execute("LOCK authorities_revision IN SHARE UPDATE EXCLUSIVE MODE")
        yield other


def test_after_a_bulk_load_the_planner_knows_the_batches(ids):
    """Without that, the filter by import reads the whole batch again for each record."""
    indexing.after_bulk_load()
    assert values_known_to_the_planner("authorities_revision", "batch_id") == [(None,)]
    assert values_known_to_the_planner("authorities_revision", "record_id") == [(ids,)]


def test_a_table_that_is_being_vacuumed_is_waited_for(vacuum, ids):
    threading.Timer(0.3, vacuum.rollback).start()
    indexing.after_bulk_load()
    assert values_known_to_the_planner("authorities_revision", "record_id") == [(ids,)]


def test_a_table_that_stays_locked_does_not_cost_the_others_their_statistics(vacuum, ids, monkeypatch):
    monkeypatch.setattr(statistics, "ANALYZE", statistics.ANALYZE.replace("10s", "2s"))
    indexing.after_bulk_load()
    assert values_known_to_the_planner("authorities_record", "id") == [(ids,)]
    assert values_known_to_the_planner("authorities_revision", "record_id") != [(ids,)]


def test_the_first_large_load_makes_statistics_before_it_ends(db, monkeypatch):
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE authorities_record")
    monkeypatch.setattr(pipeline, "CHUNK_RECORDS", 4)
    monkeypatch.setattr(statistics, "RECORDS_THAT_CHANGE_STATISTICS", 5)
    known = []

    def note(_run, _entries):
        known.append(values_known_to_the_planner("authorities_record", "id"))

    import_file(io.BytesIO(many(12)), "file", progress=note)
    first_eight = list(Record.objects.order_by("pk").values_list("pk", flat=True)[:8])
    assert known[0] != [(first_eight[:4],)]
    assert known[1:] == [[(first_eight,)]] * 2
