import pytest
from django.core.exceptions import PermissionDenied

from authorities import revisions, rules
from authorities.upkeep import bulk, previews
from authorities.upkeep.recipes import Fix, Replace
from tests.support import stored
from tests.upkeep.support import edited, fresh, now, run_jobs

pytestmark = pytest.mark.django_db

FIRMS = Replace("368", "a", "Firm", "", "Business enterprises", "lcsh")
OLD, NEW = "368 ##$aFirm", "368 ##$aBusiness enterprises$2lcsh"


@pytest.fixture
def firms():
    return [stored(f"110 2#$aFirm {number}", OLD) for number in range(5)]


@pytest.fixture
def one_chunk_a_job(monkeypatch):
    monkeypatch.setattr(bulk, "CHUNK", 2)
    monkeypatch.setattr(bulk, "SLICE_SECONDS", -1)


def terms(records):
    return [line for record in records for line in now(record, "368")]


def state(job):
    job.refresh_from_db()
    return job.state


def test_a_preview_counts_and_shows_but_changes_nothing(firms):
    stored("110 2#$aControlled", "368 ##$aFirm$2aat")
    preview = previews.preview(FIRMS)
    assert (preview.total, [edit.record for edit in preview.samples]) == (5, firms)
    assert terms(firms) == [OLD] * 5


def test_a_preview_warns_of_what_the_change_would_break(firms):
    [finding] = previews.preview(Replace("368", "a", "Firm", "", "Firms", "lcshh")).new_findings
    assert (finding.tag, finding.code) == ("368", "2")


def test_a_fix_mends_every_occurrence_and_clears_the_finding(supervisor):
    record = stored("100 1#$aA", "373 ##$aYale$2nafl", "373 ##$aBonn$2nafl")
    [rule] = record.rules
    bulk.start(supervisor, Fix(rule), "Tidying")
    run_jobs()
    record = fresh(record)
    assert now(record, "373") == ["373 ##$aYale$2naf", "373 ##$aBonn$2naf"]
    assert (record.rules, record.version, record.revision.note) == ([], 2, "Tidying")


def test_only_supervisors_start_and_only_safe_fixes(cataloger, supervisor):
    with pytest.raises(PermissionDenied):
        bulk.start(cataloger, FIRMS)
    with pytest.raises(revisions.Refused):
        bulk.start(supervisor, Fix(next(name for name in rules.RULES if not bulk.is_safe(name))))


def test_a_double_click_starts_one_job(supervisor, firms):
    assert bulk.start(supervisor, FIRMS) == bulk.start(supervisor, FIRMS)


def test_an_edit_between_the_preview_and_the_job_is_kept(supervisor, firms):
    bulk.start(supervisor, FIRMS)
    edited(supervisor, firms[0], "670 ##$aMeanwhile")
    run_jobs()
    assert now(firms[0], "368", "670") == [NEW, "670 ##$aMeanwhile"]


def test_a_stopped_job_keeps_its_work_and_resumes_with_nothing_doubled(supervisor, admin, firms, one_chunk_a_job):
    job = bulk.start(supervisor, FIRMS)
    run_jobs(most=1)
    bulk.stop(supervisor, job)
    run_jobs()
    assert (state(job), job.examined, terms(firms)) == ("stopped", 2, [NEW] * 2 + [OLD] * 3)
    bulk.resume(admin, job)
    run_jobs()
    assert (state(job), job.examined, [fresh(firm).version for firm in firms]) == ("done", 5, [2] * 5)
    assert fresh(firms[-1]).revision.approver == admin


def test_a_fault_leaves_no_chunk_half_done_and_the_job_can_go_on(supervisor, firms, one_chunk_a_job, monkeypatch):
    job = bulk.start(supervisor, FIRMS)
    apply = Replace.apply
    with monkeypatch.context() as patch:
        patch.setattr(Replace, "apply", lambda self, marc: 1 / 0 if marc["110"]["a"] == "Firm 3" else apply(self, marc))
        with pytest.raises(ZeroDivisionError):
            run_jobs()
    assert (state(job), terms(firms)) == ("failed", [NEW] * 2 + [OLD] * 3)
    bulk.resume(supervisor, job)
    run_jobs()
    assert (state(job), terms(firms)) == ("done", [NEW] * 5)


def test_a_record_that_would_gain_an_error_is_left_and_listed(supervisor, firms):
    job = bulk.start(supervisor, Replace("368", "a", "Firm", "", "Fi\x0crms", ""))
    run_jobs()
    assert (state(job), list(job.refused.order_by("pk")), terms(firms)) == ("done", firms, [OLD] * 5)


def test_undo_takes_back_all_but_the_records_edited_since(supervisor, firms):
    job = bulk.start(supervisor, FIRMS)
    run_jobs()
    edited(supervisor, firms[0], "670 ##$aMeanwhile")
    bulk.undo(supervisor, job)
    bulk.undo(supervisor, job)
    assert run_jobs() == ["undo_bulk_change"]
    assert (state(job), terms(firms)) == ("undone", [NEW] + [OLD] * 4)
    assert list(job.batch.left_alone.all()) == [firms[0]]
