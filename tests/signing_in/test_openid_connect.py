"""Against oidc-provider-mock on loopback."""

import re

import pytest
from django.contrib.auth.models import User
from django.test import Client

from authorities import roles
from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail
from authorities.signing_in.encryption import decrypt
from tests.signing_in import steps
from tests.signing_in.steps import CLIENT_SECRET, answer_as, choose, choose_provider, events, visitor
from tests.support import PASSWORD

SETTINGS = "/settings/logging-in/"
GROUPS = {"groups_claim": "groups", "admin_groups": "it", "cataloger_groups": "naco\r\nCN=Cataloging,DC=example"}


@pytest.fixture(scope="module")
def issuer():
    with steps.running_provider() as address:
        yield address


@pytest.fixture
def arrive(issuer, db):
    """A function that logs in at the provider, in a new browser, and gives that browser and the page it ends on."""
    choose_provider(issuer)

    def arrive(subject, **claims):
        client = Client()
        started = client.post("/sso/", {"next": "/browse/"})
        return client, client.get(answer_as(issuer, started, subject, **claims), follow=True)

    return arrive


def link(issuer, person, subject, **claims):
    client = Client()
    client.force_login(person)
    started = client.post("/account/", {"password": PASSWORD})
    return client.get(answer_as(issuer, started, subject, **claims), follow=True)


def test_an_admin_sets_it_up_and_the_secret_is_not_shown_again(client, admin, issuer, settings):
    client.force_login(admin)
    given = {"protocol": "oidc", "name": "Campus", "issuer": issuer, "client_id": "a", "client_secret": CLIENT_SECRET}
    for wrong, said in [
        ({"issuer": "ftp://127.0.0.1"}, "not an https address"),
        ({"issuer": f"{issuer}/elsewhere"}, "No OpenID Connect provider answers"),
        ({"admits_newcomers": "on"}, "needs a role"),
        ({"groups_claim": "groups"}, "at least one role"),
    ]:
        page = client.post(SETTINGS, given | wrong).text
        assert said in page
        assert CLIENT_SECRET not in page
    client.post(SETTINGS, given | {"issuer": f"{issuer}/.well-known/openid-configuration"})
    assert client.post(SETTINGS, given | {"client_secret": "", "name": "College"}).status_code == 302
    stored = SignInSettings.current().client_secret
    assert decrypt(stored) == CLIENT_SECRET
    shown = client.get(SETTINGS).text + steps.whole_audit_log()
    assert CLIENT_SECRET not in shown + stored
    assert stored not in shown
    assert "required" in client.post(SETTINGS, given | {"client_secret": "", "issuer": f"{issuer}/other"}).text

    settings.SECRET_KEY = "that of another machine"
    steps.log_in(client := Client(), admin)
    assert "Enter the client secret again" in client.get(SETTINGS).text


def test_a_stranger_gets_an_account_only_if_allowed_and_never_someone_elses(arrive, admin):
    client, page = arrive("1", preferred_username="ana")
    assert (visitor(client), User.objects.count()) == (None, 1)
    assert "No account here" in page.text
    choose(admits_newcomers=True, default_role="reader")
    for claims in ({"preferred_username": "ADMIN"}, {"email": "Admin@example.org", "email_verified": True}):
        assert (visitor(arrive("2", **claims)[0]), User.objects.count()) == (None, 1)
    assert events().count("sso.refused") == 3
    assert steps.whole_audit_log().count("namesake") == 2
    assert visitor(arrive("3", preferred_username="bo", email="bo@campus")[0]) == "bo"

    client, page = arrive("1", preferred_username="ana maría", given_name="Ana", email="ana@example.org")
    ana = User.objects.get(username=visitor(client))
    assert (ana.username, ana.first_name, roles.role_of(ana)) == ("ana_maría", "Ana", "reader")
    assert not ana.has_usable_password()
    assert page.redirect_chain[-1][0] == "/browse/"
    assert "could not log in again" in client.post("/account/", {"unlink": ""}, follow=True).text
    assert visitor(arrive("1", preferred_username="admin", email="admin@example.org")[0]) == ana.username


