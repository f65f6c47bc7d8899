"""A provider on loopback, an authenticator app, and the steps of logging in."""

import base64
import hmac
import re
import struct
import time
from contextlib import contextmanager

import requests
from oidc_provider_mock import run_server_in_thread

from authorities.models.audit import AuditEntry
from authorities.models.signing_in import SignInSettings
from authorities.signing_in import second_factor
from authorities.signing_in.encryption import encrypt
from tests.support import PASSWORD

CLIENT_SECRET = "a-client-secret"


@contextmanager
def running_provider():
    with run_server_in_thread() as server:
        yield f"http://127.0.0.1:{server.server_port}"


def choose(**values):
    chosen = SignInSettings.current()
    vars(chosen).update(values)
    chosen.save()


def choose_provider(issuer, **values):
    choose(
        protocol="oidc",
        name="Campus",
        issuer=issuer,
        client_id="editor",
        client_secret=encrypt(CLIENT_SECRET),
        **values,
    )


def provider_address(response):
    return response["Refresh"].removeprefix("0; url=")


def answer_as(issuer, started, subject, **claims):
    """The address to which the provider sends the browser back."""
    requests.put(f"{issuer}/users/{subject}", json=claims, timeout=20).raise_for_status()
    return requests.post(provider_address(started), {"sub": subject}, allow_redirects=False, timeout=20).headers[
        "Location"
    ]


def log_in(client, person, password=PASSWORD):
    return client.post("/login/", {"username": person.username, "password": password}, follow=True)


def visitor(client):
    """Who the site takes this browser for."""
    response = client.get("/account/")
    return response.wsgi_request.user.username if response.status_code == 200 else None


def app_code(seed, periods_ahead=0):
    """RFC 6238, written out so that the site's library is not its own judge."""
    counter = struct.pack(">Q", int(time.time()) // 30 + periods_ahead)
    digest = hmac.digest(base64.b32decode(seed), counter, "sha1")
    (number,) = struct.unpack_from(">I", digest, digest[-1] & 15)
    return f"{(number & 0x7FFFFFFF) % 10**6:06}"


def shown_seed(response):
    return re.search('id="key">([^<]*)', response.text)[1].replace(" ", "")


def with_factor(person):
    """The seed and the recovery codes. No code from the app counts as used."""
    seed = second_factor.new_seed()
    factor, codes = second_factor.set_up(person, seed, app_code(seed))
    factor.last_step = 0
    factor.save()
    return seed, codes


def events():
    return list(AuditEntry.objects.order_by("pk").values_list("event", flat=True))


def whole_audit_log():
    return str(list(AuditEntry.objects.values()))
