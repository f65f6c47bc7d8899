from django.db import connection

from authorities import indexing
from tests.support import stored


def test_after_a_bulk_load_the_planner_knows_the_batches(db):
    """Without that, the filter by import reads the whole batch again for each record."""
    stored("100 1#$aAshton, John")
    indexing.after_bulk_load()
    with connection.cursor() as cursor:
        cursor.execute("SELECT attname FROM pg_stats WHERE tablename = 'authorities_revision'")
        assert ("batch_id",) in cursor.fetchall()
