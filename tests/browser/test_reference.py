from tests.browser.accessibility import violations


def test_the_reference_leads_to_a_field_its_codes_and_the_rules_accessibly(visit, cataloger):
    page = visit(cataloger, "/reference/")
    for link in ("373 Associated group", "Name and title sources", "Rules"):
        assert violations(page) == [], page.url
        with page.expect_navigation():
            page.get_by_role("link", name=link).first.click()
    assert violations(page) == []
    assert "Swap the dates" in page.inner_text("#dates-reversed")
