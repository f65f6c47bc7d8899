import time
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from threading import Barrier

import pytest
from django.db import connection, transaction

from authorities.importing import loading, runs
from authorities.importing.foreground import import_file
from authorities.models import Import, Record, Revision
from tests.importing.files import current, edit, load, many, parts, previewed
from tests.installation.support import eventually

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("small_chunks")]


def with_own_connection(function):
    try:
        return function()
    finally:
        connection.close()


def twice_at_once(function):
    start = Barrier(2)
    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(with_own_connection, [lambda: (start.wait(), function())[1]] * 2))


def someone_waits():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))")
        return cursor.fetchone()[0]


def test_two_imports_at_once_make_no_duplicates():
    data = many(40) + many(40, "670 ##$aSecond version")
    first, second = twice_at_once(lambda: import_file(BytesIO(data), "same.mrc"))
    assert (first.read, second.read, first.created + second.created) == (80, 80, 40)
    assert (Record.objects.count(), Revision.objects.count()) == (40, 80)


def test_two_workers_on_one_import_count_and_write_each_record_once(admin):
    run = previewed(admin, many(40))
    runs.confirm(admin, run, run.fingerprint)
    twice_at_once(lambda: loading.load(Import.objects.get(), BytesIO(many(40))))
    assert (parts(Import.objects.get()), Import.objects.get().state) == ({"created": 40}, "done")


def test_a_save_under_way_when_the_import_reaches_its_record_is_not_overwritten():
    load(many(3))
    with ThreadPoolExecutor(1) as threads:
        with transaction.atomic():
            edit(Record.objects.earliest("pk"), "667 ##$aOurs")
            data = BytesIO(many(3, "670 ##$aNew"))
            importing = threads.submit(with_own_connection, lambda: import_file(data, "new.mrc"))
            eventually(someone_waits)
        assert parts(importing.result()) == {"held": 1, "updated": 2}
    assert current("667", "670") == ["667 ##$aOurs", "670 ##$aNew", "670 ##$aNew"]


def test_an_import_gives_way_to_a_save_of_several_records_and_then_goes_on():
    load(many(3))
    first, _second, third = Record.objects.order_by("pk")
    with ThreadPoolExecutor(1) as threads:
        with transaction.atomic():
            edit(third, "667 ##$aOurs")
            data = BytesIO(many(3, "670 ##$aNew"))
            importing = threads.submit(with_own_connection, lambda: import_file(data, "new.mrc"))
            eventually(someone_waits)
            time.sleep(1.2)  # Past the one moment at which PostgreSQL would find the deadlock on the import's side.
            edit(first, "667 ##$aOurs")
        assert parts(importing.result()) == {"held": 2, "updated": 1}
