import re

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.support import stored
from tests.upkeep.support import clear_jobs, edited, fresh, now, run_jobs


@pytest.fixture(autouse=True)
def empty_queue(live_server, transactional_db):
    clear_jobs()


def test_a_duplicate_is_found_compared_and_merged(visit, supervisor):
    first = stored("010 ##$an  79000001 ", "110 2#$aLeeds University", "667 ##$aOld note", "670 ##$aFrom A")
    second = stored("010 ##$an  80000002 ", "110 2#$aUniversity of Leeds", "670 ##$aFrom B")
    person = stored("100 1#$aAshton, John", "373 ##$aLeeds University$2naf$s2000")

    page = visit(supervisor, f"/records/{first.pk}/merge/")
    page.get_by_label("Heading or control number").fill("n80000002")
    expect(page.get_by_role("heading", name="Records found")).to_be_visible()
    assert violations(page) == []
    page.get_by_role("link", name="Compare").click()
    page.get_by_role("link", name="Let the other record survive").click()
    page.get_by_label("Old note").uncheck()
    assert violations(page) == []
    page.get_by_role("button", name="Preview").first.click()
    page.get_by_role("button", name="Back to the fields").click()
    expect(page.get_by_label("Old note")).not_to_be_checked()
    page.get_by_role("button", name="Preview").first.click()
    expect(page.get_by_role("heading", name="1 citing record follows")).to_be_visible()
    assert violations(page) == []
    assert not fresh(first).deleted
    page.get_by_role("button", name="Merge", exact=True).click()
    expect(page.get_by_text("The records have been merged.")).to_be_visible()

    assert now(second, "010", "410", "667", "670") == [
        "010 ##$an  80000002 $zn  79000001 ",
        "410 2#$aLeeds University",
        "670 ##$aFrom B",
        "670 ##$aFrom A",
    ]
    assert now(person, "373") == ["373 ##$aUniversity of Leeds$2naf$s2000"]
    page.goto(f"/records/{first.pk}/")
    expect(page).to_have_url(re.compile(f"/records/{second.pk}/"))


def test_a_fix_is_previewed_run_and_undone(visit, supervisor):
    records = [stored(f"100 0#$a{name}", "373 ##$aYale$2nafl") for name in ("Ann", "Bo")]

    page = visit(supervisor, "/quality/")
    assert violations(page) == []
    page.get_by_role("link", name="Fix…").click()
    expect(page.get_by_role("heading", name="2 records")).to_be_visible()
    assert violations(page) == []
    page.get_by_role("button", name="Change them all").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    expect(page.get_by_text("2 records were changed.")).to_be_visible()
    assert [now(record, "373") for record in records] == [["373 ##$aYale$2naf"]] * 2

    edited(supervisor, records[1], "670 ##$aMeanwhile")
    page.get_by_role("button", name="Undo…").click()
    page.get_by_role("button", name="Undo", exact=True).click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    expect(page.locator("section", has_text="edited since").get_by_role("link", name="Bo")).to_be_visible()
    assert violations(page) == []
    assert [now(record, "373") for record in records] == [["373 ##$aYale$2nafl"], ["373 ##$aYale$2naf"]]


def test_a_replacement_is_previewed_while_it_is_typed(visit, supervisor):
    record = stored("110 2#$aAcme", "368 ##$aFirm$aPublisher")

    page = visit(supervisor, "/quality/terms/")
    page.get_by_role("link", name="Replace… Firm").click()
    page.get_by_label("New term").fill("Business enter")
    page.get_by_role("link", name="Business enterprises lcsh").click()
    expect(page.get_by_label("New vocabulary")).to_have_value("lcsh")
    assert violations(page) == []
    page.get_by_role("button", name="Change them all").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()
    assert now(record, "368") == ["368 ##$aPublisher", "368 ##$aBusiness enterprises$2lcsh"]


def test_a_changed_heading_is_followed_from_its_record(visit, supervisor):
    body = edited(supervisor, stored("110 2#$aLeeds University"), "110 2#$aUniversity of Leeds")
    person = stored("100 1#$aAshton, John", "373 ##$aLeeds University$2naf")

    page = visit(supervisor, f"/records/{body.pk}/")
    page.get_by_role("link", name="Update the records that cite the old form").click()
    page.get_by_label("Keep the old form").uncheck()
    assert violations(page) == []
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("1 citing record was updated.")).to_be_visible()
    assert (now(body, "410"), now(person, "373")) == ([], ["373 ##$aUniversity of Leeds$2naf"])
