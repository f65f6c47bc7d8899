"""Real catalogs against real authority records. benchmarks/planting.py does the same on a larger scale."""

import io
import unicodedata

import pytest

from authorities.importing.foreground import import_file
from authorities.marc.formats import iso2709
from authorities.marc.reading import read_records, split_records
from tests.control.support import book, run
from tests.support import lines, shared_file

pytestmark = pytest.mark.django_db


def _records(name, *words):
    with shared_file(name).open("rb") as stream:
        return [piece.raw for piece in split_records(stream) if not words or any(word in piece.raw for word in words)]


def _load(*records):
    import_file(io.BytesIO(b"".join(records)), "authorities.mrc")


def test_only_the_local_variants_are_changed_and_none_across_thesauri():
    _load(
        *_records("corpus/poland-bn-100.mrc", b"Aborygeni", b"Algorytmy"),
        *_records("corpus/backstage-local-authorities.mrc"),
        *_records("corpus/lc-names-rda-1000.mrc", b"\x1faAlgeria\x1e", b"\x1faMorocco\x1e", b"\x1faSyria\x1e"),
    )
    others = [
        *_records("bibs/australia-995.mrc", b"Aboriginal Australians"),
        *_records("bibs/gpo-ai-284.mrc", b"Algorithms"),
        *_records("bibs/laurentian-french-500-marc8.mrc", b"Alg\xe2erie", b"Maroc", b"Syrie"),
    ]
    assert len(others) > 40
    assert run(b"".join(others)).data == b"".join(others)

    before = b"".join(_records("bibs/virginia-2000-marc8.mrc", b"Indians of South America"))
    checked = run(before)
    assert checked.summary["changed"] == 11
    for old, new in zip(read_records(io.BytesIO(before)), checked.records, strict=True):
        assert lines(new) == [
            line.replace("650 #0$aIndians of South", "650 #0$aIndigenous peoples of South")
            for line in lines(old.record)
        ]


def test_real_dated_variants_come_out_as_their_heading():
    names = _records("corpus/lc-names-rda-1000.mrc")[:80]
    _load(*names)
    planted, expected = [], []
    for read in read_records(io.BytesIO(b"".join(names))):
        for variant in read.record.get_fields("400"):
            if [code for code, _value in variant.subfields] == ["a", "d"] and variant["a"].isascii():
                planted.append(book(f"700 {variant.indicator1}#$a{variant['a']}$d{variant['d']}$eeditor."))
                heading = lines(read.record, "100")[0]
                expected.append(f"7{heading[1:]}{'' if heading.endswith('-') else ','}$eeditor.")
    checked = run(b"".join(map(iso2709.encode, planted)))
    left = {line.position for line in checked.lines if line.outcome == "ambiguous"}
    pairs = [
        pair for position, pair in enumerate(zip(checked.headings, expected, strict=True), 1) if position not in left
    ]
    assert len(pairs) > max(10, 0.9 * len(planted))
    assert all(unicodedata.normalize("NFC", ours) == unicodedata.normalize("NFC", theirs) for ours, theirs in pairs)
