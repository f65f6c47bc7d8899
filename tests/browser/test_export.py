from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.marc.formats.samples import outcome
from tests.support import stored


def test_a_download_reports_the_record_that_its_format_could_not_carry(visit, cataloger):
    stored("100 1#$aLarge", *["670 ##$a" + "x" * 9000] * 12)
    stored("100 1#$aUsual")
    page = visit(cataloger, "/export/")
    expect(page.locator("#export-count")).to_have_text("2 records")
    page.get_by_label("MARC-8").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert outcome(download.value.path().read_bytes()) == ["Usual"]
    expect(page.get_by_text("1 record was left out.")).to_be_visible()
    expect(page.get_by_role("link", name="Large")).to_be_visible()
    assert violations(page) == []

    page.get_by_label("MARCXML").check()
    expect(page.get_by_label("MARC-8")).to_be_disabled()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert outcome(download.value.path().read_bytes()) == ["Large", "Usual"]
    expect(page.get_by_text("2 records exported.")).to_be_visible()

    page.get_by_label("changed since").fill("2999-01-01")
    expect(page.locator("#export-count")).to_contain_text("No records")
