import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from authorities import revisions
from authorities.importing import jobs
from authorities.marc.stamps import with_status
from authorities.models import HeldRecord, Import, Record
from authorities.models.sources import DueRecord, FollowedStream, Pace
from authorities.sources import following
from tests.sources.answers import LCCN, college, record_path, xml
from tests.stand_in import Reply, recorded, switch_on
from tests.support import lines, stored

OTHER = "n2020000002"


def day(ago):
    return timezone.localdate() - timedelta(days=ago)


def newer(*fields, **options):
    return college(*fields, changed=f"{day(0):%Y%m%d}010101.0", **options)


def page_path(number):
    return f"/authorities/names/activitystreams/feed/{number}.json"


def page(*activities):
    items = [
        {"type": kind, "published": str(day(ago)), "object": {"id": f"http://id.loc.gov/authorities/names/{lccn}"}}
        for kind, lccn, ago in activities
    ]
    return {"orderedItems": items, "next": "another page"}


@pytest.fixture
def ours(db, stand_in, settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(following, "_SECONDS_BETWEEN_REQUESTS", 0)
    switch_on(follow_lc=True)
    stand_in.replies[page_path(1)] = page(("Update", LCCN, 0), ("Add", "n2020000009", 0), ("Update", OTHER, 5))
    return stored(*lines(college("949 ##$aLocal")))


def run(**options):
    following.follow(**options)
    for each in Import.objects.filter(state="running"):
        jobs.advance(each)


def later():
    Pace.objects.all().delete()
    DueRecord.objects.exclude(ask_at=None).update(ask_at=timezone.now())


def test_nothing_is_asked_while_it_is_off(ours, stand_in):
    switch_on("lc")
    run()
    assert stand_in.asked == []


def test_only_our_records_are_fetched_and_the_import_keeps_our_edits(ours, stand_in, supervisor):
    revisions.publish(college("678 ##$aOurs", "949 ##$aLocal"), record=ours, base_version=1, author=supervisor)
    stand_in.replies[record_path()] = xml(newer(heading="Harbor University"))
    run()
    run()
    assert [asked.path for asked in stand_in.asked] == [page_path(1), record_path()]
    assert lines(Record.objects.get().marc)[6:] == ["110 2#$aHarbor University", "678 ##$aOurs", "949 ##$aLocal"]
    assert Import.objects.get().heading_changes.get().heading == "Harbor College"
    assert (DueRecord.objects.count(), FollowedStream.objects.get(pk="names").back_to) == (0, day(0))
    FollowedStream.objects.update(read_at=None)
    run()
    assert (Import.objects.count(), DueRecord.objects.count()) == (1, 0)


def test_its_changes_are_credited_to_no_command(ours, stand_in, admin, client):
    stand_in.replies[record_path()] = xml(newer("670 ##$aNew"))
    run()
    client.force_login(admin)
    pages = {"imports": [], "import_detail": [Import.objects.get().pk], "activity": []}
    for name, args in (pages | {"record_detail": [ours.pk], "record_history": [ours.pk]}).items():
        assert re.search(r"(>|· |\n +)Automatic(<| ·)", client.get(reverse(name, args=args)).text), name


def test_nothing_is_missed_after_failures_and_stops(ours, stand_in):
    stored(*lines(college(lccn=OTHER, heading="Dock School")))
    stand_in.replies |= {page_path(1): page(("Update", LCCN, 0)), page_path(2): Reply(status=500)}
    stand_in.replies[record_path()] = Reply("<html>")
    run()
    assert following.status()[1:] == (1, ["id.loc.gov answered with an error (HTTP 500)."])
    stand_in.replies[page_path(2)] = page(("Update", LCCN, 0), ("Update", OTHER, 1))
    stand_in.replies[page_path(3)] = page(("Update", "n2020000009", 2))
    for lccn, heading in ((LCCN, "Harbor College"), (OTHER, "Dock School")):
        stand_in.replies[record_path(lccn)] = xml(newer("670 ##$aNew", lccn=lccn, heading=heading))
    later()
    for _step in range(4):
        run(seconds=-1)
    assert (Import.objects.get().updated, following.status()[1:]) == (2, (0, []))


def test_a_cached_record_is_asked_for_again_until_the_change_has_come(ours, stand_in):
    stand_in.replies[record_path()] = xml(college("949 ##$aLocal"))
    run()
    assert (Import.objects.count(), DueRecord.objects.get().tries) == (0, 1)
    stand_in.replies[record_path()] = xml(newer("670 ##$aNew"))
    later()
    run()
    assert (Import.objects.get().updated, DueRecord.objects.count()) == (1, 0)


@pytest.mark.parametrize("answer", ["absent", "live", "deleted"])
def test_a_canceled_record_is_deleted_only_if_it_says_so_and_otherwise_held_for_a_person(ours, stand_in, answer):
    stand_in.replies[page_path(1)] = page(("Deprecate", LCCN, 0), ("Update", OTHER, 5))
    if answer != "absent":
        stand_in.replies[record_path()] = xml(with_status(newer(), "d" if answer == "deleted" else "c"))
    run()
    assert Record.objects.get().deleted == (answer == "deleted")
    assert [each.is_deletion for each in HeldRecord.objects.all()] == ([] if answer == "deleted" else [True])
    FollowedStream.objects.update(read_at=None)
    run()
    assert Import.objects.count() == 1


def test_a_real_page_is_read(ours, stand_in):
    stored(*lines(college(lccn="no2026038420", heading="Dock School")))
    stand_in.replies[page_path(1)] = recorded("lc-activitystream-names-page1-cut.json")
    FollowedStream.objects.create(scheme="names", back_to="2026-04-01")
    run(seconds=-1)
    assert (DueRecord.objects.get().lccn, FollowedStream.objects.get(pk="names").page) == ("no2026038420", 2)
