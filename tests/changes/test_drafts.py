import pytest
from django.core.exceptions import PermissionDenied

from authorities import changes, revisions
from authorities.models import Change
from tests.changes.steps import drafted, submitted
from tests.support import lines


def titles(change):
    return lines(Change.objects.get(pk=change.pk).marc, "368")


def test_a_draft_keeps_errors_and_any_typing(cataloger, record):
    typing = 'nul \0, half a pair \ud83d, "373 $'
    draft = drafted(cataloger, record, "373 ##$aA\0$s2005$t2000", editor_state=typing)
    assert changes.open_change(cataloger, record).editor_state == typing
    with pytest.raises(revisions.NewErrors):
        changes.submit(cataloger, draft)
    assert changes.open_change(cataloger, record).editor_state == typing


def test_a_draft_is_private_to_its_author(cataloger, admin, record):
    draft = drafted(cataloger, record)
    assert not changes.visible_to(admin).exists()
    assert changes.open_change(admin, record) is None
    assert not changes.pending(record).exists()
    for attempt in (changes.submit, changes.discard, lambda user, change: drafted(user, record, change=change)):
        with pytest.raises(PermissionDenied):
            attempt(admin, draft)


def test_one_tab_saves_into_one_draft_even_if_an_answer_was_lost(cataloger, record):
    draft = drafted(cataloger, record, tab="one")
    assert drafted(cataloger, record, "368 ##$dSir", change=draft, tab="one", seen=0) == draft
    assert titles(draft) == ["368 ##$dSir"]


def test_two_tabs_do_not_overwrite_each_others_typing(cataloger, record):
    draft = drafted(cataloger, record, tab="earlier")
    one = drafted(cataloger, record, "368 ##$dSir", change=draft, tab="one", seen=draft.saves)
    two = drafted(cataloger, record, "368 ##$dDame", change=draft, tab="two", seen=draft.saves)
    assert one == draft
    assert (titles(one), titles(two)) == (["368 ##$dSir"], ["368 ##$dDame"])


def test_a_submitted_change_is_frozen_and_later_typing_becomes_a_draft(cataloger, record):
    change = submitted(cataloger, record)
    assert drafted(cataloger, record, change=change) == change
    later = drafted(cataloger, record, "368 ##$dSir", change=change)
    assert (titles(change), titles(later), later.state) == (["368 ##$dProfessor"], ["368 ##$dSir"], "draft")


def test_typing_into_a_draft_that_another_tab_discarded_is_kept(cataloger, record):
    draft = drafted(cataloger, record)
    changes.discard(cataloger, draft)
    assert not Change.objects.exists()
    assert titles(drafted(cataloger, record, "368 ##$dSir", change=draft)) == ["368 ##$dSir"]


def test_a_draft_that_changes_nothing_is_not_submitted(cataloger, record):
    assert changes.submit(cataloger, drafted(cataloger, record, None)).unchanged
    assert not Change.objects.exists()


def test_a_withdrawn_change_can_be_reopened_and_submitted_again(cataloger, supervisor, record):
    change = changes.withdraw(cataloger, submitted(cataloger, record))
    with pytest.raises(changes.Outdated, match="Withdrawn"):
        changes.approve(supervisor, change, seen=1)
    changes.reopen(cataloger, change)
    assert not changes.visible_to(supervisor).exists()
    assert changes.submit(cataloger, change).change.round == 2
