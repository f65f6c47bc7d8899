import psycopg
import pytest
from django.contrib.auth.models import User
from django.db import OperationalError
from django.test import Client

from authorities.roles import Role, role_of
from editor import first_admin
from tests.support import PASSWORD

pytestmark = pytest.mark.django_db
ACCOUNT = {"username": "first", "password1": PASSWORD, "password2": PASSWORD}


def test_the_link_makes_an_admin_logs_them_in_and_then_stops_working(client):
    link = first_admin.link()
    assert client.post(link, ACCOUNT).url == "/"
    assert role_of(User.objects.get(pk=client.session["_auth_user_id"])) == Role.ADMIN
    assert Client().post(link, ACCOUNT | {"username": "second"}).status_code == 404
    assert User.objects.count() == 1


def test_a_weak_password_is_refused_and_the_link_stays_open(client):
    response = client.post(first_admin.link(), ACCOUNT | {"password1": "12345678", "password2": "12345678"})
    assert "too common" in response.text
    assert first_admin.is_needed()


def test_a_mistyped_or_old_link_makes_nobody(client, monkeypatch):
    assert client.post(first_admin.link()[:-3] + "/", ACCOUNT).status_code == 404
    monkeypatch.setattr(first_admin, "VALID_SECONDS", -1)
    assert "more than a day old" in client.post(first_admin.link(), ACCOUNT).text
    assert not User.objects.exists()


@pytest.mark.parametrize("path", ["/login/", "/nowhere", "/static/css/base.css"])
def test_every_answer_has_a_strict_content_security_policy(client, path):
    policy = client.get(path)["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_repeated_wrong_passwords_pause_that_name_alone(client, settings, cataloger, supervisor):
    settings.AXES_ENABLED = True
    statuses = [client.post("/login/", {"username": "cataloger", "password": "wrong"}).status_code for _ in range(5)]
    assert statuses == [200, 200, 200, 200, 429]
    locked = client.post("/login/", {"username": "cataloger", "password": PASSWORD})
    assert (locked.status_code, locked["Retry-After"]) == (429, "600")
    assert "paused for 10 minutes" in locked.text
    assert client.post("/login/", {"username": "supervisor", "password": PASSWORD}).status_code == 302


@pytest.mark.parametrize(
    ("fields", "headers"),
    [
        ({"username": "a\0b"}, {}),
        ({"username": "x" * 5000}, {}),
        ({"note\0": "\0"}, {}),
        ({}, {"User-Agent": "x" * 5000}),
    ],
)
def test_an_odd_failed_log_in_is_just_refused(client, settings, fields, headers):
    settings.AXES_ENABLED = True
    assert client.post("/login/", {"username": "a", "password": "b"} | fields, headers=headers).status_code == 200


def test_error_pages_are_ours_and_say_what_to_do(client, cataloger):
    client.force_login(cataloger)
    too_many = "&".join(["a=1"] * 50_001)
    answers = [
        (client.get("/nowhere"), 404, "nothing at this address"),
        (client.get("/people/"), 403, "ask an admin"),
        (client.get("/", headers={"Host": "elsewhere.example"}), 400, "AUTHORITY_EDITOR_URL"),
        (client.post("/login/", too_many, "application/x-www-form-urlencoded"), 400, "send less"),
        (Client(enforce_csrf_checks=True).post("/login/"), 403, "copy anything that you typed"),
    ]
    for response, status, advice in answers:
        assert response.status_code == status
        assert advice in response.text


def lost_connection():
    error = OperationalError("server closed the connection")
    error.__cause__ = psycopg.OperationalError("server closed the connection")
    return error


@pytest.mark.parametrize(
    ("error", "status", "advice"),
    [(lost_connection(), 503, "reconnects by itself"), (ZeroDivisionError(), 500, "written to its log")],
)
def test_a_failure_of_the_server_has_a_page_that_needs_no_database(cataloger, monkeypatch, error, status, advice):
    client = Client(raise_request_exception=False)
    client.force_login(cataloger)

    def fail(*args, **options):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr("django.db.backends.utils.CursorWrapper.execute", fail)
        response = client.get("/people/")
    assert response.status_code == status
    assert advice in response.text


def test_the_health_check_follows_the_database(client, monkeypatch):
    assert client.get("/healthz").json() == {"status": "ok"}

    def fail(*args):
        raise lost_connection()

    with monkeypatch.context() as patch:
        patch.setattr("django.db.backends.utils.CursorWrapper.execute", fail)
        assert client.get("/healthz").status_code == 503
