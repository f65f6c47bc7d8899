"""The order of commits, and the exports that rely on it."""

import html
import io
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from threading import Event

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.utils import timezone

from authorities import batches, exporting, feed
from authorities.marc.reading import read_records
from authorities.models import FeedEntry, FeedMark, Recheck, Record, UnstampedWrite
from tests.importing.files import current, edit, load, many, parts, person
from tests.support import stored

pytestmark = pytest.mark.django_db


@contextmanager
def slow_commit(write):
    """`write` has been done when the block begins, and is committed when it ends."""
    written, may_commit = Event(), Event()

    def run():
        try:
            with transaction.atomic():
                write()
                written.set()
                may_commit.wait(30)
        finally:
            written.set()
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(run)
        written.wait(30)
        try:
            yield
        finally:
            may_commit.set()
        future.result()


def headings(data):
    return [read.record["100"]["a"] for read in read_records(io.BytesIO(data))] if data else []


@pytest.fixture
def export(capsysbinary):
    def run(*arguments):
        call_command("export_records", *arguments)
        out, err = capsysbinary.readouterr()
        return headings(out), re.search(r"--since (\S+)", err.decode())[1]

    return run


@pytest.mark.django_db(transaction=True)
def test_a_late_commit_is_in_the_next_export_and_after_what_a_reader_has_seen(export):
    with slow_commit(lambda: stored("100 0#$aSlow")):
        stored("100 0#$aQuick")
        noted = timezone.now().isoformat()
        first, mark = export()
        seen = feed.position()
    assert first == ["Quick"]
    assert export("--since", noted)[0] == ["Slow"]
    second, mark = export("--since", mark)
    assert second == ["Slow"]
    assert export("--since", mark)[0] == []
    [late] = feed.entries(after=seen.number)
    assert (late.record.heading, late.stamped_at >= seen.time) == ("Slow", True)


def test_every_revision_is_numbered_once_in_short_passes(monkeypatch):
    monkeypatch.setattr(feed, "_REVISIONS_A_PASS", 2)
    load(many(3))
    stored("100 0#$aAnn")
    assert (UnstampedWrite.objects.count(), feed.position().number) == (2, 0)
    feed.stamp()
    feed.stamp()
    ids = list(Record.objects.order_by("pk").values_list("pk", flat=True))
    assert list(feed.entries().values_list("number", "record")) == list(enumerate(ids, 1))


def test_a_record_is_listed_once_at_its_latest_entry_and_never_twice_in_a_second():
    record, other = stored("100 0#$aAnn"), stored("100 0#$aBo")
    feed.stamp()
    edit(record, "667 ##$aNote")
    feed.stamp()
    first, _other, second = feed.entries()
    assert second.stamped_at > first.stamped_at
    assert second.stamped_at.microsecond == 0
    assert list(feed.latest_entries().values_list("record", "version")) == [(other.pk, 1), (record.pk, 2)]
    assert list(feed.latest_entries(through=2).values_list("record", flat=True)) == [other.pk]


def test_the_epoch_holds_until_it_is_renewed():
    epoch = feed.position().epoch
    assert feed.position().epoch == epoch
    feed.new_epoch()
    assert feed.position().epoch != epoch


def test_a_new_form_or_a_restore_dates_every_record_anew_and_a_revision_is_dated_later_still():
    record = stored("100 0#$aAnn")
    feed.stamp()
    assert feed.position_for("whole")[1] is None
    end, first = feed.position_for("without 667")
    assert feed.entries().get().stamped_at < first <= end.time
    assert feed.position_for("without 667")[1] == first
    feed.new_epoch()
    second = feed.position_for("without 667")[1]
    edit(record, "667 ##$aNote")
    feed.stamp()
    assert first < second < feed.entries().last().stamped_at


def test_serving_notes_a_read_once_after_each_write():
    stored("100 0#$aAnn")
    feed.note_read(), feed.note_read()
    run = load(many(1))
    assert not feed.was_read_since(run.batch.created_at)
    feed.note_read(), feed.note_read()
    assert feed.was_read_since(run.batch.created_at)
    assert FeedMark.objects.count() == 2


def test_an_upgrade_gives_every_record_an_entry_and_assumes_that_imports_were_exported():
    run = load(many(2))
    edit(Record.objects.earliest("pk"), "667 ##$aNote")
    with connection.cursor() as cursor:
        cursor.execute(import_module("authorities.migrations.0006_feed_and_read_permission").FILL)
    assert list(FeedEntry.objects.order_by("number").values_list("number", "version")) == [(1, 1), (2, 2)]
    assert feed.was_read_since(run.batch.created_at)
    assert Recheck.objects.get().fingerprint == "earlier"


def test_the_export_page_goes_on_from_an_earlier_export_with_its_search_and_format(client, cataloger):
    client.force_login(cataloger)
    stored("100 1#$aSmith, Old")
    client.get("/export/file/?q=smith&format=xml").getvalue()
    stored("100 1#$aSmith, New"), stored("100 1#$aJones, New")
    onward = html.unescape(re.search(r'href="/export/(\?[^"]*mark=[^"]*)"', client.get("/export/").text)[1])
    page = client.get(f"/export/{onward}").text
    assert "1 record" in page
    assert 'name="mark"' in page
    data = client.get(f"/export/file/{onward}").getvalue()
    assert (data[:5], headings(data)) == (b"<?xml", ["Smith, New"])


def test_an_undone_import_that_was_exported_goes_out_newer(admin, export):
    load(person("1", year=2019))
    file = [person("1", name="Ashton, Jon", year=2020), person("2", name="New", year=2020)]
    run = load(*file)
    _everything, mark = export()
    batches.undo_batch(admin, run.batch)
    assert export("--since", mark)[0] == ["Ashton, John", "New"]
    assert all(stamp > "005 2021" for stamp in current("005"))
    assert parts(load(person("1", year=2019))) == {"unchanged": 1}
    assert parts(load(*file)) == {"updated": 1, "created": 1}


def test_records_created_and_undone_between_two_exports_do_not_go_out_as_deletions(admin, export):
    load(person("1", year=2019))
    _everything, mark = export()
    batches.undo_batch(admin, load(person("1", name="Ashton, Jon", year=2020), person("2", name="New")).batch)
    assert export("--since", mark)[0] == ["Ashton, John"]
    assert exporting.selection().count() == 2


def test_the_page_of_an_undo_says_what_goes_out_and_lists_the_citing_records(client, admin):
    run = load(person("1"), person("2", "500 1#$aAshton, John", name="Within"), person("3", name="Twin"))
    stored("100 1#$aTwin")
    citing = [stored("100 0#$aAnn", "500 1#$aAshton, John"), stored("100 0#$aBo", "373 ##$aAshton, John$2NAF")]
    stored("100 0#$aCy", "373 ##$aAshton, John$2gnd", "500 1#$aTwin")
    assert list(batches.citing_created(run.batch).order_by("pk")) == citing
    client.force_login(admin)
    page = client.get(f"/imports/{run.pk}/undo/").text
    assert "Nothing has been exported" in page
    assert "<bdi>Ann</bdi>" in page
    feed.mark()
    assert "go out as deletions" in client.get(f"/imports/{run.pk}/undo/").text
