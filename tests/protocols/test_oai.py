"""OAI-PMH, request by request."""

from datetime import UTC, datetime, timedelta

import pytest
from django.conf import settings
from django.test import Client
from lxml import etree

from authorities import batches, feed
from authorities.models import FeedEntry
from tests.importing.files import edit, load, person
from tests.protocols.answers import delete, headings, parsed, texts
from tests.protocols.serving import bearer, configure
from tests.support import stored

pytestmark = pytest.mark.django_db
LIST = "verb=ListRecords&metadataPrefix=marc21"


@pytest.fixture(autouse=True)
def _public(db):
    configure(public=True, oai_name="example.org", oai_page_size=2, rate_limit=0)


def ask(query, **options):
    return parsed(Client().get(f"/oai?{query}", **options), "oai-response.xsd")


def error(root):
    return "".join(root.xpath("*[local-name() = 'error']/@code"))


def pages(query, root=None):
    root = ask(query) if root is None else root
    yield root
    while any(tokens := texts(root, "resumptionToken")):
        yield (root := ask(f"{query.partition('&')[0]}&resumptionToken={tokens[0]}"))


def harvest(query, root=None):
    return [heading for page in pages(query, root) for heading in headings(page)]


def people(*names):
    """A record for each name, stamped at noon on 1 March 2020 and the days after."""
    records = [stored(f"100 0#$a{name}", "667 ##$aA note") for name in names]
    feed.stamp()
    for day, record in enumerate(records):
        FeedEntry.objects.filter(record=record).update(stamped_at=datetime(2020, 3, 1, 12, tzinfo=UTC) + timedelta(day))
    return records


def test_an_empty_file_describes_itself_by_get_and_post_with_or_without_the_slash():
    root = parsed(Client(enforce_csrf_checks=True).post("/oai/", {"verb": "Identify"}), "oai-response.xsd")
    assert texts(root, "baseURL") + texts(root, "deletedRecord") == ["http://testserver/oai", "persistent"]
    assert texts(ask("verb=ListMetadataFormats"), "metadataPrefix") == ["marc21", "marcxml", "marc-xml", "oai_dc"]
    assert error(ask(LIST)) == "noRecordsMatch"


def test_each_fault_of_a_request_has_its_code_and_a_malformed_one_is_not_echoed():
    people("Ann", "Bo", "Cy")
    [token] = texts(ask(LIST), "resumptionToken")
    get = "verb=GetRecord&metadataPrefix=marc21&identifier="
    faults = {
        "badVerb": ["", "verb=identify", "verb=Identify&verb=Identify"],
        "badArgument": [
            *("verb=Identify&x%00=1", "verb=ListRecords", "verb=GetRecord&metadataPrefix=marc21", get),
            *(f"{LIST}&{more}" for more in ["set=a&set=a", "set=a b", "set=a%0A", f"resumptionToken={token}"]),
            *(f"{LIST}&from={day}" for day in ["2020", "2020-02-30", "0000-01-01", "2020-03-01T12:00:00%2B01:00"]),
            *(f"{LIST}&from=2020-03-02&until={day}" for day in ["2020-03-01", "2020-03-03T00:00:00Z"]),
            "verb=ListRecords&metadataPrefix=a%22b",
        ],
        "badResumptionToken": [
            *(f"verb=ListRecords&resumptionToken={bad}" for bad in ["x", "é.%00", token[1:]]),
            *(f"verb={verb}&resumptionToken={token}" for verb in ["ListSets", "ListIdentifiers"]),
        ],
        "cannotDisseminateFormat": ["verb=ListIdentifiers&metadataPrefix=mods"],
        "idDoesNotExist": [
            *(get + name for name in ["oai:other.org:1", f"oai:example.org:{'9' * 30}", "%25zz%22%00", "a://:b:"]),
            "verb=ListMetadataFormats&identifier=oai:example.org:999999999",
        ],
        "noRecordsMatch": [
            f"{LIST}&{more}"
            for more in ["set=no", "set=kind:no", "set=thesaurus:~00'", "until=0001-01-01", "from=9999-12-31"]
        ],
    }
    for code, queries in faults.items():
        for query in queries:
            root = ask(query)
            assert (error(root), bool(root[1].attrib)) == (code, code not in ("badVerb", "badArgument")), query


def test_a_list_is_the_file_as_it_stood_at_the_first_request_and_the_next_harvest_has_the_rest():
    ann, _bo, cy, di, _ed = people("Ann", "Bo", "Cy", "Di", "Ed")
    first = ask(LIST)
    edit(ann, "100 0#$aAnna"), edit(cy, "100 0#$aCyril"), delete(di), stored("100 0#$aFlo")
    assert harvest(LIST, first) == harvest(LIST, first) == ["Ann", "Bo", "Cy", "Di", "Ed"]
    tokens = [page.find(".//{*}resumptionToken") for page in pages(LIST, first)]
    told = [(each.get("cursor"), each.get("completeListSize"), bool(each.text)) for each in tokens]
    assert told == [("0", "5", True), ("2", "5", True), ("4", "5", False)]
    assert harvest(f"{LIST}&from={texts(first, 'responseDate')[0]}") == ["Anna", "Cyril", "Flo"]
    assert harvest(f"{LIST}&until=2020-12-31") == ["Bo", "Ed"]
    assert feed.was_read_since(cy.changed_at)


