import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from authorities import people
from authorities.models import Library, Recheck
from authorities.models.audit import AuditEntry
from authorities.models.serving import Serving, Token
from authorities.publishing import serving, tokens
from authorities.roles import Role
from tests.support import stored

pytestmark = pytest.mark.django_db


def run(*arguments):
    call_command(*arguments, stdout=(output := StringIO()))
    return output.getvalue()


def status_with(secret):
    return Client().get("/api/v1/records", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_and_an_admin_can_revoke_it(client, cataloger, admin):
    client.force_login(cataloger)
    page = client.post("/tokens/", {"label": "Koha"})
    [secret] = set(tokens.PATTERN.findall(page.text))
    assert "no-store" in page["Cache-Control"]
    assert (status_with(secret), Token.objects.get().can_write) == (200, False)
    assert secret not in client.get("/tokens/").text
    client.force_login(admin)
    assert "/revoke/" not in client.get("/tokens/").text
    [address] = re.findall(r"/tokens/\d+/revoke/", client.get("/settings/serving/").text)
    assert client.post(address, {"everyone": ""}).url == "/settings/serving/"
    assert status_with(secret) == 401
    entries = AuditEntry.objects.filter(topic="tokens").order_by("pk")
    assert list(entries.values_list("event", "username", "subject")) == [
        ("token.made", "cataloger", "cataloger"),
        ("token.revoked", "admin", "cataloger"),
    ]
    assert secret not in str(list(entries.values()))


def test_addtoken_prints_a_token_that_ends_with_the_account(cataloger, admin, make_user):
    secret = run("addtoken", "cataloger", "--write").removesuffix("\n")
    assert (status_with(secret), Token.objects.get().can_write) == (200, True)
    cataloger.is_active = False
    people.save_person(admin, cataloger, role=Role.CATALOGER, independent=False)
    make_user("reader", Role.READER)
    for name, cause in (("cataloger", "deactivated"), ("nobody", "Nobody"), ("reader", "does not allow editing")):
        with pytest.raises(CommandError, match=cause):
            run("addtoken", name, "--write")
    cataloger.is_active = True
    people.save_person(admin, cataloger, role=Role.CATALOGER, independent=False)
    assert status_with(secret) == 401


def test_configure_sets_what_it_is_given_and_takes_back_what_it_prints():
    assert {"public=off", "profile=marc21"} <= set(run("configure").splitlines())
    stored("100 1#$aAshton, John")
    printed = run("configure", "profile=NACO", "public=on", "withheld=9xx,667", "name=A = B")
    assert printed == "name=A = B\nprofile=naco\npublic=on\nwithheld=667 9XX\n"
    assert (Library.current().profile, Serving.current().public) == ("naco", True)
    assert Recheck.objects.filter(finished_at=None).count() == 1
    assert run("configure", "use-ror=yes", "backup_time=3:30") == "use_ror=on\nbackup_time=03:30\n"
    everything, entries = run("configure"), AuditEntry.objects.count()
    assert run("configure", *everything.splitlines()) == everything
    assert AuditEntry.objects.count() == entries > 0


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("public=of", "on, off"),
        ("public", "Give public a value"),
        ("profile=lc", "marc21, naco"),
        ("colour=red", "no setting colour"),
        ("withheld=4XX", "cannot be withheld"),
        ("withheld=X24", "cannot be withheld"),
        ("withheld=66", "not a tag"),
        ("oai_name=localhost", "domain name"),
        ("use_wikidata=on", "contact: Wikidata"),
        ("name=\udcff", "encoding"),
    ],
)
def test_configure_sets_nothing_if_one_value_is_refused(setting, cause):
    with pytest.raises(CommandError, match=cause):
        run("configure", "code=DLC", setting)
    assert Library.current().code == ""


def test_the_repository_identifier_outlives_a_move_of_the_site_and_a_form_opened_before_it_was_made(settings):
    settings.SITE_URL = "https://authorities.example.org:8443"
    opened = Serving.current()
    assert serving.oai_name(Serving.current()) == "authorities.example.org"
    settings.SITE_URL = "https://elsewhere.example.org"
    serving.save_settings(None, opened)
    assert serving.oai_name(Serving.current()) == "authorities.example.org"
