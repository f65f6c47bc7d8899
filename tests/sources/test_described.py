"""Drafting from Wikidata, ORCID and ROR, on invented answers."""

import pytest

from authorities.descriptions import Identifier, Name
from authorities.drafting.described import names
from authorities.marc.headings import heading_text
from authorities.models import Library
from authorities.sources.describing import Undescribed, read_typed
from tests.described import (
    JULIAN,
    ORCID,
    ROR,
    Dialog,
    during,
    item,
    post,
    ror_record,
    said,
    serve_orcid,
    serve_wikidata,
    time,
)
from tests.stand_in import Reply, switch_on
from tests.support import field, lines, stored

SOURCE = "670 ##$aIts site"
ROR_PATH = f"/v2/organizations/{ROR}"


@pytest.fixture
def ask(stand_in, cataloger, monkeypatch):
    """The dialog for these words: in a new record, or in one of these fields."""
    monkeypatch.setattr("authorities.outside.pacing.book", lambda *args, **options: 0)
    monkeypatch.setattr("authorities.outside.client._LARGEST_CACHED", 0)
    switch_on("wikidata", "orcid", "ror")

    def dialog(words, *fields, kind="person", **values):
        address = f"/records/{stored(*fields).pk}/edit/" if fields else f"/records/new/?kind={kind}"
        return Dialog(cataloger, words, address, **values)

    return dialog


def test_an_address_yields_only_an_identifier():
    typed = {
        Identifier("orcid", "0009000799128344"): [ORCID, f" https://orcid.org/{ORCID}?lang=en\n", f"ORCID iD:{ORCID}"],
        Identifier("orcid", "000000035060549X"): ["0000 0003 5060 549x", "0000\u20130003\u20135060\u2013549X"],
        Identifier("ror", ROR): [ROR.upper(), f"ror.org/{ROR}", f"https://api.ror.org/v2/organizations/{ROR}"],
        Identifier("orcid", "0000000218250097"): ["ORCID: https://orcid.org/0000-0002-1825-0097;"],
        Identifier("ror", "013meh722"): ["(https://ror.org/013meh722).", "ROR ID https://ror.org/013meh722,"],
        Identifier("wikidata", "Q42"): [
            "q42",
            "wd:Q42",
            "Douglas Adams (Q42)",
            "<http://www.wikidata.org/entity/Q42>",
            "https://m.wikidata.org/wiki/Q42#P69",
            "https://www.wikidata.org/w/index.php?title=Q42&oldid=1",
            "https://www.wikidata.org/wiki/Special:EntityData/Q42.json",
        ],
        None: ["Ada Lund", "Q Magazine", "Q4 Group", "1984", "Audi Q5", "Ror Wolf"],
    }
    assert {meant: [read_typed(text) for text in texts] for meant, texts in typed.items()} == {
        meant: [meant] * len(texts) for meant, texts in typed.items()
    }
    for text in ("0009-0007-9912-8345", "https://ror.org/05xhtvq54"):
        with pytest.raises(Undescribed, match="fails its check"):
            read_typed(text)
    for text in ("https://example.org/Q42", "https://wikidata.org.example.org/wiki/Q42", "0009-0007-9912-834"):
        with pytest.raises(Undescribed, match="no identifier"):
            read_typed(text)


@pytest.mark.parametrize(
    ("name", "heading"),
    [
        (Name("Ana Ortega Vidal", "Ortega"), "Ortega Vidal, Ana"),
        (Name("Anna van der Beek", "van der Beek"), "Beek, Anna van der"),
        (Name("Wei Lin Hua", "Wei"), "Wei, Lin Hua"),
        (Name("ADA LUND", "LUND"), "Lund, Ada"),
        (Name("Ada B. Lund"), "Lund, Ada B."),
        (Name("Ottar of Hamar"), "Ottar of Hamar"),
        (Name("Sigrun", "Sigrun"), "Sigrun"),
    ],
)
def test_names_are_inverted(name, heading):
    assert heading_text(names.variant(name, field("100 1#$aLund, A."))) == heading


