import re

from playwright.sync_api import expect

from authorities.signing_in import mail
from tests.browser.accessibility import violations
from tests.signing_in.steps import app_code, choose_provider, running_provider


def test_an_invited_person_links_single_sign_on_and_sets_up_a_second_factor(visit, cataloger, mailoutbox):
    def at_the_provider():
        page.get_by_role("button", name="Log in with Campus").click()
        page.locator("input[name=sub]").fill("ana")
        page.locator("input[name=sub]").press("Enter")

    def give(code):
        page.get_by_label("Code from the app").fill(code)
        assert violations(page) == []
        page.keyboard.press("Enter")

    mail._send(cataloger, mail.INVITATION, "", "")
    with running_provider() as issuer:
        choose_provider(issuer, second_factor_roles=["cataloger"])
        page = visit(None, re.search(r"/login/\S+", mailoutbox[0].body)[0])
        # The provider's pages link to a style sheet elsewhere.
        page.route(
            lambda address: not re.match(r"http://(localhost|127\.0\.0\.1):", address), lambda route: route.abort()
        )
        assert violations(page) == []
        at_the_provider()
        seed = page.inner_text("#key").replace(" ", "")
        give(app_code(seed))
        page.get_by_role("link", name="I have kept them").click()
        expect(page.get_by_role("heading", name="Search")).to_be_visible()

        page.context.clear_cookies()
        page.goto("/account/")
        at_the_provider()
        give(app_code(seed, 1))
        expect(page.get_by_text("This account is linked to Campus.")).to_be_visible()
