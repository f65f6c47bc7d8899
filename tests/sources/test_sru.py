import shutil
import socket
import subprocess
import time
from contextlib import closing
from html import escape

import pytest
from django.urls import reverse

from authorities.marc.stored import pack
from authorities.models import Library
from authorities.models.audit import AuditEntry
from authorities.models.sources import SourceSettings, SruTarget
from authorities.outside import Absent, Trouble, Unavailable
from authorities.sources import copying
from authorities.sources.sru import SruSource
from benchmarks import zebra
from tests.sources.answers import college, envelope, xml
from tests.stand_in import recorded
from tests.support import lines

COLLEGE = xml(college()).decode()
DIAGNOSTIC = '<diagnostic xmlns="urn:d"><uri>info:srw/diagnostic/1/{}</uri><message>Not now</message></diagnostic>'


@pytest.fixture
def source(db, stand_in):
    return SruSource(SruTarget.objects.create(name="Union file", address=f"{stand_in.address}/sru?x=1", is_on=True))


def test_typing_stays_one_term_of_the_query(source, stand_in):
    stand_in.otherwise = envelope()
    assert source.search('a" or b*\\ {001}', "", 5) == ([], False, None)
    assert stand_in.asked[0].query["query"] == r'"a\" or b\*\\ {001}"'
    assert stand_in.asked[0].query["x"] == "1"


def test_a_server_with_small_pages_is_paged_through(source, stand_in):
    def two(asked):
        start = int(asked.query["startRecord"])
        return envelope(*(xml(college(heading=f"No. {n}")).decode() for n in (start, start + 1)), total=9)

    stand_in.otherwise = two
    found = source.search("no", "", 5)
    assert ([hit.heading for hit in found.hits], found.has_more) == ([f"No. {n}" for n in range(1, 6)], True)


def test_a_record_may_be_a_string_and_a_diagnostic_may_stand_for_another(source, stand_in):
    stand_in.otherwise = envelope(escape(COLLEGE), DIAGNOSTIC.format(64))
    found = source.search("harbor", "", 5)
    assert (len(found.hits), str(found.failure)) == (1, "Union file answered with an error (Not now).")


def test_a_passing_fault_is_tried_once_more(source, stand_in):
    replies = iter([f"<r><diagnostics>{DIAGNOSTIC.format(2)}</diagnostics></r>", envelope(COLLEGE)])
    stand_in.otherwise = lambda asked: next(replies)
    assert len(source.search("harbor", "", 5).hits) == 1


@pytest.mark.parametrize("body", ["<html><body/></html>", "", envelope(total=3), envelope(COLLEGE)[:-9]], ids=range(4))
def test_what_is_no_whole_answer_is_a_failure(source, stand_in, body):
    stand_in.otherwise = body
    with pytest.raises(Unavailable):
        source.search("harbor", "", 5)


@pytest.mark.parametrize(
    ("name", "count", "trouble"),
    [
        ("dnb-gnd-places", 4, None),
        ("bibsys-authority", 1, None),
        ("alma-empty", 0, None),
        ("lc-bibliographic", 0, Trouble.NOT_AUTHORITY),
        ("diagnostic-schema", 0, Trouble.REFUSED),
        ("diagnostic-system", 0, Trouble.REFUSED),
    ],
)
def test_real_answers(source, stand_in, cataloger, name, count, trouble):
    stand_in.otherwise = recorded(f"sru-{name}.xml")
    try:
        hits, _has_more, failure = source.search("any", "", 5)
    except Unavailable as raised:
        hits, failure = [], raised
    assert (len(hits), failure and failure.trouble) == (count, trouble)
    copied = [copying.copy(cataloger, source, hit.reference, despite_doubt=True).record for hit in hits]
    assert copying.held(hits) == copied


def test_only_a_search_by_number_can_say_that_a_record_is_gone(source, stand_in):
    stand_in.otherwise = envelope()
    with pytest.raises(Unavailable, match="not found again"):
        source.current_version(college())
    source.target.number_query = "bath.lccn={010}"
    with pytest.raises(Absent):
        source.current_version(college())


