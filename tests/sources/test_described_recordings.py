"""Drafts from the services' real answers."""

import json

import pytest

from authorities import checking
from authorities.models import Library
from authorities.rules import Severity
from tests.described import Dialog, item, serve_wikidata
from tests.stand_in import Reply, recorded, switch_on
from tests.support import lines

FENNER = "0000-0003-1419-2405"
ITEMS = ["person-Q42", "person-Q42899787", "person-living-Q7747", "organisation-Q4570781", "work-Q4132785"]
# The recordings name their items only by number. These labels are our own.
LABELS = {351735: "Adams", 37503703: "Schmook", 30524893: "Putin", 947986: "Ward Moore", 145: "United Kingdom"}
LABELS |= {30: "United States", 31: "Belgium", 159: "Russia", 3918: "university", 6625963: "novelist"}


def serve_recordings(stand_in):
    items = [json.loads(recorded(f"wikidata-{name}.json")) for name in [*ITEMS, "labels-Q2387574"]]
    items = [next(iter(each["entities"].values())) if "entities" in each else each for each in items]
    values = (
        statement["mainsnak"].get("datavalue", {}).get("value")
        for each in items
        for statements in each.get("claims", {}).values()
        for statement in statements
    )
    numbers = {value["numeric-id"] for value in values if isinstance(value, dict) and "numeric-id" in value}
    words = str.maketrans("0123456789", "aebicodufy")
    labeled = [item(each, LABELS.get(each, f"T{each}".translate(words))) for each in numbers]
    serve_wikidata(stand_in, *labeled, *items)
    stand_in.replies |= {
        f"/v3.0/{FENNER}/person": recorded("orcid-person.json"),
        f"/v3.0/{FENNER}/employments": recorded("orcid-employments.json"),
        f"/v3.0/{FENNER}/educations": {"affiliation-group": []},
        "/v2/organizations/013meh722": recorded("ror-record-cambridge.json"),
        "/v2/organizations/0521rfb23": recorded("ror-record-lincoln.json"),
    }
    return [FENNER, "013meh722", "0521rfb23", *(name.rpartition("-")[2] for name in ITEMS)]


@pytest.fixture
def identifiers(stand_in, db, monkeypatch):
    monkeypatch.setattr("authorities.outside.pacing.book", lambda *args, **options: 0)
    switch_on("wikidata", "orcid", "ror")
    return serve_recordings(stand_in)


@pytest.mark.parametrize("profile", ["marc21", "naco"])
def test_all_that_is_offered_makes_a_record_without_warnings(identifiers, cataloger, profile):
    Library(pk=1, code="XX", profile=profile).save()
    for identifier in identifiers:
        dialog = Dialog(cataloger, identifier)
        marc = dialog.add(everything=True)
        faults = [each.message for each in checking.check(marc).findings if each.severity is not Severity.INFO]
        assert (identifier, faults, "left out" in dialog.text, "375" in marc) == (identifier, [], False, False)


def test_a_researchers_posts_are_dated(identifiers, cataloger):
    assert lines(Dialog(cataloger, f"https://orcid.org/{FENNER}").add(), "024", "100", "370", "373") == [
        f"024 7#$a{FENNER}$2orcid",
        "024 7#$a000000035060549X$2isni",
        "100 1#$aFenner, Martin",
        "370 ##$cGermany$2naf",
        "373 ##$aCharité Universitätsmedizin Berlin$s1998$t2005",
        "373 ##$aHannover Medical School$s2005$t2017",
        "373 ##$aPublic Library of Science$s2012$t2015",
        "373 ##$aDataCite$s2015",
    ]


def test_persons_bodies_and_works_get_their_headings_and_dates(identifiers, cataloger):
    drafts = [Dialog(cataloger, each).add() for each in ("Q42", "Q7747", "Q4570781", "Q4132785", "0521rfb23")]
    assert [lines(marc, "046", "100", "110") for marc in drafts] == [
        ["046 ##$f1952-03-11$g2001-05-11$2edtf", "100 1#$aAdams, Douglas,$d1952-2001"],
        ["046 ##$f1952$2edtf", "100 1#$aPutin, Vladimir,$d1952-"],
        ["046 ##$q1854$2edtf", "110 2#$aLincoln University"],
        ["046 ##$k1953$2edtf", "100 1#$aMoore, Ward.$tBring the Jubilee"],
        ["046 ##$q1854$2edtf", "110 2#$aLincoln University - Pennsylvania"],
    ]


@pytest.mark.parametrize(
    ("service", "path", "found", "nothing", "shown"),
    [
        ("wikidata", "/w/api.php", "search-miles", "search-empty", "mile unit of length Q253276"),
        ("ror", "/v2/organizations", "search-lincoln", "search-empty", "Oxford, Pennsylvania, United States · 1854"),
        ("orcid", "/v3.0/expanded-search/", "expanded-search", "search-empty", "Ann Glang 0000-0002-3057-1977"),
    ],
)
def test_searches(stand_in, cataloger, service, path, found, nothing, shown):
    switch_on(service)
    stand_in.replies[path] = recorded(f"{service}-{found}.json")
    text = Dialog(cataloger, "some words").text
    assert shown in text
    assert "There are more" in text
    stand_in.replies[path] = recorded(f"{service}-{nothing}.json")
    assert "answered, and found nothing" in Dialog(cataloger, "other words").text


def test_errors(stand_in, cataloger):
    switch_on("wikidata", "orcid")
    stand_in.replies["/w/api.php"] = recorded("wikidata-error-no-such-entity.json")
    assert Dialog(cataloger, "Q1").problem == "Wikidata answered that it has no record Q1."
    for name, status, said in (("locked", 409, "is locked or deactivated"), ("not-found", 404, "has no record")):
        stand_in.replies[f"/v3.0/{FENNER}/person"] = Reply(recorded(f"orcid-error-{name}.json"), status)
        assert said in Dialog(cataloger, FENNER).problem
