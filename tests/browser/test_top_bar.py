from tests.browser.editing import ready


def test_the_top_bar_takes_two_rows_and_the_editors_buttons_one_when_zoomed(visit, admin, cataloger):
    for user in (admin, cataloger):
        page = ready(visit(user, "/records/new/", locale="fr", viewport={"width": 640, "height": 400}))
        assert page.locator(".top").bounding_box()["height"] < 90
        assert page.locator(".editor-head .actions").bounding_box()["height"] < 50
        page.locator(".top nav summary").click()
        menu = page.locator(".top nav .menu-items").bounding_box()
        assert 0 <= menu["x"] <= 640 - menu["width"]
