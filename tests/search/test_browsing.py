import pytest

from authorities.search import Query, browsing
from authorities.search.browsing import Place, browse
from tests.support import stored

pytestmark = pytest.mark.django_db


def texts(listing):
    return [line.text for line in listing.lines]


def test_variants_file_in_place_and_related_headings_under_their_record():
    twain = stored("100 1#$aTwain, Mark", "400 1#$aClemens, Samuel", "500 1#$aSnodgrass, Q.$epseudonym")
    stored("100 1#$aÇelik, Ali")
    stored("100 1#$aDickens, Charles")
    listing = browse(Query())
    assert texts(listing) == ["Çelik, Ali", "Clemens, Samuel", "Dickens, Charles", "Twain, Mark"]
    assert (listing.lines[1].is_variant, listing.lines[1].authorized) == (True, "Twain, Mark")
    assert listing.related == {twain.pk: ["Snodgrass, Q."]}
    assert texts(browse(Query(kind=("body",)))) == texts(browse(Query(thesaurus="lcsh"))) == []
    assert browse(Query(kind=("person",), thesaurus="naf")).lines == listing.lines


def test_a_jump_shows_the_neighbors_and_where_the_heading_is_or_would_be():
    for letter in "ABCDEGH":
        stored(f"100 0#$a{letter}")
    missing, present = browse(Query(q="f")), browse(Query(q="g"))
    assert (texts(missing), missing.position, missing.found) == ([*"CDEGH"], 3, "")
    assert (texts(present), present.position, present.found) == ([*"CDEGH"], 3, "G")
    assert browse(Query(q="zz")).position == 3


@pytest.mark.parametrize("line", ["130 #0$a\x98The \x9cTempest", "130 #4$aThe Tempest"])
def test_a_title_is_filed_once_without_its_article(line):
    stored(line)
    stored("130 #0$aTess")
    for text in ["tempest", "the tempest"]:
        listing = browse(Query(q=text))
        assert (texts(listing), listing.found) == (["The Tempest", "Tess"], "TEMPEST")


def test_paging_both_ways_passes_each_line_once_even_among_equal_headings(monkeypatch):
    monkeypatch.setattr(browsing, "PAGE_SIZE", 4)
    for number in range(6):
        stored(f"100 0#$aName {number}", "400 0#$aSame", "400 0#$aSame.")
    pages = [browse(Query())]
    while pages[-1].later:
        pages.append(browse(Query(), after=Place.parse(str(pages[-1].later))))
    places = [line.place for page in pages for line in page.lines]
    assert places == sorted(set(places))
    assert len(places) == 18
    back = [pages[-1]]
    while back[-1].earlier:
        back.append(browse(Query(), before=back[-1].earlier))
    assert [page.lines for page in reversed(back)] == [page.lines for page in pages]


@pytest.mark.parametrize("few", [1, 100])
def test_a_kind_that_is_rare_nearby_is_listed_from_further_away(monkeypatch, few):
    monkeypatch.setattr(browsing, "SHORT_WALK", 2)
    monkeypatch.setattr(browsing, "FEW_RECORDS", few)
    for letter in "BCDEFGHIJ":
        stored(f"100 0#$a{letter}")
    stored("110 2#$aAb", "410 2#$aZ", "410 2#$aA c", "510 2#$aX")
    stored("110 2#$aY")
    listing = browse(Query(q="f", kind=("body",)))
    assert (texts(listing), listing.position) == (["A c", "Ab", "Y", "Z"], 2)
