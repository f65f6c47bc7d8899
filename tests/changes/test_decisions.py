import pytest
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from authorities import changes, history, people, revisions
from authorities.changes import reading
from authorities.marc.diff import diff_records
from authorities.marc.stamps import with_status
from authorities.models import Change, Record, Revision
from authorities.roles import Role, assign_role
from tests.changes.steps import LEEDS, ashton, drafted, edited, fresh, published, submitted
from tests.support import lines, stored, whole


def compared(change):
    change.refresh_from_db()
    found = reading.comparisons(change, change.comments.all())
    return {each.key: [row.field.tag for row in diff_records(each.old, each.new).changes] for each in found}


def test_the_record_is_untouched_until_approval_and_then_credits_both(cataloger, supervisor, record):
    change = submitted(cataloger, record, note="From the staff page")
    assert (fresh(record).version, list(changes.pending(record))) == (1, [change])
    revision = changes.approve(supervisor, change, seen=1).record.revision
    assert (revision.author, revision.approver, revision.note) == (cataloger, supervisor, "From the staff page")
    assert lines(revision.marc, "368") == ["368 ##$dProfessor"]
    assert not changes.pending(record).exists()


def test_a_new_record_does_not_exist_until_approval(cataloger, supervisor):
    draft = changes.save_draft(cataloger, record=None, base_version=0, content=whole("100 1#$aNew, A"))
    change = changes.submit(cataloger, draft).change
    assert not Record.objects.exists()
    assert changes.approve(supervisor, change, seen=1).record.heading == "New, A"


def test_a_supervisor_publishes_at_once_and_a_second_press_does_nothing_more(supervisor):
    draft = changes.save_draft(supervisor, record=None, base_version=0, content=whole("100 1#$aNew, A"))
    first, second = changes.submit(supervisor, draft), changes.submit(supervisor, draft)
    assert first.published
    assert (second.record, Revision.objects.count()) == (first.record, 1)


def test_an_independent_cataloger_publishes_at_once(admin, cataloger, record):
    people.save_person(admin, cataloger, role=Role.CATALOGER, independent=True)
    assert changes.submit(cataloger, drafted(cataloger, record)).record.version == 2


def test_nobody_approves_their_own_submission(cataloger, record):
    change = submitted(cataloger, record)
    assign_role(cataloger, Role.SUPERVISOR)
    with pytest.raises(PermissionDenied, match="own submission"):
        changes.approve(User.objects.get(pk=cataloger.pk), change, seen=1)


def test_approval_is_of_the_content_that_the_reviewer_saw(cataloger, supervisor, record):
    change = submitted(cataloger, record)
    changes.reopen(cataloger, changes.withdraw(cataloger, change))
    changes.submit(cataloger, drafted(cataloger, record, "368 ##$dPope", change=change))
    with pytest.raises(changes.Outdated, match="after you saw it"):
        changes.approve(supervisor, change, seen=1)
    assert fresh(record).version == 1


def test_an_edit_between_submit_and_approve_is_kept(cataloger, supervisor, record):
    change = submitted(cataloger, record)
    published(supervisor, record, f"{LEEDS}$t2005", LEEDS)
    marc = changes.approve(supervisor, change, seen=1).record.marc
    assert lines(marc, "368", "373") == ["368 ##$dProfessor", f"{LEEDS}$t2005"]


def test_a_conflict_is_reported_and_the_reviewer_can_settle_it(cataloger, supervisor, record):
    change = submitted(cataloger, record, f"{LEEDS}$t2005", LEEDS)
    published(supervisor, record, f"{LEEDS}$t2006", LEEDS)
    with pytest.raises(revisions.Conflict) as refusal:
        changes.approve(supervisor, change, seen=1)
    with pytest.raises(revisions.Refused, match="Choose"):
        changes.settle(supervisor, change, 1, version=2, choices={})
    changes.settle(supervisor, change, 1, version=2, choices={refusal.value.conflicts[0].key: "ours"})
    assert lines(changes.approve(supervisor, change, seen=2).record.marc, "373") == [f"{LEEDS}$t2005"]


def test_approval_validates_again(cataloger, supervisor, record):
    change = submitted(cataloger, record, "042 ##$apcc")
    published(supervisor, record, "042 ##$alc")
    with pytest.raises(revisions.NewErrors):
        changes.approve(supervisor, change, seen=1)
    assert list(changes.waiting()) == [change]


def test_a_return_needs_a_reason_which_may_be_a_comment_on_a_field(cataloger, supervisor, record):
    change = submitted(cataloger, record)
    with pytest.raises(revisions.Refused, match="what needs to be corrected"):
        changes.return_to_author(supervisor, change, 1, " ")
    changes.comment(supervisor, change, "Source?", quote="368 ## $d Professor")
    changes.return_to_author(supervisor, change, 1, "")
    assert changes.attention_count(cataloger) == 1


def test_corrections_are_private_until_resubmitted_and_then_shown_apart(cataloger, supervisor, record):
    change = changes.return_to_author(supervisor, submitted(cataloger, record), 1, "Cite it")
    corrected = edited(change.marc, "670 ##$aStaff page")
    changes.save_draft(cataloger, record=record, base_version=1, content=corrected, change=change)
    assert compared(change) == {"": ["368"]}
    published(supervisor, record, "400 1#$aAshton, J.")
    changes.submit(cataloger, change)
    assert compared(change) == {"": ["368", "670"], "return": ["670"]}


