import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains, assertRedirects

from authorities import changes, history, revisions
from authorities.marc.fields import with_position
from authorities.models import Batch, Change
from authorities.roles import Role
from tests.changes.steps import LEEDS, ashton, drafted, edited, fresh, published, submitted
from tests.support import lines, stored, whole

UNKNOWN_SOURCE = "374 ##$aTeachers$2nonesuch"


@pytest.fixture
def record(db):
    return ashton()


@pytest.fixture
def reviewer(client, supervisor):
    client.force_login(supervisor)
    return client


def page_of(change, name="change_detail"):
    return reverse(name, args=[change.pk])


def test_the_queue_is_oldest_first_and_filters(reviewer, cataloger, make_user, record):
    other = make_user("other", Role.CATALOGER)
    plain, warned = submitted(cataloger, record), submitted(other, record, UNKNOWN_SOURCE)
    deletion = history.delete(cataloger, record.revision).change

    def listed(**query):
        return list(reviewer.get(reverse("review_queue"), query).context["page"])

    assert listed() == listed(cataloger="9" * 30, kind="\0", page="x") == [plain, warned, deletion]
    assert listed(cataloger=other.pk) == listed(warnings="with") == [warned]
    assert listed(kind="delete", warnings="without") == [deletion]
    assertContains(reviewer.get(reverse("my_changes")), 'Review <span class="count">3</span>')


def test_approve_and_next_stays_within_the_filter(reviewer, cataloger, record):
    first, _warned, last = (submitted(cataloger, record, line) for line in ("667 ##$aA", UNKNOWN_SOURCE, "667 ##$aB"))
    answer = reviewer.post(page_of(first, "change_approve") + "?warnings=without", {"seen": 1})
    assertRedirects(answer, page_of(last) + "?warnings=without")
    answer = reviewer.post(page_of(last, "change_approve") + "?warnings=without", {"seen": 1})
    assertRedirects(answer, reverse("review_queue") + "?warnings=without")


def test_approving_several_gives_an_outcome_for_each(reviewer, cataloger, record):
    good, clashing = (submitted(cataloger, record, f"{LEEDS}$t{year}", LEEDS) for year in (2005, 2006))
    altered, private = submitted(cataloger, record), drafted(cataloger, ashton("Private, Draft"))
    ticked = [f"{good.pk}:1", f"{clashing.pk}:1", f"{altered.pk}:7", f"{private.pk}:0"]
    answer = reviewer.post(reverse("approve_several"), {"change": ticked})
    for outcome in ("Approved: 1 of 4", "changed the same fields", "altered after you saw it", "no longer waiting"):
        assertContains(answer, outcome, count=1)
    assertNotContains(answer, "Private")
    assert list(changes.waiting()) == [clashing, altered]


def test_approving_several_holds_back_a_heading_conflict_that_nobody_has_seen(reviewer, cataloger):
    first, twin, warned = (
        changes.propose(cataloger, kind=Change.Kind.NEW, record=None, base_version=0, content=whole(*fields)).change
        for fields in (["100 0#$aAnn"], ["100 0#$aAnn", "670 ##$aHer book"], ["100 0#$aBo", UNKNOWN_SOURCE])
    )
    answer = reviewer.post(reverse("approve_several"), {"change": [f"{each.pk}:1" for each in (first, twin, warned)]})
    assertContains(answer, "has gained a warning", count=1)
    assert list(changes.waiting()) == [twin]
    reviewer.post(page_of(twin, "change_approve"), {"seen": 1})
    assert not changes.waiting()


def test_an_author_is_told_the_way_out_of_a_conflict(client, cataloger, supervisor, record):
    change = changes.return_to_author(supervisor, submitted(cataloger, record, f"{LEEDS}$t2005", LEEDS), 1, "Sure?")
    client.force_login(cataloger)
    record = published(supervisor, record, f"{LEEDS}$t2006", LEEDS)
    answer = client.get(page_of(change))
    assertContains(answer, "Submit it from the editor")
    assertNotContains(answer, "Submit again")
    history.delete(supervisor, record.revision)
    assertContains(client.get(page_of(change)), "unless the record is restored")


def test_findings_are_shown_as_new_old_and_resolved(reviewer, cataloger):
    record = stored("100 1#$aA", "372 ##$aArt$2olden", "373 ##$aAcme$s2005$t2000")
    answer = reviewer.get(page_of(submitted(cataloger, record, UNKNOWN_SOURCE, "372 ##$aArt$2olden")))
    text = answer.text[answer.text.index("New with this change") :]
    places = [
        text.index(words) for words in ("nonesuch", "1 earlier finding resolved", "olden", "there before", "2005")
    ]
    assert places == sorted(places)


