import io

import pyoxigraph
import pytest
import rdflib
from django.core.management import call_command
from rdflib import RDF, RDFS, SKOS, Literal, URIRef
from rdflib.compare import isomorphic

from authorities import exporting, history
from authorities.heading_changes import merging
from authorities.marc.reading import read_records
from authorities.models import Record
from tests.protocols.serving import configure
from tests.support import shared_file, stored

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore:ConjunctiveGraph is deprecated")]

MADS = rdflib.Namespace("http://www.loc.gov/mads/rdf/v1#")
BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
EDTF = URIRef("http://id.loc.gov/datatypes/edtf/EDTF")


@pytest.fixture(autouse=True)
def _public(db):
    configure(public=True, rate_limit=0)


def address(record, fragment=""):
    return URIRef(f"http://testserver/id/{record.pk}{fragment}")


def same_graph(turtle, json_ld):
    graph = rdflib.Graph().parse(data=turtle, format="turtle")
    assert isomorphic(graph, rdflib.Graph().parse(data=json_ld, format="json-ld"))
    return graph


def graph_of(client, record):
    return same_graph(*(client.get(f"/id/{record.pk}.{ending}").content for ending in ("ttl", "jsonld")))


def texts(graph, subject, path):
    return sorted(map(str, graph.objects(subject, path)))


def test_a_person_is_an_authority_and_a_thing_with_dated_affiliations(client):
    college = stored("110 2#$aWexcombe College")
    person = stored(
        "010 ##$an  99000001$zn  99000002",
        "024 7#$aQ1$2wikidata$1http://example.org/entity/Q1",
        "046 ##$f19010203$gabout then$2edtf",
        "100 1#$aQuill, Ada,$d1901-1980",
        "368 ##$cSaints$cMartyrs$dDame$2lcsh$0http://example.org/one-of-them",
        "370 ##$aAvon$bBrede$cKent$cEssex",
        "372 ##$aPoetry$s1920$2local",
        "373 ##$aWexcombe College$2naf$s1925$t1931",
        "373 ##$aGuild of Pens$aInk Club$vHer book",
        "374 ##$aPoets$2lcsh$0http://example.org/poets",
        "377 ##$aeng",
        "400 1#$aPen, Ada",
        "667 ##$aNot the painter.",
        "670 ##$aHer book, 1930:$bt.p. (Ada Quill)",
        "675 ##$aWho's who;$aA directory",
    )
    graph, authority, thing = graph_of(client, person), address(person), address(person, "#thing")
    assert set(graph.objects(authority, RDF.type)) == {MADS.Authority, MADS.PersonalName, SKOS.Concept}
    assert texts(graph, authority, MADS.authoritativeLabel | SKOS.prefLabel) == ["Quill, Ada, 1901-1980"] * 2
    assert texts(graph, authority, MADS.hasVariant / MADS.variantLabel | SKOS.altLabel) == ["Pen, Ada"] * 2
    assert set(graph.objects(authority, MADS.identifiesRWO)) == {thing, URIRef("http://example.org/entity/Q1")}
    assert texts(graph, authority, SKOS.exactMatch) == ["http://id.loc.gov/authorities/names/n99000001"]
    assert texts(graph, authority, SKOS.editorialNote) == ["Not the painter."]
    assert texts(graph, authority, MADS.hasSource / MADS.citationStatus) == ["found", "notfound", "notfound"]
    assert graph.value(thing, MADS.birthDate) == Literal("1901-02-03", datatype=EDTF)
    assert graph.value(thing, MADS.deathDate) == Literal("about then")
    for name, labels in {
        "entityDescriptor": ["Martyrs", "Saints"],
        "honoraryTitle": ["Dame"],
        "deathPlace": ["Brede"],
        "associatedLocale": ["Essex", "Kent"],
        "fieldOfActivity": ["Poetry"],
        "occupation": ["Poets"],
    }.items():
        assert texts(graph, thing, MADS[name] / RDFS.label) == labels
    assert texts(graph, thing, MADS.fieldOfActivity / MADS.isMemberOfMADSScheme / MADS.code) == ["local"]
    assert (thing, MADS.activityStartDate, None) not in graph
    assert (thing, MADS.occupation, URIRef("http://example.org/poets")) in graph
    assert (URIRef("http://example.org/one-of-them"), None, None) not in graph
    dated = graph.value(None, MADS.organization, address(college, "#thing"))
    assert texts(graph, dated, MADS.affiliationStart | MADS.affiliationEnd) == ["1925", "1931"]
    (other,) = set(graph.objects(thing, MADS.hasAffiliation)) - {dated}
    assert texts(graph, other, MADS.organization / RDFS.label) == ["Guild of Pens", "Ink Club"]
    assert texts(graph, other, MADS.hasSource / RDFS.label) == ["Her book"]


