import pytest

from authorities.heading_changes import merging
from authorities.marc.formats import iso2709
from authorities.upkeep.combining import default_choices
from tests.control.support import book, check, fixed, revise, run, topic
from tests.support import stored

pytestmark = pytest.mark.django_db

ORR = "100 1#$aOrr, Maud,$d1908-2004"


@pytest.fixture
def file():
    stored(
        "010 ##$an  79000001",
        ORR,
        "400 1#$aOrr, M. E.,$d1908-2004",
        "400 1#$wnne$aOrr, Maudie",
        "400 0#$aМод,$d1908-2004",
    )
    stored("010 ##$an  79000002", "100 0#$aJón Pálsson,$d1950-", "400 1#$aPálsson, Jón,$d1950-")
    stored(f"{ORR}.$tSea songs", f"4{ORR[1:]}.$tSongs of the sea", "400 1#$aOrr, M. E.,$d1908-2004.$tShanties")
    stored(
        "110 2#$aTidal Works, Inc.",
        "410 2#$aTidal Works Company",
        "410 2#$aTWI",
        "410 2#$aT.W. (Firm)",
        "410 2#$aT of W",
    )
    stored("110 2#$aHarbour Museum (Leith, Scotland)", "410 2#$aHarbour Museum", "410 2#$aLeith Museum of the Sea")
    stored("111 2#$aTide Symposium", "411 2#$aSymposium on Tides")
    stored("151 ##$aMarland (Republic)", "451 ##$aRepublic of Marland", "451 ##$aMarlandie")
    stored(fixed(p16="a"), "130 #0$aTide papers (Leith, Scotland)", "430 #0$aPapers on the tides")
    stored("130 #4$aThe sea book", "430 #0$aBook of the sea")
    topic("010 ##$ash 85000001", "150 ##$aTides", "450 ##$aOcean tides", "450 ##$aEbb", "450 ##$aSea$xLevels")
    topic("150 ##$aTides$xTables", "450 ##$aTide tables")
    topic("010 ##$agf2014000001", "155 ##$aSea stories", "455 ##$aNautical fiction")


