"""Against a real SMTP server on loopback."""

import email.policy
import re
import socket
import time

import pytest
from aiosmtpd.controller import Controller
from django.contrib.auth.models import User
from django.test import Client
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob

from tests.signing_in.steps import events, log_in, visitor, whole_audit_log, with_factor

FORGOTTEN, SITE = "/login/forgotten/", "https://authorities.example.org"
NEW = dict.fromkeys(["new_password1", "new_password2"], "another long phrase")


@pytest.fixture
def letters(settings, db):
    """A function that runs the waiting jobs, and gives what the server has received since it was last called."""
    received, done = [], set()

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
            return "250 OK"

    def deliver():
        received.clear()
        for job in ProcrastinateJob.objects.filter(task_name__startswith="send_").exclude(pk__in=done):
            app.tasks[job.task_name](**job.args)
            done.add(job.pk)
        return list(received)

    with socket.create_server(("127.0.0.1", 0)) as probe:
        settings.EMAIL_HOST, settings.EMAIL_PORT = probe.getsockname()
    settings.EMAIL_BACKEND, settings.SITE_URL = "django.core.mail.backends.smtp.EmailBackend", SITE
    server = Controller(Handler(), settings.EMAIL_HOST, settings.EMAIL_PORT, server_hostname="localhost")
    server.start()
    yield deliver
    server.stop()


def link_in(letter):
    return re.search(f"{SITE}(\\S+)", letter.get_content())[1]


def test_a_forgotten_password_is_reset_once_and_the_second_factor_stays(client, cataloger, letters):
    _seed, codes = with_factor(cataloger)
    client.post(FORGOTTEN, {"email": "Cataloger@example.org"}, HTTP_HOST="localhost:666")
    (letter,) = letters()
    link = link_in(letter)
    assert letter["To"] == "cataloger@example.org"
    assert link.partition("%3A")[2][:30] not in whole_audit_log() + str(list(ProcrastinateJob.objects.values()))
    assert client.get(link.replace("reset", "invitation")).status_code == client.get(link + "é").status_code == 404
    assert "too short" in client.post(link, dict.fromkeys(NEW, "short")).text
    client.post(link, NEW)
    assert visitor(client) is None
    client.post("/login/code/", {"code": codes[0]})
    assert visitor(client) == "cataloger"
    assert "no longer works" in Client().post(link, NEW).text
    assert {"password.asked", "password.set"} <= set(events())


def test_the_answer_is_the_same_for_every_address_and_requests_are_limited(
    client, cataloger, supervisor, admin, letters
):
    User.objects.filter(pk=supervisor.pk).update(is_active=False)
    admin.set_unusable_password()
    admin.save()
    names = ["nobody", "supervisor", "admin", *["cataloger"] * 17]
    answers = [client.post(FORGOTTEN, {"email": f"{name}@example.org"}) for name in names]
    assert {(answer.status_code, answer.url) for answer in answers} == {(302, "/login/")}
    assert "Too many" in client.post(FORGOTTEN, {"email": "nobody@example.org"}).text
    assert [letter["To"] for letter in letters()] == ["cataloger@example.org"] * 3


def test_an_invitation_lets_a_new_person_choose_a_password_within_a_week(client, admin, letters, monkeypatch):
    client.force_login(admin)
    assert "required" in client.post("/people/new/", {"username": "ana", "role": "reader"}).text
    client.post("/people/new/", {"username": "ana", "email": "ana@example.org", "role": "reader"})
    ana, (letter,), browser = User.objects.get(username="ana"), letters(), Client()
    assert not ana.has_usable_password()
    now = time.time()
    for days, status in [(7.1, 404), (6.9, 200)]:
        with monkeypatch.context() as clock:
            clock.setattr(time, "time", lambda days=days: now + days * 24 * 3600)
            assert browser.get(link_in(letter)).status_code == status
    assert "Your account is ready" in browser.post(link_in(letter), NEW, follow=True).text
    log_in(later := Client(), ana, NEW["new_password1"])
    assert visitor(browser) == visitor(later) == "ana"
    assert {"person.added", "person.invited"} <= set(events())


@pytest.mark.parametrize("lacking", ["EMAIL_HOST", "SITE_URL"])
def test_without_mail_the_pages_say_so_and_nothing_is_queued(client, admin, settings, lacking):
    settings.EMAIL_HOST, settings.SITE_URL = "127.0.0.1", SITE
    setattr(settings, lacking, "")
    assert "not set up to mail" in client.post(FORGOTTEN, {"email": admin.email}).text
    client.force_login(admin)
    client.post("/people/new/", {"username": "ana", "email": "ana@example.org", "role": "reader"})
    assert not User.objects.filter(username="ana").exists()
    assert "mail set up" in client.post(f"/people/{admin.pk}/log-in/", {"invite": ""}, follow=True).text
    assert not ProcrastinateJob.objects.filter(task_name__startswith="send_").exists()
