from collections import Counter

import pytest

from authorities import definitions
from authorities.models import Import, Library, Record, Revision
from authorities.upkeep import conflicts, quality, recheck
from tests.support import stored
from tests.upkeep.support import clear_jobs, edited, fresh, run_jobs

pytestmark = pytest.mark.django_db


def test_the_figures_count_live_records_once_each(supervisor):
    faulty = stored("100 1#$aA", "368 ##$dSir", "373 ##$aYale$s2005$t2000", "373 ##$ayale.$s2005$t2000")
    stored("100 1#$aB", "373 ##$aYale", "373 ##$aBonn$2naf")
    stored("130 #0$aC", "380 ##$aPlay")
    figures = quality.report(supervisor).figures
    person = figures["kinds"]["person"]
    assert (person["records"], person["with_errors"], person["with_tag"]) == (2, 1, {"368": 1, "373": 2, "380": 0})
    assert faulty.rules
    assert figures["rules"] == Counter(rule for record in Record.objects.all() for rule in record.rules)
    assert figures["terms"] == [("373", "a", "Yale", 3), ("380", "a", "Play", 1)]


def test_conflicts_are_those_of_naco_within_a_thesaurus(supervisor):
    first, second = stored("100 1#$aSmith, John"), stored("100 1#$aSmith, John,")
    body, referring = stored("110 2#$aABC"), stored("110 2#$aAmerican Broadcasting", "410 2#$aAbc")
    stored("040 ##$aDE-101$fgnd", "100 1#$aSmith, John")
    stored("100 1#$aSmith John", "400 0#$aJack", "400 1#$aSmith John")
    stored("100 1#$aJones", "400 0#$aJack")
    found = quality.report(supervisor).figures["conflicts"]

    def listed():
        return [[each.record for each in (one.established, *one.others)] for one in conflicts.current(found)]

    assert listed() == [[first, second], [body, referring]]
    edited(supervisor, second, "100 1#$aSmith, John,$d1900-")
    assert listed() == [[body, referring]]


def test_a_large_file_is_counted_by_a_job_and_again_only_when_it_has_changed(supervisor, monkeypatch):
    monkeypatch.setattr(quality, "LIVE_UP_TO", 0)
    stored("100 1#$aA")
    assert quality.report(supervisor) == (None, None, True)
    assert run_jobs() == ["refresh_quality"]
    quality.refresh_quality_if_changed(timestamp=0)
    assert run_jobs() == []
    stored("100 1#$aB")
    assert quality.report(supervisor).figures["kinds"]["person"]["records"] == 1
    quality.refresh_quality_if_changed(timestamp=0)
    run_jobs()
    report = quality.report(supervisor)
    assert (report.figures["kinds"]["person"]["records"], report.is_refreshing) == (2, False)


@pytest.fixture
def record():
    return stored("100 1#$aA", "373 ##$iEmployer:$aYale")


@pytest.mark.parametrize("setting", [{"as_of": 2011}, {"profile": "naco"}])
def test_a_changed_setting_checks_the_file_again_and_makes_no_revision(admin, record, setting):
    assert recheck.start_if_stale(admin) is None
    Library(pk=1, **setting).save()
    assert recheck.start_if_stale(admin).total == 1
    assert recheck.start_if_stale(admin) is None
    run_jobs()
    assert set(fresh(record).rules) > set(record.rules)
    assert (Revision.objects.count(), fresh(record).changed_at, recheck.under_way()) == (1, record.changed_at, None)


def test_changed_definitions_are_noticed(record, tmp_path, monkeypatch):
    recheck.recheck_if_stale(timestamp=0)
    assert run_jobs() == []
    (tmp_path / "local.yaml").write_text('"949":\n  name: Shelf (R)\n  subfields:\n    a: Mark (NR)\n')
    changed = definitions.load(tmp_path / "local.yaml")
    monkeypatch.setattr(definitions, "current", lambda: changed)
    recheck.recheck_if_stale(timestamp=0)
    assert run_jobs() == ["recheck_file"]


def test_a_pass_that_has_lost_its_job_gets_another(admin, record):
    Library(pk=1, as_of=2011).save()
    recheck.start_if_stale(admin)
    clear_jobs()
    recheck.recheck_if_stale(timestamp=0)
    assert (run_jobs(), recheck.under_way()) == (["recheck_file"], None)


def test_a_later_pass_takes_over_and_a_pass_resumes(admin, record, monkeypatch):
    monkeypatch.setattr(recheck, "CHUNK", 1)
    monkeypatch.setattr(recheck, "SLICE_SECONDS", -1)
    other = stored("100 1#$aB", "373 ##$iEmployer:$aYale")
    Library(pk=1, as_of=2011).save()
    recheck.start_if_stale(admin)
    run_jobs(most=1)
    assert (recheck.under_way().checked, fresh(record).warnings, fresh(other).warnings) == (1, 1, 0)
    Library(pk=1).save()
    recheck.start_if_stale(admin)
    run_jobs()
    assert (fresh(record).warnings, fresh(other).warnings) == (0, 0)


def test_an_import_that_ran_on_by_the_old_rules_is_followed_by_one_more_pass(admin, record):
    Import.objects.create(name="names.mrc", size=1, state=Import.State.RUNNING)
    Library(pk=1, as_of=2011).save()
    recheck.start_if_stale(admin)
    assert recheck.start_if_stale(None) is None
    Import.objects.update(state=Import.State.DONE)
    assert recheck.start_if_stale(None).total == 1
    assert recheck.start_if_stale(None) is None


def test_a_save_during_the_pass_keeps_its_own_findings(admin, record, monkeypatch):
    Library(pk=1, as_of=2011).save()
    recheck.start_if_stale(admin)
    read = recheck.citers.with_content

    def read_and_then_save(records):
        records = read(records)
        edited(admin, record, "373 ##$aBonn$2nafl")
        return records

    monkeypatch.setattr(recheck.citers, "with_content", read_and_then_save)
    run_jobs()
    assert fresh(record).warnings == 2
