import datetime
import gzip
import io
import os
import threading

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.urls import reverse

from authorities import exporting, revisions
from authorities.marc.fields import data_field
from authorities.marc.reading import read_records
from authorities.marc.writing import FORMATS, Writer
from authorities.models import Export, Record, Revision
from tests.support import lines, shared_file, stored, whole

pytestmark = pytest.mark.django_db

OVERSIZE = ["670 ##$a" + "x" * 9000] * 12


def headings(data):
    return [read.record["100"]["a"] for read in read_records(io.BytesIO(data))]


def store(marc, record=None):
    version = record.version if record else 0
    origin = Revision.Origin.IMPORT
    return revisions.publish(marc, record=record, base_version=version, author=None, origin=origin).record


def with_uncoded_text(name):
    marc = whole(f"001 {name}", f"100 1#$a{name}")
    marc.fields.append(data_field("670", " ", " ", [("", "Uncoded")]))
    return store(marc)


@pytest.fixture
def export(capsysbinary):
    """Run the command. Gives its exit status, standard output and standard error."""

    def run(*arguments):
        status, message = 0, ""
        try:
            call_command("export_records", *map(str, arguments))
        except CommandError as error:
            status, message = error.returncode, str(error)
        out, err = capsysbinary.readouterr()
        return status, out, err.decode() + message

    return run


@pytest.mark.parametrize("name", FORMATS)
def test_every_record_is_exported_in_the_order_of_creation_deleted_ones_too(export, name, monkeypatch):
    monkeypatch.setattr(exporting, "BATCH_SIZE", 2)
    first = stored("100 1#$aZeta")
    gone = whole("100 1#$aGone")
    gone.leader[5] = "d"
    store(gone)
    stored("100 1#$aAlpha")
    store(whole("100 1#$aZeta, revised"), first)
    status, out, err = export("--format", name)
    assert (status, headings(out)) == (0, ["Zeta, revised", "Gone", "Alpha"])
    assert "Exported 3 records." in err


def test_real_records_come_back_byte_for_byte(export):
    reads = list(read_records(io.BytesIO(shared_file("corpus/naco-lcsh-lcgft-25.mrc").read_bytes())))
    for read in reads:
        store(read.record)
    assert export("--format", "mrc")[1] == b"".join(read.raw for read in reads)


def test_iso_2709_reports_an_oversize_record_and_marcxml_carries_both(export):
    large = stored("100 1#$aLarge", *OVERSIZE)
    stored("100 1#$aUsual")
    status, out, err = export("--format", "mrc")
    assert (status, headings(out)) == (1, ["Usual"])
    assert f"Record {large.pk} (Large) was left out" in err
    assert "99,999" in err
    status, out, _ = export("--format", "xml")
    assert (status, headings(out)) == (0, ["Large", "Usual"])


def test_adaptations_are_counted_by_kind_and_are_no_failure(export, monkeypatch):
    monkeypatch.setattr(exporting, "BATCH_SIZE", 2)
    _, first, _ = stored("100 1#$aUsual"), with_uncoded_text("First"), with_uncoded_text("Second")
    status, out, err = export("--format", "mrc")
    assert (status, out.count(b"\x1f9Uncoded")) == (0, 2)
    assert "2 records were adapted" in err
    assert f"written as $9. See record {first.pk} (First)." in err
    assert "adapted" not in export("--format", "json")[2]


def test_an_export_shows_the_file_at_one_moment(monkeypatch):
    monkeypatch.setattr(exporting, "BATCH_SIZE", 1)
    stored("100 1#$aFirst")
    second = stored("100 1#$aSecond")
    parts = exporting.export(None, exporting.selection(), Writer())
    data = next(parts).data + next(parts).data
    store(whole("100 1#$aEdited meanwhile"), second)
    stored("100 1#$aAdded meanwhile")
    assert headings(data + b"".join(part.data for part in parts)) == ["First", "Second"]


def test_filters(export):
    old, _, other = stored("100 1#$aSmith, Old"), stored("100 1#$aSmith, New"), stored("100 3#$aJones family")
    Record.objects.filter(pk=old.pk).update(changed_at=datetime.datetime(2020, 5, 1, 12, tzinfo=datetime.UTC))
    assert headings(export("--since", "2020-05-02")[1]) == ["Smith, New", "Jones family"]
    assert len(headings(export("--since", "2020-05-01T12:00Z")[1])) == 3
    assert headings(export("--search", "smith")[1]) == ["Smith, Old", "Smith, New"]
    assert headings(export("--filter", "kind=family")[1]) == ["Jones family"]
    assert headings(export("--id", other.pk, old.pk)[1]) == ["Smith, Old", "Jones family"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--format", "xml", "--marc8"], "only with ISO 2709"),
        (["--id", "9" * 30], "no record with the id"),
        (["--filter", "kind=dog"], "must be one of"),
        (["--output", "no/such/folder/out.mrc"], "Cannot write no/such/folder/out.mrc"),
    ],
)
def test_a_request_that_cannot_be_met_names_the_cause(export, arguments, cause):
    status, out, err = export(*arguments)
    assert (status, out) == (2, b"")
    assert cause in err


