import csv
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from authorities.importing import jobs, loading, report, runs
from authorities.models import HeldRecord, Import, Record
from authorities.revisions import Refused
from tests.importing.files import OPTIONS, current, edit, load, many, parts, person, previewed, work

FORM = {"on_match": "update", "hold_findings": "none"}


@pytest.fixture
def site(client, admin):
    client.force_login(admin)
    return client


def test_an_edit_between_the_preview_and_its_commit_is_not_overwritten(admin):
    load(person("1"))
    run = previewed(admin, person("1", "670 ##$aNew"), person("2"))
    assert (parts(run), Record.objects.count()) == ({"updated": 1, "created": 1}, 1)
    edit(Record.objects.get(), "667 ##$aOurs")
    runs.confirm(admin, run, run.fingerprint)
    assert parts(work(run)) == {"held": 1, "created": 1}
    assert current("667", "670") == ["667 ##$aOurs"]


def test_a_double_click_imports_once_and_the_upload_is_then_removed(admin):
    run = previewed(admin, many(2))
    storage, name = run.upload.storage, run.upload.name
    runs.confirm(admin, run, run.fingerprint)
    with pytest.raises(Refused):
        runs.confirm(admin, run, run.fingerprint)
    assert (parts(work(run)), storage.exists(name)) == ({"created": 2}, False)


def test_only_the_options_that_were_previewed_can_be_confirmed(admin):
    load(person("1"))
    run = previewed(admin, person("1", "670 ##$aNew"))
    looked = run.fingerprint
    runs.change_options(admin, run, **OPTIONS | {"on_match": "only-add"})
    assert (parts(work(run)), run.samples.count()) == ({"unchanged": 1}, 0)
    with pytest.raises(Refused, match="options"):
        runs.confirm(admin, run, looked)


def test_a_canceled_import_stops_and_loading_the_file_again_adds_the_rest(admin, small_chunks):
    run = previewed(admin, many(12))
    runs.confirm(admin, run, run.fingerprint)
    run.refresh_from_db()
    with run.upload.open("rb") as stream:
        loading.load(run, stream, lambda run, _entries: runs.cancel(admin, run))
    assert (run.state, run.read, Record.objects.count()) == ("canceled", 5, 5)
    assert parts(load(many(12))) == {"unchanged": 5, "created": 7}


def test_a_file_past_the_upload_limit_is_refused(site, settings):
    settings.MAX_UPLOAD_BYTES = 100
    page = site.post(reverse("imports"), FORM | {"file": SimpleUploadedFile("big.mrc", many(2))})
    assert "larger than the limit" in page.text
    assert not Import.objects.exists()


def test_a_file_that_is_not_marc_is_told_apart(site):
    address = site.post(reverse("imports"), FORM | {"file": SimpleUploadedFile("a.mrc", b"%PDF-1.7\n")}).url
    work(Import.objects.get())
    assert "seems to be a PDF" in site.get(address).text


def test_a_fault_in_the_job_is_shown_rather_than_waited_for(site, admin):
    run = previewed(admin, many(2))
    runs.confirm(admin, run, run.fingerprint)
    run.upload.storage.delete(run.upload.name)
    with pytest.raises(RuntimeError):
        jobs.advance_import(SimpleNamespace(job=SimpleNamespace(attempts=0)), run.pk)
    assert "unexpected fault" in site.get(reverse("import_detail", args=[run.pk])).text


def test_the_report_downloads_as_csv_and_rejected_records_as_they_came(site):
    run = load(person("1", year=2020), b"one\x1d", person("1", name="=1+1", year=2019), b"\0\xfftwo\x1d")

    def download(name, **query):
        return b"".join(site.get(reverse(name, args=[run.pk]), query).streaming_content)

    _headers, *rows = csv.reader(download("import_report").decode("utf-8-sig").splitlines())
    assert [row[:4] for row in rows[:2]] == [["2", "Rejected", "", ""], ["3", "Held", "(DLC)1", "'=1+1"]]
    assert download("import_rejected", position=2) == b"one\x1d"
    assert download("import_rejected").startswith(b"one\x1d")
    assert download("import_rejected").endswith(b"\xfftwo\x1d")


def test_a_repair_that_every_record_needs_is_listed_only_so_often(db, monkeypatch):
    monkeypatch.setattr(report, "ROUTINE_REPAIRS_LISTED", 3)
    run = load(many(10).replace(b"\x1d", b"\x1d\n"))
    assert (run.entries.count(), report.unlisted_repairs(run)) == (3, 6)


def test_several_held_records_are_settled_at_once_with_an_outcome_for_each(site):
    load(many(3))
    records = [edit(record, "667 ##$aOurs") for record in Record.objects.order_by("pk")]
    address = reverse("import_held", args=[load(many(3, "670 ##$aNew")).pk])
    chosen = [f"{held.pk}:{seen}" for held, _candidates, seen in site.get(address).context["rows"]]
    edit(records[2], "667 ##$aLater")
    page = site.post(address, {"decision": "merged", "held": [*chosen, "x:\0"]}, follow=True).text
    assert "2 records were settled" in page
    assert "1 record was left: Our record has changed" in page
    assert (HeldRecord.objects.filter(decision="").count(), current("670")) == (1, ["670 ##$aNew"] * 2)


def test_the_pages_make_a_constant_number_of_queries(site):
    def queries(count):
        load(many(count, f"005 {2000 + count}0101000000.0"))
        run = load(many(count, f"005 {1900 + count}0101000000.0"))
        with CaptureQueriesContext(connection) as made:
            for address in (reverse(name, args=[run.pk]) for name in ("import_detail", "import_held")):
                assert site.get(address).status_code == 200
            site.get(reverse("imports"))
        return len(made)

    assert queries(2) == queries(9)
