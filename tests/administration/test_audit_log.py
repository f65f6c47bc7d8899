"""What reaches the audit log, and the page that shows it."""

import csv
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from django.core.management import call_command
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from authorities import audit, library, people
from authorities.importing import runs, watching
from authorities.importing.foreground import import_file
from authorities.importing.shadow import shadow_file
from authorities.marc.stored import pack
from authorities.models import Library
from authorities.models.audit import AuditEntry
from authorities.publishing import tokens
from authorities.roles import Role
from tests.support import PASSWORD, whole

EVENT = audit.Event("test.noted", audit.Topic.TOKENS, "Noted")


def told(topic):
    entries = AuditEntry.objects.filter(topic=topic).order_by("pk")
    return [(each.username or each.agent, each.event, each.subject, dict(audit.describe(each)[1])) for each in entries]


def test_log_ins_are_recorded_but_not_a_name_that_is_no_account(client, cataloger):
    for name, password in [("my secret", "cataloger"), ("cataloger", "a wrong one"), ("cataloger", PASSWORD)]:
        client.post(reverse("login"), {"username": name, "password": password})
    client.post(reverse("logout"))
    address = {"IP address": "127.0.0.1"}
    assert told("log_ins") == [
        ("stranger", "log_in.unknown", "", address),
        ("stranger", "log_in.failed", "cataloger", address),
        ("cataloger", "log_in", "", address),
        ("cataloger", "log_out", "", address),
    ]


def test_deactivating_says_how_many_tokens_it_revoked(admin, cataloger):
    tokens.create(cataloger, "A script")
    cataloger.is_active = False
    people.save_person(admin, cataloger, role=Role.CATALOGER, independent=False)
    assert told("people")[-1][3] == {"Active": "Yes → No", "Tokens": "1 → 0"}


def test_a_stranger_cannot_fill_the_log(client, db, monkeypatch):
    monkeypatch.setattr("editor.log_ins._MOST_FAILURES", 2)
    for number, address in enumerate(["192.0.2.1"] * 5 + ["192.0.2.2"]):
        client.post(reverse("login"), {"username": f"guess{number}", "password": "x"}, REMOTE_ADDR=address)
    assert [event.removeprefix("log_in.") for _, event, *_ in told("log_ins")] == [
        "unknown",
        "unknown",
        "flood",
        "unknown",
    ]


def test_settings_are_recorded_from_and_to(admin, settings, tmp_path):
    settings.WATCHED_FOLDER = tmp_path
    library.save_settings(None, Library(pk=1, code="Xx"))
    library.set_severities(admin, {"naco-plural": "off"})
    for _again in range(2):
        watching.configure(admin, is_on=True, report_to="", options={"on_match": "update", "protected_tags": ["667"]})
    assert [(who, event, list(details.values())) for who, event, _, details in told("settings")] == [
        ("command", "library.changed", ["— → Xx"]),
        ("admin", "rules.changed", ["Usual → Off"]),
        ("admin", "watched_folder.changed", ["No → Yes", "— → 667"]),
    ]


def test_an_import_and_its_undoing_are_recorded_and_a_dry_run_is_not(admin):
    data = pack(whole("100 1#$aAshton, Ann"))
    with shadow_file() as shadow:
        import_file(BytesIO(data), "names.mrc", shadow=shadow)
    run = import_file(BytesIO(data), "names.mrc")
    runs.undo(admin, run)
    number = {"Import": str(run.pk)}
    assert told("imports") == [
        ("command", "import.begun", "names.mrc", number),
        ("site", "import.ended", "names.mrc", number | {"State": "Finished", "New": "1"}),
        ("admin", "import.undone", "names.mrc", number | {"New": "1"}),
    ]


def test_exports_are_recorded_from_the_page_and_the_command(client, cataloger, tmp_path):
    client.force_login(cataloger)
    for query in ({}, {"q": "Ashton"}):
        b"".join(client.get(reverse("export_file"), query).streaming_content)
    call_command("export_records", output=str(tmp_path / "all.xml"), verbosity=0)
    entries = told("exports")
    assert [(who, event) for who, event, *_ in entries] == [
        ("cataloger", "export.whole"),
        ("cataloger", "export.some"),
        ("command", "export.whole"),
    ]
    assert "Ashton" in entries[1][2]
    assert entries[2][2:] == (str(tmp_path / "all.xml"), {"Format": "xml"})


@pytest.fixture
def log(client, admin):
    """Five entries of one instant, the first of them written last, as after a restore."""
    client.force_login(admin)
    noon = datetime(2024, 3, 1, 12, tzinfo=UTC)
    for subject, at in [*((name, noon) for name in "bcde"), ("=a", noon - timedelta(days=1))]:
        AuditEntry.objects.create(topic=EVENT.topic, event=EVENT.name, agent="command", subject=subject, at=at)
    return lambda **query: client.get(reverse("audit_log"), {"topic": "tokens"} | query)


def subjects(answer):
    return "".join(entry.subject for entry, *_ in answer.context["rows"])


def test_the_page_goes_by_key_and_filters(log, monkeypatch):
    monkeypatch.setattr("editor.views.audit._PAGE_SIZE", 3)
    first = log()
    last = log(before=first.context["older"])
    assert (subjects(first), subjects(last), last.context["older"]) == ("edc", "b=a", None)
    assert subjects(log(until="2024-02-29")) == subjects(log(q="=A", who=":command")) == "=a"
    assert subjects(log(since="2024-03-02")) == subjects(log(who="admin")) == ""
    assert subjects(log(since="0001-01-01", until="9999-12-31", before="x")) == "edc"
    for unreadable in ({"since": "yesterday"}, {"q": "\0"}):
        answer = log(format="csv", **unreadable)
        assertContains(answer, "errorlist")
        assertNotContains(answer, "Noted")


def test_the_csv_is_whole_inert_and_in_the_readers_language(log, client, settings, monkeypatch):
    monkeypatch.setattr("editor.views.audit._CSV_BATCH", 2)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = "es"
    _head, *rows = csv.reader(b"".join(log(format="csv").streaming_content).decode().splitlines())
    assert [row[3] for row in rows] == ["e", "d", "c", "b", "'=a"]
    assert rows[0][:2] == ["2024-03-01T12:00:00+00:00", "Línea de comandos"]