CHANGES = {
    "100 1#$aOrr, M. E.,$d1908-2004.": f"{ORR}.",
    "700 1#$iAfter:$aOrr, M. E.,$d1908-2004,$eauthor.$4aut": "700 1#$iAfter:$aOrr, Maud,$d1908-2004,$eauthor.$4aut",
    "700 1#$aOrr, M. E.,$d1908-2004$4aut": "700 1#$aOrr, Maud,$d1908-2004.$4aut",
    "700 1#$aPálsson, Jón,$d1950-$eeditor.": "700 0#$aJón Pálsson,$d1950-$eeditor.",
    "700 0#$aJON PALSSON,$d1950-": "700 0#$aJón Pálsson,$d1950-",
    "600 10$aOrr, M. E.,$d1908-2004$xHomes$vMaps.": "600 10$aOrr, Maud,$d1908-2004$xHomes$vMaps.",
    "700 12$aOrr, M. E.,$d1908-2004.$tLetters.": "700 12$aOrr, Maud,$d1908-2004.$tLetters.",
    "700 12$aOrr, M. E.,$d1908-2004.$tSongs of the sea.": "700 12$aOrr, Maud,$d1908-2004.$tSea songs.",
    "700 1#$aOrr, M. E.,$d1908-2004,$eauthor.$tShanties.": "700 1#$aOrr, Maud,$d1908-2004,$eauthor.$tSea songs.",
    "800 1#$aOrr, M. E.,$d1908-2004.$tWorks ;$v3.": "800 1#$aOrr, Maud,$d1908-2004.$tWorks ;$v3.",
    "710 2#$aTidal Works Company,$epublisher.": "710 2#$aTidal Works, Inc.,$epublisher.",
    "710 2#$aTidal Works Company.": "710 2#$aTidal Works, Inc.",
    "710 2#$aLeith Museum of the Sea.$5XxU": "710 2#$aHarbour Museum (Leith, Scotland)$5XxU",
    "711 2#$aSymposium on Tides,$jauthor.": "711 2#$aTide Symposium,$jauthor.",
    "710 1#$aRepublic of Marland.$tTreaties, etc.": "710 1#$aMarland (Republic).$tTreaties, etc.",
    "651 #0$aRepublic of Marland$xHistory.": "651 #0$aMarland (Republic)$xHistory.",
    "830 #4$aThe papers on the tides ;$vno. 7.": "830 #0$aTide papers (Leith, Scotland) ;$vno. 7.",
    "830 #0$aPapers on the tides,$x1234-5679 ;$v7.": "830 #0$aTide papers (Leith, Scotland),$x1234-5679 ;$v7.",
    "730 02$aBook of the sea.": "730 42$aThe sea book.",
    "650 #0$aOcean tides$zScotland.": "650 #0$aTides$zScotland.",
    "650 #0$aSea$xLevels$vMaps.": "650 #0$aTides$vMaps.",
    "650 #0$aTide tables$zScotland.": "650 #0$aTides$xTables$zScotland.",
    "655 #7$aNautical fiction.$2lcgft": "655 #7$aSea stories.$2lcgft",
    "700 1#$aOrr, Maudie.$0(DLC)n  79000001": "700 1#$aOrr, Maud,$d1908-2004.$0(DLC)n  79000001",
    "700 1#$aOrr, Maud,$d1908-$0https://id.loc.gov/authorities/names/n79000001": (
        "700 1#$aOrr, Maud,$d1908-2004.$0https://id.loc.gov/authorities/names/n79000001"
    ),
}
LEFT_ALONE = {
    "100 1#$aOrr, Maud$d1908-2004": None,
    "730 0#$aSea book.": None,
    "650 #0$aTides$vTables.": None,
    "650 #0$aTides$zScotland.": "partial",
    "700 1#$aOrr, Maudie,$eeditor.": "ambiguous undated",
    "700 0#$6880-01$aМод,$d1908-2004.": "ambiguous script",
    "710 2#$aTWI.": "ambiguous initialism",
    "710 2#$aT.W. (Firm)": "ambiguous initialism",
    "710 2#$aT of W.": "ambiguous initialism",
    "710 2#$aHarbour Museum.": "ambiguous short",
    "650 #0$aEbb.": "ambiguous short",
    "650 #1$aOcean tides.": "ambiguous other-file",
    "700 1#$aSomeone, Else.$0(DLC)n79000001": "ambiguous other-identifier",
    "700 1#$aPálsson, Jón,$d1950-$0(DLC)n79000001": "ambiguous other-identifier",
    "700 1#$aOrr, M. E.,$d1908-2004.$0(DLC)n99999998": "ambiguous other-identifier",
    "650 #0$aRepublic of Marland.": "unmatched",
    "650 #0$aMarland (Republic)": "wrong-tag other-kind",
    "830 #0$aBook of the sea.": "wrong-tag other-use",
    "651 #6$aMarlandie.": "unmatched",
    "650 #7$aOcean tides.$2fast": "unmatched no-thesaurus",
    "650 #4$aOcean tides.": "unmatched no-thesaurus",
    "700 1#$aPálsson, Jón,$d-1950.": "unmatched",
    "710 2#$aTidal Works Company.$bArchive.": "unmatched",
}


def _each_in_a_record(fields):
    return run(b"".join(iso2709.encode(book(field)) for field in fields))


def test_variants_become_the_heading_with_the_right_punctuation(file):
    checked = _each_in_a_record(CHANGES)
    assert checked.headings == list(CHANGES.values())
    assert checked.summary["changed"] == checked.summary["headings"] == len(CHANGES)
    again = run(checked.data)
    assert (again.data, again.changed_only, again.summary["changed"]) == (checked.data, b"", 0)


def test_what_is_right_or_unsafe_is_left_alone_and_reported(file):
    checked = _each_in_a_record(LEFT_ALONE)
    assert checked.headings == list(LEFT_ALONE)
    told = {line.position: " ".join([line.outcome, *line.reasons]) for line in checked.lines}
    assert {field: told.get(position) for position, field in enumerate(LEFT_ALONE, 1)} == LEFT_ALONE


def test_a_240_is_read_with_its_1xx(file):
    for title in ("240 10$aShanties", "240 14$aThe songs of the sea"):
        checked = check("100 1#$aOrr, M. E.,$d1908-2004,$eauthor.", title)
        assert checked.headings == [f"{ORR},$eauthor.", "240 10$aSea songs"]
    stored("100 1#$aLind, Eva,$d1900-1980.$tWaves", f"4{ORR[1:]}.$tBreakers")
    assert check(f"{ORR}.", "240 10$aBreakers").reasons == ["other-creator"]


