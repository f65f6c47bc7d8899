from playwright.sync_api import expect

from editor import first_admin
from tests.browser.accessibility import violations
from tests.support import PASSWORD


def test_the_first_admin_is_created_from_the_link_and_then_meets_our_error_pages(visit):
    link = first_admin.link()
    page = visit(None, link)
    page.get_by_label("Username").fill("first")
    for password in ("short", PASSWORD):
        assert violations(page) == []
        page.fill("[name=password1]", password)
        page.fill("[name=password2]", password)
        with page.expect_navigation():
            page.get_by_role("button", name="Create the account").click()
    expect(page.get_by_text("Your account is ready")).to_be_visible()

    for path, heading in ((link, "This link no longer works"), ("/nowhere", "Page not found")):
        page.goto(path)
        expect(page.get_by_role("heading", name=heading)).to_be_visible()
        assert violations(page) == []

    page.context.clear_cookies()
    page.get_by_text("first", exact=True).click()
    page.get_by_role("button", name="Log out").click()
    expect(page.get_by_role("heading", name="The form has expired")).to_be_visible()
    assert violations(page) == []
