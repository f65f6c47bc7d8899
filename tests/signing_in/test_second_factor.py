import io
import re
import time
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from authorities.models.signing_in import Attempts, SecondFactor
from editor import first_admin
from editor.installation.backups import saving
from tests.signing_in.steps import app_code, choose, events, log_in, shown_seed, visitor, whole_audit_log, with_factor
from tests.support import PASSWORD

CODE, CHANGE = "/login/code/", "/account/second-factor/"


def test_setting_up_shows_the_secrets_once_and_stores_none_in_clear(client, cataloger):
    elsewhere = Client()
    for each in (client, elsewhere):
        each.force_login(cataloger)
    seed = shown_seed(client.get(CHANGE))
    assert seed not in str(dict(client.session))
    assert "is wrong" in client.post(CHANGE, {"code": app_code(seed, 5)}).text
    page = client.post(CHANGE, {"code": app_code(seed)})
    codes = re.findall("<li><code>([^<]*)", page.text)
    assert len(set(codes)) == 10
    assert "no-store" in page["Cache-Control"]
    later = client.get(CHANGE).text + client.get("/account/").text + whole_audit_log()
    later += str(list(SecondFactor.objects.values()))
    assert not any(secret.replace("-", "") in re.sub("[ -]", "", later) for secret in [seed, *codes])
    assert (visitor(client), visitor(elsewhere)) == ("cataloger", None)


def test_a_seed_that_was_left_on_the_screen_is_not_offered_for_ever(client, cataloger, monkeypatch):
    client.force_login(cataloger)
    seed, later = shown_seed(client.get(CHANGE)), time.time() + 3600
    assert shown_seed(client.get(CHANGE)) == seed
    monkeypatch.setattr(time, "time", lambda: later)
    assert shown_seed(client.get(CHANGE)) != seed


def test_a_password_alone_opens_nothing_and_a_code_works_once(client, cataloger):
    seed, codes = with_factor(cataloger)
    page = client.post("/login/", {"username": "cataloger", "password": PASSWORD, "next": "/browse/"}, follow=True)
    address = page.redirect_chain[-1][0]
    assert address.startswith(CODE)
    assert not client.get("/login/forgotten/").wsgi_request.user.is_authenticated
    assert client.post(CHANGE, {"code": app_code(seed), "remove": ""}).url.startswith("/login/")
    key, code = client.session.session_key, app_code(seed)
    assert client.post(address, {"code": f"{code[:3]} {code[3:]}"}).url == "/browse/"
    assert client.session.session_key != key
    for given, who in [(code, None), (codes[0].upper(), "cataloger"), (codes[0], None), ("é\u0661", None)]:
        log_in(other := Client(), cataloger)
        other.post(CODE, {"code": given})
        assert visitor(other) == who
    ends = ["log_in", "second_factor.wrong", "second_factor.recovered log_in", *["second_factor.wrong"] * 2]
    assert " ".join(events()[1:]).endswith(" ".join(f"log_in.begun {end}" for end in ends))
    assert client.get(f"{CODE}?next=//example.org/").url == "/"


def test_guesses_are_limited_whatever_the_session_but_recovery_codes_still_work(cataloger):
    seed, codes = with_factor(cataloger)

    def tries(code):
        log_in(client := Client(), cataloger)
        return client.post(CODE, {"code": code})

    assert ["Too many" in tries("0").text for _ in range(6)] == [False] * 5 + [True]
    assert "Too many" in tries(app_code(seed)).text
    Attempts.objects.filter(until__lt=timezone.now() + timedelta(minutes=11)).update(until=timezone.now())
    assert "is wrong" in tries("0").text
    Attempts.objects.update(count=30)
    assert tries(codes[0]).status_code == tries(app_code(seed)).status_code == 302


def test_requiring_it_holds_for_open_sessions_and_for_the_first_admin(client, cataloger):
    client.force_login(cataloger)
    choose(second_factor_roles=["admin"])
    newcomer = Client()
    newcomer.post(first_admin.link(), {"username": "ana", "password1": PASSWORD, "password2": PASSWORD})
    assert (visitor(client), visitor(newcomer)) == ("cataloger", None)
    assert "Your role requires one" in newcomer.get("/", follow=True).text

    choose(second_factor_roles=["cataloger"])
    assert visitor(client) is None
    seed = shown_seed(client.get("/", follow=True))
    client.post(CODE, {"code": app_code(seed)})
    assert visitor(client) == "cataloger"
    client.post(CHANGE, {"code": app_code(seed, 1), "remove": ""})
    assert SecondFactor.objects.filter(person=cataloger).exists()


def test_removing_ones_own_takes_a_code_and_an_admin_can_remove_anothers(client, cataloger, admin):
    _seed, codes = with_factor(cataloger)
    log_in(client, cataloger)
    client.post(CODE, {"code": codes[0]})
    client.post(CHANGE, {"code": "123", "remove": ""})
    assert SecondFactor.objects.exists()
    client.post(CHANGE, {"code": codes[1], "remove": ""})
    assert not SecondFactor.objects.exists()

    with_factor(cataloger)
    log_in(office := Client(), admin)
    office.post(f"/people/{cataloger.pk}/log-in/", {"remove_factor": ""})
    assert visitor(client) is None
    log_in(client, cataloger)
    assert visitor(client) == "cataloger"


def test_under_another_secret_key_a_recovery_code_leads_to_setting_up_again(client, cataloger, settings):
    seed, codes = with_factor(cataloger)
    settings.SECRET_KEY = "that of another machine"
    assert "secret key has changed" in log_in(client, cataloger).text
    assert client.post(CODE, {"code": app_code(seed)}).status_code == 200
    seed = shown_seed(client.post(CODE, {"code": codes[0]}, follow=True))
    client.post(CHANGE, {"code": app_code(seed)})
    log_in(other := Client(), cataloger)
    other.post(CODE, {"code": app_code(seed, 1)})
    assert visitor(other) == "cataloger"


def test_a_backup_carries_second_factors_and_links(db):
    assert {"authorities_secondfactor", "socialaccount_socialaccount"} <= set(saving.table_columns())


def test_the_command_lets_an_admin_in_who_has_lost_everything(client, admin, settings, monkeypatch):
    settings.AXES_ENABLED = True
    with_factor(admin)
    for _ in range(5):
        locked = log_in(client, admin, "forgotten")
    assert locked.status_code == 429
    admin.groups.clear()
    User.objects.update(is_active=False)
    for arguments, said in [(["nobody"], "Nobody has"), (["admin"], "--role")]:
        with pytest.raises(CommandError, match=said):
            call_command("rescue", *arguments)
    monkeypatch.setattr("sys.stdin", io.StringIO("123\nanother long phrase\n"))
    with pytest.raises(CommandError, match="too short"):
        call_command("rescue", "admin", "--role=admin", "--password-stdin")
    call_command("rescue", "admin", "--role=admin", "--password-stdin")
    assert {"person.changed", "password.set", "second_factor.removed"} <= set(events())
    log_in(client, admin, "another long phrase")
    assert client.get("/people/").status_code == 200
    call_command("rescue", "admin", "--keep-password")
    assert events()[-1] == "person.rescued"


def test_the_second_factor_costs_a_request_no_query(client, cataloger, django_assert_num_queries):
    client.force_login(cataloger)
    # The session, the person, and their permissions.
    with django_assert_num_queries(3):
        assert client.get("/editor/check/").status_code == 405
