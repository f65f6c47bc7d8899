"""Scheduled backups: when they are due, their check, and which files are removed."""

import shutil
import threading
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.urls import reverse
from django.utils import timezone
from procrastinate.contrib.django.models import ProcrastinateJob
from pytest_django.asserts import assertContains

from authorities import backups
from authorities.models.audit import AuditEntry
from authorities.models.backups import Backup, BackupSchedule
from editor.installation.backups import archive, saving, scheduled
from tests.support import stored

# A Wednesday.
NOON = datetime(2025, 3, 12, 12, tzinfo=UTC)


@pytest.fixture
def clock(monkeypatch, admin):
    clock = SimpleNamespace(now=NOON)
    monkeypatch.setattr("django.utils.timezone.now", lambda: clock.now)
    User.objects.update(date_joined=NOON - timedelta(days=30))
    return clock


@pytest.fixture
def folder(settings, tmp_path):
    settings.BACKUP_FOLDER = tmp_path
    return tmp_path


@pytest.fixture
def quick(monkeypatch):
    """A backup without the tables, which a test inside a transaction cannot read from a snapshot."""

    def save(path):
        manifest = {"format": 1, "rows": {"authorities_record": 0}, "uploads": []}
        with archive.writing(path) as target:
            target.writestr("name", path.name)
        return manifest

    monkeypatch.setattr(saving, "save", save)


@pytest.mark.parametrize(
    ("frequency", "now", "last", "following"),
    [
        ("daily", "2025-03-12T01:59-05:00", "2025-03-11T02:30-05:00", "2025-03-12T02:30-05:00"),
        ("daily", "2025-03-12T02:30-05:00", "2025-03-12T02:30-05:00", "2025-03-13T02:30-05:00"),
        ("daily", "2025-03-09T03:10-05:00", "2025-03-08T02:30-06:00", "2025-03-09T03:30-05:00"),  # 02:30 is skipped
        ("weekly", "2025-03-16T01:00-05:00", "2025-03-09T03:30-05:00", "2025-03-16T02:30-05:00"),
        ("weekly", "2025-03-22T23:00-05:00", "2025-03-16T02:30-05:00", "2025-03-23T02:30-05:00"),
    ],
)
def test_the_schedule_follows_the_local_clock(frequency, now, last, following):
    schedule = BackupSchedule(frequency=frequency, weekday=6, time=time(2, 30))
    with timezone.override("America/Chicago"):
        found = schedule.times_around(datetime.fromisoformat(now))
    assert found == (datetime.fromisoformat(last), datetime.fromisoformat(following))


def test_one_backup_makes_up_for_those_that_were_missed(clock, folder, quick):
    User.objects.update(date_joined=NOON)
    counts = []
    for hours in (1, 14, 1, 24 * 5, 1):
        clock.now += timedelta(hours=hours)
        scheduled._back_up_if_due()
        counts.append(len(list(folder.iterdir())))
    assert counts == [0, 1, 1, 2, 2]
    backups.save_schedule(None, BackupSchedule(pk=1, frequency="off"))
    clock.now += timedelta(days=2)
    scheduled._back_up_if_due()
    assert Backup.objects.count() == 2


def next_day(clock):
    clock.now += timedelta(days=1)
    scheduled._back_up_if_due()
    return Path(Backup.objects.latest("pk").path)


def test_only_our_own_old_files_are_removed(clock, folder, quick):
    backups.save_schedule(None, BackupSchedule(pk=1, keep=2))
    replaced, first = next_day(clock), next_day(clock)
    replaced.write_bytes(b"x" * replaced.stat().st_size)
    lookalike = Path(shutil.copy(first, folder / "authority-editor-2020-01-01-0200-abcdef.zip"))
    second = next_day(clock)
    assert set(folder.iterdir()) == {replaced, lookalike, first, second}
    for _again in range(3):
        backups.request_backup(None)
        scheduled._back_up_if_due()
    asked = {Path(each.path) for each in Backup.objects.filter(origin="request")}
    third = next_day(clock)
    assert len(asked) == 2
    assert set(folder.iterdir()) == {replaced, lookalike, second, third, *asked}
    assert AuditEntry.objects.filter(event="backup.removed", subject=str(first)).exists()


