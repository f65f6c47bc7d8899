import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from pytest_django.asserts import assertContains

from authorities import roles
from authorities.models import Library
from tests.support import PASSWORD

NEW_PASSWORD = "a staple of another kind"
SETTINGS = {"code": "XX-Lib", "cataloging_language": "fre", "profile": "naco"}


@pytest.fixture
def site(client, admin):
    client.force_login(admin)
    return client


def logged_in(user):
    client = Client()
    client.force_login(user)
    return client


def is_logged_in(client):
    return client.get(reverse("my_changes")).status_code == 200


def edit(site, user, **values):
    values = {"username": user.username, "role": roles.role_of(user), "is_active": True} | values
    return site.post(reverse("person_edit", args=[user.pk]), values)


def add(site, **values):
    passwords = {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    return site.post(reverse("person_new"), {"username": "new", "role": "supervisor"} | passwords | values)


def test_an_admin_adds_a_person_who_can_then_review(site):
    add(site)
    person = User.objects.get(username="new")
    assert (person.check_password(NEW_PASSWORD), person.has_perm(roles.REVIEW)) == (True, True)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"username": "ADMIN"}, "already"),
        ({"password1": "abc", "password2": "abc"}, "too short"),
        ({"role": "x"}, "valid"),
    ],
)
def test_a_bad_account_is_refused_in_words(site, values, message):
    assertContains(add(site, **values), message)
    assert User.objects.count() == 1


def test_independence_is_given_and_taken_away(site, cataloger):
    for independent in (True, False):
        edit(site, cataloger, independent=independent)
        assert User.objects.get(pk=cataloger.pk).has_perm(roles.PUBLISH) is independent
        assert ("Independent" in site.get(reverse("people")).text) is independent


def test_deactivating_ends_a_log_in(site, cataloger):
    theirs = logged_in(cataloger)
    edit(site, cataloger, is_active=False)
    assert not is_logged_in(theirs)


@pytest.mark.parametrize("step", [{"is_active": False}, {"role": "supervisor"}])
def test_the_last_admin_stays_until_there_is_another(site, admin, supervisor, step):
    assertContains(edit(site, admin, **step), "last active admin")
    assert User.objects.get(pk=admin.pk).has_perm(roles.MANAGE)
    edit(site, supervisor, role="admin")
    edit(site, admin, **step)
    assert not User.objects.get(pk=admin.pk).has_perm(roles.MANAGE)


def test_a_reset_password_ends_the_old_log_ins(site, cataloger):
    theirs = logged_in(cataloger)
    site.post(reverse("person_password", args=[cataloger.pk]), {f"new_password{n}": NEW_PASSWORD for n in (1, 2)})
    assert User.objects.get(pk=cataloger.pk).check_password(NEW_PASSWORD)
    assert not is_logged_in(theirs)


def test_everyone_changes_their_own_password_and_stays_logged_in(cataloger):
    client, new = logged_in(cataloger), {f"new_password{n}": NEW_PASSWORD for n in (1, 2)}
    assertContains(client.post(reverse("password_change"), new | {"old_password": "wrong"}), "incorrectly")
    client.post(reverse("password_change"), new | {"old_password": PASSWORD})
    assert User.objects.get(pk=cataloger.pk).check_password(NEW_PASSWORD)
    assert is_logged_in(client)


def test_settings_are_saved(site):
    for code in ("First", "XX-Lib"):
        site.post(reverse("library_settings"), SETTINGS | {"code": code})
    assert list(Library.objects.values(*SETTINGS)) == [SETTINGS]


def test_the_switch_for_lc_terms_is_on_one_tab_and_the_older_form_still_sets_it(site):
    address = reverse("library_settings")
    page = site.get(address).text
    assert ('name="use_lc_suggest"' in page, 'name="without_sources"' in page) == (False, True)
    for posted, is_on in (({"use_lc_suggest": "on"}, True), ({"without_sources": ""}, True), ({}, False)):
        site.post(address, SETTINGS | posted)
        assert Library.current().use_lc_suggest is is_on


@pytest.mark.parametrize("fault", [{"code": "my library"}, {"cataloging_language": "fr"}, {"as_of": 17}])
def test_a_bad_setting_is_refused_at_its_input(site, fault):
    assert list(site.post(reverse("library_settings"), SETTINGS | fault).context["form"].errors) == list(fault)
    assert not Library.objects.exists()
