from playwright.sync_api import expect


def test_a_wrong_password_is_refused_in_words(visit, cataloger):
    page = visit(None, "/login/")
    page.get_by_label("Username").fill("cataloger")
    page.get_by_label("Password").fill("wrong")
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("alert")).to_contain_text("correct username and password")
