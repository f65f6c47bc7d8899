import json
import shutil
import subprocess

import pytest
from hypothesis import given

from authorities.marc.fields import control_field, data_field, new_record
from authorities.marc.formats import adapting
from authorities.marc.stored import pack
from authorities.marc.writing import Writer
from tests import strategies
from tests.marc.formats.samples import fields_of, read
from tests.support import field, marc

ODD = new_record(
    "00000nz  a2200000n  4400",
    [
        field("001 1"),
        control_field("FMT", "AU"),
        data_field("100", "1", " ", [("", "Dr"), ("a", "Name"), ("", "")]),
    ],
)
FORMATS = [("mrc", ""), ("mrc", "marc8"), ("xml", "")]


@pytest.mark.parametrize(("name", "text"), FORMATS)
def test_what_marc_does_not_provide_for_is_adapted_and_named(name, text):
    changes = set()
    data = Writer(name, text).file(pack(ODD), changes)
    assert fields_of(data) == [["001 1", "FMT ##$aAU", "100 1#$9Dr$aName"]]
    assert str(read(data)[0].record.leader).endswith("4500")
    assert changes == {"usual_leader", "as_data_field", "local_code", "bare_delimiter"}


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz-marcdump is not installed")
@pytest.mark.parametrize(("name", "yaz_name"), [("mrc", "marc"), ("xml", "marcxml")])
def test_yaz_reads_an_adapted_record_whole_and_without_a_warning(name, yaz_name, tmp_path):
    (path := tmp_path / "export").write_bytes(Writer(name).file(pack(ODD)))

    def yaz(*arguments):
        return subprocess.run(["yaz-marcdump", "-i", yaz_name, *arguments, path], capture_output=True, check=True)

    assert json.loads(yaz("-o", "json").stdout)["fields"] == [
        {"001": "1"},
        {"FMT": {"ind1": " ", "ind2": " ", "subfields": [{"a": "AU"}]}},
        {"100": {"ind1": "1", "ind2": " ", "subfields": [{"9": "Dr"}, {"a": "Name"}]}},
    ]
    assert yaz("-n").stdout == b""


@pytest.mark.parametrize("layout", ["450 ", "45 0"])
def test_iso_2709_that_readers_understand_is_not_adapted(layout):
    changes = set()
    content = pack(marc("001 1", "100 1#$aName$d", "003 DLC", "CAT ##$aLOAD", leader=f"00000nz  a2200000n  {layout}"))
    assert (Writer().encode(content, changes), changes) == (content, set())


def test_a_record_without_a_number_keeps_the_content_by_which_an_import_knows_it():
    content = pack(new_record(fields=ODD.fields[1:]))
    assert Writer().encode(content) == content


@given(strategies.odd_records)
def test_the_quick_look_passes_nothing_that_needs_adapting(record):
    record.fields.insert(0, field("001 1"))
    changes = set()
    adapting.for_iso2709(record, changes)
    assert not (changes and adapting.is_regular(pack(record)))
