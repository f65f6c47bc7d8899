"""Real clients of OAI-PMH and SRU, against the running site."""

import io
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import pytest
import sruthi
from django.db import connection
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from authorities import exporting
from authorities.importing.foreground import import_file
from authorities.marc.fields import is_deleted
from authorities.marc.reading import read_records
from authorities.marc.writing import Writer
from authorities.publishing import tokens
from tests.importing.files import edit, many
from tests.protocols.answers import delete
from tests.protocols.serving import configure
from tests.revisions.test_feed import slow_commit
from tests.support import lines, stored

pytestmark = pytest.mark.django_db(transaction=True)


def records_in(data):
    return [read.record for read in read_records(io.BytesIO(data))]


class Mirror:
    """Harvests as VuFind does: from the date of an Identify that it sent before its last list."""

    def __init__(self, address):
        self.address, self.records, self.since, self.rounds = address, {}, {}, count()

    def harvest(self):
        oai = Sickle(self.address, http_method=("GET", "POST")[next(self.rounds) % 2], timeout=60)
        began = oai.harvest(verb="Identify").xml.findtext("{*}responseDate")
        with suppress(NoRecordsMatch):
            for record in oai.ListRecords(metadataPrefix="marc21", **self.since):
                self.records.pop(record.header.identifier, None)
                if not record.deleted:
                    [self.records[record.header.identifier]] = records_in(etree.tostring(record.xml[1][0]))
        self.since = {"from": began}


def test_harvests_during_edits_an_import_and_a_slow_commit_end_with_the_records_of_an_export(live_server, cataloger):
    configure(oai_page_size=25)
    mirror = Mirror(f"{live_server.url}/oai/{tokens.create(cataloger, 'Mirror')}")
    early = [stored(f"100 0#$aEarly {number}") for number in range(8)]
    mirror.harvest()

    def editing():
        for number, record in enumerate(early * 2):
            edit(record, f"667 ##$aEdit {number}")
        delete(early[0])
        connection.close()

    def importing():
        for note in ("First", "Second"):
            import_file(io.BytesIO(many(60, f"670 ##$a{note}")), "file.mrc")
        connection.close()

    with slow_commit(lambda: stored("100 0#$aSlow")), ThreadPoolExecutor(2) as pool:
        writers = [pool.submit(editing), pool.submit(importing)]
        while not all(writer.done() for writer in writers):
            mirror.harvest()
        for writer in writers:
            writer.result()
        mirror.harvest()
    mirror.harvest()
    exported = records_in(b"".join(part.data for part in exporting.export(None, exporting.selection(), Writer())))
    assert sorted(map(lines, mirror.records.values())) == sorted(
        lines(marc) for marc in exported if not is_deleted(marc)
    )
    assert len(mirror.records) == 7 + 60 + 1


def test_sruthi_explains_and_pages(live_server):
    configure(public=True)
    for name in ("Ann", "Bo", "Cy"):
        stored(f"100 1#$aAmes, {name}", f"001 {name}")
    client = sruthi.Client(f"{live_server.url}/sru", record_schema="marcxml", maximum_records=2)
    assert "personalName" in client.explain().index["bath"]
    assert [hit["controlfield"][0]["text"] for hit in client.searchretrieve('bath.name="ames"')] == ["Ann", "Bo", "Cy"]
    with pytest.raises(sruthi.SruError, match="diagnostic/1/16"):
        client.searchretrieve("dc.date=1900")


@pytest.mark.skipif(not shutil.which("yaz-client"), reason="yaz is not installed")
def test_yaz_searches_scans_and_explains_by_every_method_with_a_token_as_its_password(live_server, cataloger, tmp_path):
    stored("100 1#$aAmes, Ann"), stored("100 1#$aAmes, Bo")
    token = tokens.create(cataloger, "YAZ")
    for method in ("get 1.2", "post 1.1", "soap 1.2"):
        commands = [f"sru {method}", f"auth any {token}", f"open {live_server.url}/sru", "querytype cql"]
        commands += ['find bath.name="ames"', "show 2", 'scan bath.name="a"', "explain", "find dc.date=1", "quit"]
        run = subprocess.run(
            ["yaz-client"],
            input="\n".join(commands),
            text=True,
            capture_output=True,
            timeout=60,
            cwd=tmp_path,
            env={"HOME": str(tmp_path), "PATH": os.environ["PATH"]},
        )
        for expected in (
            "hits: 2",
            "pos=2 schema=info:srw/schema/1/marcxml-v1.1",
            ">Ames, Bo<",
            "Ames, Ann: 1",
            "<indexInfo>",
            "diagnostic/1/16",
        ):
            assert expected in run.stdout, method
