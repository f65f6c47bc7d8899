from playwright.sync_api import expect

from authorities.models import Import, Record
from tests.browser.accessibility import violations
from tests.importing.files import current, edit, file_of, load, many, person, work


def choose(page, data):
    page.get_by_label("File").set_input_files({"name": "update.mrc", "mimeType": "text/plain", "buffer": data})


def let_the_job_run(page, state):
    """The page must notice by itself that the job has ended."""
    expect(page.get_by_role("heading", level=1)).to_contain_text(state)
    with page.expect_navigation():
        work(Import.objects.latest("pk"))


def assert_accessible(page):
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_an_admin_uploads_previews_confirms_settles_and_undoes(visit, admin):
    load(person("1", "670 ##$aFirst"), person("2", name="Brown, Ann"))
    edit(Record.objects.earliest("pk"), "667 ##$aOurs", "670 ##$aFirst, corrected")
    update = file_of(
        person("1", "670 ##$aSecond"),
        person("2", "373 ##$aLeeds$s2005$t2000", name="Brown, Ann"),
        b"rubbish\x1d",
        person("3", name="Clark, Eve"),
    )
    page = visit(admin, "/imports/", viewport={"width": 768, "height": 900}, color_scheme="dark")
    assert_accessible(page)
    choose(page, update)
    page.get_by_role("button", name="Upload and preview").click()
    let_the_job_run(page, "Preparing the preview")

    expect(page.locator("[data-count]")).to_have_text(["4", "1", "1", "0", "1", "0", "1"])
    expect(page.locator(".sample[open] .diff-row.added")).to_contain_text("Leeds")
    expect(page.locator(".tally .error")).to_contain_text("ends before")
    assert Record.objects.count() == 2
    assert_accessible(page)
    page.get_by_label("Only add new records").check()
    expect(page.get_by_role("button", name="Import this file")).to_be_disabled()
    page.get_by_label("Update it, but ask").check()
    page.get_by_role("button", name="Import this file").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    assert_accessible(page)
    let_the_job_run(page, "Importing")

    assert_accessible(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the original").click()
    assert download.value.path().read_bytes() == b"rubbish\x1d"
    page.get_by_role("link", name="Settle 1 held record").click()
    assert_accessible(page)
    page.get_by_role("link", name="Go through them").click()
    assert_accessible(page)
    page.get_by_label("The incoming version").check()
    page.get_by_role("button", name="Merge with our edits").click()
    expect(page.get_by_text("Nothing is waiting for a decision")).to_be_visible()
    assert current("667", "670") == ["667 ##$aOurs", "670 ##$aSecond"]

    edit(Record.objects.latest("pk"), "667 ##$aSince")
    page.get_by_role("link", name="Back to the report").click()
    page.get_by_role("link", name="Undo the import").click()
    page.get_by_role("button", name="Undo the import").click()
    let_the_job_run(page, "Being undone")
    expect(page.locator("section", has_text="1 record was left alone")).to_contain_text("Clark, Eve")
    assert current("373", "667", "670") == ["667 ##$aOurs", "670 ##$aFirst, corrected", "667 ##$aSince"]


def test_a_file_past_the_limit_is_refused_before_it_is_sent_and_a_failed_upload_says_so(visit, admin, settings):
    settings.MAX_UPLOAD_BYTES = 1000
    page = visit(admin, "/imports/")
    choose(page, many(20))
    assert "larger than the limit" in page.get_by_label("File").evaluate("input => input.validationMessage")
    choose(page, many(1))
    page.route("**/imports/", lambda route: route.abort())
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.locator("#upload").get_by_role("alert")).to_contain_text("did not go through")