def test_the_record_keeps_its_own_conventions(file):
    bare = check("700 1#$aOrr, M. E.$d1908-2004$eauthor", leader="00000nam a2200000 c 4500")
    assert bare.headings == ["700 1#$aOrr, Maud$d1908-2004$eauthor"]
    decomposed = check("500 ##$aCafe\u0301.", "700 1#$aPalsson, Jon,$d1950-")
    assert decomposed.headings[1] == "700 0#$aJo\u0301n Pa\u0301lsson,$d1950-"
    assert check("040 ##$bfre", "710 2#$aTidal Works Company.").reasons == ["other-file"]
    paired = check("100 1#$6880-01$aOrr, M. E.,$d1908-2004.", "880 0#$6100-01$aМод,$d1908-2004.")
    assert paired.headings == ["100 1#$6880-01$aOrr, Maud,$d1908-2004.", "880 0#$6100-01$aМод,$d1908-2004."]
    assert paired.reasons == ["variant", "paired"]
    assert check("650 #0$aOcean tides.", "650 #0$aTides.").reasons == ["variant", "repeated"]


def test_identifiers_are_added_to_whole_matches_only(file):
    fields = [f"{ORR},$eauthor.$0(Other)7", "650 #0$aOcean tides.", "650 #0$aTides$zScotland."]
    assert check(*fields, add_identifiers=True).headings == [
        f"{fields[0]}$0http://id.loc.gov/authorities/names/n79000001",
        "650 #0$aTides.$0http://id.loc.gov/authorities/subjects/sh85000001",
        fields[2],
    ]


def test_two_candidates_and_an_undifferentiated_name_are_reported():
    for name in ("Lind, Eva", "Berg, Eva"):
        stored(f"100 1#$a{name},$d1900-1980", "400 1#$aHolm, Eva,$d1900-1980")
    stored(fixed(p32="b"), "100 1#$aLi, Wei", "400 1#$aLee, Wei,$d1950-")
    topic("150 ##$aShores$xBirds", "450 ##$aWaders")
    topic("150 ##$aWaders", "450 ##$aShores$xBirds")
    fields = ["650 #0$aWaders.", "700 1#$aHolm, Eva,$d1900-1980.", "700 1#$aLee, Wei,$d1950-", "700 1#$aLi, Wei."]
    checked = check(*fields, add_identifiers=True)
    assert checked.headings == fields
    assert sorted(checked.reasons) == ["several", "several", "undifferentiated", "undifferentiated"]


def test_a_former_heading_is_followed_until_a_namesake_appears():
    record = stored("100 1#$aOrr, Maud")
    assert check("100 1#$aOrr, Maud.").summary["authorized"] == 1
    record = revise(record, "100 1#$aOrr, Maud,$d1908-")
    revise(record, ORR)
    checked = check("100 1#$aOrr, Maud.", "700 1#$aOrr, Maud,$d1908-$eeditor.")
    assert (checked.headings, checked.reasons) == ([f"{ORR}.", f"7{ORR[1:]},$eeditor."], ["former", "former"])
    stored("100 1#$aOrr, Maud,$d1975-")
    assert check("100 1#$aOrr, Maud.").reasons == ["undated"]


def test_a_merged_record_leads_to_its_survivor_by_text_and_by_number(supervisor):
    survivor = stored("010 ##$an  79000001", ORR)
    duplicate = stored("010 ##$an  79000009", "100 1#$aOrr, M.")
    choices = default_choices(merging.rows_of(survivor, duplicate))
    merging.merge(supervisor, merging.Plan(survivor, duplicate, choices, keep_heading=False))
    assert check("100 1#$aOrr, M.", "700 1#$aOrr, M.$0(DLC)n  79000009").headings == [
        f"{ORR}.",
        f"7{ORR[1:]}.$0http://id.loc.gov/authorities/names/n79000001",
    ]


def test_a_split_or_deleted_heading_is_reported():
    subject = fixed(p14="bab")
    revise(topic("150 ##$aPilots and pilotage"), subject, "150 ##$aPilots and pilotage", status="s")
    topic("150 ##$aPilots", "450 ##$aPilots and pilotage")
    revise(topic("150 ##$aSea serpents"), subject, "150 ##$aSea serpents", status="d")
    checked = check("650 #0$aPilots and pilotage.", "650 #0$aSea serpents.")
    assert (checked.summary["changed"], checked.reasons) == (0, ["split", "deleted"])


def test_a_local_record_serves_only_the_language_that_it_states():
    stored(fixed(p11="z", p14="bab"), "150 ##$aShore people", "450 ##$aCoast dwellers")
    stored(fixed(p11="z", p14="bab"), "040 ##$aXx", "150 ##$aPływy", "450 ##$aOcean tides")
    assert check("650 #0$aCoast dwellers.", "650 #0$aOcean tides.").headings == [
        "650 #0$aShore people.",
        "650 #0$aOcean tides.",
    ]