def test_with_no_room_or_no_folder_nothing_is_written_or_removed_and_it_is_tried_again(
    clock, folder, quick, monkeypatch, settings, client, admin
):
    backups.save_schedule(None, BackupSchedule(pk=1, keep=1))
    good = next_day(clock)
    with monkeypatch.context() as patch:
        patch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=100 * 2**20, total=2**40))
        next_day(clock)
    client.force_login(admin)
    for page in ("backup_settings", "home"):
        assertContains(client.get(reverse(page)), "The disk cannot hold it.")
    settings.BACKUP_FOLDER = folder / "not mounted"
    for minutes, problem in [(59, "no_room"), (2, "folder")]:
        clock.now += timedelta(minutes=minutes)
        scheduled._back_up_if_due()
        assert Backup.objects.get(state="failed").problem == problem
    assert list(folder.iterdir()) == [good]
    settings.BACKUP_FOLDER = folder
    assert [next_day(clock)] == list(folder.iterdir()) != [good]
    assert Backup.objects.get().state == "good"


def test_a_backup_that_was_cut_short_is_made_again_and_its_draft_removed(clock, folder, quick):
    Backup.objects.create(origin="request", path=str(folder / "cut.zip"))
    (folder / ".backup-cut.zip-abc.part").touch()
    others = folder / ".backup-by-command.zip-abc.part"
    others.touch()
    scheduled._back_up_if_due()
    assert set(folder.iterdir()) == {others, Path(Backup.objects.get(state="good").path)}


def test_the_page_saves_the_schedule_and_asks_for_one_backup(client, admin):
    client.force_login(admin)
    form = {"frequency": "weekly", "weekday": 0, "time": "23:30"}
    assertContains(client.post(reverse("backup_settings"), form | {"keep": 0}), "errorlist")
    client.post(reverse("backup_settings"), form | {"keep": 3})
    assert BackupSchedule.objects.values_list("frequency", "weekday", "time", "keep").get() == (
        "weekly",
        0,
        time(23, 30),
        3,
    )
    assert ["keep", 7, 3] in AuditEntry.objects.get(event="backup.schedule").details
    for _double_click in range(2):
        answer = client.post(reverse("back_up_now"), follow=True)
    assertContains(answer, "under way already")
    assert ProcrastinateJob.objects.filter(task_name="back_up").count() == Backup.objects.count() == 1


@pytest.mark.django_db(transaction=True)
def test_two_workers_make_one_backup_and_a_bad_one_does_not_take_its_place(clock, folder, monkeypatch):
    def work():
        scheduled._back_up_if_due()
        connection.close()

    stored("100 1#$aAshton, Ann", "667 ##$aTwo\nlines")
    backups.save_schedule(None, BackupSchedule(pk=1, keep=1))
    workers = [threading.Thread(target=work) for _ in range(2)]
    for act in (threading.Thread.start, threading.Thread.join):
        for worker in workers:
            act(worker)
    [good] = folder.iterdir()
    with archive.reading(good) as (_source, manifest):
        assert manifest["rows"]["authorities_record"] == 1

    save_table, digest = saving.save_table, archive.digest

    def spoiled_before_it_is_signed(file):
        if file.writable():
            file.seek(200)
            file.write(b"spoiled" * 20)
        return digest(file)

    faults = [
        (archive.os, "fsync", lambda descriptor: archive.os.ftruncate(descriptor, 1000)),
        (archive, "digest", spoiled_before_it_is_signed),
        (saving, "save_table", lambda *table: save_table(*table) + 1),
    ]
    for fault in faults:
        with monkeypatch.context() as patch:
            patch.setattr(*fault)
            next_day(clock)
        assert (backups.latest_attempt().problem, list(folder.iterdir())) == ("damaged", [good])
