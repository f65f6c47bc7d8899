from playwright.sync_api import expect

from authorities import changes, history
from authorities.models import Change
from tests.browser.accessibility import violations
from tests.browser.editing import PERSON, editing, ready, type_at_end
from tests.changes.steps import LEEDS, ashton, drafted, fresh, published, submitted
from tests.support import lines


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def test_submit_comment_and_return_correct_approve_restore(visit, cataloger, supervisor):
    record, writer = editing(visit, cataloger, *PERSON)
    type_at_end(writer, "670", " of 2101")
    writer.get_by_label("Note on this change").fill("Added the year")
    click(writer, "Submit for review")
    expect(writer.get_by_role("heading", level=1)).to_contain_text("Waiting for review")
    assert fresh(record).version == 1

    reviewer = visit(supervisor, "/review/")
    click(reviewer, "Start reviewing", "link")
    expect(reviewer.locator(".diff-row.changed ins")).to_have_text("of 2101")
    click(reviewer, "Return with comment")
    expect(reviewer.get_by_label("Reply")).to_be_focused()
    reviewer.keyboard.type("One digit is astray.")
    reviewer.get_by_label("Comment on field 670", exact=True).click()
    reviewer.get_by_label("Your comment on field 670").fill("That is in the future.")
    click(reviewer, "Return with comment")
    expect(reviewer.get_by_text("Nothing is waiting for review")).to_be_visible()

    writer.reload()
    click(writer, "My changes 1", "link")
    click(writer, "Correct", "link")
    expect(ready(writer).get_by_text("That is in the future.")).to_be_visible()
    type_at_end(writer, "670")
    for key in (*["Backspace"] * 3, *"011"):
        writer.keyboard.press(key)
    click(writer, "Submit for review")
    expect(writer.get_by_role("heading", level=1)).to_contain_text("Waiting for review")

    click(reviewer, "Authority Editor", "link")
    click(reviewer, "Review 1", "link")
    click(reviewer, "Ashton, John", "link")
    click(reviewer, "Since the return", "link")
    expect(reviewer.locator(".diff-row.changed del")).to_have_text("2101")
    click(reviewer, "Approve and next")
    expect(reviewer.get_by_text("is approved and published")).to_be_visible()
    assert lines(fresh(record).marc, "670") == ["670 ##$aHis book of 2011"]

    reviewer.goto(f"/records/{record.pk}/history/")
    expect(reviewer.get_by_role("row", name="Version 2")).to_contain_text("approved by supervisor")
    click(reviewer, "Restore…", "link")
    click(reviewer, "Restore")
    expect(reviewer.get_by_text("Published as version 3")).to_be_visible()
    assert lines(fresh(record).marc, "670") == ["670 ##$aHis book"]


def test_the_keyboard_comments_approves_and_goes_on_but_not_twice_by_accident(visit, cataloger, supervisor):
    first, second = (submitted(cataloger, ashton(name)) for name in ("First, A", "Second, A"))
    page = visit(supervisor, f"/changes/{first.pk}/")
    page.get_by_label("Reply").fill("Well done")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".conversation")).to_contain_text("Well done")
    expect(page.get_by_role("button", name="Approve and next")).to_be_enabled()
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Second, A")
    expect(page.get_by_role("button", name="Approve and next")).to_be_disabled()
    assert list(changes.waiting()) == [second]


def test_a_reviewer_amends_in_the_editor_and_approves(visit, cataloger, supervisor):
    change = submitted(cataloger, ashton())
    page = visit(supervisor, f"/changes/{change.pk}/")
    click(page, "Edit", "link")
    type_at_end(ready(page), "670", ", 2011")
    page.keyboard.press("Control+s")
    click(page, "Amended by supervisor", "link")
    expect(page.locator(".diff-row ins")).to_have_text(", 2011")
    click(page, "Approve and next")
    expect(page.get_by_text("is approved and published")).to_be_visible()
    assert Change.objects.get().amender == supervisor


def test_all_of_the_queue_is_selected_and_approved(visit, cataloger, supervisor):
    for name in ("First, A", "Second, A"):
        submitted(cataloger, ashton(name))
    page = visit(supervisor, "/review/")
    expect(page.get_by_role("button", name="Approve the selected")).to_be_disabled()
    page.get_by_label("Select all").check()
    click(page, "Approve the selected")
    expect(page.get_by_text("Approved and published", exact=True)).to_have_count(2)


def test_the_screens_are_accessible_and_fit_a_tablet(visit, cataloger, admin):
    record = ashton()
    change = submitted(cataloger, record, f"{LEEDS}$t2005$2nonesuch", LEEDS, note="From the staff page")
    changes.comment(admin, change, "Which source?", "373 ## $a Leeds University $s 2000")
    history.delete(cataloger, published(admin, record, f"{LEEDS}$t2006", LEEDS).revision)
    drafted(admin, record)
    paths = ["review", f"changes/{change.pk}", "changes", "activity", "statistics", "people", "people/new", "settings"]
    paths += [f"records/{record.pk}/{page}" for page in ("history", "compare", "restore/1", "delete")]
    page = visit(admin, "/password/", viewport={"width": 768, "height": 1024}, color_scheme="dark")
    faults = {}
    for path in paths:
        page.goto(f"/{path}/")
        page.evaluate("document.querySelectorAll('main details').forEach((fold) => (fold.open = true))")
        faults[path] = violations(page)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults[path].append("too wide")
    assert {path: found for path, found in faults.items() if found} == {}