def test_a_work_has_its_form_and_a_topic_its_broader_terms(client):
    work = stored("100 1#$aQuill, Ada.$tTides", "380 ##$aPlays$aVerse$2lcgft")
    graph = graph_of(client, work)
    assert texts(graph, address(work), BF.genreForm / RDFS.label) == ["Plays", "Verse"]
    assert (address(work), RDF.type, MADS.NameTitle) in graph
    assert (None, RDF.type, MADS.RWO) not in graph
    broader = stored("150 ##$aInk")
    topic = stored("150 ##$aPens$xHistory", "550 ##$wg$aInk", "550 ##$aNibs")
    graph = graph_of(client, topic)
    assert (address(topic), RDF.type, MADS.ComplexSubject) in graph
    assert list(graph.objects(address(topic), SKOS.broader | MADS.hasBroaderAuthority)) == [address(broader)] * 2
    assert texts(graph, address(topic), SKOS.related / SKOS.prefLabel) == ["Nibs"]


def test_the_address_answers_by_accept_or_by_its_ending(client):
    path = f"/id/{stored('100 1#$aQuill, Ada').pk}"
    for accept, given in {
        "*/*": "text/html",
        "": "text/html",
        "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8": "text/html",
        "text/turtle;charset=utf-8": "text/turtle",
        'text/html;q=0.2, application/ld+json;profile="x"': "application/ld+json",
        "application/rdf+xml, application/marcxml+xml;q=0.5": "application/marcxml+xml",
    }.items():
        response = client.get(path, headers={"Accept": accept})
        assert response["Content-Type"].startswith(given)
        assert "Accept" in response["Vary"].split(", ")
        assert "Quill, Ada" in response.text
    assert client.get(f"{path}.ttl/", headers={"Accept": "text/html"})["Content-Type"].startswith("text/turtle")
    assert client.get(path, headers={"Accept": "image/png"}).status_code == 406
    assert client.get("/id/999999999").status_code == 404


def test_no_form_has_a_withheld_field_or_the_name_of_a_person(client, supervisor):
    configure(withheld="373 667")
    record = stored("100 1#$aQuill, Ada", "373 ##$aSecret Club$s1920", "667 ##$aSecret note", "670 ##$aHer book")
    for ending in ("html", "xml", "ttl", "jsonld"):
        text = client.get(f"/id/{record.pk}.{ending}").text
        assert "Her book" in text
        assert "Secret" not in text
    client.force_login(supervisor)
    page = client.get(f"/id/{record.pk}").text
    assert "Secret note" in page
    assert supervisor.username not in page
    assert f">{address(record)}<" in client.get(f"/records/{record.pk}/").text


