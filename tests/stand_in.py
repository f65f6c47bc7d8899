"""A stand-in on loopback for every outside service. Import the fixture `stand_in` in a test module or conftest."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.core.cache import cache

from authorities.models.sources import SourceSettings
from tests.support import shared_file


class Asked(NamedTuple):
    path: str
    query: dict
    headers: dict


class Reply(NamedTuple):
    body: object = b""  # bytes, text, a dict or list to send as JSON, or an iterator of bytes
    status: int = 200
    headers: dict = {}


def recorded(name):
    """A real answer. The test is skipped without ../shared."""
    return shared_file(f"sources/responses/{name}").read_bytes()


def switch_on(*keys, **others):
    """Switch on services by key: lc, wikidata, ror, orcid."""
    SourceSettings(pk=1, contact="cataloging@example.org", **{f"use_{key}": True for key in keys}, **others).save()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        asked = Asked(address.path, dict(parse_qsl(address.query)), dict(self.headers))
        server.asked.append(asked)
        server.arrived.release()
        server.may_answer.wait(20)
        reply = server.replies.get(asked.path, server.otherwise)
        reply = reply(asked) if callable(reply) else reply
        body, status, headers = reply if isinstance(reply, Reply) else Reply(reply)
        body = json.dumps(body) if isinstance(body, dict | list) else body
        body = body.encode() if isinstance(body, str) else body
        try:
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            for chunk in [body] if isinstance(body, bytes) else body:
                self.wfile.write(chunk)
        except ConnectionError:
            pass

    def log_message(self, *args):
        pass


class StandIn(ThreadingHTTPServer):
    """`replies` maps a path to a body, a `Reply`, or a function from `Asked` to either. Other paths get `otherwise`."""

    def __init__(self, port=0):
        super().__init__(("127.0.0.1", port), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.replies, self.otherwise, self.asked = {}, Reply("<html>Not found</html>", 404), []
        self.arrived, self.may_answer = threading.Semaphore(0), threading.Event()
        self.may_answer.set()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.may_answer.set()
        self.shutdown()
        self.server_close()


@pytest.fixture
def stand_in(settings):
    server = StandIn()
    settings.LC_SUGGEST_URL = server.address
    settings.OUTSIDE_ADDRESSES = dict.fromkeys(["wikidata", "ror", "orcid"], server.address)
    cache.clear()
    yield server
    server.stop()
    cache.clear()
