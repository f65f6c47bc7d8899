import csv
import gzip
import io
import json
import re
import unicodedata
import zipfile

import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from authorities.marc import tagged
from authorities.marc.formats import iso2709, iso5426, marcjson, marcxml, mrk
from authorities.marc.formats.table_writing import Table
from authorities.marc.reading import read_records
from tests.control.support import book, run, topic
from tests.support import lines, stored

pytestmark = pytest.mark.django_db

OLD, NEW = "700 1#$aLindh, Eva,$d1900-1980,$eeditor.", "700 1#$aLindé, Eva,$d1900-1980,$eeditor."
NOTE = "500 ##$aCafé crème & thé, à l'été, déjà."


@pytest.fixture(autouse=True)
def file(db):
    stored("100 1#$aLindé, Eva,$d1900-1980", "400 1#$aLindh, Eva,$d1900-1980")
    stored("100 1#$aƏliyev, Əli,$d1900-1980", "400 1#$aAliev, Ali,$d1900-1980")
    topic("150 ##$aTides", "450 ##$aOcean tides")


def _marc8(record):
    record.leader[9] = " "
    return iso2709.encode(record, as_marc8=True)


def _xml(records):
    body = b"<!-- next -->\n".join(map(marcxml.encode, records)).replace(b'"', b"'")
    prefixed = re.sub(rb"<(/?)(?=[a-z])", rb"<\1m:", body)
    return b"<list xmlns:m='http://www.loc.gov/MARC21/slim'>" + prefixed + b"</list>"


def _aleph(records):
    def line(field):
        text = field.data if field.control_field else "".join(f"$${code}{value}" for code, value in field.subfields)
        return f"{field.tag}{''.join(field.indicators or '  ')} L {text}"

    rows = [
        (number, text)
        for number, each in enumerate(records, 1)
        for text in (f"LDR   L {each.leader}", *map(line, each))
    ]
    return "".join(f"{number:09} {text}\n" for number, text in rows).encode()


def _table(name, records):
    table = Table(name)
    for record in records:
        table.add(record, set())
    return b"".join(table.file())


def _mrk(records):
    return b"".join(map(mrk.encode, records))


WRITERS = {
    "UTF-8": lambda records: b"".join(map(iso2709.encode, records)),
    "padded": lambda records: b"\r\n".join(map(iso2709.encode, records)) + b"\x1a",
    "MARC-8": lambda records: b"".join(map(_marc8, records)),
    "XML": _xml,
    "XML in Latin-1": lambda records: (
        b"<?xml version='1.0' encoding='ISO-8859-1'?>" + _xml(records).decode().encode("latin-1")
    ),
    "XML in UTF-16": lambda records: _xml(records).decode().encode("utf-16"),
    "JSON": lambda records: b'{"found": [' + b" ,\n".join(map(marcjson.encode, records)) + b"]}",
    "MarcEdit": lambda records: b"\xef\xbb\xbf" + _mrk(records),
    "MarcEdit in Windows-1252": lambda records: _mrk(records).decode().encode("cp1252"),
    "Aleph": _aleph,
    "tagged": lambda records: "\n\n".join(tagged.format_record(each, delimiter="‡") for each in records).encode(),
    "CSV": lambda records: _table("csv", records),
}


@pytest.mark.parametrize("name", WRITERS)
def test_only_the_changed_field_has_other_bytes(name):
    def written(heading):
        return WRITERS[name](
            [book(NOTE, "650 #0$aTides."), book(NOTE, "700 1#$aOther.", heading), book("650 #0$aEbb.")]
        )

    checked = run(written(OLD))
    assert checked.data == written(NEW) == run(checked.data).data
    [changed] = read_records(io.BytesIO(checked.changed_only))
    assert unicodedata.normalize("NFC", lines(changed.record)[-1]) == NEW


_HEADINGS = [OLD, NEW, "650 #0$aOcean tides$zPeru.", "650 #0$aTIDES", "600 10$aLindh, Eva,$d1900-1980.$tPoems."]
_TEXT = st.text("abc éñ.,-", min_size=1, max_size=8).map(lambda text: f"x{text}x")
_FIELDS = st.sampled_from(_HEADINGS) | st.builds(
    "{}$a{}".format, st.sampled_from(["500 ##", "650 #0", "710 2#"]), _TEXT
)


@settings(max_examples=25)
@given(st.lists(st.lists(_FIELDS, max_size=4), min_size=1, max_size=3), st.sampled_from(["UTF-8", "MARC-8", "XML"]))
def test_a_second_run_changes_nothing_and_a_file_without_changes_keeps_its_bytes(records, name):
    data = WRITERS[name]([book(NOTE, *fields) for fields in records])
    checked = run(data)
    again = run(checked.data)
    assert (again.data, again.summary["changed"]) == (checked.data, 0)
    assert (checked.data == data) == (checked.summary["changed"] == 0)


def test_marcedit_text_in_marc8_gets_mnemonics():
    text = "=LDR  00000nam  2200000 i 4500\r\n=245  10$aCaf{acute}e.\r\n=700  1\\$aLindh, Eva,$d1900-1980.\r\n"
    assert run(text.encode()).data == text.replace("Lindh", "Lind{acute}e").encode()


