import pytest
from django.db import transaction
from procrastinate.contrib.django.models import ProcrastinateJob

from authorities import changes
from authorities.changes.mail import send_decision
from tests.changes.steps import fresh, submitted


@pytest.fixture
def smtp(settings):
    settings.EMAIL_HOST, settings.SITE_URL = "mail.example.org", "https://authorities.example.org"


def letters():
    return list(ProcrastinateJob.objects.filter(task_name=send_decision.name).order_by("id"))


def test_a_return_and_an_approval_are_mailed_by_a_job(smtp, cataloger, supervisor, record, mailoutbox):
    change = submitted(cataloger, record)
    changes.comment(supervisor, change, "Since when?", "368 ## $d Professor")
    changes.return_to_author(supervisor, change, 1, "Please cite it")
    changes.approve(supervisor, changes.submit(cataloger, change).change, 2)
    assert mailoutbox == []
    for job in letters():
        send_decision(**job.args)
    returned, approved = mailoutbox
    assert (returned.subject, approved.subject) == ("Returned: Ashton, John", "Approved: Ashton, John")
    assert returned.to == [cataloger.email]
    for words in (
        "Please cite it",
        "$d Professor\nSince when?",
        f"https://authorities.example.org/changes/{change.pk}/",
    ):
        assert words in returned.body


def test_without_smtp_there_is_no_job(cataloger, supervisor, record):
    changes.approve(supervisor, submitted(cataloger, record), 1)
    assert letters() == []


def test_a_decision_that_is_rolled_back_is_not_mailed(smtp, cataloger, supervisor, record):
    change = submitted(cataloger, record)
    with transaction.atomic():
        changes.approve(supervisor, change, 1)
        assert len(letters()) == 1
        transaction.set_rollback(True)
    assert letters() == []


def test_a_mail_failure_loses_nothing_and_is_retried(smtp, cataloger, supervisor, record, monkeypatch):
    def refuse(*arguments):
        raise ConnectionRefusedError

    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", refuse)
    changes.approve(supervisor, submitted(cataloger, record), 1)
    [job] = letters()
    with pytest.raises(ConnectionRefusedError) as failure:
        send_decision(**job.args)
    assert send_decision.get_retry_exception(failure.value, job.procrastinate_job) is not None
    assert fresh(record).version == 2
