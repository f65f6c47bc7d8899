"""SRU, request by request."""

import pytest
from django.db import connection
from django.test import Client
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from authorities.publishing import retrieving
from tests.importing.files import edit
from tests.protocols.answers import delete, headings, parsed, texts
from tests.protocols.serving import bearer, configure
from tests.support import stored

pytestmark = pytest.mark.django_db
SOCIETY, TWAIN, SHANIA, MAO = "Mark Twain Society", "Twain, Mark,", "Twain, Shania", "毛泽东"


@pytest.fixture(autouse=True)
def file(db):
    configure(public=True, rate_limit=0)
    delete(stored("100 1#$aTwain, Gone"))
    return [
        stored(f"110 2#$a{SOCIETY}", "368 ##$aLiterary societies", "500 1#$aLondon, Jack"),
        stored(f"100 1#$a{SHANIA}", "001 s1", "035 ##$a(OCoLC)77", "373 ##$aMercury Records"),
        stored(f"100 1#$a{TWAIN}$d1835?-1910", "010 ##$an  79021164", "400 1#$aClémens, Samuel", "667 ##$aHush"),
        stored(f"100 0#$a{MAO}"),
        stored("110 2#$a!!!"),
    ]


def ask(headers=None, **parameters):
    return parsed(Client().get("/sru", parameters, headers=headers), "sru-response.xsd")


def search(query, **more):
    return ask(**{"operation": "searchRetrieve", "version": "1.2", "query": query} | more)


def diagnostic(root):
    return next((int(uri.rpartition("/")[2]) for uri in texts(root, "uri")), None)


def test_queries_find_exactly_their_records_with_those_that_begin_so_first(file):
    expected = {
        "twain": [TWAIN, SHANIA, SOCIETY],
        "twai": [],
        "london": [],
        '"mark twain"': [SOCIETY, TWAIN],
        'bath.personalName="twain" and "MARK"': [TWAIN],
        'personalname scr "Twain, Mark, 1835?-1910"': [TWAIN],
        "bath.corporateName=twain": [SOCIETY],
        'dc.creator all "samuel clemens"': [TWAIN],
        'name any "shania society"': [SOCIETY, SHANIA],
        'name adj "mark twain"': [SOCIETY],
        'name adj "twain ma*"': [TWAIN],
        'name == "twain shania"': [SHANIA],
        "name exact twain": [],
        'name cql.exact/ignoreCase "twain, *"': [TWAIN, SHANIA],
        '"^twain"': [TWAIN, SHANIA],
        '"society^"': [SOCIETY],
        '"mark^"': [],
        "sha*": [SHANIA],
        r"sha\*": [],
        "sh?nia or s*ty": [SOCIETY, SHANIA],
        "shani?? or s*x": [],
        "泽东": [MAO],
        "泽": [MAO],
        "name adj 泽东": [MAO],
        '"!!!"': ["!!!"],
        "shania or society and mark": [SOCIETY],
        "shania OR (society and mark)": [SOCIETY, SHANIA],
        "twain not mark not local.form=x": [SHANIA],
        "cql.allRecords=1 not twain": [MAO, "!!!"],
        "cql.allRecords=1 or twain": [SOCIETY, SHANIA, TWAIN, MAO, "!!!"],
        "lccn=n79-21164": [TWAIN],
        'bath.lccn="/"': [],
        "rec.id=S1": [SHANIA],
        f"rec.identifier={file[3].pk}": [MAO],
        'rec.id="(OCoLC)77"': [],
        'dc.identifier any "(OCoLC)77 n79021164"': [SHANIA, TWAIN],
        "local.group=mercury": [SHANIA],
        "local.group==mercury": [],
        'local.group adj "mercury rec*" and local.group="m?rcury"': [SHANIA],
        'local.group="^merc*" or local.group="o\'a b:c 泽"': [SHANIA],
        "twain not (local.group=records or corporateName=mark)": [TWAIN],
        "group=mercury not name==x not (lccn=1 or shania)": [],
        'group=mercury and ("^twain" or form=x) not lccn="/"': [SHANIA],
        "twain not cql.allRecords=1": [],
        "twain not (mark not society)": [SHANIA, SOCIETY],
        'local.attribute="societ* literary"': [SOCIETY],
        'cql.anywhere any "records n79021164 hush"': [SHANIA, TWAIN],
        '>b="http://zing.z3950.org/cql/bath/2.0/" b.corporateName=mark': [SOCIETY],
        "(" * 900 + "shania" + ")" * 900: [SHANIA],
    }
    for query, found in expected.items():
        root = search(query)
        assert (diagnostic(root), headings(root), texts(root, "numberOfRecords")) == (None, found, [str(len(found))]), (
            query
        )


