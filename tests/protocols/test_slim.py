"""Whatever is stored is served as valid MARCXML, and an ordinary record exactly as it is exported."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from authorities.marc.fields import DEFAULT_LEADER, control_field, data_field, new_record
from authorities.marc.reading import read_records
from authorities.marc.stored import pack
from authorities.marc.writing import Writer
from authorities.publishing import slim
from authorities.publishing.withholding import Withheld
from tests.protocols.answers import SCHEMAS, schema
from tests.support import lines, marc, shared_file


def served(record, withheld="", **options):
    data = slim.element(pack(record), Withheld.parse(withheld), **options)
    return lines(next(iter(read_records(io.BytesIO(data)))).record)


def outline(xml):
    return [
        (etree.QName(each).localname, each.get("tag"), each.get("ind1"), each.get("ind2"), each.get("code"))
        + (() if len(each) else (each.text or "",))
        for each in etree.fromstring(xml).iter()
    ]


def records(tags, indicators, codes, text, leaders):
    subfields = st.lists(st.tuples(codes, text), min_size=1, max_size=3)
    controls = st.lists(st.builds(control_field, st.sampled_from(["001", "008"]), text), max_size=2)
    data = st.lists(st.builds(data_field, tags, indicators, indicators, subfields), max_size=3)
    return st.builds(lambda leader, first, rest: new_record(leader, first + rest), leaders, controls, data)


def mostly(usual, odd):
    return st.sampled_from([*usual] * 12 + [*odd])


ORDINARY = records(
    st.sampled_from(["100", "670", "CAT"]),
    st.sampled_from(" 01a"),
    st.sampled_from("aZ0&<"),
    st.text("ab &<>\"'é\u0301\ufffd漢\t\r", max_size=6),
    st.just(DEFAULT_LEADER),
)
ODD = records(
    mostly(["100", "670"], ["000", "005", "Cat", "1 0", "<&>", "é"]),
    mostly(" 1", ["#", "A", '"', "\x1f", "", "é"]),
    mostly("ab", ["", "@", "|", " ", "ä", "ab", "\x00", '"']),
    st.lists(mostly("ab<&", "\x00\x0b\x1b\x1d\x1e\x1f\ufffe\ud800"), max_size=3).map("".join),
    mostly([DEFAULT_LEADER], ["", "00000n   a2200000|\x01 45é0", "00000nz# 0000000n^^    "]),
)


@given(ORDINARY)
def test_an_ordinary_record_is_served_as_it_is_exported(record):
    content = pack(record)
    assert outline(slim.element(content, Withheld())) == outline(Writer("xml").encode(content))


@given(ODD)
def test_any_record_is_valid_by_the_official_schemas(record):
    shared_file(SCHEMAS)
    schema("marc/MARC21slim.xsd").assertValid(etree.fromstring(slim.element(pack(record), Withheld(), "7")))


@pytest.mark.parametrize("name", ["k10plus-gnd-ixtheo.mrc", "naco-mixed-107.mrc", "naco-373-bad-indicators.mrc"])
def test_real_records_are_served_valid_and_with_all_their_text(name):
    with shared_file(f"corpus/{name}").open("rb") as stream:
        for read in read_records(stream):
            root = etree.fromstring(slim.element(pack(read.record), Withheld()))
            schema("marc/MARC21slim.xsd").assertValid(root)
            values = [value for field in read.record.fields for _code, value in field.subfields if value]
            assert [each.text for each in root.iter("{*}subfield") if each.text] == values


def test_what_the_schema_refuses_is_mended_and_the_rest_is_kept():
    record = marc("100 A#$aAmes,\x0b Ann$@x", "008 ab\x1bc", "667 ##", "Cat ##$aNote", "670 ##$aHer book")
    assert served(record) == ["008 ab c", "100 ##$aAmes,\ufffd Ann$9x", "670 ##$aHer book"]


@pytest.mark.parametrize("more", [[], ["880 ##$6667-01$aЗаметка"], ["999 A#$aOdd"]])
def test_withheld_fields_are_left_out(more):
    record = marc("001 a1", "100 0#$aAnn", "667 ##$aNote", "670 ##$aBook", *more)
    assert served(record, "667 9XX") == ["001 a1", "100 0#$aAnn", "670 ##$aBook"]


@pytest.mark.parametrize(
    ("controls", "expected"),
    [(["003 DLC"], ["001 7"]), (["001  "], ["001 7"]), ([], ["001 7"]), (["003 DLC", "001 n1"], ["003 DLC", "001 n1"])],
)
def test_only_a_record_without_a_number_gets_the_spare_one(controls, expected):
    assert served(marc(*controls, "100 0#$aAnn"), spare_number="7") == [*expected, "100 0#$aAnn"]
