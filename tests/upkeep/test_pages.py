import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from authorities import changes
from authorities.models import BulkChange, Change
from authorities.upkeep import bulk, previews, quality
from authorities.upkeep.recipes import Replace
from editor.views.upkeep import after_publish_url
from tests.support import stored, whole
from tests.upkeep.support import edited, fresh, now, run_jobs

pytestmark = pytest.mark.django_db

REPLACE = {"subfield": "368a", "term": "Firm", "source": "", "new_term": "Firms", "new_source": "lcsh"}


@pytest.fixture
def client(client, supervisor):
    client.force_login(supervisor)
    return client


@pytest.fixture
def renamed(supervisor):
    return edited(supervisor, stored("110 2#$aLeeds University"), "110 2#$aUniversity of Leeds")


def test_only_the_save_that_changed_the_heading_leads_to_the_offer(supervisor, renamed):
    assert after_publish_url(renamed) == reverse("record_follow", args=[renamed.pk])
    assert after_publish_url(edited(supervisor, renamed, "670 ##$aX")) == reverse("record_detail", args=[renamed.pk])


def test_approving_a_new_heading_points_the_reviewer_to_the_offer(client, cataloger):
    record = stored("110 2#$aLeeds University")
    content = whole("110 2#$aUniversity of Leeds")
    change = changes.propose(cataloger, kind=Change.Kind.EDIT, record=record, base_version=1, content=content).change
    response = client.post(reverse("change_approve", args=[change.pk]), {"seen": change.round}, follow=True)
    assert reverse("record_follow", args=[record.pk]) in response.text


def test_the_record_page_makes_the_offer_until_it_is_declined(client, renamed):
    address = reverse("record_follow", args=[renamed.pk])
    assert address in client.get(f"/records/{renamed.pk}/").text
    client.post(address, {"dismiss": ""})
    assert address not in client.get(f"/records/{renamed.pk}/").text


def test_a_stale_offer_is_shown_again_with_the_choices_and_note(client, supervisor, renamed):
    edited(supervisor, renamed, "670 ##$aMeanwhile")
    form = {"seen": "2.1", "keep_variant": "on", "note": "My note"}
    response = client.post(reverse("record_follow", args=[renamed.pk]), form)
    assert (response.status_code, now(renamed, "410")) == (409, [])
    assert "My note" in response.text
    assert 'value="3.1"' in response.text


def test_a_double_click_makes_one_proposal_and_the_reviewer_sees_its_job(
    client, cataloger, supervisor, renamed, monkeypatch
):
    monkeypatch.setattr(previews, "FEW", 1)
    for name in "XY":
        stored(f"100 0#$a{name}", "373 ##$aLeeds University$2naf")
    client.force_login(cataloger)
    for _click in range(2):
        client.post(reverse("record_follow", args=[renamed.pk]), {"seen": "2.1", "update_citing": "on"})
    client.force_login(supervisor)
    assert "2 citing records follow" in client.get(reverse("change_detail", args=[Change.objects.get().pk])).text


def test_a_merge_of_a_record_that_changed_after_the_preview_asks_again(client, supervisor):
    survivor, duplicate = stored("100 0#$aAnn"), stored("100 0#$aAnna")
    edited(supervisor, duplicate, "670 ##$aMeanwhile")
    response = client.post(
        reverse("record_merge_with", args=[survivor.pk, duplicate.pk]), {"step": "merge", "seen": "1.1"}
    )
    assert (response.status_code, fresh(duplicate).deleted) == (409, False)
    assert "Meanwhile" in response.text


@pytest.mark.parametrize("bad", [{"new_term": "a\0b"}, {"new_term": "a\x1fb"}, {"term": "x" * 5000}, {"subfield": "6"}])
def test_a_bad_replacement_is_refused_at_its_input(client, bad):
    for response in (method(reverse("quality_replace"), REPLACE | bad) for method in (client.get, client.post)):
        assert set(response.context["form"].errors) == set(bad)
    assert not BulkChange.objects.exists()


@pytest.mark.parametrize("text", ["\0", "9" * 30, "x" * 20_000, "-1"])
def test_odd_parameters_break_no_page(client, renamed, text):
    names = ("quality_conflicts", "quality_terms", "bulk_changes", "quality_replace")
    addresses = [
        *map(reverse, names),
        *(reverse(name, args=[renamed.pk]) for name in ("record_follow", "record_merge")),
    ]
    for address in addresses:
        assert client.get(address, dict.fromkeys(("page", "q", "version", "term"), text)).status_code == 200
    assert client.get(reverse("record_merge_with", args=[renamed.pk, 10**30])).status_code == 404


def test_markup_in_a_heading_stays_text(client, supervisor):
    record = edited(supervisor, stored("110 2#$a<b>Old</b>", "368 ##$a<b>Firm</b>"), "110 2#$a<b>New</b>")
    twin = stored("110 2#$a<b>New</b>")
    for address in (
        reverse("quality"),
        reverse("record_detail", args=[record.pk]),
        reverse("record_follow", args=[record.pk]),
        reverse("record_merge", args=[record.pk]),
        reverse("record_merge_with", args=[record.pk, twin.pk]),
    ):
        text = client.get(address).text
        assert ("&lt;b&gt;" in text, "<b>" in text) == (True, False)


def test_each_figure_leads_to_as_many_records(client):
    stored("100 1#$aA", "373 ##$aYale$2nafl", "373 ##$aBonn")
    stored("100 1#$aB", "373 ##$aBonn$2naf")
    stored("110 2#$aC", "368 ##$aFirm")
    response = client.get(reverse("quality"))
    assert '?rule=source-misspelled">Misspelled source code<' in response.text
    page = response.context
    bars = [row["bar"] for row in page["rules"] + page["terms"]] + [bar for row in page["kinds"] for bar in row["bars"]]
    assert len(bars) > 8
    assert [len(client.get(bar.address).context["results"].hits) for bar in bars] == [bar.count for bar in bars]


def test_a_large_file_shows_when_it_was_counted(client, monkeypatch):
    monkeypatch.setattr(quality, "LIVE_UP_TO", 0)
    stored("100 1#$aA")
    assert "is being counted" in client.get(reverse("quality")).text
    run_jobs()
    assert client.get(reverse("quality"), headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert "Counted " in client.get(reverse("quality")).text


@pytest.mark.parametrize("name", ["quality", "quality_conflicts", "bulk_changes"])
def test_a_list_makes_as_many_queries_when_it_is_longer(client, supervisor, name):
    counts = []
    for number in range(2):
        for _twin in range(2):
            stored(f"110 2#$aFirm {number}", f"368 ##$aFirm {number}")
        bulk.start(supervisor, Replace("368", "a", "Firm", "", f"Firms {number}", ""))
        with CaptureQueriesContext(connection) as queries:
            client.get(reverse(name))
        counts.append(len(queries))
    assert counts[0] == counts[1]
