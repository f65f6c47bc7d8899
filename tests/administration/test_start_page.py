"""What the start page tells an admin."""

import shutil
from datetime import timedelta
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.urls import reverse
from django.utils import timezone
from procrastinate.contrib.django import app
from pytest_django.asserts import assertContains, assertNotContains

import authorities
from authorities import first_run
from authorities.models import Batch, BulkChange, Import, Library
from authorities.models.backups import Backup, BackupSchedule
from authorities.roles import Role
from editor.installation import trouble
from tests.support import stored

GIGABYTE = 2**30


def execute(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values or None)


@pytest.fixture
def disk(monkeypatch):
    usage = SimpleNamespace(total=100 * GIGABYTE, free=50 * GIGABYTE)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    return usage


@pytest.fixture
def home(client, admin, disk):
    execute("INSERT INTO procrastinate_workers (last_heartbeat) VALUES (now() + '1 hour')")
    client.force_login(admin)
    return lambda: client.get(reverse("home"))


def facts():
    return [each.fact for each in trouble.find()]


def test_it_is_calm_until_the_worker_dies_or_the_disk_fills_and_tells_only_admins(home, disk, client, supervisor):
    assertNotContains(home(), "needs attention")
    execute("UPDATE procrastinate_workers SET last_heartbeat = now() - interval '1 minute'")
    assertContains(home(), "authority-editor worker")
    for total, free, is_told in [(100, 4, True), (100, 6, False), (10, 0.9, True), (4000, 30, False)]:
        disk.total, disk.free = total * GIGABYTE, free * GIGABYTE
        assert ("nearly full" in str(facts())) == is_told
    client.force_login(supervisor)
    for text in ("needs attention", "Getting started"):
        assertNotContains(home(), text)


def test_it_warns_of_no_recent_backup_unless_they_are_made_elsewhere(home):
    User.objects.update(date_joined=timezone.now() - timedelta(days=30))
    assert facts() == ["No backup of this installation is known."]
    Backup.objects.create(origin="command", state="good", started_at=timezone.now() - timedelta(days=3))
    assert facts() == ["The last backup was made 3\xa0days ago."]
    BackupSchedule(pk=1, frequency="off").save()
    assert facts() == []
    Backup.objects.update(started_at=timezone.now() - timedelta(days=9))
    assertContains(home(), "Set a schedule")
    BackupSchedule(pk=1, frequency="elsewhere").save()
    assert facts() == []


def test_a_failed_job_is_named_until_it_is_dealt_with_or_dismissed(home, client):
    run = Import.objects.create(name="names.mrc", size=1, state="failed", failure="database")
    change = BulkChange.objects.create(batch=Batch.objects.create(label="Add 667"), recipe={}, state="failed")
    jobs = {"advance_import": {"import_id": run.pk}, "run_bulk_change": {"pk": change.pk}, "send_decision": {}}
    for task, arguments in jobs.items():
        app.configure_task(task).defer(**arguments)
    assert facts() == []
    execute("UPDATE procrastinate_jobs SET status = 'doing'; UPDATE procrastinate_jobs SET status = 'failed'")
    assert [name in fact for name, fact in zip(["names.mrc", "Add 667", "send_decision"], facts(), strict=True)] == [
        True
    ] * 3
    assertContains(home(), reverse("import_detail", args=[run.pk]))
    Import.objects.update(state="canceled")
    assert len(facts()) == 2
    client.post(reverse("dismiss"), {"what": "failures"})
    assert facts() == []


def test_the_checklist_ticks_itself_and_goes_away(home, make_user):
    steps = [Library(pk=1, code="Xx").save, lambda: stored("100 1#$aA"), lambda: make_user("ann", Role.CATALOGER)]
    for done, step in enumerate([*steps, BackupSchedule(pk=1).save]):
        assertContains(home(), f"{done} of 4 done")
        step()
    assertNotContains(home(), "Getting started")


def test_the_checklist_can_be_hidden(home, client):
    assertNotContains(client.post(reverse("dismiss"), {"what": "checklist"}, follow=True), "Getting started")


def test_an_upgrade_gives_a_file_in_use_no_checklist_and_no_schedule(admin):
    [migration] = Path(authorities.__file__).parent.glob("migrations/*_administration.py")
    upgrade = import_module(f"authorities.migrations.{migration.stem}").SPARE_THOSE_IN_USE
    execute(upgrade)
    assert first_run.progress()
    assert BackupSchedule.current().is_on
    stored("100 1#$aA")
    execute(upgrade)
    assert not first_run.progress()
    assert not BackupSchedule.current().is_on
