import re

import pytest

from tests.marc.formats.samples import FIELDS, NAMES, fields_of, outcome, read, repairs, written
from tests.support import lines, marc

FORMATS = ["mrk", "aleph", "tagged"]


def mrk_value(text, coding=" "):
    return outcome(f"=LDR  00000nz  {coding}2200000n  4500\n=100  1\\$a{text}\n".encode())[0]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("line_end", [b"\n", b"\n\n", b"\r\r\n"], ids=["no empty lines", "double spaced", "CR CR LF"])
def test_empty_lines_are_only_layout(name, line_end):
    assert fields_of(line_end.join(filter(None, written(name).splitlines()))) == FIELDS


@pytest.mark.parametrize("name", FORMATS)
def test_a_line_that_is_no_field_costs_one_record(name):
    data = written(name).replace(b"Ashton, John", b"Ashton,\nJohn")
    assert outcome(data) == [NAMES[0], "bad_line", NAMES[2]]
    assert "Line 6 of the record" in read(data)[1].problem.message


@pytest.mark.parametrize("name", FORMATS)
def test_notes_around_the_records_cost_none_of_them(name):
    data = b"Export of 1 May\n\n" + written(name) + b"\n3 records in all\n"
    assert outcome(data) == ["not_a_record", *NAMES, "not_a_record"]


@pytest.mark.parametrize("name", FORMATS)
def test_spaces_left_at_the_end_of_a_line_do_not_lengthen_a_control_field(name):
    data = b"".join(line + b"  \n" for line in written(name).splitlines())
    assert [record[:2] for record in fields_of(data)] == [record[:2] for record in FIELDS]
    assert not any(repairs(data))


def test_records_without_leaders_end_at_an_empty_line():
    data = "100 1  Ashton, John ǂd 1834-\n670    His book\n\n100 1# $a Author\n245 10 $a A title\n".encode()
    assert repairs(data) == [["no_leader"], ["no_leader"]]
    assert [item.is_authority for item in read(data)] == [True, False]


def test_a_dollar_its_mnemonic_and_a_backslash_survive_mrk():
    record = marc("001 a\\b ", "010 ##$an  1\\ ", "100 0#$aKe{dollar}ha", "670 ##$bUS{dollar}5 \\ ")
    record["670"].add_subfield("b", "{dollar}")
    data = written("mrk", [record])
    assert b"=100  0\\$aKe{dollar}ha\r\n" in data
    assert read(data)[0].record["670"].subfields == [("b", "US$5 \\ "), ("b", "{dollar}")]
    assert fields_of(data) == [lines(record)]


@pytest.mark.parametrize(
    ("written_as", "coding", "text"),
    [
        ("{Lstrok}{acute}od{acute}z", " ", "Ło\u0301dz\u0301"),
        ("{Lstrok}{acute}odź", "a", "Ło\u0301dź"),
        ("Jos{eacute} {E8}u {unknown}", " ", "José u\u0308 {unknown}"),
        ("{esc}{dollar}1!0-{esc}(B &#x263A;", " ", "世 ☺"),
        ("&#x263A; {E8} {eacute}", "a", "&#x263A; {E8} é"),
        ("{alpha} {sum} {name}", "a", "{alpha} {sum} {name}"),
    ],
)
def test_mnemonics(written_as, coding, text):
    assert mrk_value(written_as, coding) == text


def test_aleph_s_long_fields_are_joined_again():
    data = b"""000000001 FMT   L AU
000000001 LDR   L ^^^^^nz^^a22^^^^^n^^4500
000000001 670   L $$aFirst half^
000000001 670   L $$9^^$$asecond half
000000001 670   L $$9^$$bUS$$$uhttp://example.org
"""
    assert fields_of(data) == [["FMT AU", "670 ##$aFirst half second half$bUS{dollar}$uhttp://example.org"]]


def test_no_break_spaces_may_follow_a_tag_in_mrk():
    assert fields_of(re.sub(rb"(?m)^(=...)  ", "\\1\xa0\xa0".encode(), written("mrk"))) == FIELDS


def test_subfields_may_have_a_line_each_with_an_underscore_before_the_code():
    text = "LDR 00000nz  a2200000n  4500\n001     12\n100 1  _aWall, Larry,\n       _d1954-\n670    _aA $b _c\n"
    [item] = read(text.encode())
    assert lines(item.record, "001", "100") == ["001 12", "100 1#$aWall, Larry,$d1954-"]
    assert item.record["670"].subfields == [("a", "A $b _c")]
