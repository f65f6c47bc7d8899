import csv
from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pytest_django.asserts import assertContains, assertNotContains

from authorities import changes, revisions
from authorities.models import Library, Revision
from tests.changes.steps import ashton, fresh, published, submitted
from tests.support import FIXED, stored, whole

SERIES = FIXED[:16] + "a" + FIXED[17:]
SUBJECT = FIXED[:18] + "b" + FIXED[19:]


@pytest.fixture
def page(client, supervisor, monkeypatch):
    def get(**query):
        monkeypatch.undo()
        client.force_login(supervisor)
        return client.get(reverse("statistics"), query)

    return get


@pytest.fixture
def on(monkeypatch):
    return lambda *day: monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(*day, tzinfo=UTC))


def rows(answer):
    return [",".join(row) for row in csv.reader(b"".join(answer.streaming_content).decode().splitlines())][1:]


def make(user, *lines, **credits):
    return revisions.publish(whole(*lines), record=None, base_version=0, author=user, **credits).record


def test_records_are_counted_by_fiscal_year_class_kind_and_cataloger(page, on, supervisor, admin, settings):
    settings.TIME_ZONE = "America/Chicago"
    on(2023, 10, 1, 4)  # still September there
    ann = make(supervisor, "100 1#$aAshton, Ann")
    on(2023, 10, 1, 6)
    make(supervisor, SERIES, "130 #0$aPapers on moss")
    make(supervisor, "130 #0$aSong of moss")
    make(admin, SUBJECT, "150 ##$aMosses")
    make(admin, SUBJECT, "151 ##$aMoss River")
    make(admin, "100 1#$aCopied, Cal", origin=Revision.Origin.IMPORT)
    on(2024, 9, 30, 12)
    published(supervisor, published(supervisor, ann, "667 ##$aOne"), "667 ##$aTwo")
    assert rows(page(year=2024, first_month=10, view="kinds", format="csv")) == [
        "2023-10,admin,admin,Subjects,Place,1,0",
        "2023-10,admin,admin,Subjects,Topic,1,0",
        "2023-10,supervisor,supervisor,Names,Work,1,0",
        "2023-10,supervisor,supervisor,Series,Work,1,0",
        "2024-09,supervisor,supervisor,Names,Person,0,1",
    ]
    answer = page(year=2024, first_month=10, person=supervisor.pk)
    assert [sums for _months, sums in answer.context["halves"]] == [[1, 0, 1, 0, 0, 0, 2, 0], [0, 1, 0, 0, 0, 0, 0, 1]]
    assert answer.context["people"] == [(supervisor, [2, 1, 0])]
    assert [[bar.height for bar in bars] for *_, bars in answer.context["chart"]][::11] == [[130, 0], [0, 65]]
    assertContains(answer, "October 2023 – September 2024")
    assert rows(page(year=2023, format="csv"))[0] == "2023-09,supervisor,supervisor,1,0,0"


def test_the_year_begins_as_the_pccs_does_for_its_members_until_another_is_chosen(page):
    assert page().context["year"].first_month == 1
    Library(pk=1, pcc_member=True).save()
    assert page(first_month="13", person="x").context["year"].first_month == 10
    page(first_month=7)
    assert page().context["year"].first_month == 7
    assert page(year="99999").context["year"] == (datetime.now(UTC).year, 1)


def test_training_counts_each_change_once(page, client, cataloger, supervisor):
    client.force_login(supervisor)
    faulty = submitted(cataloger, ashton(), "373 ##$aAcme$2nosuchsource")
    [rule] = faulty.submissions.get().rules
    for seen in (1, 2):
        form = {"seen": seen, "reason": ["sources", "nonsense"], "quote": "373 ## $a Acme", "remark": "Which source?"}
        client.post(reverse("change_return", args=[faulty.pk]), form)
        changes.submit(cataloger, faulty)
    assertContains(client.get(reverse("change_detail", args=[faulty.pk])), '<div class="hint">Sources</div>', 2)
    sound = submitted(cataloger, fresh(ashton("Other, One")), "667 ##$aFine")
    changes.comment(supervisor, sound, "Well put", "667 ## $a Fine")
    changes.approve(supervisor, sound, 1)
    found = [row.split(",") for row in rows(page(view="training", format="csv"))]
    assert [(row[2], row[3], row[-1]) for row in found] == [
        ("Changes submitted", "", "2"),
        ("Changes returned", "", "1"),
        ("Warnings submitted", rule, "1"),
        ("Reasons for return", "sources", "1"),
        ("Fields commented on in returns", "373", "1"),
    ]
    assertContains(page(view="training"), "373 Associated")
    assertNotContains(page(view="training", person=supervisor.pk), "373 Associated")


def test_no_query_reads_the_imported_revisions(page, supervisor):
    published(supervisor, stored(SERIES, "130 #0$aPapers on moss"), "667 ##$aOne")
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO authorities_revision (record_id, number, content, digest, origin, batch_id, note, created_at)"
            " SELECT -n, 1, '', '', 'import', 1, '', now() FROM generate_series(1, 10000) n;"
            " ANALYZE authorities_revision"
        )
        with CaptureQueriesContext(connection) as queries:
            page()
        reading = [query["sql"] for query in queries if "authorities_revision" in query["sql"]]
        assert len(reading) >= 4
        for sql in reading:
            plan = cursor.execute(f"EXPLAIN {sql[sql.index('SELECT') :]}").fetchall()
            assert "Seq Scan on authorities_revision" not in str(plan)


@pytest.mark.parametrize(
    ("button", "text"), [("change_comment", "Why?"), ("change_return", ""), ("change_comment", "x" * 50_000)], ids=len
)
def test_ticked_reasons_outlast_a_step_that_stays_on_the_page(client, cataloger, supervisor, button, text):
    client.force_login(supervisor)
    change = submitted(cataloger, ashton(), "667 ##$aOne")
    address, form = reverse(button, args=[change.pk]) + "?reason=sources", {"seen": 1, "text": text}
    assert 'value="sources" checked' in client.post(address, form | {"reason": "sources"}, follow=True).text
    assert 'value="sources" checked' not in client.post(address, form, follow=True).text