def test_a_wikidata_person(ask, stand_in):
    stored("010 ##$ano2099000001", "110 2#$aReed College (Leeds, England)", SOURCE)
    stored("010 ##$ash2099000002", "150 ##$aTide watchers", SOURCE)
    person = item(
        1,
        {"mul": "Per Vik Jr.", "ru": "Вик, Пер"},
        ["Per Olav Vik"],
        P31=5,
        P21=9,
        P569=[said(time("+1901-02-03")), said(time("+1901-00-00", 9)), said(time("+1899-01-01"), "deprecated")],
        P570=time("+1980-06-01", 10),
        P19=[said(6, "preferred"), 7],
        P20=[6, 7],
        P27=8,
        P106=[3, 4, "somevalue", 404],
        P108=[during(20, 1930, 1935, "preferred"), during(2, 1935, 1940), during(2, 1950, 1960), "novalue"],
        P244="no2099123456",
        P213="0000 0004 9917 2630",
    )
    serve_wikidata(
        stand_in,
        person,
        item(2, "Reed College", P244="no2099000001"),
        item(3, "watcher of tides", P244="sh2099000002"),
        item(4, "writer"),
        item(6, "Bath", about="city in Somerset, England", P17=8),
        item(7, "Leeds"),
        item(8, "United Kingdom"),
        item(9, "male"),
        Q10="Q1",
        Q20="Q2",
    )
    dialog = ask("Q10")
    assert "Wikidata Q10 has been merged" in dialog.text
    assert "The Library of Congress has a record for this name, no2099123456." in dialog.text
    assert dialog.offered(ticked=False) == [
        "400 1#$aVik, Per Olav,$cJr.,$d1901-1980",
        "400 1#$aВик, Пер,$cJr.,$d1901-1980",
    ]
    *fields, source = lines(dialog.add())[1:]
    assert [line for line in fields if line[:3] != "040"] == [
        "024 7#$aQ1$2wikidata",
        "046 ##$f1901-02-03$g1980-06$2edtf",
        "100 1#$aVik, Per,$cJr.,$d1901-1980",
        "370 ##$aBath (England)",
        "370 ##$cGreat Britain$2naf",
        "373 ##$aReed College (Leeds, England)$2naf$s1930$t1940",
        "373 ##$aReed College (Leeds, England)$2naf$s1950$t1960",
        "374 ##$aTide watchers$aAuthors$2lcsh",
    ]
    assert source.startswith("670 ##$aWikidata, viewed ")
    assert source.endswith(
        "$b(Per Vik Jr.; born February 3, 1901; died 1980-06; place of birth: Bath, United Kingdom; country: United "
        "Kingdom; employment: Reed College (1930-1940), Reed College (1950-1960); occupation: watcher of tides, writer)"
        "$uhttps://www.wikidata.org/wiki/Q1"
    )
    assert not any("Q9" in asked.query["ids"] for asked in stand_in.asked)


def test_dates_are_no_finer_than_wikidata_has_them(ask, stand_in):
    for born, coded in (
        (time("+1564-04-26", calendar=JULIAN), ["1564"]),
        (time("-0200-00-00", 9), ["-0199"]),
        (said(time("+1500-01-01", 9), P1480=5727902), ["1500~"]),
        (time("+1500-01-01", 7), []),
        (time("+1801-02-30"), ["1801"]),
        ([time("+1801-02-03"), time("+1801-04-05")], ["1801"]),
        ([time("+1801-02-03"), time("+1802-02-03")], []),
    ):
        serve_wikidata(stand_in, item(1, "Per Vik", P31=5, P569=born, P570="somevalue"))
        assert ask("Q1").offered("046", ticked=True) == [f"046 ##$f{date}$2edtf" for date in coded]


def test_a_living_persons_details_stay_out_unless_they_are_ticked(ask, stand_in):
    person = item(1, "Ada Lund", P31=5, P569=time("+1971-05-04"), P19=2, P463=3, P1477="Ada Former")
    serve_wikidata(stand_in, person, item(2, "Hamar"), item(3, "Tide Party"))
    dialog = ask("Q1")
    day = "046 ##$f1971-05-04$2edtf"
    assert dialog.offered(ticked=False) == [day, "370 ##$aHamar", "373 ##$aTide Party"]
    marc = dialog.add()
    assert (marc["046"]["f"], marc["670"]["b"]) == ("1971", "(Ada Lund; born 1971)")
    marc = dialog.add(day)
    assert (lines(marc, "046"), marc["670"]["b"]) == ([day], "(Ada Lund; born May 4, 1971)")


def test_works_and_other_kinds(ask, stand_in):
    Library(pk=1, code="XX", profile="naco").save()
    stored("024 7#$aQ2$2wikidata", "100 1#$aLund, Ada,$d1950-2020", SOURCE)
    novel = item(
        1, "The Ebb", ["Low water"], P31=571, P50=2, P7937=3, P577=[time("+1991-02-03"), time("+1990-01-01", 9)]
    )
    town = item(4, "Hamar", P1082="30000", P112=2)
    serve_wikidata(stand_in, novel, item(2, "A. Lund"), item(3, "novel"), town, item(5, "The Neap", P57=2, P86=2))
    assert ask("Q1").offered("046", "100", "380", "400") == [
        "100 1#$aLund, Ada,$d1950-2020.$tEbb",
        "046 ##$k1990$2edtf",
        "380 ##$aNovels$2lcgft",
        "400 1#$aLund, Ada,$d1950-2020.$tLow water",
    ]
    film = ask("Q5").add()
    assert (lines(film, "130"), film["008"].data[32]) == (["130 #0$aNeap"], "n")
    assert "not plainly a person" in ask("Q4").problem
    assert ask("Q4", kind="place").offered() == ["151 ##$aHamar", "024 7#$aQ4$2wikidata"]
    assert "of another kind" in ask("Q1", "110 2#$aEbb", SOURCE).problem


