"""Whole tasks in the editor."""

import io

from playwright.sync_api import expect

from authorities.importing.foreground import import_file
from authorities.marc.reading import read_records
from authorities.models import Change, Record
from tests.browser.editing import PERSON, editing, pick, press, publish, ready, row, text_of, type_at_end
from tests.support import lines, stored, whole

NOT_A_PERSON = "008 200101n| azannaabn          |n ana     c"


def type_across(page, first, *others):
    page.keyboard.type(first)
    for text in others:
        press(page, "Tab")
        page.keyboard.type(text)


def exported(page, record):
    (read,) = read_records(io.BytesIO(page.request.get(f"/records/{record.pk}/export/?format=mrc").body()))
    return [line for line in lines(read.record) if not line.startswith("005")]


def test_imported_records_are_edited_with_live_checks_and_exported(visit, supervisor):
    person = whole("001 p1", *PERSON, "949 ##$alocal")
    work = whole("001 w1", NOT_A_PERSON, "130 #0$aCinderella", "670 ##$aIts score")
    import_file(io.BytesIO(person.as_marc() + work.as_marc()), "two.mrc")
    person_record, work_record = Record.objects.order_by("pk")

    page = ready(visit(supervisor, f"/records/{person_record.pk}/edit/"))
    expect(page.get_by_role("button", name="+ 380")).to_have_count(0)
    page.get_by_role("button", name="+ 373 Group").click()
    page.keyboard.type("Leeds University")
    row(page, "373").get_by_label("Start").fill("2005")
    end = row(page, "373").get_by_label("End")
    end.fill("2000")
    expect(end).to_have_attribute("aria-invalid", "true")
    expect(end).to_have_accessible_description(row(page, "373").locator(".finding.error > span").inner_text())
    expect(page.locator("#announcer")).to_contain_text("2000")
    expect(page.locator("#findings h2")).to_have_text("1 error")
    assert Record.objects.get(pk=person_record.pk).version == 1

    end.fill("2010")
    expect(end).not_to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="+ 368 Attribute").click()
    page.keyboard.type("Professor")
    row(page, "368").get_by_label("Kind of term").select_option("d")
    expect(row(page, "368").locator(".preview")).to_have_text("$d Professor")
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_text("Published as version 2")).to_be_visible()

    page.goto(f"/records/{work_record.pk}/edit/")
    ready(page).get_by_role("button", name="+ 380 Form of work").click()
    page.keyboard.type("Ballet")
    publish(page)

    before = lines(person)
    added = ["368 ##$dProfessor", "373 ##$aLeeds University$s2005$t2010"]
    assert exported(page, person_record) == [*before[:-2], *added, *before[-2:]]
    assert exported(page, work_record) == [*lines(work)[:-1], "380 ##$aBallet", lines(work)[-1]]


def test_a_person_is_created_by_keyboard_alone(visit, supervisor):
    stored("010 ##$an  79000001 ", "110 2#$aUniversity of Leeds")
    stored("010 ##$an  79000002 ", "110 2#$aUniversity of Manchester", "410 2#$aOwens College")
    page = ready(visit(supervisor, "/records/new/"))
    type_across(page, "Ashton, John,", "1961-")
    press(page, "ArrowDown", "Control+d")
    type_across(page, "dProfessor", "", "")
    press(page, "ArrowDown")
    pick(page, "leeds", "University of Leeds")
    type_across(page, "", "", "2000", "2005")
    press(page, "Control+Enter")
    page.keyboard.type("373")
    pick(page, "owens", "University of Manchester")
    press(page, "Control+d")
    page.keyboard.type("s2005")
    press(page, "ArrowDown", "ArrowDown", "ArrowDown")
    page.keyboard.type("Cell signalling, 2011:")
    press(page, "Control+]")
    page.keyboard.type("title page (John Ashton)")
    expect(page.get_by_role("heading", level=1)).to_have_text("Ashton, John, 1961-")
    assert publish(page)[-5:] == [
        "100 1#$aAshton, John,$d1961-",
        "368 ##$dProfessor",
        "373 ##$aUniversity of Leeds$2naf$s2000$t2005",
        "373 ##$aUniversity of Manchester$2naf$s2005",
        "670 ##$aCell signalling, 2011:$btitle page (John Ashton)",
    ]


def test_a_new_error_stops_the_save_and_its_fix_can_be_undone(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$aLeeds$s2005$t2006")
    end = row(page, "373").get_by_label("End")
    end.fill("2000")
    type_at_end(page, "670")
    press(page, "Control+s")
    expect(page.locator("#draft-status")).to_have_text("draft saved")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")
    expect(end).to_be_focused()
    row(page, "373").get_by_role("button", name="Swap").click()
    expect(end).to_have_value("2005")
    press(page, "Control+z")
    expect(end).to_have_value("2000")
    expect(end).to_have_attribute("aria-invalid", "true")
    press(page, "F8", "Control+.")
    expect(end).to_have_value("2005")
    assert publish(page, "373") == ["373 ##$aLeeds$s2000$t2005"]


def test_the_changes_are_shown_before_a_cataloger_submits_them(visit, cataloger):
    _record, page = editing(visit, cataloger, *PERSON)
    type_at_end(page, "670", " of 2011")
    page.get_by_label("Note on this change").fill("Added the year")
    press(page, "Enter")
    page.get_by_role("button", name="Show changes").click()
    expect(page.locator("#changes ins")).to_contain_text("of 2011")
    page.locator("#changes").get_by_role("button", name="Submit for review").click()
    page.wait_for_url("**/changes/*/")
    assert (Change.objects.get().state, Change.objects.get().note) == ("submitted", "Added the year")


def test_a_second_tab_keeps_its_typing_and_is_asked_only_about_the_conflict(visit, supervisor):
    _record, first = editing(visit, supervisor, *PERSON, "678 ##$aA biologist")
    second = first.context.new_page()
    second.goto(first.url)
    text_of(ready(second), "670").fill("Second tab")
    text_of(second, "678").fill("A botanist")
    text_of(first, "670").fill("First tab")
    publish(first)
    press(second, "Control+s")
    expect(second.locator("#conflicts fieldset")).to_have_count(1)
    second.get_by_label("My version").check()
    second.locator("#conflicts").get_by_role("button", name="Publish").click()
    expect(second.get_by_text("Published as version 3")).to_be_visible()
    assert lines(Record.objects.get().marc, "670", "678") == ["670 ##$aSecond tab", "678 ##$aA botanist"]
