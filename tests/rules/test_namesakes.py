"""Nobody establishes a name twice."""

import pytest
from django.urls import reverse

from authorities import changes, checking
from authorities.search import Query, browsing, results
from tests.changes.steps import submitted
from tests.rules.helpers import record
from tests.support import stored, whole

pytestmark = pytest.mark.django_db

INGRID = "100 1#$aHalvorsen, Ingrid,$d1931-"
EDDA = "100 1#$aMarlowe-Tine, Edda"


def found(rule, *given, **arguments):
    return [each for each in checking.check(record(*given), **arguments).findings if each.rule == rule]


def drafted(user, *given):
    return changes.save_draft(user, record=None, base_version=0, content=whole(*given))


def waiting(user, *given):
    return changes.submit(user, drafted(user, *given)).change


@pytest.mark.parametrize(
    ("other", "alike", "unlike"),
    [
        (
            [INGRID, "400 1#$aBerg, Inga", "400 1#$aHalvorsen, I."],
            [
                "100 1#$aHalvorsen, Ingrid",
                "100 1#$aHalvorsen, Ingrid M.",
                "100 1#$aHalvorsen, Ingrid,$d1913-",
                "100 1#$aHalvorsen, I. M.",
                "100 0#$aIngrid Halvorsen",
                "100 1#$aIngrid, Halvorsen",
                "100 1#$aHalvorson, Ingrid",
                "100 1#$aAlvorsen, Ingrid,$d1931-2020",
                "100 1#$aBerg, Inga,$d1931-",
            ],
            [
                INGRID,
                "100 1#$aHalvorsen, Ivar",
                "100 1#$aHalvorsen",
                "100 1#$aHalvorson, Ingrid,$d1802-1860",
                "110 2#$aHalvorsen Ingrid",
            ],
        ),
        (["100 1#$aReed, J. A."], ["100 1#$aReed, Jane Ann"], ["100 1#$aReed, J. B.", "100 1#$aReed, Jane Eve"]),
        (["100 0#$aOlave$bII,$cKing"], ["100 0#$aOlave"], ["100 0#$aOlave$bIII,$cKing"]),
        (
            ["110 2#$aReed Loft (Leeds, England)"],
            ["110 2#$aReed Loft", "110 2#$aReed Lofts (Leeds)"],
            ["110 2#$aReed Loft (Oslo, Norway)", "110 2#$aReed Loft Choir"],
        ),
        (["111 2#$aTide Forum$n(3rd :$d2001)"], [], ["111 2#$aTide Forum$n(4th :$d2002)"]),
        (["130 #0$aTide tables.$nNo. 1"], ["130 #0$aTide table.$nNo. 1"], ["130 #0$aTide tables.$nNo. 2"]),
    ],
)
def test_a_new_heading_is_shown_those_that_are_nearly_the_same(other, alike, unlike):
    pk = stored(*other).pk
    shown = {line: [each.other_record for each in found("heading-near", line)] for line in alike + unlike}
    assert shown == {line: [pk] for line in alike} | {line: [] for line in unlike}


def test_near_headings_are_few_and_only_for_a_heading_that_is_new():
    for year in range(1900, 1906):
        stored(f"100 1#$aReed, Ann,$d{year}-")
    own = stored("100 1#$aReed, Anne")
    assert len(found("heading-near", "100 1#$aReed, Ann", base=own.marc, record_id=own.pk)) == 3
    assert found("heading-near", "100 1#$aReed, Anne", base=own.marc, record_id=own.pk) == []
    assert found("heading-near", "100 1#$aReed, Anne", record_id=own.pk) == []


def test_a_submitted_heading_conflicts_until_it_is_withdrawn_and_a_draft_never_does(cataloger):
    change = drafted(cataloger, EDDA, "400 1#$aTine, Edda")
    assert found("heading-pending", EDDA) == results.find_pending(Query(q="edda")) == []
    change = changes.submit(cataloger, change).change
    for given in ([EDDA], ["100 1#$aTine, Edda"], ["100 1#$aOther", EDDA.replace("100", "400")]):
        assert [each.other_change for each in found("heading-pending", *given)] == [change.pk]
    assert [each.other_change for each in found("heading-near", "100 1#$aMarlow-Tine, Edda")] == [change.pk]
    assert found("heading-pending", "400 1#$aTine, Edda") == found("heading-pending", EDDA, change_id=change.pk) == []
    changes.withdraw(cataloger, change)
    assert found("heading-pending", EDDA) == []


def test_the_second_submission_of_a_name_carries_a_warning_to_its_reviewer(cataloger):
    first, second = waiting(cataloger, EDDA), waiting(cataloger, EDDA)
    assert second.warnings == first.warnings + 1


def test_only_what_an_edit_adds_is_pending(cataloger):
    change = submitted(cataloger, stored(INGRID), add="400 1#$aBerg, Inga")
    assert found("heading-pending", INGRID) == results.find_pending(Query(q="halvorsen")) == []
    assert [each.change_id for each in results.find_pending(Query(q="inga be"))] == [change.pk]


def test_a_body_that_waits_for_review_is_not_offered_for_establishing_again(cataloger):
    change = waiting(cataloger, "110 2#$aReed Loft")
    assert [each.other_change for each in found("group-not-established", "373 ##$aReed Loft")] == [change.pk]


def test_search_and_browse_show_a_submitted_name_as_waiting(client, cataloger, supervisor):
    change = waiting(cataloger, EDDA)
    client.force_login(supervisor)
    link = f'href="{reverse("change_detail", args=[change.pk])}"'
    for page in ("search", "browse"):
        text = client.get(reverse(page), {"q": "Marlowe-Tine, Edda"}).text
        assert (link in text, "Waiting for review" in text, "Create a record for" in text) == (True, True, False)
        assert link not in client.get(reverse(page), {"q": "Marlowe", "kind": "body"}).text
    assert "No approved records" in client.get(reverse("search"), {"q": "Marlowe"}).text


def test_paging_through_browse_meets_each_pending_heading_once(cataloger, monkeypatch):
    monkeypatch.setattr(browsing, "PAGE_SIZE", 2)
    for name in "BDFH":
        stored(f"100 0#$a{name}")
    for name in "ACEI":
        waiting(cataloger, f"100 0#$a{name}")
    first = browsing.browse(Query())
    second = browsing.browse(Query(), after=first.later)
    assert [line.text for line in first.lines + second.lines] == list("ABCDEFHI")
    assert browsing.browse(Query(), before=second.earlier).lines == first.lines


def test_the_live_check_of_a_new_record_takes_few_queries(cataloger, django_assert_max_num_queries):
    stored("046 ##$q1950", "110 2#$aReed Loft"), waiting(cataloger, EDDA)
    content = record("010 ##$an  79000001 ", INGRID, "373 ##$aReed Loft$aOther$s1960", "500 1#$aReed, Ann")
    checking.check(content)
    # The settings, headings, LCCNs, bodies and the queue, and two for near headings.
    with django_assert_max_num_queries(7):
        checking.check(content)