def test_labels_and_the_670_follow_the_language_of_cataloging(ask, stand_in):
    person = item(1, "Ada Lund", P31=5, P27=4, P106=[2, 3], P570=time("+2001-05-01"))
    stored("151 ##$aGeorgia", SOURCE)
    serve_wikidata(
        stand_in, person, item(2, {"fr": "marégraphe", "en": "poet"}), item(3, "novelist"), item(4, "Georgia")
    )
    dialog = ask("Q1", "040 ##$aXX$bfre$cXX", "100 1#$aLund, Ada", SOURCE)
    assert dialog.offered("370", "374", ticked=False) == ["370 ##$cGeorgia", "374 ##$aMarégraphe", "374 ##$aNovelist"]
    cited = dialog.add("374 ##$aMarégraphe").get_fields("670")[-1]
    assert cited["a"].startswith("Wikidata, consulté le ")
    assert cited["b"] == "(Ada Lund; décès : 1er mai 2001; profession : marégraphe)"


def test_a_body_is_matched_only_where_nothing_speaks_against_it(ask, stand_in):
    for number, fields in enumerate(
        [
            (f"024 7#$a{ROR}$2ror", "110 2#$aMaine.$bTide Board"),
            ("110 2#$aHavforskningsinstituttet", "410 2#$aInstitute of Sea Research", "410 2#$aISR"),
            ("110 2#$aTrinity School (Leeds, England)",),
            ("110 2#$aHarbor Society",),
            ("110 2#$aHarbor Society (Bath, Me.)",),
            ("110 2#$aNational Tide Council", "370 ##$cCanada"),
            ("024 7#$a013meh722$2ror", "110 2#$aNeap University"),
            ("024 7#$a0521rfb23$2ror", "110 2#$aEbb College"),
            ("024 7#$a0521rfb23$2ror", "110 2#$aEbb University"),
            ("024 7#$a03yeq9x20$2local", "110 2#$aFlood Club"),
        ]
    ):
        stored(f"010 ##$ano209900010{number}", *fields, SOURCE)
    stored("110 2#$aOur Own Press", SOURCE)
    unmatched = ["ISR", "Trinity School", "Harbor Society", "National Tide Council"]
    posts = [
        post("Tide Board of Maine", ror=ROR),
        post("Institute of Sea Research"),
        post("Ebb University", ror="0521rfb23"),
        post("Our own press"),
        post("Neap University", ror="04ps1r162"),
        post("Ebb School", ror="0521rfb23"),
        post("Spring Club", ror="03yeq9x20"),
        *map(post, unmatched),
    ]
    serve_orcid(stand_in, employments=posts)
    assert [line[8:] for line in ask(ORCID).offered("373")] == [
        "Maine. Tide Board$2naf",
        "Havforskningsinstituttet$2naf",
        "Ebb University$2naf",
        "Our Own Press$2local",
        "Neap University",
        "Ebb School",
        "Spring Club",
        *unmatched,
    ]


def test_what_the_record_has_is_not_offered_again(ask, stand_in):
    posts = [
        post("Reed College", 2001, 2005, title="Lecturer"),
        post("Reed College", 2010, title="Keeper of the keys"),
        post("Tide Board", 2005, 2010),
        post("Harbor Society", 1999, 2000),
    ]
    serve_orcid(
        stand_in, employments=posts, educations=[post("Reed College", 1998, 2001), post("Ebb School", 2020, 2999)]
    )
    had = (
        f"024 7#$a{ORCID}$2orcid",
        "100 1#$aLund, Ada",
        "373 ##$aReed College$s1998$t2004",
        "373 ##$aTide Board$2naf",
    )
    dialog = ask(ORCID, *had, "373 ##$aHarbor Society. Library$aOther Club", "374 ##$aCollege teachers$2lcsh", SOURCE)
    assert dialog.offered() == [
        "373 ##$aTide Board$2naf$s2005$t2010",
        "373 ##$aReed College$s2010",
        "373 ##$aEbb School$s2020",
    ]
    marc = dialog.add()
    assert len(marc.get_fields("373")) == 5
    assert "adds nothing" in ask(ORCID, *lines(marc)).text