def test_a_changed_008_position_is_named(reviewer, cataloger, record):
    [fixed] = lines(record.marc, "008")
    answer = reviewer.get(page_of(submitted(cataloger, record, with_position(fixed, 4 + 33, "c"), fixed)))
    assertContains(answer, "Level of establishment: <del>a (Fully established)</del> → <ins>c (Provisional)</ins>")


def test_a_difference_that_would_not_show_is_spelled_out_and_markup_stays_text(reviewer, cataloger, record):
    answer = reviewer.get(page_of(submitted(cataloger, record, "670 ##$aHis book\u200d <b>", "670 ##$aHis book")))
    assertContains(answer, "⟨U+200D⟩ &lt;b&gt;")
    assertNotContains(answer, "<b>")


def test_comments_typed_with_a_refused_decision_are_kept_once(reviewer, cataloger, record):
    change = submitted(cataloger, record)
    typed = {
        "seen": 7,
        "text": "Fine\0",
        "quote": ["100 1# $a Ashton, John", "368 ## $d Professor"],
        "remark": ["", "Hm"],
    }
    reviewer.post(page_of(change, "change_approve"), typed)
    answer = reviewer.post(page_of(change, "change_approve"), typed, follow=True)
    assertContains(answer, "altered after you saw it")
    assertContains(answer, 'class="field-comment"', count=1)
    assert list(change.comments.filter(step="remark").values_list("text", flat=True)) == ["Hm", "Fine\ufffd"]
    assert fresh(record).version == 1


def test_a_conflict_is_settled_on_the_page(reviewer, cataloger, supervisor, record):
    change = submitted(cataloger, record, f"{LEEDS}$t2005", LEEDS)
    published(supervisor, record, f"{LEEDS}$t2006", LEEDS)
    assertContains(reviewer.get(page_of(change)), 'name="choice-b3" value="both"')
    answer = reviewer.post(
        page_of(change, "change_settle"), {"seen": 1, "version": 2, "choice-b3": "both"}, follow=True
    )
    assertContains(answer, "based on version 2, still current")


def test_my_changes_counts_what_was_returned(client, cataloger, supervisor, record):
    changes.return_to_author(supervisor, submitted(cataloger, record), 1, "Cite the source")
    drafted(cataloger, ashton("Draft, A"))
    drafted(supervisor, ashton("Private, Draft"))
    client.force_login(cataloger)
    answer = client.get(reverse("my_changes"))
    for words in ('My changes <span class="count">1</span>', "Cite the source", "Draft, A"):
        assertContains(answer, words)
    assertNotContains(answer, "Private")


def test_the_record_and_its_editor_say_whose_change_is_pending(reviewer, cataloger, record):
    submitted(cataloger, record)
    for name in ("record_detail", "record_edit", "record_history"):
        assertContains(reviewer.get(page_of(record, name)), "A change by cataloger is waiting for review")


def test_any_two_versions_are_compared(reviewer, supervisor):
    record = stored("001 n1", "100 1#$aAshton, John")
    published(supervisor, published(supervisor, record, "368 ##$dSir"), "667 ##$aLater")
    address = page_of(record, "record_compare")
    assertContains(reviewer.get(address), "diff-row added", count=1)
    assertContains(reviewer.get(address, {"old": 3, "new": 1}), "diff-row removed", count=2)
    assert reviewer.get(address, {"old": "9" * 17}).status_code == 404


def test_a_refused_restore_keeps_its_note_and_can_be_pressed_again(reviewer, supervisor, record):
    second = published(supervisor, record, f"{LEEDS}$t2005", LEEDS)
    published(supervisor, second, f"{LEEDS}$t2006", f"{LEEDS}$t2005")
    address = reverse("record_restore", args=[record.pk, 1])
    answer = reviewer.post(address, {"base_version": 2, "note": "Still there"})
    for words in ("changed the same fields", "Still there", 'name="base_version" value="3"'):
        assertContains(answer, words)


def test_deleting_warns_of_citing_records(reviewer, record):
    stored("100 1#$aFriend, A", "500 1#$aAshton, John")
    assertContains(reviewer.get(page_of(record, "record_delete")), "cited 1 time in other records")
    reviewer.post(page_of(record, "record_delete"), {"base_version": 1, "status": "d"})
    assert fresh(record).deleted
    reviewer.post(page_of(record, "record_undelete"), {"base_version": 2})
    assert not fresh(record).deleted