def test_people_link_their_own_accounts(arrive, issuer, client, cataloger, supervisor):
    client.force_login(cataloger)
    assert "is wrong" in client.post("/account/", {"password": "a guess"}).text
    assert "is linked to Campus" in link(issuer, cataloger, "1").text
    assert "linked to another account" in link(issuer, supervisor, "1").text
    assert visitor(arrive("1")[0]) == "cataloger"

    _seed, codes = steps.with_factor(cataloger)
    client, _page = arrive("1")
    assert visitor(client) is None
    client.post("/login/code/", {"code": codes[0]})
    assert visitor(client) == "cataloger"

    User.objects.filter(pk=cataloger.pk).update(is_active=False)
    assert "deactivated" in arrive("1")[1].text
    choose(issuer=issuer.replace("127.0.0.1", "localhost"))
    assert "No account here" in arrive("1")[1].text


def test_an_invitation_links_an_account_and_a_reset_does_not(arrive, issuer, client, cataloger, mailoutbox):
    for kind in (mail.RESET, mail.INVITATION):
        mail._send(cataloger, kind, "", "")
    reset, invitation = (re.search(r"/login/\S+", letter.body)[0] for letter in mailoutbox)
    assert "Refresh" not in client.post(reset, {"link": ""})
    client.get(answer_as(issuer, client.post(invitation, {"link": ""}), "1"))
    assert visitor(client) == visitor(arrive("1")[0]) == "cataloger"
    assert client.get(invitation).status_code == 404


def test_roles_follow_the_groups_but_the_last_admin_stays(arrive, issuer, admin):
    choose(admits_newcomers=True, **GROUPS)
    assert "None of your groups" in link(issuer, admin, "0", groups=[]).text
    link(issuer, admin, "0", groups=["it"])
    assert visitor(arrive("0", groups=["naco"])[0]) == "admin"
    assert roles.role_of(admin) == "admin"
    assert visitor(arrive("ana", groups=["students"])[0]) is None
    for groups, role in [("CN=Cataloging,DC=example", "cataloger"), (["naco", "it"], "admin")]:
        earlier, _page = arrive("ana", groups=groups)
        assert roles.role_of(User.objects.get(username="ana")) == role
    assert visitor(arrive("ana")[0]) is None
    assert earlier.get("/").status_code == 403
    choose(groups_claim="realm_access.roles")
    assert arrive("ana", realm_access={"roles": ["naco"]})[1].status_code == 200
    assert roles.role_of(User.objects.get(username="ana")) == "cataloger"


def test_an_answer_counts_once_and_only_in_the_browser_that_asked(arrive, issuer, client, caplog):
    choose(admits_newcomers=True, default_role="reader")
    started = client.post("/sso/")
    assert "code_challenge=" in steps.provider_address(started)
    answer, other = answer_as(issuer, started, "ana"), Client()
    assert "did not succeed" in other.get(answer, follow=True).text
    client.get(answer)
    assert (visitor(client), visitor(other)) == ("ana", None)
    assert "did not succeed" in client.get(answer, follow=True).text
    other.get(re.sub("code=[^&]*", "code=wrong", answer_as(issuer, other.post("/sso/"), "ana")))
    assert visitor(other) is None
    assert re.search("Single sign-on failed.*invalid_grant", caplog.text)
    assert CLIENT_SECRET not in caplog.text


def test_passwords_work_while_the_provider_is_broken(client, admin, issuer):
    choose_provider(f"{issuer}/gone")
    assert "did not succeed" in client.post("/sso/", follow=True).text
    steps.log_in(client, admin)
    assert visitor(client) == "admin"
    assert client.get("/accounts/signup/").status_code == 404
