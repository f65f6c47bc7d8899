import json

import pytest
from django.test import Client
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from authorities import history
from authorities.heading_changes import merging
from authorities.publishing import tokens
from tests.protocols.serving import configure
from tests.support import FIXED, shared_file, stored

pytestmark = pytest.mark.django_db


@pytest.fixture
def client(db):
    configure(public=True, rate_limit=0)
    return Client(enforce_csrf_checks=True)


@pytest.fixture
def quill(db):
    return stored(
        "010 ##$an  99000001",
        "024 7#$a4711$2viaf",
        "046 ##$f1901-02-03$2edtf",
        "100 1#$aQuill, Adèle,$d1901-1980",
        "368 ##$cSaints",
        "373 ##$aWexcombe College$2naf$s1925$t1931",
        "373 ##$aInk Club",
        "400 1#$aPenwright, Adele",
        "400 1#$aPenwright, A.",
    )


def post(client, part, content):
    return client.post("/reconcile", {part: json.dumps(content)})


def ask(client, text, kind=None, **values):
    query = {"query": text, "type": kind, "properties": [{"pid": pid[1:], "v": v} for pid, v in values.items()]}
    return post(client, "queries", {"q": query}).json()["q"]["result"]


def first(*arguments, **values):
    found = ask(*arguments, **values)
    assert not any(each["match"] for each in found[1:])
    return (int(found[0]["id"]), found[0]["match"]) if found else None


def test_a_name_is_found_in_many_forms_and_is_sure_in_few(client, quill):
    stored("100 1#$aQuill, Adam")
    for text, score, sure in [
        ("Quill, Adèle, 1901-1980", 100, True),
        ("quill, adele, 1901-1980.", 100, True),
        ("100 1# $a Quill, Adele, $d 1901-1980", 100, True),
        ("Penwright, Adele", 96, False),
        ("Penwright, A.", 96, False),
        ("Adele Quill (1901-1980)", 97, True),
        ("Adele Quill 1901-", 96, True),
        ("Quill, Adele", 90, False),
        ("Adele Quill", 90, False),
        ("Quill, Adele, 1950-", 44, False),
        ("Quill, Adele, 1901-1955", 44, False),
        ("n 99-1", 100, True),
        ("https://id.loc.gov/authorities/names/n99000001", 100, True),
        ("http://viaf.org/viaf/4711/", 100, True),
        ("4711", 90, False),
        (f"http://testserver/id/{quill.pk}", 100, True),
        (str(quill.pk), 90, False),
    ]:
        (found,) = [each for each in ask(client, text) if each["id"] == str(quill.pk)]
        assert (text, found["score"], found["match"]) == (text, score, sure)
    for text in ("Qiull, Adele, 1901-1980", "Adele Penwrigth", "Xuill, Adele", "Quill, Adele Marie", "Penwright"):
        assert (text, first(client, text)) == (text, (quill.pk, False))
    for text in ("Nobody at all", "(OCoLC)4711", "", "!!!", "\0'\\:*&|", "山田太郎", "word " * 150, "x" * 5000):
        assert ask(client, text) == []


def test_properties_and_types_tell_namesakes_apart(client, quill):
    younger = stored("100 1#$aQuill, Adele,$d1950-", "374 ##$aPainters")
    assert first(client, "Adele Quill", _046f=1901.0) == (quill.pk, True)
    assert first(client, "Adele Quill", **{"_046$f": "1950-06-01T00:00:00Z"}) == (younger.pk, True)
    assert first(client, "Adele Quill", _046f=["1800", "1950"]) == (younger.pk, True)
    assert first(client, "Adele Quill", _046f="1950?") == (younger.pk, False)
    assert first(client, "Adele Quill", _374="painters", _unknown="x") == (younger.pk, False)
    assert first(client, "Adele Quill", _373={"id": "1", "name": "Ink Club"}) == (quill.pk, False)
    assert first(client, "Quill, A.", _viaf=4711) == first(client, None, _010="n99000001") == (quill.pk, True)
    assert first(client, "Zygmunt Brzoza", _viaf=4711) == (quill.pk, False)
    for veto in ({"_046f": "1901-07-07"}, {"_viaf": "1"}, {"_thesaurus": "gnd"}):
        assert not first(client, quill.heading, **veto)[1]
    place, topic = stored("151 ##$aBrede Vale"), stored("150 ##$aBrede Vale")
    assert first(client, "Brede Vale") == (place.pk, False)
    assert first(client, "Brede Vale", ["topic", "genre"]) == (topic.pk, True)