def test_what_cannot_be_answered_gets_its_diagnostic():
    queries = {
        7: [" "],
        10: ["mark twain", '"open', "a and", "(a"],
        12: ["a" * 2001],
        15: ["zz.name=a", '>dc="urn:other" dc.title=a'],
        16: ["dc.date=1900", "bath.id=1"],
        19: ["name<a", "name within a"],
        20: ["name =/stem a"],
        27: ['name=""', '"^"'],
        28: ["rec.id=n7*"],
        30: ["a" + "?" * 11],
        31: ["rec.id=^a"],
        32: ["a^b", "name==^a"],
        38: ["a" + " or a" * 31, f'name any "{"a " * 40}"'],
        39: ["a prox b"],
        46: ["a and/rel.combine=sum b"],
        49: ["*ain", '"mark ?wain"', "*"],
        80: ["a sortBy dc.title"],
    }
    for number, examples in queries.items():
        assert [diagnostic(search(query)) for query in examples] == [number] * len(examples)
    parameters = {
        4: {"operation": "update"},
        5: {"version": "1.0"},
        6: {"startRecord": "0"},
        8: {"colour\x00": "red"},
        61: {"startRecord": "4"},
        66: {"recordSchema": "mods"},
        71: {"recordPacking": "json"},
        72: {"recordXPath": "/a"},
        80: {"sortKeys": "title"},
        110: {"stylesheet": "a.xsl"},
        None: {"x-own": "1", "stylesheet": "", "resultSetTTL": "60", "version": "2.0"},
    }
    assert [diagnostic(search("twain", **each)) for each in parameters.values()] == list(parameters)


def test_a_query_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(retrieving, "MOST_SECONDS", 0.02)
    monkeypatch.setattr(retrieving, "_ids", lambda _source: connection.cursor().execute("SELECT pg_sleep(1)"))
    assert diagnostic(search("twain")) == 47


def test_any_query_gets_records_or_a_diagnostic():
    parts = [
        *"\"()/=>\\*?^-&' a泽\x00",
        " and ",
        " not ",
        "name",
        "==",
        " adj ",
        "cql.anywhere=",
        "rec.id=",
        " sortby ",
    ]

    @settings(max_examples=30)
    @given(
        st.lists(st.sampled_from(parts), min_size=1, max_size=6).map("".join), st.sampled_from(["{}", 'anywhere="{}"'])
    )
    def check(text, frame):
        assert len(texts(search(frame.format(text)), "numberOfRecords")) == 1

    check()


def test_a_broad_search_stops_counting_until_a_page_reaches_the_last_record_counted(monkeypatch):
    monkeypatch.setattr(retrieving, "_MOST_COUNTED", 2)
    names = [f"{name} Elm" for name in "ABCDEFG"] + ["Elm Society"]
    for name in names:
        stored(f"110 2#$a{name}", "373 ##$aOak Hall", f"373 ##$aOak {name}")
    for query in ("elm", "elm not twain", "name adj elm", "cql.anywhere=elm", "elm or local.group=oak", "group=oak"):
        assert 0 < int(texts(search(query, maximumRecords=0), "numberOfRecords")[0]) < len(names)
        found, following = [], ["1"]
        while following:
            root = search(query, startRecord=following[0], maximumRecords=1)
            found, following = found + headings(root), texts(root, "nextRecordPosition")
        assert (sorted(found), texts(root, "numberOfRecords")) == (sorted(names), [str(len(names))])
        assert found[0] == "Elm Society" or query == "group=oak"


