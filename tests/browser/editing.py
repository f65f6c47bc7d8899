"""Finding things in the editor."""

import re

from playwright.sync_api import expect

from authorities.models import Record
from tests.support import lines, stored

PERSON = ("100 1#$aAshton, John", "670 ##$aHis book")
WITH_REFERENCES = "008 200101n| azannaabn          |a aaa     c"


def ready(page):
    page.wait_for_selector("#record-form[data-ready]")
    return page


def editing(visit, user, *fields, **options):
    """A record of these fields, and its editor."""
    record = stored(*fields)
    return record, ready(visit(user, f"/records/{record.pk}/edit/", **options))


def row(page, tag, index=0):
    return page.get_by_role("group", name=re.compile(f"^{tag}")).nth(index)


def text_of(page, tag, index=0):
    """The first subfield's input."""
    return row(page, tag, index).locator(".value").first


def type_at_end(page, tag, text=""):
    text_of(page, tag).focus()
    page.keyboard.press("Control+End")
    page.keyboard.type(text)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def pick(page, typed, term):
    """Type, and choose `term` from the list, by keyboard."""
    page.keyboard.type(typed)
    expect(page.get_by_role("option", name=f"Use “{typed}” as typed")).to_be_visible()
    texts = page.locator("#offers [role=option]").all_inner_texts()
    press(
        page, *["ArrowDown"] * (1 + next(index for index, text in enumerate(texts) if text.startswith(term))), "Enter"
    )


def paste(page, text):
    page.evaluate(
        """(text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
            document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


def tags(page):
    return page.locator(".tag-input").evaluate_all("(inputs) => inputs.map((input) => input.value)")


def publish(page, *wanted):
    """Save by keyboard, and give these fields of the record as it then is."""
    press(page, "Control+s")
    expect(page.get_by_text("Published as version")).to_be_visible()
    return lines(Record.objects.latest("changed_at").marc, *wanted)