def test_iso5426_is_written_as_it_came():
    data = iso5426.encode(_mrk([book(NOTE, OLD)]).decode())
    assert run(data, encoding="iso5426").data == data.replace(b"Lindh", b"Lind\xc2e")


def test_what_the_file_cannot_take_is_reported_and_the_rest_is_changed():
    checked = run(_marc8(book("650 #0$aOcean tides.", "700 1#$aAliev, Ali,$d1900-1980.")))
    assert checked.headings == ["650 #0$aTides.", "700 1#$aAliev, Ali,$d1900-1980."]
    assert checked.reasons == ["variant", "encoding"]
    assert run(checked.data, format="xml").headings[1] == "700 1#$aƏliyev, Əli,$d1900-1980."

    notes = ["500 ##$a" + "x" * 9000] * 11
    room = 99_999 - len(iso2709.encode(book(OLD, *notes, "590 ##$a")))
    full = iso2709.encode(book(OLD, *notes, "590 ##$a" + "x" * room))
    assert (run(full).data, run(full).reasons) == (full, ["too-long"])


def test_damaged_and_other_records_pass_through():
    good = iso2709.encode(book(OLD))
    wrong_directory = good.replace(b"001000300000", b"001000400000")
    holdings = good[:6] + b"x" + good[7:]
    before = wrong_directory + holdings + good[:30] + good[31:]
    checked = run(before + good + good[:50])
    assert checked.data == before + iso2709.encode(book(NEW)) + good[:50]
    assert checked.reasons == ["variant", "damaged"]
    assert sum(line.times for line in checked.lines if line.outcome == "skipped") == 3


def _zipped(*members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for number, member in enumerate(members):
            archive.writestr(f"{number}.dat", member)
    return file.getvalue()


def test_archives_and_workbooks():
    old, new = _xml([book(OLD)]), _xml([book(NEW)])
    assert run(gzip.compress(old)).data == run(_zipped(old)).data == new
    assert run(_zipped(old, new)).headings == [NEW, NEW]
    assert run(_zipped(_marc8(book(OLD)), _marc8(book(NOTE)))).data == _marc8(book(NEW)) + _marc8(book(NOTE))
    workbook = run(_table("xlsx", [book(OLD)]))
    assert (workbook.data[:2], workbook.headings) == (b"PK", [NEW])


@pytest.mark.django_db(transaction=True)
def test_worker_processes_give_the_same_file_and_report(monkeypatch):
    data = WRITERS["MARC-8"]([book(NOTE, _HEADINGS[number % 5]) for number in range(14)])
    alone = run(data)
    monkeypatch.setattr("authorities.control.running._BATCH_RECORDS", 2)
    monkeypatch.setattr("threading.active_count", lambda: 1)  # so that they are forked, and use the test database
    monkeypatch.setattr("authorities.control.batches.worker_count", lambda: 2)
    monkeypatch.setattr("authorities.control.batches.Checker", lambda options: None)  # only the workers have one
    assert run(data) == alone


def test_a_record_that_is_quoted_in_another_format_is_not_replaced_in_place():
    plain, quoted = marcjson.encode(book(NOTE)), json.dumps(marcjson.encode(book(OLD)).decode()).encode()
    mixed = b"[" + b",".join([*[plain] * 5, quoted]) + b"]"
    assert (run(mixed).data, run(mixed).reasons) == (mixed, ["damaged"])
    assert run(b"[" + quoted + b"]").headings == [NEW]


def test_the_command(tmp_path, capsys):
    source, output, report, used = (tmp_path / name for name in ("in.mrc", "out.mrc.gz", "report.csv", "used.xml"))
    records = [book(OLD, "650 #0$aTides."), book("650 #0$a=Tidez.", "650 #0$aTides$zPeru."), book("650 #0$a=Tidez")]
    source.write_bytes(WRITERS["UTF-8"](records))
    options = ["--output", output, "--report", report, "--authorities", used, "--changed-only", "--json"]
    call_command("control_headings", source, *options)
    counts = {"records": 3, "headings": 5, "authorized": 1, "changed": 1, "partial": 1, "ambiguous": 0, "unmatched": 2}
    assert json.loads(capsys.readouterr().out) == counts
    assert gzip.decompress(output.read_bytes()) == iso2709.encode(book(NEW, "650 #0$aTides."))
    rows = list(csv.DictReader(io.StringIO(report.read_text("utf-8-sig"))))
    assert [(row["outcome"], row["count"], row["records"]) for row in rows] == [
        ("changed", "1", "b1"),
        ("partial", "1", "b1"),
        ("unmatched", "2", "b1 | b1"),
    ]
    assert rows[0]["after"] == "700 1# $a Lindé, Eva, $d 1900-1980, $e editor."
    assert used.read_text().count("<record") == 2

    kept = output.read_bytes()
    for unusable in (b"", b"%PDF-1.4", gzip.compress(source.read_bytes() * 50)[:-30]):
        source.write_bytes(unusable)
        with pytest.raises(CommandError) as refusal:
            call_command("control_headings", source, "--output", output)
        assert (refusal.value.returncode, output.read_bytes()) == (2, kept)
