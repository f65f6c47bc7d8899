"""A merge or a heading change whose other records have moved on while it waited."""

import re

import pytest
from django.urls import reverse

from authorities import changes, history, revisions
from authorities.models import Change
from authorities.upkeep import previews
from tests.changes import steps
from tests.changes.steps import published
from tests.support import stored
from tests.upkeep.support import NEW_TERM, OLD_TERM, can_approve, edited, follow, fresh, merge, now, run_jobs

pytestmark = pytest.mark.django_db

BUTTON = ">Bring up to date<"


def approve(reviewer, change):
    change = Change.objects.get(pk=change.pk)
    changes.approve(reviewer, change, change.round)


def test_a_citing_field_that_was_edited_keeps_the_edit_and_follows(client, cataloger, supervisor, body, review):
    person = stored("100 0#$aAnn", OLD_TERM)
    change = follow(cataloger, body)
    published(supervisor, person, f"{OLD_TERM}$s1990", OLD_TERM)
    assert BUTTON in review(change)
    client.post(reverse("change_renew", args=[change.pk]), {"seen": 1, "text": "Typed before pressing"})
    text = review(change)
    assert can_approve(text)
    assert "1990" in text
    assert "Typed before pressing" in text
    assert now(person, "373") == [f"{OLD_TERM}$s1990"]
    with pytest.raises(changes.Outdated):
        changes.approve(supervisor, change, 1)
    approve(supervisor, change)
    assert now(person, "373") == [f"{NEW_TERM}$s1990"]


def test_records_that_no_longer_cite_the_heading_drop_out(cataloger, supervisor, body):
    moved, deleted, staying = (stored(f"100 0#$a{name}", OLD_TERM) for name in ("Ann", "Bo", "Cy"))
    change = follow(cataloger, body)
    published(supervisor, moved, "373 ##$aOld College$2naf", OLD_TERM)
    history.delete(supervisor, deleted.revision)
    change = changes.bring_up_to_date(supervisor, change, 1)
    assert [each.record for each in change.companions.all()] == [staying]
    approve(supervisor, change)
    assert (now(moved, "373"), now(staying, "373")) == (["373 ##$aOld College$2naf"], [NEW_TERM])


def test_a_change_that_is_up_to_date_is_not_amended(cataloger, supervisor, body):
    stored("100 0#$aAnn", OLD_TERM)
    change = changes.bring_up_to_date(supervisor, merge(cataloger, body, stored("110 2#$aOld")), 1)
    assert (change.round, change.amender) == (1, None)


def test_a_heading_that_was_replaced_meanwhile_is_the_one_followed(cataloger, supervisor, body):
    person = stored("100 0#$aAnn", OLD_TERM)
    change = follow(cataloger, body)
    edited(supervisor, body, "110 2#$aNewer")
    approve(supervisor, changes.bring_up_to_date(supervisor, change, 1))
    assert now(person, "373") == ["373 ##$aNewer$2naf"]
    assert fresh(person).revision.note == fresh(person).revision.batch.label == "Follow “Old” to “Newer”"


def test_a_conflict_in_the_record_itself_and_in_a_citing_one_are_settled_together(cataloger, supervisor, review):
    survivor, person = stored("110 2#$aNew", "670 ##$aA book"), stored("100 0#$aAnn", OLD_TERM)
    change = merge(cataloger, survivor, stored("110 2#$aOld"))
    changes.amend(supervisor, change, steps.edited(change.marc, "670 ##$aA book, 1990", "670 ##$aA book"), 1)
    published(supervisor, survivor, "670 ##$aA book, 1991", "670 ##$aA book")
    published(supervisor, person, f"{OLD_TERM}$s1990", OLD_TERM)
    [key] = re.findall(r'name="choice-(\w+)" value="theirs"', review(change))
    approve(supervisor, changes.settle(supervisor, change, 2, 2, {key: "theirs"}))
    assert (now(survivor, "670"), now(person, "373")) == (["670 ##$aA book, 1991"], [f"{NEW_TERM}$s1990"])


def test_the_author_of_a_returned_change_can_submit_it_again(client, cataloger, supervisor, body):
    person = stored("100 0#$aAnn", OLD_TERM)
    change = changes.return_to_author(supervisor, follow(cataloger, body), 1, "Are you sure?")
    published(supervisor, person, f"{OLD_TERM}$s1990", OLD_TERM)
    client.force_login(cataloger)
    assert "Submit again" in client.get(reverse("change_detail", args=[change.pk])).text
    approve(supervisor, changes.submit(cataloger, change).change)
    assert now(person, "373") == [f"{NEW_TERM}$s1990"]


def test_an_edit_of_the_duplicate_goes_to_the_survivor(cataloger, supervisor, review):
    survivor = stored("110 2#$aNew", "670 ##$aOurs")
    duplicate = stored("110 2#$aOld", "670 ##$aTheir bok")
    change = merge(cataloger, survivor, duplicate)
    edited(supervisor, published(supervisor, duplicate, "670 ##$aTheir book", "670 ##$aTheir bok"), "678 ##$aFounded")
    assert BUTTON in review(change)
    approve(supervisor, changes.bring_up_to_date(supervisor, change, 1))
    assert now(survivor, "110", "410", "670", "678") == [
        "110 2#$aNew",
        "410 2#$aOld",
        "670 ##$aOurs",
        "670 ##$aTheir book",
        "678 ##$aFounded",
    ]
    assert (fresh(duplicate).merged_into, now(duplicate, "678")) == (survivor, ["678 ##$aFounded"])


@pytest.mark.parametrize("line", ["110 2#$aRenamed", "010 ##$an  79021164", None])
def test_a_duplicate_that_was_renamed_renumbered_or_deleted_cannot_be_taken_in(
    cataloger, supervisor, body, review, line
):
    duplicate = stored("110 2#$aTwin")
    change = merge(cataloger, body, duplicate)
    if line:
        edited(supervisor, duplicate, line)
    else:
        history.delete(supervisor, duplicate.revision)
    text = review(change)
    assert "it has to be made anew" in text
    assert BUTTON not in text
    with pytest.raises(revisions.Conflict):
        changes.bring_up_to_date(supervisor, change, 1)


def test_a_second_citation_that_a_citing_record_gained_meanwhile_follows(cataloger, supervisor, body):
    person = stored("100 0#$aAnn", OLD_TERM)
    change = follow(cataloger, body)
    edited(supervisor, person, "510 2#$aOld")
    approve(supervisor, change)
    run_jobs()
    assert now(person, "373", "510") == [NEW_TERM, "510 2#$aNew"]


def test_citing_records_that_have_become_too_many_follow_as_a_job(cataloger, supervisor, body, monkeypatch):
    monkeypatch.setattr(previews, "FEW", 1)
    first = stored("100 0#$aAnn", OLD_TERM)
    change = follow(cataloger, body)
    late = stored("100 0#$aBo", OLD_TERM)
    change = changes.bring_up_to_date(supervisor, change, 1)
    assert (change.companions.count(), changes.with_reach(changes.waiting()).get().others) == (0, 2)
    approve(supervisor, change)
    run_jobs()
    assert now(first, "373") == now(late, "373") == [NEW_TERM]
