import re

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.support import stored


@pytest.fixture
def twain(transactional_db):
    stored("110 2#$aMark Twain Society")
    return stored(
        "100 1#$aTwain, Mark", "373 ##$aAlta California$s1866$t1869", "400 1#$aClemens, Samuel", "500 0#$aJosh"
    )


def test_search_follows_the_typing_and_the_keyboard_leads_into_the_hits(visit, twain, cataloger):
    page = visit(cataloger, "/")
    expect(page.locator("#q")).to_be_focused()
    page.keyboard.type("samuel cle")
    expect(page.locator(".hit-heading")).to_have_text([re.compile(r"Clemens, Samuel\s+see\s+Twain, Mark")])
    expect(page).to_have_url(re.compile(r"/search/\?q=samuel\+cle$"))
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("link", name="Twain, Mark")).to_be_focused()
    page.keyboard.press("ArrowUp")
    expect(page.locator("#q")).to_be_focused()


def test_filters_apply_as_they_change_and_survive_a_reload(visit, twain, cataloger):
    page = visit(cataloger, "/search/?q=twain")
    expect(page.locator("#status")).to_contain_text("2 records")
    page.get_by_label("Associated group (373)").fill("alta california")
    page.get_by_label("In the year").fill("1867")
    expect(page).to_have_url(re.compile("year=1867"))
    expect(page.locator("#group-terms option")).to_have_attribute("value", "Alta California")
    page.reload()
    expect(page.locator("#status")).to_contain_text("1 record")
    expect(page.get_by_label("In the year")).to_have_value("1867")


def test_the_newest_answer_wins(visit, twain, cataloger):
    page = visit(cataloger, "/")
    held = []
    page.route(re.compile(r"q=society&"), lambda route: held.append(route))
    with page.expect_request(re.compile("q=society")):
        page.fill("#q", "society")
    with page.expect_event("requestfailed"):
        page.fill("#q", "clemens")
    expect(page.locator("[data-hit]")).to_have_text(["Twain, Mark"])
    held[0].abort()


def test_a_server_that_does_not_answer_is_reported_and_an_expired_log_in_leads_to_the_form(visit, twain, cataloger):
    page = visit(cataloger, "/")
    page.route("**/search/*", lambda route: route.abort())
    page.fill("#q", "twain")
    expect(page.get_by_role("alert")).to_contain_text("did not answer")
    page.unroute("**/search/*")
    page.context.clear_cookies()
    page.press("#q", "Enter")
    expect(page).to_have_url(re.compile("/login/.*twain"))


def test_browse_jumps_as_one_types(visit, twain, cataloger):
    page = visit(cataloger, "/browse/")
    page.fill("#q", "Dickens")
    expect(page.locator(".hits > li").nth(1)).to_contain_text("“Dickens” would be here")
    page.fill("#q", "twain mark")
    expect(page.locator("li[aria-current]")).to_contain_text("Josh")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_pages_are_accessible(visit, twain, cataloger, scheme):
    page = visit(cataloger, "/", color_scheme=scheme)
    for path in ["/search/?q=clemens&kind=person", "/search/?q=twian", "/browse/?q=dickens", "/browse/?q=twain+mark"]:
        page.goto(path)
        assert violations(page) == [], path
