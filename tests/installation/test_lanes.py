import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from waitress.server import create_server

from editor.installation import lanes
from tests.installation.support import eventually

THREADS = lanes.TURNS_AT_ONCE + 1


class Site:
    """A server whose /slow, or any path with ?slow, answers only when released."""

    def __init__(self):
        self.entered, self.release = [], threading.Event()
        self.server = create_server(
            lanes.taking_turns(self.answer, "/check", "/suggest"), port=0, host="127.0.0.1", threads=THREADS
        )
        self.server.task_dispatcher = lanes.Lanes(self.server.task_dispatcher, "/check", "/suggest")

    def answer(self, environ, start_response):
        self.entered.append(environ["PATH_INFO"])
        if environ["PATH_INFO"] == "/slow" or environ["QUERY_STRING"] == "slow":
            self.release.wait(90)
        start_response("200 OK", [])
        return [b"done"]

    def get(self, path, headers=None):
        address = f"http://127.0.0.1:{self.server.effective_port}{path}"
        with build_opener(ProxyHandler({})).open(Request(address, headers=headers or {}), timeout=60) as response:
            return response.read()


@pytest.fixture
def site():
    site = Site()
    loop = threading.Thread(target=site.server.run, daemon=True)
    loop.start()
    with ThreadPoolExecutor(2 * THREADS) as site.visitors:
        yield site
        site.release.set()
    site.server.task_dispatcher.shutdown()
    site.server.trigger.pull_trigger(site.server.close)
    loop.join(60)


def test_a_check_and_a_look_up_are_answered_while_other_requests_wait_their_turn(site, monkeypatch):
    monkeypatch.setattr(lanes, "TURN_SECONDS", 90)
    slow = [site.visitors.submit(site.get, "/slow") for _ in range(THREADS + 1)]
    eventually(lambda: len(site.entered) >= lanes.TURNS_AT_ONCE)
    assert site.get("/check") == site.get("/suggest") == b"done"
    assert site.entered == ["/slow"] * lanes.TURNS_AT_ONCE + ["/check", "/suggest"]
    site.release.set()
    assert [each.result() for each in slow] == [b"done"] * len(slow)


def test_requests_that_hang_do_not_hold_up_the_site(site):
    for _ in range(lanes.TURNS_AT_ONCE):
        site.visitors.submit(site.get, "/slow")
    eventually(lambda: len(site.entered) == lanes.TURNS_AT_ONCE)
    assert site.get("/page") == b"done"


def test_strangers_hold_up_neither_catalogers_nor_those_with_a_token(site):
    for path in ("/api/v1/records?slow", "//api/v1/records?slow") * THREADS:
        site.visitors.submit(site.get, path)
    eventually(lambda: len(site.server.task_dispatcher._strangers.queue) == 2 * THREADS - 1)
    assert site.get("/page") == site.get("/api/v1/records", {"Authorization": "Bearer a"}) == b"done"
    assert site.entered == ["/api/v1/records", "/page", "/api/v1/records"]


def test_another_system_waits_for_a_check_but_not_for_ever(site, monkeypatch):
    monkeypatch.setattr(lanes, "_PAUSE_SECONDS", 90)
    site.visitors.submit(site.get, "/check?slow")
    eventually(lambda: site.entered)
    stranger = site.visitors.submit(site.get, "/api/v1/records")
    with pytest.raises(TimeoutError):
        stranger.result(0.5)
    monkeypatch.setattr(lanes, "_PAUSE_SECONDS", 0.01)
    assert site.get("/api/v1/records", {"Authorization": "Bearer a"}) == b"done"
    site.release.set()
    assert stranger.result(60) == b"done"