def test_no_cell_of_the_statistics_acts_as_a_formula(reviewer, make_user, record):
    sly = make_user("@sum", Role.SUPERVISOR)
    sly.first_name = "=1+1"
    sly.save()
    month = published(sly, record, "368 ##$dSir").changed_at
    rows = b"".join(reviewer.get(reverse("statistics"), {"format": "csv", "year": "x"}).streaming_content).splitlines()
    assert rows[1:] == [f"{month:%Y-%m},'@sum,'=1+1,0,1,0".encode()]


def test_activity_pages_by_key(reviewer, monkeypatch):
    monkeypatch.setattr("editor.views.activity.PAGE_SIZE", 2)
    for name in ("First, A", "Second, A", "Third, A"):
        ashton(name)
    older = reviewer.get(reverse("activity"), {"before": "9" * 18 + "-0-1"}).context["older"]
    answer = reviewer.get(reverse("activity"), {"before": older})
    assert [event.subject.record.heading for event in answer.context["events"]] == ["First, A"]
    assertContains(answer, ">Newest</a>")


def test_a_long_history_comes_in_pages(reviewer, supervisor, record, monkeypatch):
    monkeypatch.setattr("editor.views.history.PAGE_SIZE", 1)
    published(supervisor, published(supervisor, record, "368 ##$dSir"), "667 ##$aLater")
    answer = reviewer.get(page_of(record, "record_history"), {"from": 2})
    for link in ('href="?from=3">Newer', 'href="?from=1">Older', "Version 2"):
        assertContains(answer, link)


def test_the_number_of_queries_does_not_grow_with_what_is_listed(client, cataloger, supervisor, make_user, record):
    watched = submitted(cataloger, record)

    def grow(number):
        author = make_user(f"author{number}", Role.CATALOGER)
        change = submitted(author, fresh(record), f"667 ##$aNote {number}")
        changes.amend(supervisor, change, edited(change.marc, f"670 ##$aSource {number}"), 1)
        changes.approve(supervisor, change, 2)
        submitted(author, fresh(record))
        changes.return_to_author(supervisor, submitted(cataloger, ashton(f"Returned {number}")), 1, "No")
        changes.approve(supervisor, submitted(cataloger, ashton(f"Approved {number}")), 1)
        changes.comment(supervisor, watched, f"Remark {number}")
        options = {"author": None, "origin": "import", "batch": Batch.objects.create(label="file", author=author)}
        revisions.publish(whole(f"100 1#$aLoaded {number}"), record=None, base_version=0, **options)

    def counts():
        pages = [reverse(name) for name in ("review_queue", "activity", "statistics")]
        visits = [(supervisor, page) for page in (*pages, page_of(record, "record_history"), page_of(watched))]
        found = {}
        for user, page in [*visits, (cataloger, reverse("my_changes"))]:
            client.force_login(user)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(page).status_code == 200
            found[page] = len(queries)
        return found

    grow(0)
    few = counts()
    for number in range(1, 4):
        grow(number)
    assert Change.objects.count() == 17
    assert counts() == few


def test_a_reviewer_is_told_that_the_author_took_the_change_back(client, cataloger, supervisor):
    change = submitted(cataloger, ashton())
    changes.reopen(cataloger, changes.withdraw(cataloger, change))
    client.force_login(supervisor)
    response = client.post(f"/changes/{change.pk}/approve/", {"seen": 1, "text": "Good"}, follow=True)
    assert "The author has taken this change back" in response.text
    assert change.comments.last().text == "Good"
    assert client.get(f"/changes/{change.pk}/").status_code == 404


def test_the_history_has_the_record_s_tabs(client, cataloger):
    record = ashton()
    client.force_login(cataloger)
    text = client.get(f"/records/{record.pk}/history/").text
    assert f'href="/records/{record.pk}/?view=marc"' in text
    assert f'href="/records/{record.pk}/history/" aria-current="page"' in text


def test_an_undeletion_shows_that_the_heading_has_been_taken_meanwhile(reviewer, cataloger, supervisor, record):
    history.delete(supervisor, record.revision)
    ashton()
    change = history.undelete(cataloger, fresh(record).revision).change
    response = reviewer.get(page_of(change))
    assertContains(response, "This change undeletes the record.")
    assert [finding.rule for finding in response.context["standing"].checked.new] == ["heading-conflict"]


def test_restoring_a_deleted_version_says_that_it_deletes(reviewer, supervisor, record):
    history.undelete(supervisor, history.delete(supervisor, record.revision).record.revision)
    assertContains(reviewer.get(f"/records/{record.pk}/restore/2/"), "This change deletes the record.")
    assertNotContains(reviewer.get(f"/records/{record.pk}/restore/1/"), "This change deletes the record.")
