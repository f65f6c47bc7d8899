import gzip
import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from email.utils import formatdate

import orjson
import pytest

from authorities.models.sources import Pace
from authorities.outside import Absent, Question, Service, Trouble, Unavailable, ask, ask_all, client, pacing, transfer
from authorities.sources import services
from tests.stand_in import Reply, StandIn, switch_on

QUESTION = Question("/a", lambda body: orjson.loads(body)["hits"], {"q": "é & b"})
GZIP = {"Content-Encoding": "gzip"}


@pytest.fixture
def service(db, stand_in):
    stand_in.replies["/a"] = {"hits": [1]}
    return Service("test", "The service", stand_in.address, True, interval=0)


def failure_of(service, question=QUESTION):
    with pytest.raises(Unavailable) as raised:
        ask(service, question)
    return raised.value


@pytest.mark.parametrize("key", ["wikidata", "ror", "orcid"])
def test_a_service_is_off_until_it_is_switched_on_and_is_then_told_who_asks(service, stand_in, key):
    assert failure_of(getattr(services, key)()).trouble is Trouble.OFF
    assert stand_in.asked == []
    switch_on(key)
    assert ask(getattr(services, key)(), QUESTION) == [1]
    [asked] = stand_in.asked
    assert asked.query == {"q": "é & b"}
    assert asked.headers["User-Agent"].startswith("AuthorityEditor/")
    assert asked.headers["User-Agent"].endswith(" (cataloging@example.org)")


def test_the_settings_of_the_tests_allow_no_host_but_those_listed(service, stand_in, monkeypatch):
    monkeypatch.setattr(transfer, "_LOOPBACK", ())
    with pytest.raises(RuntimeError, match="Only loopback"):
        ask(service, QUESTION)
    assert stand_in.asked == []


def test_only_an_answer_that_was_understood_is_cached(service, stand_in):
    stand_in.replies["/a"] = "<html>Prove that you are human</html>"
    assert str(failure_of(service)) == "The answer of The service could not be understood."
    stand_in.replies["/a"] = Reply(gzip.compress(b'{"hits": []}'), headers=GZIP)
    assert ask(service, QUESTION) == ask(service, QUESTION) == []
    assert len(stand_in.asked) == 2
    ask(service, replace(QUESTION, cache_seconds=0))
    assert len(stand_in.asked) == 3


def test_a_404_means_no_such_record_only_where_a_record_was_named(service):
    assert failure_of(service, replace(QUESTION, path="/b")).status == 404
    with pytest.raises(Absent):
        ask(service, replace(QUESTION, path="/b", names_record=True))


@pytest.mark.parametrize(
    ("reply", "trouble"),
    [
        (Reply(b""), Trouble.MALFORMED),
        (Reply(b"[]"), Trouble.MALFORMED),
        (Reply(b'{"hits": []}', headers={"Content-Length": "99"}), Trouble.MALFORMED),
        (Reply(b"plain", headers=GZIP), Trouble.MALFORMED),
        (Reply(gzip.compress(b'{"hits": []}')[:-4], headers=GZIP), Trouble.MALFORMED),
        (Reply(status=500), Trouble.REFUSED),
        (Reply(status=302, headers={"Location": "/a"}), Trouble.REDIRECTED),
        (Reply(itertools.repeat(b" " * 2**16)), Trouble.OVERSIZED),
        (Reply(gzip.compress(b" " * 2**21), headers=GZIP), Trouble.OVERSIZED),
    ],
)
def test_a_bad_answer_is_a_failure_and_never_an_absence(service, stand_in, monkeypatch, reply, trouble):
    monkeypatch.setattr(client, "LARGEST_ANSWER", 2**20)
    stand_in.replies["/a"] = reply
    assert failure_of(service, replace(QUESTION, names_record=True)).trouble is trouble


def test_an_answer_that_trickles_is_cut_off(service, stand_in, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT_SECONDS", 0.2)
    stand_in.replies["/a"] = Reply(time.sleep(0.02) or b" " for _ in itertools.count())
    assert failure_of(service).trouble is Trouble.SLOW


def test_a_redirect_is_followed_on_the_same_host_only(service, stand_in):
    other = StandIn()
    stand_in.replies["/near"] = Reply(status=301, headers={"Location": "/a"})
    stand_in.replies["/far"] = Reply(status=301, headers={"Location": f"{other.address}/a"})
    near, far = ask_all(service, [replace(QUESTION, path=path) for path in ("/near", "/far")])
    other.stop()
    assert (near, far.trouble, other.asked) == ([1], Trouble.REDIRECTED, [])


@pytest.mark.parametrize(("header", "seconds"), [("120", 120), ("date", 600), ("soon", 30), ("-5", 30)])
def test_a_throttled_service_is_left_alone_for_as_long_as_it_asks(service, stand_in, header, seconds):
    header = formatdate(time.time() + 600, usegmt=True) if header == "date" else header
    stand_in.replies["/a"] = Reply(status=429, headers={"Retry-After": header})
    assert failure_of(service).trouble is Trouble.THROTTLED
    paused = failure_of(service)
    assert (paused.trouble, len(stand_in.asked)) == (Trouble.PAUSED, 1)
    assert seconds - 15 < paused.wait <= seconds


def test_one_failure_pauses_nothing_but_each_from_the_third_pauses_for_longer(service, stand_in):
    stand_in.replies["/a"] = Reply(status=502)
    assert [failure_of(service).trouble for _ in range(4)] == [Trouble.REFUSED] * 3 + [Trouble.PAUSED]
    Pace.objects.update(paused_until=None)
    failure_of(service)
    assert 30 < failure_of(service).wait <= 60


def test_after_a_burst_requests_are_spaced_and_background_work_has_no_burst(service):
    slow = replace(service, interval=100, burst=2)
    assert [round(pacing.book(slow, 150), -2) for _ in range(3)] == [0, 0, 100]
    assert failure_of(slow).trouble is Trouble.BUSY
    assert round(pacing.book(slow, 1000, in_background=True), -2) == 300


def test_a_slow_service_holds_no_more_than_two_web_threads(service, stand_in, monkeypatch):
    for name in ("book", "note_success"):
        monkeypatch.setattr(pacing, name, lambda *args, **options: 0)
    stand_in.may_answer = threading.Event()
    with ThreadPoolExecutor() as pool:
        held = [pool.submit(ask, service, QUESTION) for _ in range(2)]
        assert all(stand_in.arrived.acquire(timeout=20) for _ in held)
        assert failure_of(service).trouble is Trouble.BUSY
        stand_in.may_answer.set()
    assert [future.result() for future in held] == [[1], [1]]