def test_a_name_that_may_be_another_person_is_never_sure(client):
    plain = stored("100 1#$aThomas, James")
    assert first(client, "Thomas, James") == (plain.pk, True)
    assert first(client, "Thomas James") == first(client, "Thomas, James, 1950-") == (plain.pk, False)
    stored("100 1#$aThomas, James,$d1800-1870")
    assert first(client, "Thomas, James") == (plain.pk, False)
    several = stored(FIXED[:36] + "b" + FIXED[37:], "100 1#$aLee, Pat")
    assert first(client, "Lee, Pat") == (several.pk, False)


def test_a_variant_that_others_could_have_is_not_sure_unless_a_date_confirms_it(client):
    for heading, variants in {
        "100 1#$aVane, Ida,$d1900-1950": {"400 1#$aMarsh, Ida,$d1900-1950": True, "400 1#$aMarsh, Ida Jane": False},
        "110 2#$aInk Club (Brede)": {
            "410 2#$aBrede Society of Ink Makers": True,
            "410 2#$aBSIM UK": False,
            "410 2#$aInkers Guild": False,
        },
        "150 ##$aQuarries": {"450 ##$aStrikes in stone quarries": False},
    }.items():
        record = stored(heading, *variants)
        for variant, sure in variants.items():
            text = variant[8:].replace("$d", " ")
            assert (text, first(client, text)) == (text, (record.pk, sure))
    assert first(client, "Marsh, Ida Jane", _046f=1900)[1]


def test_a_year_reaches_one_among_more_namesakes_than_are_compared(client, monkeypatch):
    monkeypatch.setattr("authorities.other_records._MOST_IN_RANGE", 2)
    monkeypatch.setattr("authorities.publishing.reconciling.finding._MOST_BY_WORDS", 2)
    last = [stored(f"100 1#$aSmith, John,$d{year}-") for year in range(1900, 1905)][-1]
    assert first(client, "John Smith", _046f=1904) == first(client, "John Smith, b. 1904") == (last.pk, True)


def test_a_merged_record_leads_to_its_survivor_and_a_deleted_one_nowhere(client, supervisor):
    kept, merged, deleted = (stored(f"110 2#$a{name}", "670 ##$aIts book") for name in ("Kept", "Merged", "Gone"))
    merging.merge(supervisor, merging.Plan(kept, merged, {}))
    history.delete(supervisor, deleted.revision)
    assert first(client, f"http://testserver/id/{merged.pk}") == (kept.pk, True)
    assert first(client, "Gone") is None
    rows = post(client, "extend", {"ids": [merged.pk, deleted.pk], "properties": [{"id": "heading"}]}).json()["rows"]
    assert list(rows.values()) == [{"heading": [{"str": "Kept"}]}, {"heading": []}]


def test_extension_gives_every_property_for_every_id(client, quill):
    college = stored("110 2#$aWexcombe College")
    expected = {
        "046f": [{"str": "1901-02-03"}],
        "046g": [{"str": "1980"}],
        "368": [{"str": "Saints"}],
        "373": [{"id": str(college.pk), "name": "Wexcombe College"}, {"str": "Ink Club"}],
        "373dates": [{"str": "Wexcombe College (1925/1931)"}, {"str": "Ink Club"}],
        "380": [],
        "010": [{"str": "n99000001"}],
        "viaf": [{"str": "4711"}],
        "unknown": [],
    }
    answer = post(client, "extend", {"ids": [str(quill.pk), "x"], "properties": [{"id": i} for i in expected]}).json()
    assert answer["rows"] == {str(quill.pk): expected, "x": {name: [] for name in expected}}
    assert [each["id"] for each in answer["meta"]] == list(expected)