def test_the_output_file_names_the_format_and_may_be_compressed(export, tmp_path):
    stored("100 1#$aMu\u0308ller")
    export("--output", tmp_path / "out.xml.gz", "--normalize", "NFC")
    assert ">Müller</subfield>" in gzip.decompress((tmp_path / "out.xml.gz").read_bytes()).decode()


def test_a_failed_export_leaves_the_earlier_file_alone(export, tmp_path, monkeypatch):
    stored("100 1#$aAshton")
    path = tmp_path / "out.mrc"
    path.write_bytes(b"yesterday")

    def fail(_descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    status, _, err = export("--output", path)
    assert (status, path.read_bytes(), list(tmp_path.iterdir())) == (2, b"yesterday", [path])
    assert "No space left" in err


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_written_to_and_not_replaced(export, tmp_path):
    stored("100 1#$aAshton")
    os.mkfifo(pipe := tmp_path / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)
    reader.start()
    export("--output", pipe)
    reader.join(10)
    assert headings(received[0]) == ["Ashton"]
    assert pipe.is_fifo()


def test_exporting_takes_a_role():
    with pytest.raises(PermissionDenied):
        exporting.export(User.objects.create_user("visitor"), exporting.selection(), Writer())


class TestSite:
    @pytest.fixture(autouse=True)
    def _log_in(self, client, cataloger):
        client.force_login(cataloger)

    def test_a_search_is_exported_as_a_stream(self, client):
        stored("100 1#$aSmith, John")
        stored("100 1#$aJones, Ann")
        assert 'name="q" value="smith"' in client.get("/export/?q=smith").text
        response = client.get("/export/file/?q=smith&format=mrk")
        assert response.streaming
        assert response["Content-Disposition"].endswith('.mrk"')
        assert headings(response.getvalue()) == ["Smith, John"]

    def test_records_left_out_are_named_to_that_user_alone(self, client, supervisor):
        large = stored("100 1#$aLarge", *OVERSIZE)
        stored("100 1#$aUsual")
        assert headings(client.get("/export/file/?format=mrc").getvalue()) == ["Usual"]
        page = client.get("/export/").text
        assert "1 record was left out" in page
        assert reverse("record_detail", args=[large.pk]) in page
        client.force_login(supervisor)
        assert "left out" not in client.get("/export/").text

    def test_an_adaptation_is_told_apart_from_what_was_left_out(self, client):
        record = with_uncoded_text("Odd")
        client.get("/export/file/?format=xml").getvalue()
        page = client.get("/export/").text
        assert "1 record was adapted" in page
        assert reverse("record_detail", args=[record.pk]) in page
        assert "left out" not in page

    def test_the_adaptation_of_one_record_is_told_on_the_next_page(self, client):
        record = with_uncoded_text("Odd")
        client.get(f"/records/{record.pk}/export/?format=mrc")
        assert "The record in Odd.mrc was adapted" in client.get(f"/records/{record.pk}/").text

    def test_a_download_broken_off_is_not_called_complete(self, client, cataloger):
        stored("100 1#$aAshton")
        data = exporting.download(cataloger, exporting.selection(), Writer(), "a.mrc")
        next(data)
        data.close()
        assert "Stopped before the end" in client.get("/export/recent/").text

    def test_only_the_last_exports_are_remembered(self, client):
        for _ in range(exporting.EXPORTS_KEPT + 2):
            client.get("/export/file/").getvalue()
        assert Export.objects.count() == exporting.EXPORTS_KEPT

    @pytest.mark.parametrize("query", ["format=pdf", "format=xml&text=marc8", "since=soon", "since=%00", "kind=dog"])
    def test_a_bad_request_gets_the_form_and_no_file(self, client, query):
        response = client.get(f"/export/file/?{query}")
        assert response.status_code == 400
        assert "errorlist" in response.text or 'role="alert"' in response.text

    @pytest.mark.parametrize(("day", "count"), [("0001-01-01", "1 record"), ("9999-12-31", "No records")])
    def test_the_page_counts_what_changed_since_any_day(self, client, day, count):
        stored("100 1#$aAshton")
        assert count in client.get(f"/export/?since={day}").text

    @pytest.mark.parametrize("name", FORMATS)
    def test_one_record_is_named_for_its_number(self, client, name):
        record = stored("001 n  79021164 ", "100 1#$aKe{dollar}ha")
        response = client.get(f"/records/{record.pk}/export/?format={name}")
        assert response["Content-Disposition"] == f'attachment; filename="n79021164.{name}"'
        assert [lines(read.record) for read in read_records(io.BytesIO(response.content))] == [lines(record.marc)]

    def test_one_record_that_does_not_fit_is_explained(self, client):
        record = stored("100 1#$aA\x0cB")
        page = client.get(f"/records/{record.pk}/export/?format=xml", follow=True).text
        assert "cannot be exported as MARCXML" in page
        assert "U+000C" in page