def test_a_records_own_identifier_is_where_to_start(ask, stand_in):
    dialog = ask("", f"024 7#$ahttps://ror.org/{ROR}$2uri", "024 7#$a98123456$2viaf", "110 2#$aTide Institute (Me.)")
    assert dialog.html.xpath(".//button/@data-identifier") == [f"ROR {ROR}"]
    assert (dialog.answer["words"], dialog.answer["service"], stand_in.asked) == ("Tide Institute", "ror", [])


def test_a_ror_body_and_the_warnings_about_it(ask, stand_in):
    Library(pk=1, code="XX", fill_identifiers=True).save()
    stored("010 ##$ano2099000003", "151 ##$aBath (Me.)", SOURCE)
    stand_in.replies[ROR_PATH] = ror_record("Tide Institute (United States)")
    marc = ask(ROR).add("410 2#$aTIM")
    assert lines(marc, "024", "046", "110", "368", "370", "410") == [
        f"024 7#$a{ROR}$2ror$1https://ror.org/{ROR}",
        "024 7#$aQ98123456$2wikidata$1http://www.wikidata.org/entity/Q98123456",
        "046 ##$q1931$2edtf",
        "110 2#$aTide Institute",
        "368 ##$aNonprofit organizations$2lcsh",
        "370 ##$cUnited States$2naf",
        "370 ##$eBath (Me.)$2naf$0http://id.loc.gov/authorities/names/no2099000003",
        "410 2#$aTIM",
    ]
    assert marc["008"].data[29:33] == "a an"
    text = ask(ROR, "024 7#$aQ98123456$2wikidata", "046 ##$s1850", "110 2#$aHarbor Society", SOURCE).text
    assert "The name is not that of this record. The source has the year 1931 where this record has 1850." in text
    assert "already has" not in text
    assert "The file already has a record with Wikidata Q98123456: Harbor Society" in ask(ROR).text
    successor = {"type": "successor", "label": "Ebb College", "id": "https://ror.org/0521rfb23"}
    stand_in.replies[ROR_PATH] = ror_record(status="withdrawn", relationships=[successor])
    assert ask(ROR).problem.endswith("made in error. ROR names as its successor: Ebb College (0521rfb23).")


def test_orcid_records_that_show_little(ask, stand_in):
    serve_orcid(stand_in, None, employments=[post("Tide Board", 2005)])
    dialog = ask(ORCID)
    assert "keeps their name private" in dialog.text
    assert dialog.offered() == [f"024 7#$a{ORCID}$2orcid", "373 ##$aTide Board$s2005"]
    stand_in.replies["/v3.0/0000-0003-5060-549X/person"] = Reply("", 301, {"Location": f"/v3.0/{ORCID}/person"})
    assert "ORCID 0000-0003-5060-549X has been merged" in ask("0000-0003-5060-549X").text
    serve_orcid(stand_in, "Given Names Deactivated", "Family Name Deactivated")
    assert "locked or deactivated" in ask(ORCID).problem


def test_a_failure_never_reads_as_an_absence(ask, stand_in, monkeypatch):
    monkeypatch.setattr("authorities.outside.pacing.note_failure", lambda failure: None)
    serve_orcid(stand_in)
    for words, path, reply in (
        (ORCID, f"/v3.0/{ORCID}/educations", Reply("", 404)),
        (ORCID, f"/v3.0/{ORCID}/person", Reply("", 500)),
        (ROR, ROR_PATH, ror_record(names=[])),
        ("tides", "/v2/organizations", {"errors": ["bad parameter"]}),
        ("Q1", "/w/api.php", {"error": {"code": "maxlag"}}),
        ("Q1", "/w/api.php", "<html>"),
    ):
        stand_in.replies[path] = reply
        assert ask(words, service="ror").problem.endswith("So it is not known whether it has such a record.")
    stand_in.asked.clear()
    switch_on("ror")
    assert ask(ORCID).problem.startswith("ORCID is switched off")
    assert stand_in.asked == []


def test_outside_text_stays_text(ask, stand_in):
    posts = [post("US$5\n\x1e\u202eClub"), post("Ebb ‡2 naf"), post("x" * 5000)]
    serve_orcid(stand_in, "<b>A\0da</b>", "Lu$nd{dollar}‡d", employments=posts)
    dialog = ask(ORCID)
    marc = dialog.add()
    assert not dialog.html.xpath(".//b")
    assert marc["100"].subfields == [("a", "Lu$nd{dollar}‡d, <b>Ada</b>")]
    assert [each.subfields for each in marc.get_fields("373")] == [[("a", "US$5 Club")]]
    assert "1 field is left out" in dialog.text
    assert dialog.page.post("/editor/rework/", action="described", offer="100 1# $a Forged").status_code == 400
