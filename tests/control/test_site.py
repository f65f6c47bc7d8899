import datetime

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse
from procrastinate.contrib.django.models import ProcrastinateJob

from authorities import recovery
from authorities.control import decisions, jobs, runs
from authorities.control.options import Options
from authorities.heading_changes import merging
from authorities.marc.formats import iso2709
from authorities.models import Record
from authorities.models.control import KEPT_FOR, ControlLine, ControlRun, HeadingDecision
from authorities.models.failure import Failure
from authorities.revisions import Refused
from authorities.upkeep.combining import default_choices
from tests.control.support import a_run, book, check, checked_upload, revise, topic
from tests.support import stored

pytestmark = pytest.mark.django_db


def _body(response):
    return b"".join(response.streaming_content)


def test_a_supervisor_uploads_decides_checks_again_and_downloads(client, supervisor):
    body = stored("110 2#$aTidal Works Institute", "410 2#$aTWI")
    client.force_login(supervisor)
    same, old = iso2709.encode(book("100 1#$aOrr, Maud.")), iso2709.encode(book("710 2#$aTWI."))
    address = client.post(reverse("control_runs"), {"file": ContentFile(same + old, "a b.mrc"), "names": "naf"}).url
    run = ControlRun.objects.get()
    assert "Stop and remove" in client.get(address).text
    jobs.check_upload(run.pk)
    assert _body(client.get(reverse("control_records", args=[run.pk]))) == same + old

    [row] = client.get(address).context["rows"]
    deciding = reverse("control_decide", args=[run.pk, row.number])
    client.post(deciding, {"subject": "of an earlier check", "record": body.pk})
    assert not HeadingDecision.objects.exists()
    page = client.post(deciding, {"subject": row.line.subject, "record": body.pk, "next": "//example.org"}, follow=True)
    assert page.redirect_chain == [(address, 302)]
    assert "There are new decisions" in page.text

    first_result = ControlRun.objects.get().corrected.name
    client.post(reverse("control_again", args=[run.pk]))
    jobs.check_upload(run.pk)
    new = iso2709.encode(book("710 2#$aTidal Works Institute."))
    download = client.get(reverse("control_records", args=[run.pk]))
    assert (_body(download), download.filename) == (same + new, "a b-corrected.mrc")
    assert not default_storage.exists(first_result)
    assert _body(client.get(reverse("control_records", args=[run.pk]) + "?changed")) == new
    assert b"Tidal Works Institute" in _body(client.get(reverse("control_authorities", args=[run.pk])))
    report = _body(client.get(reverse("control_report", args=[run.pk]) + "?report=changed")).decode().splitlines()
    assert report[1].startswith("changed,1,710,710 2# $a TWI.,710 2# $a Tidal Works Institute.,A supervisor chose")

    client.post(reverse("control_forget", args=[HeadingDecision.objects.get().pk]))
    assert check("710 2#$aTWI.").reasons == ["initialism"]


def test_an_unmatched_heading_has_near_matches_and_can_be_established(client, supervisor):
    near = stored("100 1#$aOrr, Maud,$d1908-2004")
    run = a_run(supervisor)
    client.force_login(supervisor)
    [row] = client.get(reverse("control_run", args=[run.pk]) + "?report=unmatched").context["rows"]
    assert (row.records, row.new_kind) == ([near], "person")
    draft = client.get(reverse("control_establish", args=[run.pk, row.number])).context["work"].sheet.marc
    assert (draft["100"].value(), draft["670"]["a"]) == ("Orr, Maud", "Tides, 2020")


def _decide(user, field, record):
    decisions.decide(user, next(runs.lines(checked_upload(user, book(field)), "ambiguous")), record)


def test_a_decision_follows_its_record_and_is_asked_again_when_the_file_changes(supervisor):
    chosen = stored("100 1#$aOrr, Maud,$d1908-", "400 1#$aOrr, M.")
    stored("100 1#$aOrr, Mark,$d1960-", "400 1#$aOrr, M.")
    with pytest.raises(Refused):
        _decide(supervisor, "700 1#$aOrr, M.", stored("100 1#$aLind, Eva"))
    _decide(supervisor, "700 1#$aOrr, M.", chosen)
    assert check("100 1#$aOrr, M.,$eauthor.").headings == ["100 1#$aOrr, Maud,$d1908-$eauthor."]

    chosen = revise(chosen, "100 1#$aOrr, Maud,$d1908-2004", "400 1#$aOrr, M.")
    assert check("700 1#$aOrr, M.").headings == ["700 1#$aOrr, Maud,$d1908-2004."]

    survivor = stored("100 1#$aOrr, Maud E.,$d1908-2004")
    merging.merge(supervisor, merging.Plan(survivor, chosen, default_choices(merging.rows_of(survivor, chosen))))
    assert check("700 1#$aOrr, M.").headings == ["700 1#$aOrr, Maud E.,$d1908-2004."]
    assert decisions.with_present_records([HeadingDecision.objects.get()])[0][1] == survivor

    revise(Record.objects.get(pk=survivor.pk), "100 1#$aOrr, Maud E.,$d1908-2004", status="d")
    assert check("700 1#$aOrr, M.").reasons == ["lapsed"]

    _decide(supervisor, "700 1#$aOrr, M.", None)
    assert check("700 1#$aOrr, M.").reasons == ["left"]
    stored("100 1#$aOrr, Mia,$d1990-", "400 1#$aOrr, M.")
    assert check("700 1#$aOrr, M.").reasons == ["several"]


def test_decisions_that_lead_in_a_circle_change_nothing(supervisor):
    herons, egrets = topic("150 ##$aHerons", "450 ##$aEgrets"), topic("150 ##$aEgrets", "450 ##$aHerons")
    _decide(supervisor, "650 #0$aEgrets.", herons)
    _decide(supervisor, "650 #0$aHerons.", egrets)
    checked = check("650 #0$aEgrets.")
    assert (checked.headings, checked.reasons) == (["650 #0$aEgrets."], ["circular"])


def test_an_unusable_file_says_why_and_a_lost_job_is_replaced(client, supervisor):
    run = runs.upload(supervisor, ContentFile(b"%PDF-1.4", "x.pdf"), Options())
    recovery.give_up("control_headings", {"pk": run.pk}, Failure.WORKER)
    assert ControlRun.objects.get().state == "running"  # since its job still waits
    jobs.check_upload(run.pk)
    client.force_login(supervisor)
    assert "PDF" in client.get(reverse("control_run", args=[run.pk])).context["fault"]

    lost = ControlRun.objects.create(name="lost", size=1, author=supervisor)
    recovery.replace_lost_jobs()
    assert ProcrastinateJob.objects.filter(task_name="control_headings", args__pk=lost.pk).exists()


def test_old_files_are_removed_with_their_reports(supervisor):
    old, recent = a_run(supervisor), checked_upload(supervisor, book())
    ControlRun.objects.filter(pk=old.pk).update(created_at=old.created_at - KEPT_FOR - datetime.timedelta(hours=1))
    jobs.remove_old_runs(0)
    assert (ControlRun.objects.get(), ControlLine.objects.count()) == (recent, 0)
    assert not any(default_storage.exists(file.name) for file in (old.upload, old.corrected, old.changed_only))
