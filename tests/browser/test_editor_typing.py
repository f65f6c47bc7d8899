"""Keys, pasting and undo."""

import pytest
from playwright.sync_api import expect

from tests.browser.editing import PERSON, editing, paste, press, publish, row, tags, text_of, type_at_end

CARET = "() => [document.activeElement.id, document.activeElement.value, document.activeElement.selectionStart]"


def test_the_cursor_advances_after_tag_indicators_and_code(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    for typed in ("4001 Ke$ha,‡d1987-", "667##Typed with blanks", "667Typed without", "373Leedsǂ2nafǂvA noteǂaYork"):
        press(page, "Control+Enter")
        page.keyboard.type(typed)
    assert publish(page, "400", "667", "373") == [
        "400 1#$aKe{dollar}ha,$d1987-",
        "667 ##$aTyped with blanks",
        "667 ##$aTyped without",
        "373 ##$aLeeds$aYork$2naf$vA note",
    ]


def test_blanks_typed_between_the_parts_of_a_field_stay_out_of_its_text(visit, supervisor):
    typed = {
        "400 1  Smith, J., ǂd 1950-": "400 1#$aSmith, J.,$d1950-",
        "510 2# ‡w r ‡i Employer: ‡a Leeds": "510 2#$wr$iEmployer:$aLeeds",
        "430 #0 Tides": "430 #0$aTides",
        "430  0 Waves": "430 #0$aWaves",
        "4001Smyth": "400 1#$aSmyth",
        "373    Leeds ‡2 naf ‡s 1990": "373 ##$aLeeds$2naf$s1990",
        "667 ## A note": "667 ##$aA note",
        "667#MeToo": "667 ##$a#MeToo",
        "667  #1 hit": "667 ##$a#1 hit",
        "678 A poet": "678 ##$aA poet",
        "678    A bard": "678 ##$aA bard",
        "377 ## spa": "377 ##$aspa",
        "377 #7 es ‡2 iso639-1": "377 #7$aes$2iso639-1",
        "377 7fr‡2iso639-1": "377 #7$afr$2iso639-1",
        "856 40 ‡u http://x.org/": "856 40$uhttp://x.org/",
        "086 0# A 1.1": "086 0#$aA 1.1",
        "949 1# Shelf": "949 1#$aShelf",
        "949  12": "949 ##$a12",
    }
    _record, page = editing(visit, supervisor, *PERSON)
    for keys in typed:
        press(page, "Control+Enter")
        page.keyboard.type(keys)
    assert publish(page, *{line[:3] for line in typed}) == list(typed.values())


def test_the_right_arrow_goes_to_the_next_text_and_leaves_its_code_alone(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "678 ##$aOne$bTwo")
    type_at_end(page, "678")
    press(page, "ArrowRight")
    page.keyboard.type("also ")
    assert publish(page, "678") == ["678 ##$aOne$balso Two"]


def test_a_new_subfield_keeps_the_blank_of_a_control_number_and_any_selected_text(visit, supervisor):
    _record, page = editing(visit, supervisor, "010 ##$an  79021164 ", *PERSON)
    type_at_end(page, "010", "‡zn  80000001 ‡zno2021084916")
    type_at_end(page, "670")
    press(page, "Control+Shift+ArrowLeft", "Control+d", "b")
    assert publish(page, "010", "670") == ["010 ##$an  79021164 $zn  80000001 $zno2021084916", "670 ##$aHis$bbook"]


def test_a_held_backspace_stops_at_the_start_of_its_subfield(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "678 ##$aOne$bTwo")
    row(page, "678").locator(".value").last.focus()
    press(page, "End")
    for _repeat in range(12):
        page.keyboard.down("Backspace")
    page.keyboard.up("Backspace")
    page.keyboard.type("2")
    assert publish(page, "678") == ["678 ##$aOne$b2"]


def test_the_fix_of_the_line_at_the_caret_is_applied_by_key_in_the_text_view(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$aLeeds$s2005$t2000", "373 ##$aYork$s1995$t1990")
    text_of(page, "373", 1).focus()
    press(page, "Control+m")
    expect(page.locator("#text")).to_be_focused()
    press(page, "Control+.")
    expect(page.get_by_role("button", name="Swap")).to_have_count(1)
    assert publish(page, "373") == ["373 ##$aLeeds$s2005$t2000", "373 ##$aYork$s1990$t1995"]


def test_tags_indicators_and_codes_are_offered_by_name(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    page.get_by_role("button", name="+ Field").click()
    page.keyboard.type("see also personal")
    expect(page.locator("#offers [aria-selected=true]")).to_contain_text("500")
    press(page, "Enter")
    page.locator("#offers").get_by_role("option", name="Surname").click()
    page.keyboard.type("Ashton, J.")
    press(page, "Control+d")
    page.get_by_role("option", name="Fuller form of name").click()
    page.keyboard.type("(Jo)")
    expect(page.locator("#help h2")).to_have_text("500 $q Fuller form of name")
    assert publish(page, "100", "500", "670")[1] == "500 1#$aAshton, J.$q(Jo)"


def test_a_subfield_is_split_at_the_caret_and_joined_again(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "678 ##$aOne$bTwo")
    type_at_end(page, "670")
    press(
        page,
        *["ArrowLeft"] * 4,
        "Control+d",
        "b",
        "Control+]",
        "Control+]",
        "Home",
        "Backspace",
        "Backspace",
        "Backspace",
    )
    assert publish(page, "670", "678") == ["670 ##$aHis$bbook", "678 ##$aOne Two"]


def test_a_subfield_started_by_mistake_is_taken_back_with_no_trace(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$aUniversity", "678 ##$aBiologist")
    for tag, key in (("670", "Backspace"), ("373", "Escape")):
        type_at_end(page, tag, " of ")
        press(page, "Control+d", key)
        page.keyboard.type("Leeds")
    type_at_end(page, "678")
    press(page, *["ArrowLeft"] * 6, "Control+d", "Escape")
    page.keyboard.type("techno")
    assert publish(page, "670", "373", "678") == [
        "373 ##$aUniversity of Leeds",
        "670 ##$aHis book of Leeds",
        "678 ##$aBiotechnologist",
    ]


def test_undo_and_redo_cover_typing_moving_and_removing(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "678 ##$aA biologist")
    type_at_end(page, "678", " of cells")
    press(page, "Alt+ArrowUp")
    expect(text_of(page, "678")).to_be_focused()
    press(page, "Alt+Delete")
    assert tags(page)[3:] == ["670"]
    press(page, "Control+z")
    assert tags(page)[3:] == ["678", "670"]
    press(page, "Control+z")
    assert tags(page)[3:] == ["670", "678"]
    while page.get_by_role("button", name="Undo").is_enabled():
        press(page, "Control+z")
    expect(text_of(page, "678")).to_have_value("A biologist")
    while tags(page)[3] == "670":
        press(page, "Control+Shift+z")
    assert publish(page, "670", "678") == ["678 ##$aA biologist of cells", "670 ##$aHis book"]


def test_the_text_view_and_the_form_keep_each_others_changes(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    press(page, "Control+m")
    expect(page.get_by_label("The record as text")).to_be_focused()
    page.keyboard.type("\n400 9# $a Ashton, J.")
    expect(page.locator("#findings .error")).to_contain_text("400")
    press(page, "Home", *["ArrowRight"] * 4, "Delete", "1")
    page.get_by_role("button", name="Form", exact=True).click()
    expect(text_of(page, "400")).to_be_focused()
    type_at_end(page, "100", " R.")
    assert publish(page, "100", "400") == ["100 1#$aAshton, John R.", "400 1#$aAshton, J."]


def test_the_caret_keeps_its_place_between_the_views(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$s1990$aLeeds$aYork College$2naf")
    row(page, "373").locator(".term .value").last.focus()
    press(page, "Home", *["ArrowRight"] * 4)
    page.get_by_role("button", name="Text", exact=True).click()
    expect(page.locator("#text")).to_be_focused()
    page.keyboard.type(" Art")
    press(page, "Control+m")
    expect(row(page, "373").locator(".term .value").last).to_be_focused()
    page.keyboard.type("s")
    assert publish(page, "373") == ["373 ##$s1990$aLeeds$aYork Arts College$2naf"]


def test_the_next_finding_is_not_skipped_when_one_is_mended(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, *(f"373 ##$a{name}$s2005$t2000" for name in "ABC"))
    for index in range(3):
        expect(page.get_by_role("button", name="Swap")).to_have_count(3 - index)
        press(page, "F8")
        expect(row(page, "373", index).locator(":focus")).to_have_count(1)
        press(page, "Control+.")


def test_what_is_typed_while_the_server_reworks_the_form_is_kept(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    held = []
    page.route("**/editor/rework/", lambda route: held.append(route), times=1)
    with page.expect_request("**/editor/rework/"):
        press(page, "Control+m")
    page.keyboard.type(" R.")
    held[0].continue_()
    expect(page.get_by_label("The record as text")).to_be_visible()
    assert publish(page, "100") == ["100 1#$aAshton, John R."]


def test_pasted_lines_become_one_and_pasted_marc_becomes_fields_and_subfields(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    type_at_end(page, "670", ", ")
    paste(page, "100 years at US$5\r\nand more\n")
    paste(page, " ǂb title page")
    paste(page, "=678  \\\\$aA biologist\n=680  \\\\$iA note")
    expect(text_of(page, "680")).to_be_focused()
    assert publish(page, "670", "678", "680") == [
        "670 ##$aHis book, 100 years at US{dollar}5 and more$btitle page",
        "678 ##$aA biologist",
        "680 ##$iA note",
    ]


def test_a_paste_makes_no_subfields_of_prices_names_or_prose(visit, supervisor):
    pasted = {
        "$a At US$5, Ke$ha $b x": "678 ##$aAt US{dollar}5, Ke{dollar}ha$bx",
        "$hort supply": "678 ##$a{dollar}hort supply",
        "Speaks ǂhoan ǂb well": "678 ##$aSpeaks ǂhoan$bwell",
        "100 #1 hits": "678 ##$a100 #1 hits",
        "100 years\n200 days\n300 hours": "678 ##$a100 years 200 days 300 hours",
    }
    _record, page = editing(visit, supervisor, *PERSON)
    for text in pasted:
        press(page, "Control+Enter")
        page.keyboard.type("678##")
        paste(page, text)
    assert publish(page, "678") == list(pasted.values())


def test_text_pasted_at_an_indicator_or_a_code_is_kept_whole(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    for typed, pasted in (("678", "1961-2020"), ("667‡", "‡a A note"), ("", "400 1# Ashton, J.")):
        if typed:
            press(page, "Control+Enter")
        page.keyboard.type(typed)
        paste(page, pasted)
    expect(text_of(page, "400")).to_be_focused()
    assert publish(page, "678", "667", "400") == ["678 ##$a1961-2020", "667 ##$aA note", "400 1#$aAshton, J."]


def test_subfields_pasted_into_a_widget_replace_nothing_and_keep_their_order(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$aLeeds$s1990")
    type_at_end(page, "373")
    paste(page, "‡s 2000")
    expect(row(page, "373").locator(".preview")).to_have_text("$a Leeds $s 1990 $s 2000")
    press(page, "Control+Enter")
    page.keyboard.type("374")
    paste(page, "$a Poets $2 lcsh $a Bards $2 aat")
    expect(row(page, "374").locator(".preview")).to_have_text("$a Poets $2 lcsh $a Bards $2 aat")


def test_non_sort_marks_stay_marks_when_copied_to_another_field(visit, supervisor):
    _record, page = editing(visit, supervisor, "100 1#$aGoethe, J. \x98von\x9c", "670 ##$aErased ⟦thus⟧")
    for source, typed in (("100", "4000#"), ("670", "667##")):
        text_of(page, source).select_text()
        press(page, "Control+c", "Control+Enter")
        page.keyboard.type(typed)
        press(page, "Control+v")
        page.keyboard.type(" too")
    expect(text_of(page, "400")).to_have_value("Goethe, J. ⟦von⟧ too")
    assert publish(page, "400", "667") == ["400 0#$aGoethe, J. \x98von\x9c too", "667 ##$aErased ⟦thus⟧ too"]


def test_a_position_of_a_short_008_lands_where_it_belongs(visit, supervisor):
    _record, page = editing(visit, supervisor, "008 200101", *PERSON)
    expect(row(page, "008").locator(".finding")).to_contain_text("40")
    row(page, "008").get_by_text("Edit positions").click()
    row(page, "008").get_by_label("32 Undifferentiated").select_option("a")
    expect(text_of(page, "008")).to_have_value("200101" + "#" * 26 + "a")
    expect(row(page, "008").locator(".finding").first).to_contain_text("33")


def test_a_special_character_is_found_by_name(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    type_at_end(page, "670", " Dvor")
    press(page, "Control+e")
    page.keyboard.type("hacek")
    expect(page.locator(".character-grid button")).to_have_count(1)
    page.keyboard.type("\nak")
    assert publish(page, "670") == ["670 ##$aHis book Dvor\u030cak"]


def test_altgr_and_an_input_method_fire_no_shortcut_and_are_not_interrupted(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    type_at_end(page, "670", " ")
    browser = page.context.new_cdp_session(page)
    # Windows reports AltGr as Ctrl+Alt, and AltGr with E, S and Z are the keys of three shortcuts.
    for letter, key in zip("ąęśż", "AESZ", strict=True):
        event = {"modifiers": 3, "key": letter, "code": f"Key{key}", "windowsVirtualKeyCode": ord(key)}
        browser.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", **event})
        browser.send("Input.insertText", {"text": letter})
    held = []
    page.route("**/editor/check/", lambda route: held.append(route), times=1)
    with page.expect_request("**/editor/check/"):
        page.keyboard.type(" ")
    browser.send("Input.imeSetComposition", {"text": "た", "selectionStart": 1, "selectionEnd": 1})
    with page.expect_response("**/editor/check/"):
        held[0].continue_()
    browser.send("Input.dispatchKeyEvent", {"type": "rawKeyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
    browser.send("Input.imeSetComposition", {"text": "たなか", "selectionStart": 3, "selectionEnd": 3})
    browser.send("Input.insertText", {"text": "田中"})
    expect(text_of(page, "670")).to_be_focused()
    expect(page.locator("dialog[open]")).to_have_count(0)
    assert publish(page, "670") == ["670 ##$aHis book ąęśż 田中"]


def test_a_finding_that_arrives_during_a_click_does_not_take_the_button_from_under_it(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "373 ##$aLeeds$s1990$t2000")
    held = []
    page.route("**/editor/check/", lambda route: held.append((route, route.fetch())), times=1)
    row(page, "373").get_by_label("End").fill("1980")
    while not held:
        page.wait_for_timeout(50)
    page.get_by_role("button", name="+ 368 Attribute").hover()
    page.mouse.down()
    with page.expect_request_finished():
        held[0][0].fulfill(response=held[0][1])
    page.wait_for_function("() => !document.getElementById('live-checks').children.length")
    page.mouse.up()
    expect(row(page, "368")).to_be_visible()
    expect(page.locator("#findings h2")).to_have_text("1 error")


def test_slow_answers_out_of_order_leave_the_typing_alone_and_the_newest_wins(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON)
    held = []
    page.route("**/editor/check/", lambda route: held.append((route, route.fetch())))
    for count, text in enumerate((" older", " newer"), 1):
        page.keyboard.type(text)
        while len(held) < count:
            page.wait_for_timeout(50)
    press(page, "ArrowLeft", "ArrowLeft")
    before = page.evaluate(CARET)
    for route, response in reversed(held):
        route.fulfill(response=response)
        expect(page.get_by_role("heading", level=1)).to_have_text("Ashton, John older newer")
        page.wait_for_timeout(200)
    expect(page.get_by_role("heading", level=1)).to_have_text("Ashton, John older newer")
    assert page.evaluate(CARET) == before


@pytest.mark.parametrize("tag", ["400", "373"])
def test_right_to_left_values_leave_the_codes_in_order(visit, supervisor, tag):
    _record, page = editing(visit, supervisor, *PERSON, "400 1#$aمحفوظ، نجيب،$d1911-2006", "373 ##$aجامعة$s1930")
    codes = row(page, tag).locator(".subfields .code, .preview .code")
    first, second = (code.bounding_box()["x"] for code in codes.all())
    assert first < second
    assert text_of(page, tag).evaluate("(input) => input.matches(':dir(rtl)')")


def test_a_right_to_left_line_of_the_text_view_is_repeated_with_its_codes_in_order(visit, supervisor):
    _record, page = editing(visit, supervisor, *PERSON, "500 1#$aمحفوظ، نجيب،$0(X)1")
    text_of(page, "500").focus()
    press(page, "Control+m")
    parts = page.locator(".line-in-order > :not(:empty)")
    expect(parts).to_have_text(["500", "1#", "$a", "محفوظ، نجيب،", "$0", "(X)1"])
    places = page.evaluate("[...document.querySelector('.line-in-order').children].map((part) => part.offsetLeft)")
    assert places == sorted(places)
    press(page, "ArrowUp")
    expect(page.locator(".line-in-order")).to_be_hidden()
