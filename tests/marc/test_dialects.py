"""The ways in which library systems depart from the formats. The records are our own."""

import json

import pytest

from authorities.marc.reading import UnusableFile
from authorities.marc.stored import pack
from authorities.marc.tagged import parse_field, parse_record
from authorities.marc.writing import Writer
from tests.marc.formats.samples import read
from tests.strategies import content

LEADER = "00000nz  a2200000n  4500"
FIXED = "040924n| azannaabn          |n aaa     d"
RECORD = parse_record(f"LDR {LEADER}\n001 1\n008 {FIXED}\n100 1# $a Müller-Łuk, Zoë, $d 1901-")
ISO, XML = pack(RECORD), Writer("xml").encode(pack(RECORD)).decode()


def repairs_of(data, count=1):
    """The repairs of a file that must give the record, this many times."""
    items = read(data if isinstance(data, bytes) else data.encode())
    assert [item.problem or item.content for item in items] == [ISO] * count
    return {repair.code for item in items for repair in item.repairs}


@pytest.mark.parametrize("sign", "-#^\\\xa0")
@pytest.mark.parametrize("name", ["xml", "json"])
def test_a_sign_that_stands_for_the_leaders_blanks_is_a_blank_in_fixed_data_only(name, sign):
    record = parse_record("001 1\n008 x\n100 1# $a Müller-Łuk, Zoë, $d 1901-", leader=LEADER.replace(" ", sign))
    record["008"].data, record["100"].indicator2 = FIXED.replace(" ", sign), sign
    assert repairs_of(Writer(name).file(pack(record))) == {"blank_signs"}


def test_aleph_sequential_may_have_other_numbers_and_hyphens_for_blanks():
    lines = ["LDR   L -----nz--a22-----n--4500", "001   L 1", "008   L " + FIXED.replace(" ", "-")]
    lines.append("1001  L $$aMüller-Łuk, Zoë,$$d1901-")
    text = "".join(f"{number} {line}\n" for number in ("xx2014260311", "xx2014260312", "12345") for line in lines)
    assert repairs_of(text, 3) == {"blank_signs"}


def test_blanks_that_end_every_line_are_not_data_but_others_are():
    text = Writer("mrk").encode(ISO).decode()
    assert not repairs_of(text.replace("\r\n", " \r\n"))
    assert read(text.replace("1901-", "1901- ").encode())[0].record["100"]["d"] == "1901- "


def test_the_format_line_of_an_aleph_display_belongs_to_the_record_below():
    items = read(f"FMT AU\nLDR {LEADER}\n100 1# $a A\nFMT AU\nLDR {LEADER}\n100 1# $a B\n".encode())
    assert [[field.tag for field in item.record.fields] for item in items] == [["FMT", "100"]] * 2


def test_a_display_with_bars_an_unwritten_first_code_and_wrapped_lines():
    assert not repairs_of(f"LEADER {LEADER} \n001    1 \n008    {FIXED} \n100 1  Müller-Łuk, \n       Zoë,|d1901- \n")


@pytest.mark.parametrize("text", ["Home | About", "Home|About", "a|b $b c"])
def test_a_bar_that_starts_no_subfield_is_text(text):
    assert parse_field(f"670 ## {text}").subfields[0].value == text.removesuffix(" $b c")


@pytest.mark.parametrize(
    "indicators", [{"indicators": ["1", " "]}, {"indicators": "1 "}, {"indicator1": "1", "indicator2": " "}]
)
def test_json_may_name_the_indicators_otherwise(indicators):
    subfields = [{"code": code, "value": value} for code, value in RECORD["100"].subfields]
    fields = [{"001": "1"}, {"008": FIXED}, {"tag": "100", **indicators, "subfields": subfields}]
    assert not repairs_of(json.dumps({"leader": LEADER, "fields": fields}))


def test_a_field_terminator_left_in_a_json_control_field_is_dropped_and_reported():
    data = json.loads(Writer("json").encode(ISO))
    data["fields"][1] = {"tag": "008", "value": FIXED + "\x1e"}
    assert repairs_of(json.dumps(data)) == {"unknown_part"}


def test_marcxml_as_a_string_in_json():
    item = {"id": "1", "anies": ['<?xml version="1.0" encoding="UTF-16"?>' + XML]}
    assert not repairs_of(json.dumps({"authority": [item, item]}), 2)
    assert not repairs_of(json.dumps([item, item]).replace("<", "\\u003c"), 2)


def test_a_leader_as_control_field_000():
    assert not repairs_of(XML.replace("<leader>", '<controlfield tag="000">').replace("</leader>", "</controlfield>"))


@pytest.mark.parametrize("leader", [ISO[:18] + "\ufffd".encode() + ISO[19:24], ISO[:24].replace(b"  ", b" ")])
def test_an_iso_2709_leader_of_another_length_costs_no_record(leader):
    assert "leader_length" in repairs_of(ISO + leader + ISO[24:] + ISO, 3)


def test_a_record_that_ends_within_its_directory_is_said_to_break_off():
    assert read(ISO + ISO[:40] + b"\x1d")[1].problem.code == "truncated"


def test_iso_2709_that_was_encoded_twice_is_known_by_its_length():
    assert repairs_of(ISO.decode("latin-1").encode()) == {"encoded_twice"}


def test_lengths_counted_in_characters_are_not_taken_for_double_encoding():
    record = parse_record("100 1# $a Müller")
    raw = pack(record)
    [item] = read(b"%05d" % (len(raw) - 1) + raw[5:])
    assert content(item.record) == content(record)


def test_an_odd_entry_map_is_kept_except_in_marcxml_whose_schema_forbids_it():
    [item] = read(XML.replace(ISO[:24].decode(), "00000nz a2200037n 45 0").encode())
    assert item.content == Writer("mrc").encode(item.content) == ISO.replace(b"4500", b"45 0")
    assert Writer("xml").encode(item.content).decode() == XML


def test_a_symphony_flat_file_is_named():
    with pytest.raises(UnusableFile, match="Symphony"):
        read(b"*** DOCUMENT BOUNDARY ***\nFORM=PERSONAL\n.100. 1 |aAshton, John\n")