def test_an_admin_tests_a_target_before_saving_it_and_the_log_has_the_changes(client, admin, stand_in):
    client.force_login(admin)
    stand_in.otherwise = envelope(COLLEGE)
    address = reverse("sru_target_new")
    form = client.get(address, {"preset": "gnd"}).context["form"].initial | {"address": stand_in.address}
    del form["is_on"]
    assert (stand_in.asked, form["schema"]) == ([], "MARC21-xml")
    assert "Harbor College" in client.post(address, form | {"test": ""}).content.decode()
    for wrong in ({"address": "file:///sru"}, {"address": "http://a:b@127.0.0.1/"}, {"heading_query": "name"}):
        assert set(client.post(address, form | wrong).context["form"].errors) == set(wrong)
    assert not SruTarget.objects.exists()
    client.post(address, form)
    assert (SruTarget.objects.count(), copying.switched_on()) == (1, [])

    chosen = {"use_wikidata": "on", "use_lc_suggest": "on"}
    assert set(client.post(reverse("source_settings"), chosen).context["form"].errors) == {"contact"}
    client.post(reverse("source_settings"), chosen | {"contact": "cataloging@example.org"})
    assert (SourceSettings.current().use_wikidata, Library.current().use_lc_suggest) == (True, True)
    assert {"sru_target.saved", "sources.changed"} <= set(AuditEntry.objects.values_list("event", flat=True))


@pytest.fixture
def serve(tmp_path):
    """Start a server of Index Data's on loopback, and give its address."""
    processes = []

    def start(program, *arguments):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
        with closing(socket.create_server(("127.0.0.1", 0))) as free:
            port = free.getsockname()[1]
        command = [program, "-S", "-l", "log", *arguments, f"tcp:127.0.0.1:{port}"]
        processes.append(subprocess.Popen(command, cwd=tmp_path))
        for _try in range(200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        return f"http://127.0.0.1:{port}/Default"

    yield start
    for process in processes:
        process.kill()
        process.wait()


def test_yaz_is_understood_and_its_bibliographic_records_are_refused(db, serve):
    target = SruTarget(name="YAZ", address=serve("yaz-ztest"), is_on=True)
    found = SruSource(target).search("3", "", 5)
    assert (found.hits, found.failure.trouble) == ([], Trouble.NOT_AUTHORITY)


@pytest.mark.skipif(not shutil.which("zebraidx"), reason="Zebra is not installed")
@pytest.mark.parametrize("version", ["1.1", "2.0"])
def test_a_record_is_copied_from_zebra_and_found_there_again(serve, tmp_path, cataloger, version):
    marc = college("410 2#$aColle\u0300ge du Port & fils", "670 ##$aIts site, <2020>")
    (tmp_path / "file.mrc").write_bytes(pack(marc) + pack(college(lccn="n2020000002", heading="Dock School")))
    zebra._configure(tmp_path)
    with (tmp_path / "authority.abs").open("a") as syntax:
        syntax.write("esetname F @\nencoding utf-8\n")
    subprocess.run(["zebraidx", "update", "file.mrc"], cwd=tmp_path, check=True, capture_output=True)
    rules = ["set.cql = info:srw/cql-context-set/1/cql-v1.2", "set.rec = info:srw/cql-context-set/2/rec-1.1"]
    rules += ["index.cql.serverChoice = 1=1002", "index.rec.id = 1=12", "relation.* = 2=3", "structure.* = 4=1"]
    (tmp_path / "cql").write_text("\n".join([*rules, "position.any = 3=3 6=1", ""]))
    (tmp_path / "server.xml").write_text(
        '<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql</cql2rpn><retrievalinfo><retrieval syntax="xml"'
        ' name="marcxml"><backend syntax="usmarc" name="F"><marc inputformat="marc" outputformat="marcxml"'
        ' inputcharset="utf-8"/></backend></retrieval></retrievalinfo></server></yazgfs>'
    )
    address = serve("zebrasrv", "-f", "server.xml")
    target = SruTarget.objects.create(
        name="Zebra", address=address, version=version, number_query="rec.id={001}", is_on=True
    )
    found = SruSource(target).search("harbor", "", 5)
    assert found.failure is None
    [hit] = found.hits
    record = copying.copy(cataloger, SruSource(target), hit.reference).record
    assert lines(record.marc) == lines(marc)
    assert copying.source_of(record).current_version(record.marc).content == bytes(record.revision.content)