def test_a_long_list_is_not_counted(monkeypatch):
    monkeypatch.setattr("authorities.publishing.harvesting._MOST_COUNTED", 2)
    people("Ann", "Bo", "Cy")
    tokens = [dict(page.find(".//{*}resumptionToken").attrib) for page in pages(LIST, ask(LIST))]
    assert tokens == [{"cursor": "0"}, {"cursor": "2"}]


def test_both_ends_of_a_range_count():
    people("Ann", "Bo", "Cy")
    assert harvest(f"{LIST}&from=2020-03-02&until=2020-03-02") == ["Bo"]
    assert harvest(f"{LIST}&from=2020-03-01T12:00:00Z&until=2020-03-02T12:00:00Z") == ["Ann", "Bo"]
    assert harvest(f"{LIST}&from=2020-03-01T12:00:01Z&until=2020-03-03T11:59:59Z") == ["Bo"]
    assert not texts(ask(f"{LIST}&from=2020-03-02"), "resumptionToken")
    assert texts(ask("verb=Identify"), "earliestDatestamp") == ["2020-03-01T12:00:00Z"]


def test_sets_are_by_kind_and_thesaurus_whatever_its_code():
    stored("100 0#$aAnn"), stored("150 ##$aBees", "040 ##$aX$fl'été ~1"), stored("150 ##$aCats", "008 x")
    odd = "thesaurus:l~27~C3~A9t~C3~A9~20~7E1"
    assert {"kind", "kind:topic", "thesaurus", "thesaurus:naf", odd} < set(texts(ask("verb=ListSets"), "setSpec"))
    found = {spec: harvest(f"{LIST}&set={spec}") for spec in ("kind", "kind:topic", "thesaurus", odd)}
    assert list(found.values()) == [["Ann", "Bees", "Cats"], ["Bees", "Cats"], ["Ann", "Bees"], ["Bees"]]
    assert texts(ask(f"{LIST}&set=kind:person"), "setSpec") == ["kind:person", "thesaurus:naf"]


def test_a_deleted_record_is_a_bare_header_except_for_koha_whose_stylesheet_unwraps_it():
    [ann] = people("Ann")
    delete(ann)
    get = f"verb=GetRecord&identifier=oai:example.org:{ann.pk}&metadataPrefix="
    for query in (
        get + "marc21",
        get + "oai_dc",
        f"{LIST}&set=kind:person",
        "verb=ListIdentifiers&metadataPrefix=marcxml",
    ):
        root = ask(query)
        assert (root.xpath("//@status"), texts(root, "metadata")) == (["deleted"], [])
    root = ask(get + "marc-xml")
    assert (root.xpath("//@status"), texts(root, "leader")[0][5]) == ([], "d")
    unwrap = etree.XSLT(etree.parse(settings.ASSETS / "static/koha-oai.xsl"))
    record = unwrap(etree.fromstring(etree.tostring(root.find(".//{*}metadata")))).getroot()
    assert (record.tag, headings(record)) == ("{http://www.loc.gov/MARC21/slim}record", ["Ann"])


def test_koha_is_not_given_the_records_of_an_import_that_was_undone_before_anyone_read_it(admin):
    query = "verb=ListRecords&metadataPrefix=marc-xml"
    sent = load(person("1", name="Sent"))
    ask(query)
    for run in (sent, load(person("2", name="Unsent"))):
        batches.undo_batch(admin, run.batch)
    assert (harvest(query), ask(query).xpath("//@status")) == (["Sent"], ["deleted"])


@pytest.mark.parametrize("change", [lambda: configure(withheld="667"), feed.new_epoch], ids=["withheld", "restored"])
def test_when_records_change_without_a_revision_the_next_harvest_has_them_all(change):
    people("Ann", "Bo", "Cy")
    before = ask(LIST)
    change()
    assert error(ask(f"verb=ListRecords&resumptionToken={texts(before, 'resumptionToken')[0]}")) == "badResumptionToken"
    [since] = texts(before, "responseDate")
    assert harvest(f"{LIST}&from={since}") == ["Ann", "Bo", "Cy"]
    assert min(texts(ask(LIST), "datestamp")) >= since
    assert error(ask(f"{LIST}&until=2020-12-31")) == "noRecordsMatch"


def test_dublin_core_sums_a_record_up_and_only_a_token_gets_what_is_withheld(cataloger):
    fields = [
        "010 ##$an  79000001",
        "100 1#$aAmes, Ann,$d1900-",
        "373 ##$aA & B\x0b",
        "400 1#$aAmes, A.",
        "678 0#$aPoet",
    ]
    record = stored(*fields)
    configure(withheld="678")
    query = "verb=ListRecords&metadataPrefix=oai_dc"
    assert [(etree.QName(each).localname, each.text) for each in ask(query).find(".//{*}dc")] == [
        ("identifier", f"http://testserver/id/{record.pk}"),
        ("type", "person"),
        ("identifier", "info:lccn/n79000001"),
        ("publisher", "DLC"),
        ("title", "Ames, Ann, 1900-"),
        ("relation", "A & B"),
        ("title", "Ames, A."),
    ]
    headers = bearer(cataloger)
    assert texts(ask(query, headers=headers), "description") == ["Poet"]
    assert [bool(ask(LIST, headers=given).xpath("//*[@tag=678]")) for given in ({}, headers)] == [False, True]
