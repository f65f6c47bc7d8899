import re
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import Group, Permission, User
from django.core.management.sql import emit_post_migrate_signal
from django.urls import reverse

from authorities import changes, people, roles
from authorities.roles import Role
from tests.access.walker import READERS, STAFF, all_routes
from tests.changes.steps import ashton, submitted
from tests.support import whole


def test_an_account_without_a_role_can_only_change_how_it_logs_in(client, cataloger, supervisor, admin):
    client.force_login(User.objects.create_user("roleless"))
    known = SimpleNamespace(cataloger=cataloger, supervisor=supervisor, admin=admin, other=cataloger)
    pages = [route for route in all_routes() if route.get in (READERS, STAFF)]
    answers = {route.name: client.get(reverse(route.name, args=route.args(known))).status_code for route in pages}
    assert {name for name, status in answers.items() if status not in (401, 403)} == {
        "password_change",
        "my_log_in",
        "second_factor_change",
    }
    assert client.post(reverse("logout")).status_code == 302


def test_a_reader_sees_nothing_pending_and_no_link_to_a_closed_page(client, cataloger, make_user):
    client.force_login(make_user("reader", Role.READER))
    pages = {"/": client.get("/").text}
    record = ashton()
    submitted(cataloger, record)
    new = changes.save_draft(cataloger, record=None, base_version=0, content=whole("100 1#$aAshton, Zoe", "670 ##$aX"))
    changes.submit(cataloger, new)
    addresses = ["/search/", "/search/?q=ashton", "/search/?q=nobody", "/browse/?q=ashton", "/export/"]
    pages |= {address: client.get(address).text for address in [*addresses, f"/records/{record.pk}/"]}
    assert [address for address, text in pages.items() if re.search("Zoe|aiting for review", text)] == []
    links = {link for text in pages.values() for link in re.findall('href="(/(?!static)[^"]*)"', text)}
    assert f"/records/{record.pk}/" in links
    assert [link for link in links if client.get(link).status_code != 200] == []


def test_deactivating_ends_a_log_in_for_good(client, second_client, cataloger, admin):
    client.force_login(cataloger)
    for active in (False, True):
        cataloger.is_active = active
        people.save_person(admin, cataloger, role=Role.CATALOGER, independent=False)
    assert client.get("/").status_code == 302
    assert second_client.get("/").status_code == 200


@pytest.fixture
def second_client(admin, client):
    other = type(client)()
    other.force_login(admin)
    return other


def test_migrating_brings_the_groups_up_to_date_and_locks_nobody_out(cataloger, monkeypatch):
    homemade = User.objects.create_user("homemade")
    homemade.groups.add(group := Group.objects.create(name="interns"))
    group.permissions.set(roles.permission_rows([roles.EDIT]))
    Permission.objects.filter(codename="read_records").delete()
    monkeypatch.setitem(roles.PERMISSIONS, Role.CATALOGER, [roles.READ, roles.EDIT, roles.MAINTAIN])
    assert not roles.groups_are_current()
    emit_post_migrate_signal(0, False, "default")
    assert roles.groups_are_current()
    assert User.objects.get(pk=cataloger.pk).has_perms([roles.READ, roles.MAINTAIN])
    assert User.objects.get(pk=homemade.pk).has_perm(roles.READ)
