import base64
from datetime import timedelta

import pytest
from django.db.models import F
from django.http import JsonResponse
from django.test import Client
from django.urls import re_path

from authorities.models.serving import Allowance, Token
from authorities.publishing import tokens
from editor import urls
from editor.protocols.guard import PATH_TOKEN, served
from tests.protocols.serving import bearer, configure


@served(methods=("GET", "POST"), cors=True, slow_down=503)
def who(request, reader):
    if "fail" in request.GET:
        raise RuntimeError("a fault")
    return JsonResponse([str(reader.person or ""), reader.can_write, "667" in reader.withheld], safe=False)


urlpatterns = [re_path(rf"^who(?:/{PATH_TOKEN})?/?$", who), *urls.urlpatterns]
pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]


@pytest.fixture
def client():
    return Client(enforce_csrf_checks=True, raise_request_exception=False)


def basic(text):
    return {"Authorization": "Basic " + base64.b64encode(text.encode()).decode()}


def test_a_closed_file_asks_a_program_for_a_token_and_a_person_to_log_in(client):
    response = client.post("/who")
    assert (response.status_code, response["Access-Control-Allow-Origin"]) == (401, "*")
    assert response["WWW-Authenticate"] == 'Bearer realm="Authority Editor", Basic realm="Authority Editor"'
    page = client.get("/who", headers={"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"})
    assert (page.status_code, "Basic" in page["WWW-Authenticate"]) == (401, False)
    assert 'href="/login/?next=/who"' in page.text
    assert client.options("/who", headers={"Access-Control-Request-Method": "POST"}).status_code == 204


def test_tags_are_withheld_from_the_public_alone(client, cataloger):
    configure(public=True, withheld="667")
    secret = tokens.create(cataloger, "Koha")
    assert client.post("/who/").json() == ["", False, True]
    assert client.get("/who", headers=basic("proxy:its password")).json() == ["", False, True]
    known = ["cataloger", False, False]
    assert client.get("/who", headers={"Authorization": f"bearer {secret}"}).json() == known
    assert client.get("/who", headers=basic(f"anyone:{secret}")).json() == known
    assert client.post(f"/who/{secret}/").json() == known
    client.force_login(cataloger)
    assert client.post("/who").json() == known


def test_only_a_bearer_header_can_write(client, cataloger):
    secret = tokens.create(cataloger, "Script", can_write=True)
    assert client.get("/who", headers={"Authorization": f"Bearer {secret}"}).json()[1] is True
    assert client.get("/who", headers=basic(f":{secret}")).json()[1] is False
    assert client.get(f"/who/{secret}").status_code == 403


@pytest.mark.parametrize("end", ["revoked", "deactivated", "without a role"])
def test_a_dead_token_is_refused_even_where_the_file_is_public(client, cataloger, end):
    configure(public=True)
    headers = bearer(cataloger)
    assert client.get("/who", headers=headers).status_code == 200
    token = Token.objects.get()
    assert token.used_at
    assert headers["Authorization"][11:-4] not in str(vars(token))
    if end == "revoked":
        tokens.revoke(cataloger, token)
    elif end == "deactivated":
        cataloger.is_active = False
        cataloger.save()
    else:
        cataloger.groups.clear()
    assert client.get("/who", headers=headers).status_code == 401


def test_a_stranger_who_asks_too_often_waits_and_nobody_else_does(client, cataloger, caplog):
    configure(public=True, rate_limit=3)
    answers = [client.get("/who", REMOTE_ADDR=f"2001:db8::{number}") for number in range(5)]
    assert [each.status_code for each in answers] == [200, 200, 200, 503, 503]
    assert 15 <= int(answers[-1]["Retry-After"]) <= 20
    assert not caplog.records
    assert client.get("/who", REMOTE_ADDR="2001:db8::1", headers=bearer(cataloger)).status_code == 200
    assert client.get("/who", REMOTE_ADDR="2001:db8:1::1").status_code == 200
    Allowance.objects.update(whole_at=F("whole_at") - timedelta(seconds=int(answers[-1]["Retry-After"])))
    assert [client.get("/who", REMOTE_ADDR="2001:db8::1").status_code for _ in range(2)] == [200, 503]


def test_a_failure_is_logged_without_the_token_in_its_address(client, cataloger, caplog):
    secret = tokens.create(cataloger, "OpenRefine")
    response = client.get(f"/who/{secret}?fail")
    assert (response.status_code, response["Access-Control-Allow-Origin"]) == (500, "*")
    assert [entry.getMessage() for entry in caplog.records] == ["Internal Server Error: /who/aet_…"]
