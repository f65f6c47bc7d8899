"""Real transactions on connections of their own, started at one moment."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Barrier

import pytest
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import connection

from authorities import changes, history, people, revisions
from authorities.models import Change, Record
from authorities.roles import Role
from tests.changes.steps import LEEDS, ashton, edited, fresh, published, submitted
from tests.support import lines, whole

pytestmark = pytest.mark.django_db(transaction=True)


def at_once(*tasks):
    """What each task returned, or the refusal that it met."""
    start = Barrier(len(tasks))

    def run(task):
        try:
            connection.ensure_connection()
            start.wait()
            return task()
        except (revisions.Refused, ValidationError) as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(tasks)) as pool:
        return list(pool.map(run, tasks))


def refusals(results):
    return [type(result) for result in results if isinstance(result, Exception)]


@pytest.mark.parametrize("new", [False, True])
def test_two_reviewers_and_a_double_click_make_one_revision(cataloger, supervisor, admin, record, new):
    if new:
        change = changes.propose(cataloger, kind="new", record=None, base_version=0, content=whole("100 1#$aB")).change
    else:
        change = submitted(cataloger, record)
    results = at_once(*(partial(changes.approve, user, change, 1) for user in (supervisor, supervisor, admin)))
    assert refusals(results) == [changes.Outdated] * 2
    assert change.revisions.count() == 1


def test_approval_and_withdrawal_exclude_each_other(cataloger, supervisor, record):
    change = submitted(cataloger, record)
    results = at_once(partial(changes.approve, supervisor, change, 1), partial(changes.withdraw, cataloger, change))
    assert refusals(results) == [changes.Outdated]
    assert (Change.objects.get().state, fresh(record).version) in [("approved", 2), ("withdrawn", 1)]


def test_no_update_is_lost_among_simultaneous_saves_and_approvals(cataloger, supervisor, record):
    notes = [f"667 ##$aNote {number}" for number in range(6)]
    approvals = [partial(changes.approve, supervisor, submitted(cataloger, record, note), 1) for note in notes[:3]]
    saves = [partial(published, supervisor, record, note) for note in notes[3:]]
    assert refusals(at_once(*approvals, *saves)) == []
    assert (fresh(record).version, sorted(lines(fresh(record).marc, "667"))) == (7, notes)


def test_of_two_simultaneous_changes_to_one_field_the_second_is_a_conflict(supervisor, record):
    results = at_once(*(partial(published, supervisor, record, f"{LEEDS}$t{year}", LEEDS) for year in (2005, 2006)))
    assert refusals(results) == [revisions.Conflict]


def test_changes_that_are_each_others_companions_do_not_deadlock(cataloger, supervisor, record):
    def touching(main, companion, note):
        options = {"content": edited(main.marc, note), "companions": [(companion, 1, edited(companion.marc, note))]}
        change = changes.propose(cataloger, kind="edit", record=main, base_version=1, **options).change
        return partial(changes.approve, supervisor, change, 1)

    other = ashton("Other, An")
    assert refusals(at_once(touching(record, other, "667 ##$aOne"), touching(other, record, "667 ##$aTwo"))) == []
    assert list(Record.objects.values_list("version", flat=True)) == [3, 3]


def test_a_double_click_queues_one_deletion(cataloger, record):
    at_once(*[partial(history.delete, cataloger, record.revision)] * 2)
    assert Change.objects.count() == 1


def test_two_admins_cannot_demote_each_other_at_once(admin, make_user):
    other = make_user("other", Role.ADMIN)
    # Both are let in, as two requests would be that begin before either ends.
    assert all(user.has_perm("authorities.manage_site") for user in (admin, other))
    demote = partial(people.save_person, role=Role.CATALOGER, independent=False)
    assert refusals(at_once(partial(demote, admin, other), partial(demote, other, admin))) == [ValidationError]
    assert User.objects.filter(groups__name="admin").count() == 1
