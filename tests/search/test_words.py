"""What typed text finds."""

import random
import re
import unicodedata

import pytest
from django.core.management import call_command
from django.utils.datastructures import MultiValueDict

from authorities.marc.headings import heading_text
from authorities.models import Record
from authorities.search import Query, matching
from authorities.search.conditions import filters
from authorities.search.ranking import best_records
from authorities.search.results import PAGE_SIZE, WINDOW, find
from tests.support import field, shared_file, stored

pytestmark = pytest.mark.django_db


def found(text):
    """The headings on the first page. An export of the search must hold the same records."""
    hits = find(Query(q=text)).hits
    assert {hit.record for hit in hits} == set(matching(Query(q=text)))
    return [hit.record.heading for hit in hits]


@pytest.mark.parametrize(
    ("line", "texts"),
    [
        ("100 1#$aHändel, Georg", ["handel", "HÄNDEL", "Ha\u0308ndel", "georg handel", "georg han", "g"]),
        ("100 1#$aMu\u0308ller, Eva", ["Müller", "muller eva"]),
        ("151 ##$aŁódź (Poland)", ["lodz", "poland lodz"]),
        ("100 1#$aMøller, Ærnst", ["moller", "aernst"]),
        ("150 ##$aStraße", ["strasse"]),
        ("151 ##$aĦamrun (Malta)", ["hamrun", "ħamrun"]),
        ("100 1#$aGorʹkiĭ, Natalʹi︠a︡", ["gorkii natalia", "Gor'kii"]),
        ("100 1#$aTolkien, J.R.R.,$d1892-1973", ["jrr tolkien", "tolkien j r r 1892", "Tolkien JRR 18921973"]),
        ("100 1#$aAlembert, Jean d'", ["alembert jean d"]),
        ("110 2#$aPresses de l'Université", ["universite presses", "l’université", "de l universite"]),
        ("110 2#$aAT&T", ["at&t", "att", "at t"]),
        ("110 2#$aJohnson & Johnson", ["johnson johnson", "johnson & j"]),
        ("150 ##$aC++ (Computer program language)", ["c++", "c computer"]),
        ("110 2#$a!!!", ["!!!"]),
        ("100 1#$aТолстой, Лев", ["лев толстой", "толст"]),
        ("100 1#$aΕλύτης, Οδυσσέας", ["οδυσσεας ελυτης"]),
        ("100 1#$aمَحفوظ، نجيب،", ["نجيب محفوظ"]),
        ("100 1#$a村上, 春樹", ["村上春樹", "春樹", "春樹 村上", "樹", "上"]),
        ("110 2#$a北京大学图书馆", ["大学", "图书馆 北京"]),
        ("110 2#$aNHK放送文化研究所", ["nhk", "放送 NHK", "NHK放送"]),
        ("100 1#$a김 대중", ["김대중", "대중"]),
        ("110 2#$aมหาวิทยาลัยเชียงใหม่", ["เชียงใหม่"]),
        ("130 #0$a\x98The \x9cTempest", ["tempest", "the tempest"]),
    ],
)
def test_a_heading_is_found_however_it_is_typed(line, texts):
    stored("100 1#$aZz, Other")
    stored(line)
    assert {text: found(text) for text in texts} == {text: [heading_text(field(line))] for text in texts}


@pytest.mark.parametrize(
    ("text", "sought"),
    [
        ("Gozzi, Carlo, ǂd 1720-1806", "Gozzi, Carlo, 1720-1806"),
        ("700 1# $a Gozzi, Carlo, $d 1720-1806 $0 (X)1", "Gozzi, Carlo, 1720-1806"),
        ("100 1  Gozzi, Carlo, ‡d 1720-1806", "Gozzi, Carlo, 1720-1806"),
        ("=150  \\\\$aArt$xHistory", "Art--History"),
        ("300 ‡l French", "300 French"),
        ("Ke$ha", "Ke$ha"),
        ("$5 a day", "$5 a day"),
        ("100 10 ǂhoan", "100 10 ǂhoan"),
        ("$a", "$a"),
    ],
)
def test_a_pasted_heading_is_sought_without_its_tag_and_codes(text, sought):
    assert Query.from_params(MultiValueDict({"q": [text]})).q == sought


def test_only_the_last_word_is_a_prefix():
    stored("100 1#$aHändel, Georg")
    assert found("han georg") == []


def test_characters_of_an_unspaced_script_must_be_adjacent():
    stored("110 2#$a京都の東", "410 2#$a京")
    assert found("東京") == []


def test_a_name_is_reached_in_romanized_and_original_forms():
    stored("100 1#$aTanaka, Shōzō,$d1841-1913", "400 1#$a田中正造")
    for text in ["Tanaka Shozo", "Tanaka, Shōzō", "田中正造", "田中, 正造"]:
        assert found(text) == ["Tanaka, Shōzō, 1841-1913"]


def test_the_exact_heading_comes_first_then_beginnings_then_words_anywhere():
    stored("100 1#$aAbel, Tom", "400 1#$aJohn, Tom Smith")
    stored("100 1#$aJohn, Smith")
    stored("100 1#$aSmith, Johnny")
    stored("100 1#$aSmith, John,$d1900-")
    stored("100 1#$aAdams, J.", "400 1#$aSmith, John")
    stored("100 1#$aSmith, John")
    assert found("smith john") == [
        "Smith, John",
        "Adams, J.",
        "Smith, John, 1900-",
        "Smith, Johnny",
        "John, Smith",
        "Abel, Tom",
    ]


