import html

import pytest
from lxml import etree

from authorities.marc.problems import NotCarried
from authorities.marc.reading import UnusableFile
from tests.marc.formats.samples import FIELDS, NAMES, fields_of, outcome, read, repairs, written
from tests.support import marc

FILE = written("xml").decode()
RECORDS = [f"<record{part.partition('</record>')[0]}</record>" for part in FILE.split("<record")[1:]]


def prefixed(record):
    return record.replace("<", "<m:").replace("<m:/", "</m:").replace("<m:record", '<m:record o:id="1"')


@pytest.mark.parametrize(
    ("outside", "each", "change"),
    [
        ("<collection>{}</collection>", "{}", str),
        ("{}", "{}\n", str),
        ('<m:collection xmlns:m="info:lc/xmlns/marcxchange-v2" xmlns:o="urn:o">{}</m:collection>', "{}", prefixed),
        (
            '<OAI-PMH><ListRecords><record><header status="deleted"/></record>{}</ListRecords></OAI-PMH>',
            "<record><header><identifier>x</identifier></header><metadata>{}</metadata></record>",
            str,
        ),
        ("<s:records>{}</s:records>", "<s:record><s:recordData>{}</s:recordData></s:record>", html.escape),
        ("<s:records>{}</s:records>", "<s:record><s:recordData><![CDATA[{}]]></s:recordData></s:record>", str),
        ("<!-- <record><leader/></record> --><collection>{}</collection>", f"<!-- {RECORDS[0]} -->{{}}", str),
        ("{}", '<?xml version="1.0"?>\n<collection>{}</collection>\n', str),
    ],
)
def test_records_are_found_in_any_wrapping(outside, each, change):
    data = outside.format("".join(each.format(change(record)) for record in RECORDS)).encode()
    assert fields_of(data) == FIELDS
    assert repairs(data) == [[], [], []]


def test_markup_within_a_value_is_text():
    assert (
        outcome(FILE.replace("Ashton", "<![CDATA[</record> &]]><!-- x --><i>A</i>").encode())[1] == "</record> &A, John"
    )


@pytest.mark.parametrize(
    ("label", "encoding", "reported"),
    [
        ("utf8", "utf-8", []),
        ("ISO-8859-1", "cp1252", []),
        ("UTF-16", "utf-8", []),
        ("ISO-8859-1", "utf-8", ["read_as"]),
    ],
)
def test_declared_encodings(label, encoding, reported):
    data = FILE.replace("UTF-8", label).encode(encoding)
    assert (fields_of(data), repairs(data)[0]) == (FIELDS, reported)


def test_a_declared_code_page_is_used():
    assert outcome(FILE.replace("UTF-8", "windows-1250").replace("Ashton", "Łódź").encode("cp1250"))[1] == "Łódź, John"


@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        (RECORDS[1].replace("Ashton", "A & B"), "bad_xml"),
        (RECORDS[1].replace("Ashton", "A\x1bB"), "bad_xml"),
        (RECORDS[1].replace("Ashton", "&secret;"), "bad_xml"),
        (RECORDS[1].replace("</datafield>", "", 1), "bad_xml"),
        (RECORDS[1].replace(' tag="100"', ""), "bad_field"),
        (RECORDS[1].removesuffix("</record>"), "truncated"),
        (RECORDS[1].replace("Ashton", "<a>" * 300 + "</a>" * 300), "record_too_deep"),
    ],
)
def test_broken_xml_costs_one_record(damaged, cause):
    data = FILE.replace(RECORDS[1], damaged).encode()
    assert outcome(data) == [NAMES[0], cause, NAMES[2]]
    assert read(data)[1].raw.strip() == damaged.encode().strip()


def test_a_file_cut_between_records_says_so():
    assert outcome(FILE.partition(RECORDS[2])[0].encode()) == [*NAMES[:2], "file_truncated"]


def test_odd_tags_are_reported_and_neither_padded_nor_cut():
    item = read(FILE.replace('"040"', '"9"').replace('"670"', '"98765"').encode())[0]
    assert [field.tag for field in item.record.fields] == ["001", "008", "9", "100", "98765"]
    assert [repair.params for repair in item.repairs] == [{"tag": "9"}, {"tag": "98765"}]


@pytest.mark.parametrize(
    "leader", ["00000cz a2200000o 4500", "00000cz a2200000o 450", "cz  a22     o  4500", "00000cz  a2200000o"]
)
def test_a_leader_that_lost_blanks_keeps_its_positions(leader):
    item = read(f"<record><leader>{leader}</leader><controlfield tag='001'>1</controlfield></record>".encode())[0]
    assert (item.record.leader[5:12], item.record.leader[17], item.repairs[0].code) == ("cz  a22", "o", "leader_length")


def test_a_leader_repeated_as_a_field_is_kept_once_and_shows_the_sign_for_a_blank():
    copy = "<controlfield tag='LDR'>-----nz--a22-----n--4500</controlfield><controlfield tag='008'>a--b</controlfield>"
    data = f"<record><leader>     nz  a22     n  4500</leader>{copy}</record>".encode()
    assert (fields_of(data), repairs(data)) == ([["008 a  b"]], [["leader_twice", "blank_signs"]])
    assert [field.tag for field in read(data.replace(b"-nz", b"-dz"))[0].record.fields] == ["LDR", "008"]


def test_a_leader_and_control_fields_may_come_as_datafield_elements():
    leader = "<datafield tag='LDR' ind1='' ind2=''>00000nam a2200000 a 4500</datafield>"
    [item] = read(f"<record>{leader}<datafield tag='001' ind1=' ' ind2=' '>17</datafield></record>".encode())
    assert (item.is_authority, item.record["001"].data) == (False, "17")


def test_a_doctype_is_refused():
    with pytest.raises(UnusableFile, match="DOCTYPE"):
        read(FILE.replace("?>", '?><!DOCTYPE collection [<!ENTITY name "text">]>').encode())


def test_control_fields_are_written_first_as_the_schema_requires():
    root = etree.fromstring(written("xml", [marc("001 1", "100 1#$aName", "003 DLC")]))
    assert root.tag == "{http://www.loc.gov/MARC21/slim}collection"
    assert [(etree.QName(child).localname, child.get("tag")) for child in root[0]] == [
        ("leader", None),
        ("controlfield", "001"),
        ("controlfield", "003"),
        ("datafield", "100"),
    ]


def test_a_character_that_xml_lacks_is_refused():
    with pytest.raises(NotCarried, match=r"670 holds the character U\+000C"):
        written("xml", [marc("670 ##$aa\x0cb")])
