import pytest
from django.db import IntegrityError, transaction
from django.utils import translation

from authorities import audit
from authorities.models import Library
from authorities.models.audit import AuditEntry

EVENT = audit.Event("test.changed", audit.Topic.SETTINGS, "Changed", Library, address="Address")

pytestmark = pytest.mark.django_db


def test_an_entry_cannot_be_changed_or_removed():
    audit.record(EVENT, None)
    for attempt in (lambda: AuditEntry.objects.update(subject="other"), AuditEntry.objects.all().delete):
        with pytest.raises(IntegrityError, match="is final"), transaction.atomic():
            attempt()


def test_changes_are_told_in_the_readers_language_and_no_change_is_no_entry(admin):
    library = Library.current()
    before = audit.stored(library)
    audit.record_changes(EVENT, admin, before, before)
    library.profile, library.code = "naco", "Xx"
    library.save()
    audit.record_changes(EVENT, admin, before, audit.stored(library))
    entry = AuditEntry.objects.get(event=EVENT.name)
    assert (entry.agent, entry.username) == ("person", "admin")
    assert audit.describe(entry)[1] == [
        ("MARC organization code", "— → Xx"),
        ("Check records against", "MARC 21 → MARC 21 and NACO practice"),
    ]
    with translation.override("es"):
        assert "NACO practice" not in str(audit.describe(entry))


def test_no_secret_is_kept():
    after = {
        "client_secret": "hush1",
        "pin": "hush2",
        "address": "https://ann:hush3@example.org/sru?apikey=hush4&version=1.2",
        "options": {"password": "hush5"},
    }
    audit.record_changes(EVENT, None, {"client_secret": "hush6"}, after, secret=["pin"])
    details = AuditEntry.objects.get().details
    assert "hush" not in str(details)
    assert details[0] == ["client_secret", "•••", "•••"]
    assert ["address", None, "https://•••@example.org/sru?apikey=•••&version=1.2"] in details


def test_text_that_the_database_cannot_hold_does_not_stop_the_operation():
    audit.record(EVENT, audit.Agent.SITE, "a\0b\udcff", {"address": "\0" + "x" * 5000})
    entry = AuditEntry.objects.get()
    assert entry.subject == "a\ufffdb\ufffd"
    assert len(entry.details[0][1]) == 1001