def test_a_hit_names_the_variant_only_if_it_came_through_it():
    stored("100 1#$aTwain, Mark", "400 1#$aTvėn, Mark", "400 1#$aClemens, Samuel")
    variants = {text: find(Query(q=text)).hits[0].variant for text in ["samuel clem", "mark", "tven mark"]}
    assert variants == {"samuel clem": "Clemens, Samuel", "mark": "", "tven mark": "Tvėn, Mark"}


def test_a_related_heading_does_not_find_the_record_that_has_it():
    stored("100 1#$aTwain, Mark", "500 1#$aSnodgrass, Quintus")
    assert found("snodgrass") == []


@pytest.mark.parametrize(
    "text",
    [
        *["n  79021164 ", "n79021164", "N 79-21164", "n 79021164 //r85", "n7902", "(DLC)n79021164", "n 80-1"],
        *["http://id.loc.gov/authorities/names/n79021164", "AB-17", "ab 17", "(OCoLC)oca00254964", "254964"],
        *["0000 0001 2146 438X", "000000012146438x", "50566653", "https://viaf.org/viaf/50566653/"],
    ],
)
def test_control_numbers_are_found_in_any_spacing(text):
    stored("001 other", "010 ##$an  80021165 ", "100 1#$aOther")
    stored(
        "001 AB-17",
        "010 ##$an  79021164 $zn  80000001 ",
        "024 7#$a0000 0001 2146 438X$2isni",
        "024 7#$ahttp://viaf.org/viaf/50566653$2uri",
        "035 ##$a(OCoLC)oca00254964",
        "100 1#$aTwain, Mark",
    )
    assert found(text) == ["Twain, Mark"]


@pytest.mark.parametrize(
    ("text", "spelling"),
    [
        ("handle georg", "Händel Georg"),
        ("hndel geo", "Händel geo"),
        ("georg freidrich hendel", "Georg Friedrich Händel"),
        ("dostojevski", "Dostoyevsky"),
        ("дастоевский", "Достоевский"),
        ("handel george", "Händel Georg"),  # George is a word of another heading
        ("xylophone", ""),
        ("handel dostoyevsky", ""),
    ],
)
def test_a_near_miss_offers_the_right_spelling(text, spelling):
    stored("100 1#$aHändel, Georg Friedrich")
    stored("100 1#$aEliot, George")
    stored("100 1#$aDostoyevsky, Fyodor", "400 1#$aДостоевский, Федор")
    assert find(Query(q=text)).spelling == spelling


def test_a_hit_tells_namesakes_apart():
    stored(
        "010 ##$an  79021164 ",
        "046 ##$f1900$g1980",
        "100 1#$aSmith, John",
        "368 ##$dSir",
        "373 ##$aOxford$s1930$t1940",
        "374 ##$aA$aB$aC$aD$aE$aF",
        "670 ##$aHis Poems, 1950:$bt.p.",
    )
    hit = find(Query(q="smith")).hits[0]
    assert (hit.number, hit.dates, hit.source) == ("n  79021164", "1900–1980", "His Poems, 1950")
    assert [(detail.tag, detail.terms, detail.more) for detail in hit.details] == [
        ("368", ["Sir"], 0),
        ("373", ["Oxford (1930–1940)"], 0),
        ("374", ["A", "B", "C", "D"], 2),
    ]


@pytest.mark.parametrize("text", ["'", "\\", "a:*", "a' | 'b", "!a & (b", "%", "_", "\U0010ffff", "x" * 9000, "\u0301"])
def test_typed_syntax_stays_text(text):
    stored("100 1#$aOther, One")
    assert found(text) == []


def test_a_variant_of_5000_random_characters_is_saved_and_found():
    choose = random.Random(1).choice
    text = "".join(chr(choose([*range(0x100, 0x180), *range(0x20000, 0x20400)])) for _ in range(5000))
    stored("100 1#$aLong, One", f"400 1#$a{text}", f"373 ##$a{text}$2{text}", f"035 ##$a{text}", f"010 ##$a{text}")
    assert found(text) == ["Long, One"]


def test_every_real_record_is_on_the_first_page_for_its_own_plain_heading():
    call_command("import_records", shared_file("corpus/lc-names-rda-1000.mrc"), verbosity=0)
    records = list(Record.objects.filter(deleted=False))
    assert len(records) > 900
    missed, everything = [], filters(Query())
    for number, record in enumerate(records):
        decomposed = unicodedata.normalize("NFD", record.heading)
        bare = "".join(letter for letter in decomposed if unicodedata.category(letter) not in ("Mn", "Lm"))
        # People leave punctuation out, or type a space for it.
        text = re.sub(r"[^\w\s]", " " if number % 2 else "", bare)
        if record.pk not in best_records(text, everything, WINDOW, shown=PAGE_SIZE)[:PAGE_SIZE]:
            missed.append(text)
    assert missed == []
