import json
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from django.core.cache import cache

from authorities.lookup import Origin, Suggestion, remote
from authorities.lookup.remote import suggest_remote
from authorities.models import Library

URI = "http://id.loc.gov/authorities/names/n00000001"
HIT = {"suggestLabel": "Harbor College", "aLabel": "Harbor College", "vLabel": "Port College", "uri": URI}


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        self.server.asked.append((address.path, parse_qs(address.query)))
        self.server.arrived.release()
        self.server.may_answer.wait(20)
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.body)

    def log_message(self, *args):
        pass


@pytest.fixture
def service(settings, monkeypatch):
    server = ThreadingHTTPServer(("127.0.0.1", 0), StandIn)
    server.asked, server.status, server.body = [], 200, json.dumps({"hits": [HIT]}).encode()
    server.arrived, server.may_answer = threading.Semaphore(0), threading.Event()
    server.may_answer.set()
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    settings.LC_SUGGEST_URL = f"http://127.0.0.1:{server.server_port}"
    monkeypatch.setattr(remote, "TIMEOUT_SECONDS", 20)
    monkeypatch.setattr(remote, "_fetchers", ThreadPoolExecutor(4))
    cache.clear()
    yield server
    server.may_answer.set()
    remote._fetchers.shutdown()
    server.shutdown()
    server.server_close()
    cache.clear()


@pytest.fixture
def switched_on(db):
    Library(pk=1, use_lc_suggest=True).save()


def test_nothing_is_sent_until_an_admin_switches_it_on(db, service):
    assert suggest_remote("373", "a", "harbor") == []
    assert service.asked == []


def test_a_hit_gives_the_authorized_term_its_source_and_identifier(switched_on, service):
    assert suggest_remote("373", "a", 'Port AND "Coll?') == [
        Suggestion("Harbor College", "naf", URI, Origin.REMOTE, variant="Port College")
    ]
    query = {"q": ["port and coll*"], "searchtype": ["keyword"], "count": ["6"], "rdftype": ["CorporateName"]}
    assert service.asked == [("/authorities/names/suggest2", query)]


@pytest.mark.parametrize(
    ("tag", "code", "sources"),
    [("368", "a", ["lcsh"]), ("368", "c", ["lcdgt", "lcsh"]), ("380", "a", ["lcgft", "lcsh"]), ("373", "s", [])],
)
def test_each_subfield_asks_the_vocabularies_that_suit_it(switched_on, service, tag, code, sources):
    assert [found.source for found in suggest_remote(tag, code, "harbor")] == sources


@pytest.mark.parametrize("body", [json.dumps({"hits": [HIT]}).encode(), b'{"hits": []}'])
def test_an_answer_is_cached_even_when_empty(switched_on, service, body):
    service.body = body
    assert suggest_remote("373", "a", "harbor") == suggest_remote("373", "a", "Harbor ")
    assert len(service.asked) == 1


@pytest.mark.parametrize(
    "body", [b"<html>", b"", b"[]", b"{}", b'{"hits": 3}', b'{"hits": {}}', b'{"hits": ["x", {"aLabel": 1}]}', b"\xff"]
)
def test_a_malformed_answer_gives_no_suggestions(switched_on, service, body):
    service.body = body
    assert suggest_remote("373", "a", "harbor") == []


def test_a_429_stops_further_requests_for_a_while(switched_on, service):
    service.status = 429
    assert suggest_remote("373", "a", "harbor") == suggest_remote("373", "a", "college") == []
    assert len(service.asked) == 1


def test_a_slow_service_is_given_up_on(switched_on, service, monkeypatch):
    monkeypatch.setattr(remote, "TIMEOUT_SECONDS", 0.05)
    service.may_answer.clear()
    assert suggest_remote("373", "a", "harbor") == []


def test_a_slow_service_holds_no_more_than_two_web_threads(service, monkeypatch):
    monkeypatch.setattr(Library, "current", lambda: Library(use_lc_suggest=True))
    service.may_answer.clear()
    with ThreadPoolExecutor() as pool:
        held = [pool.submit(suggest_remote, "373", "a", text) for text in ("first", "second")]
        assert all(service.arrived.acquire(timeout=20) for _ in held)
        assert suggest_remote("373", "a", "third") == []
        service.may_answer.set()
    assert [len(future.result()) for future in held] == [1, 1]
    assert len(service.asked) == 2