def test_positions_hold_and_a_repeated_search_is_remembered_until_a_write(file, django_assert_max_num_queries):
    for order in ([SOCIETY, SHANIA, TWAIN, MAO, "!!!"], [MAO, SOCIETY, SHANIA, TWAIN, "!!!"]):
        query = f'"{order[0]}" or cql.allRecords=1'
        for start, most in [(1, 9), (2, 3), (4, 1), (5, 1), (1, 0)]:
            root, end = search(query, startRecord=start, maximumRecords=most), min(start + most, 6)
            assert headings(root) == order[start - 1 : end - 1]
            assert texts(root, "recordPosition") == list(map(str, range(start, end)))
            assert texts(root, "nextRecordPosition") == [str(end)] * (start < end < 6)
    with django_assert_max_num_queries(6):
        search(query, startRecord=3)
    edit(file[3], "100 0#$aMao")
    assert headings(search(query))[3] == "Mao"


def test_records_come_as_a_string_or_as_dublin_core_and_always_with_a_001(file):
    [text] = texts(search("泽东", recordPacking="string", version="1.1"), "recordData")
    assert etree.fromstring(text).xpath("*[@tag='001']/text()") == [str(file[3].pk)]
    root = etree.fromstring(Client().get("/sru/", {"query": "shania", "recordSchema": "dc"}).content)
    assert texts(root, "recordSchema") + texts(root, "title") == ["info:srw/schema/1/dc-v1.1", SHANIA]


def test_scan_opens_an_index_at_the_position_asked_for():
    def scan(clause, position=1, most=2):
        root = ask(operation="scan", version="1.1", scanClause=clause, responsePosition=position, maximumTerms=most)
        return diagnostic(root) or texts(root, "value")

    mark, clause = f"{TWAIN} 1835?-1910", 'name="twain mark 1835 1910"'
    found = [scan(clause, position) for position in range(5)]
    assert found == [[SHANIA, MAO], [mark, SHANIA], [SOCIETY, mark], ["Clémens, Samuel", SOCIETY], 120]
    assert scan('personalName=""') == ["Clémens, Samuel", mark]
    assert scan("local.group=a") == ["Mercury Records"]
    assert [scan("name>a"), scan("rec.id=1"), scan("a or b"), scan("a", most=501), scan("local.form=a")] == [
        19,
        16,
        10,
        121,
        [],
    ]
    stored(f"100 1#$a{SHANIA}", f"400 1#$a{SHANIA}.")
    assert texts(ask(scanClause='"twain s"', maximumTerms=1), "numberOfRecords") == ["2"]


def test_withheld_fields_are_neither_served_searched_scanned_nor_explained_without_a_token(cataloger):
    def seen(headers):
        return (
            bool(search("samuel", headers=headers).xpath("//*[@tag=667]")),
            headings(search("cql.anywhere=mercury", headers=headers)),
            diagnostic(search("local.group=mercury", headers=headers)),
            diagnostic(ask(headers, scanClause="local.group=m")),
            "group" in texts(ask(headers), "name"),
        )

    configure(withheld="373 667")
    assert seen(bearer(cataloger)) == (True, [SHANIA], None, None, True)
    assert seen({}) == (False, [], 16, 16, False)


def test_soap_reads_no_entities_and_what_is_no_envelope_gets_a_fault(tmp_path):
    def post(body):
        return Client(enforce_csrf_checks=True).post("/sru", body, content_type="text/xml")

    (tmp_path / "word").write_text("shania")
    envelope = (
        f'<!DOCTYPE e [<!ENTITY word SYSTEM "{(tmp_path / "word").as_uri()}">]>'
        '<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>'
        '<searchRetrieveRequest xmlns="http://www.loc.gov/zing/srw/"><query>%s</query></searchRetrieveRequest>'
        "</e:Body></e:Envelope>"
    )
    assert headings(etree.fromstring(post(envelope % "shania").content)) == [SHANIA]
    assert diagnostic(etree.fromstring(post(envelope % "&word;").content)) == 7
    for body in ("<a", "<a/>", envelope % ("a" * 100_000)):
        response = post(body)
        assert (response.status_code, texts(etree.fromstring(response.content), "faultcode")) == (400, ["SOAP:Client"])
