from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from authorities.lookup import Origin, Suggestion, lc_suggest
from authorities.lookup.remote import suggest_remote
from authorities.models import Library
from authorities.models.sources import Pace
from authorities.outside import Trouble, client
from tests.sources.answers import LCCN, NAMES, SUBJECTS, hit, hits
from tests.stand_in import Reply, recorded, stand_in, switch_on  # noqa: F401

URI = f"http://id.loc.gov/authorities/names/{LCCN}"


@pytest.fixture
def service(db, request):
    Library(pk=1, use_lc_suggest=True).save()
    server = request.getfixturevalue("stand_in")
    server.otherwise = hits(hit(variantLabels=["Dock College", "Port College"]))
    return server


def test_nothing_is_sent_until_an_admin_switches_it_on(service):
    Library(pk=1).save()
    assert (suggest_remote("373", "a", "harbor"), service.asked) == ([], [])


def test_a_term_is_sought_by_its_beginning_and_then_by_its_words_among_authorized_headings(service):
    assert suggest_remote("373", "a", 'Port, "Coll?') == [
        Suggestion("Harbor College", "naf", URI, Origin.REMOTE, variant="Port College")
    ]
    both = {"count": "6", "rdftype": "CorporateName"}
    both["memberOf"] = "http://id.loc.gov/authorities/names/collection_NamesAuthorizedHeadings"
    assert [asked[:2] for asked in service.asked] == [
        (NAMES, both | {"q": 'Port, "Coll'}),
        (NAMES, both | {"q": "port coll", "searchtype": "keyword"}),
    ]


@pytest.mark.parametrize(
    ("typed", "sent"),
    [("T︠S︡entr", "t︠s︡entr"), ("Kr̥shṇa", "kr̥shṇa"), ("İstanbul", "istanbul"), ("हिन्दी", "हिन्दी"), ("A AND B*", "a and b")],
)
def test_a_word_is_not_cut_at_a_combining_mark(service, typed, sent):
    suggest_remote("373", "a", typed)
    assert service.asked[-1].query["q"] == sent


@pytest.mark.parametrize(
    ("tag", "code", "sources"),
    [("368", "a", ["lcsh"]), ("368", "c", ["lcdgt", "lcsh"]), ("380", "a", ["lcgft", "lcsh"]), ("373", "s", [])],
)
def test_each_subfield_asks_the_vocabularies_that_suit_it(service, tag, code, sources):
    assert [found.source for found in suggest_remote(tag, code, "harbor")] == sources
    for asked in service.asked:
        if asked.path == SUBJECTS:
            assert (asked.query["rdftype"], asked.query["memberOf"][-22:]) == ("Topic", "LCSHAuthorizedHeadings")


def test_a_real_answer_shows_a_variant_only_if_it_led_there_and_marks_an_undifferentiated_name(service):
    service.otherwise = recorded("lc-suggest2-names-smith.json")
    found = suggest_remote("373", "a", "smith")
    assert [(each.variant, each.about) for each in found] == [("", "Undifferentiated name"), *[("", "")] * 5]
    assert len(service.asked) == 1


def test_a_canceled_heading_is_not_offered(service):
    service.otherwise = hits(hit(""))
    assert suggest_remote("373", "a", "harbor") == []


@pytest.mark.parametrize("body", [b"<html>", b"{}", b'{"hits": {}}', b'{"hits": ["x"]}', b'{"hits": [{"aLabel": 1}]}'])
def test_a_malformed_answer_is_told_from_an_empty_one(service, body):
    service.otherwise, failures = body, []
    assert suggest_remote("373", "a", "harbor", failures) == []
    assert [each.trouble for each in failures] == [Trouble.MALFORMED]


def test_one_slow_answer_silences_nothing(service, monkeypatch):
    service.may_answer.clear()
    with monkeypatch.context() as patch:
        patch.setattr(client, "TIMEOUT_SECONDS", 0.05)
        assert suggest_remote("373", "a", "harbor") == []
    service.may_answer.set()
    assert suggest_remote("373", "a", "harbor")


def test_the_editor_is_told_why_there_are_no_terms(service, request, cataloger):
    service.otherwise, browser = Reply(status=429), request.getfixturevalue("client")
    browser.force_login(cataloger)
    answer = browser.get(reverse("editor_suggest_lc"), {"tag": "373", "code": "a", "text": "harbor"}).json()
    assert answer == {"suggestions": [], "problem": "id.loc.gov is busy, and asks us to wait. Try again later."}


def test_a_heading_that_is_typed_whole_takes_one_request(service):
    assert (len(suggest_remote("373", "a", "harbor college")), len(service.asked)) == (1, 1)


def test_typing_books_no_later_turn_and_is_told_when_to_ask_again(service, request, cataloger, monkeypatch):
    lc, browser = lc_suggest.service(is_on=True), request.getfixturevalue("client")
    browser.force_login(cataloger)
    switch_on("lc")
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    booked = now + timedelta(seconds=lc.interval * lc.burst)
    Pace.objects.create(pk=lc.key, booked_until=booked)
    address, typed = reverse("editor_suggest_lc"), {"tag": "373", "code": "a", "text": "harbor"}
    assert browser.get(address, typed).json()["retryIn"] == lc.interval
    assert "load delay:" in browser.get(reverse("outside_hits"), {"source": "lc", "q": "harbor"}).text
    last = browser.get(address, typed | {"tries": 12}).json()
    assert ("retryIn" in last, "was not asked" in last["problem"]) == (False, True)
    assert (service.asked, Pace.objects.get().booked_until) == ([], booked)