def test_a_withheld_field_is_neither_shown_nor_compared(client, quill):
    configure(withheld="373")
    assert ask(client, "Adele Quill", _373="Ink Club") == ask(client, "Adele Quill", _373="Another")
    for response in (
        post(client, "queries", {"q": {"query": "Adele Quill"}}),
        post(client, "extend", {"ids": [quill.pk], "properties": [{"id": "373dates"}, {"id": "368"}]}),
        client.get("/reconcile/suggest/entity?prefix=qui"),
        client.get(f"/reconcile/preview/{quill.pk}"),
    ):
        assert "Saints" in response.text
        assert "Ink Club" not in response.text
    assert "373" not in client.get("/reconcile/properties").text


def test_a_malformed_request_is_refused_with_its_cause(client):
    for part, content, status in [
        ("queries", [], 400),
        ("queries", {"q": "text"}, 400),
        ("queries", {"q": {"query": {}}}, 400),
        ("queries", {"q": {"query": "x", "type": "Q5"}}, 400),
        ("queries", {"q": {"properties": [1]}}, 400),
        ("queries", {str(number): {} for number in range(101)}, 413),
        ("extend", {"ids": "1"}, 400),
        ("other", {}, 400),
    ]:
        response = post(client, part, content)
        assert (response.status_code, response["Access-Control-Allow-Origin"]) == (status, "*")
        assert response.json()["message"]
    assert client.get("/reconcile/?queries={").status_code == 400


def test_the_manifest_leads_a_client_with_a_token_in_its_address_to_every_service(client, quill, cataloger):
    configure(public=False)
    assert client.get("/reconcile").status_code == 401
    manifest = client.get(f"/reconcile/{tokens.create(cataloger, 'OpenRefine')}/").json()

    def found(service, query, key="result"):
        return [each["id"] for each in client.get(service["service_url"] + service["service_path"], query).json()[key]]

    suggest = manifest["suggest"]
    for prefix in ("penw", quill.pk):
        assert found(suggest["entity"], {"prefix": prefix}) == [str(quill.pk)]
    assert found(suggest["entity"], {"prefix": "penw", "cursor": 1}) == []
    assert found(suggest["type"], {"prefix": "corp"}) == ["body"]
    assert found(suggest["property"], {"prefix": "birth"}) == ["046f"]
    assert found(manifest["extend"]["propose_properties"], {"type": "work", "limit": 3}, "properties")[2:] == ["380"]
    preview = client.get(manifest["preview"]["url"].replace("{{id}}", str(quill.pk)))
    assert "Penwright" in preview.text
    assert "X-Frame-Options" not in preview
    assert "frame-ancestors" not in preview["Content-Security-Policy"]


def test_the_answers_fit_the_schemas_of_the_specification(client, quill):
    files = shared_file("serving/schemas/reconciliation").glob("*.json")
    schemas = {path.stem: json.loads(path.read_text()) for path in files}
    registry = Registry().with_resources((s["$id"].rstrip("#"), DRAFT7.create_resource(s)) for s in schemas.values())
    stored("110 2#$aWexcombe College")
    proposed = client.get("/reconcile/properties?type=person")
    for name, response in {
        "manifest": client.get("/reconcile"),
        "reconciliation-result-batch": post(client, "queries", {"a": {"query": "Quill"}, "b": {"query": "Nobody"}}),
        "data-extension-property-proposal": proposed,
        "data-extension-response": post(client, "extend", {"ids": [str(quill.pk)], **proposed.json()}),
        "suggest-entities-response": client.get("/reconcile/suggest/entity?prefix=qu"),
        "suggest-types-response": client.get("/reconcile/suggest/type"),
        "suggest-properties-response": client.get("/reconcile/suggest/property"),
    }.items():
        assert response.status_code == 200
        Draft7Validator(schemas[name], registry=registry).validate(response.json())