def test_an_amendment_is_checked_and_credited_to_the_reviewer(cataloger, supervisor, admin, record):
    change = submitted(cataloger, record)
    with pytest.raises(revisions.NewErrors):
        changes.amend(supervisor, change, edited(change.marc, "373 ##$aA$s2005$t2000"), seen=1)
    assert changes.amend(supervisor, change, change.marc, seen=1).amender is None
    changes.amend(supervisor, change, edited(change.marc, "667 ##$aChecked"), seen=1)
    assert compared(change) == {"": ["368", "667"], "2": ["667"]}
    with pytest.raises(changes.Outdated):
        changes.approve(admin, change, seen=1)
    revision = changes.approve(supervisor, change, seen=2).record.revision
    assert (revision.author, revision.change.amender) == (cataloger, supervisor)


def test_a_restore_that_was_typed_over_is_checked_like_an_edit(cataloger, supervisor, record):
    second = published(supervisor, record, "368 ##$dSir")
    change = history.restore(cataloger, record.revision, second.revision).change
    changes.return_to_author(supervisor, change, 1, "Why?")
    with pytest.raises(revisions.NewErrors):
        changes.submit(cataloger, drafted(cataloger, fresh(record), "373 ##$aA$s2005$t2000", change=change))


@pytest.fixture
def merge(cataloger, record):
    duplicate, citing = ashton("Ashton, Jon"), stored("100 1#$aFriend, A", "500 1#$aAshton, Jon")
    companions = [
        (citing, 1, edited(citing.marc, "500 1#$aAshton, John", "500 1#$aAshton, Jon")),
        (duplicate, 1, with_status(duplicate.marc, "x")),
    ]
    content = edited(record.marc, "400 1#$aAshton, Jon")
    outcome = changes.propose(
        cataloger, kind="merge", record=record, base_version=1, content=content, companions=companions
    )
    return outcome.change, duplicate, citing


def test_companions_go_live_with_their_change_as_one_batch(supervisor, record, merge):
    change, duplicate, citing = merge
    assert list(changes.pending(citing)) == [change]
    batch = changes.approve(supervisor, change, seen=1).change.batch
    assert (fresh(duplicate).merged_into, fresh(duplicate).deleted) == (record, True)
    assert sorted(batch.revisions.values_list("record", "origin")) == [
        (r.pk, "merge") for r in (record, duplicate, citing)
    ]
    assert history.undelete(supervisor, fresh(duplicate).revision).record.merged_into is None


def test_if_one_companion_cannot_go_live_none_does(supervisor, record, merge):
    change, duplicate, citing = merge
    published(supervisor, citing, "500 1#$aAshton, Jon$d1950-", "500 1#$aAshton, Jon")
    with pytest.raises(revisions.Conflict, match="Friend, A"):
        changes.approve(supervisor, change, seen=1)
    assert (fresh(record).version, fresh(duplicate).version) == (1, 1)


def test_a_duplicate_that_was_edited_meanwhile_is_not_merged_away(supervisor, merge):
    change, duplicate, _citing = merge
    published(supervisor, duplicate, "368 ##$dSir")
    with pytest.raises(revisions.Conflict, match="Ashton, Jon"):
        changes.approve(supervisor, change, seen=1)


def test_an_edit_of_a_record_that_was_merged_meanwhile_is_a_conflict(cataloger, supervisor, merge):
    change, duplicate, _citing = merge
    edit = submitted(cataloger, duplicate)
    changes.approve(supervisor, change, seen=1)
    with pytest.raises(revisions.Conflict, match="merged"):
        changes.approve(supervisor, edit, seen=1)


def test_the_database_backs_the_rules(cataloger, supervisor, record):
    def refused(constraint, write):
        with pytest.raises(IntegrityError, match=constraint), transaction.atomic():
            write()

    def revise(**columns):
        return lambda: record.revisions.create(number=9, content=b"", created_at=record.changed_at, **columns)

    change = submitted(cataloger, record)
    row = Change.objects.filter(pk=change.pk)
    refused("change_not_self_reviewed", lambda: row.update(state="approved", reviewer=cataloger))
    refused("change_state_is_complete", lambda: row.update(state="approved"))
    refused("change_state_is_complete", lambda: row.update(state="unheard-of"))
    refused("final", lambda: change.submissions.update(content=b""))
    refused("revision_not_self_approved", revise(author=cataloger, approver=cataloger))
    changes.approve(supervisor, change, seen=1)
    refused("revision_once_per_change", revise(change=change))
    refused("final", lambda: row.update(state="submitted"))


def test_a_heading_typed_in_private_does_not_rename_the_change_for_others(cataloger, supervisor, record):
    change = changes.return_to_author(supervisor, submitted(cataloger, record), 1, "Fuller form")
    draft = drafted(cataloger, record, "100 1#$aAshton, John K.", "100 1#$aAshton, John", change=change)
    assert draft.heading == "Ashton, John"
    assert changes.submit(cataloger, draft).change.heading == "Ashton, John K."


def test_a_deletion_typed_into_the_leader_is_queued_as_a_deletion(cataloger, record):
    draft = changes.save_draft(cataloger, record=record, base_version=1, content=with_status(record.marc, "d"))
    assert changes.submit(cataloger, draft).change.kind == "delete"


def test_a_returned_change_that_its_author_may_now_publish_shows_what_went_live(admin, cataloger, supervisor, record):
    change = changes.return_to_author(supervisor, submitted(cataloger, record), 1, "Not this")
    people.save_person(admin, cataloger, role=Role.CATALOGER, independent=True)
    cataloger = User.objects.get(pk=cataloger.pk)
    assert changes.submit(cataloger, drafted(cataloger, record, "667 ##$aThis", change=change), "Done").published
    assert compared(change)[""] == ["667"]
    assert change.comments.last().text == "Done"