def test_a_merged_record_redirects_and_a_deleted_one_says_so(client, supervisor):
    kept, merged, deleted = (stored(f"110 2#$a{name}", "670 ##$aIts book") for name in ("Kept", "Merged", "Gone"))
    merging.merge(supervisor, merging.Plan(kept, merged, {}))
    history.delete(supervisor, deleted.revision)
    for ending in ("", ".xml", ".ttl"):
        response = client.get(f"/id/{merged.pk}{ending}")
        assert (response.status_code, response["Location"]) == (301, f"{address(kept)}{ending}")
    assert (address(merged), MADS.useInstead, address(kept)) in graph_of(client, merged)
    assert "This record is deleted" in client.get(f"/id/{deleted.pk}").text
    graph = graph_of(client, deleted)
    assert (address(deleted), RDF.type, MADS.DeprecatedAuthority) in graph
    assert (None, MADS.authoritativeLabel, None) not in graph


def test_an_export_has_every_record_whatever_one_of_them_holds(client, cataloger, tmp_path, settings, monkeypatch):
    monkeypatch.setattr(exporting, "BATCH_SIZE", 2)
    settings.SITE_URL = "http://testserver"
    odd = stored(
        '100 1#$aO"Dd\\\x01, <b>\u2028\n"""',
        "024 7#$0http://example.org/a b$1skos:Concept",
        "374 ##$aPoets$0http://example.org/>.<x$2a b>",
        "377 ##$ae>g",
        "500 1#$0http://[broken",
        "700 1#$aOdd$0http://example.org/%zz",
    )
    records = [stored("100 1#$aQuill, Ada"), odd, stored("667 ##$aNo heading")]
    for ending in ("ttl", "jsonld"):
        call_command("export_records", "--output", str(tmp_path / f"all.{ending}"), verbosity=0)
    graph = same_graph(*((tmp_path / f"all.{ending}").read_bytes() for ending in ("ttl", "jsonld")))
    assert set(graph.subjects(RDF.type, MADS.Authority)) == set(map(address, records))
    assert texts(graph, address(odd), SKOS.prefLabel) == ['O"Dd\\, <b>\u2028"""']
    assert not [node for node in graph.all_nodes() if "example.org" in node]
    assert client.get(f"/id/{odd.pk}.xml").status_code == 406
    client.force_login(cataloger)
    assert b"".join(client.get("/export/file/?format=ttl").streaming_content) == (tmp_path / "all.ttl").read_bytes()
    assert b'O\\"Dd' in client.get(f"/records/{odd.pk}/export/?format=jsonld").content
    nothing = exporting.export(None, Record.objects.none(), exporting.writer_for("jsonld", site=""))
    assert len(rdflib.Graph().parse(data=b"".join(part.data for part in nothing), format="json-ld")) == 0


def test_every_corpus_record_parses_and_each_tenth_says_the_same_in_both_formats():
    files = [path for path in shared_file("corpus").iterdir() if path.suffix not in (".md", ".tsv")]
    reads = (read for path in files for read in read_records(io.BytesIO(path.read_bytes())) if read.is_authority)
    contents = dict(enumerate((read.content for read in reads), 1))

    def parsed(name, wanted):
        writer = exporting.writer_for(name, site="http://testserver")
        data = writer.format.header + writer.format.separator.join(writer.encode_batch(wanted).values())
        return pyoxigraph.parse(data + writer.format.footer, pyoxigraph.RdfFormat.from_extension(name))

    def statements(name):
        """With each blank node replaced by what is said of it, since their labels differ."""
        said, blank = {}, pyoxigraph.BlankNode
        for quad in parsed(name, {pk: content for pk, content in contents.items() if pk % 10 == 0}):
            said.setdefault(quad.subject, set()).add((quad.predicate, quad.object))

        def spelled(node):
            return frozenset((name, spelled(value)) for name, value in said[node]) if type(node) is blank else node

        return {(node, name, spelled(value)) for node in said if type(node) is not blank for name, value in said[node]}

    classes = {pyoxigraph.NamedNode(str(each)) for each in (MADS.Authority, MADS.DeprecatedAuthority)}
    authorities = {quad.subject.value for quad in parsed("ttl", contents) if quad.object in classes}
    assert len(contents) > 8000
    assert authorities >= {f"http://testserver/id/{pk}" for pk in contents}
    assert not statements("ttl") ^ statements("jsonld")
