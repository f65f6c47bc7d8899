import json

import pytest

from tests.marc.formats.samples import FIELDS, NAMES, fields_of, outcome, read, written

OBJECTS = json.loads(written("json"))
LINES = written("jsonl").splitlines()


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(OBJECTS, indent=2),
        json.dumps(OBJECTS, sort_keys=True),
        "".join(map(json.dumps, OBJECTS)),
        json.dumps({"total": 3, "note": 'a " and a { or ]', "records": OBJECTS, "next": None}),
        json.dumps([{"id": {"n": 1.5e3}, "marc": {"_id": {"oid": "x"}, **item}} for item in OBJECTS]),
        json.dumps({"docs": [{"id": 1, "marc": json.dumps(item)} for item in OBJECTS]}),
        json.dumps(
            [{"rawRecord": {"content": json.dumps(item)}, "parsedRecord": {"content": item}} for item in OBJECTS]
        ),
    ],
    ids=["array", "sorted", "joined", "wrapped", "each wrapped", "as strings", "raw and parsed"],
)
def test_records_are_found_in_any_wrapping(text):
    assert fields_of(text.encode()) == FIELDS


def test_tags_and_codes_may_be_properties():
    record = {
        "leader": "00000nz  a2200000n  4500",
        "controlfield": [{"tag": "001", "data": 17}],
        "datafield": [{"tag": "100", "ind": "1 ", "subfield": [{"code": "a", "data": "Name"}]}],
    }
    assert fields_of(json.dumps(record).encode()) == [["001 17", "100 1#$aName"]]


def test_a_field_may_be_wrapped_in_data_and_a_subfield_may_lack_a_value():
    body = {"ind1": "1", "ind2": " ", "subfields": [{"code": "a", "data": "Name"}, {"code": "d"}]}
    record = {"leader": "00000nz  a2200000n  4500", "fields": [{"tag": "100", "data": body}]}
    assert fields_of(json.dumps(record).encode()) == [["100 1#$aName$d"]]


@pytest.mark.parametrize("shape", [b"%s\n%s\n%s\n", b"[%s,%s,%s]", b'{"records": [%s,\n%s,\n%s]}'])
@pytest.mark.parametrize(
    ("damaged", "cause"),
    [
        (LINES[1].replace(b'"Ashton', b"Ashton"), "bad_json"),
        (LINES[1].replace(b"Ashton", b"\\ud800"), "bad_json"),
        (LINES[1][:-4], "truncated"),
        (LINES[1][:15], "truncated"),
        (LINES[1].replace(b'"Ashton, John"', b"[]"), "bad_field"),
        (LINES[1].replace(b'"Ashton, John"', b"[" * 5000 + b"]" * 5000), "record_too_deep"),
        (b'{"leader": "00000nz  a2200000n  4500", "fields": []}', "no_fields"),
        (b"oops", "not_a_record"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_json_costs_one_record(shape, damaged, cause):
    data = shape % (LINES[0], damaged, LINES[2])
    assert outcome(data) == [NAMES[0], cause, NAMES[2]]
    assert read(data)[1].raw == damaged


def test_someone_s_note_beside_a_subfield_is_reported_and_not_made_a_subfield():
    data = LINES[1].replace(b'{"a":"Ashton', b'{"remarks":"checked","a":"Ashton')
    assert (fields_of(data), read(data)[0].repairs[0].params) == (FIELDS[1:2], {"name": "remarks"})


def test_an_item_that_is_not_a_record_is_reported():
    assert outcome(b'[%s, {"title": "x"}]' % LINES[0]) == [NAMES[0], "not_a_record"]


def test_an_array_cut_between_records_says_so():
    assert outcome(b"[%s," % LINES[0]) == [NAMES[0], "file_truncated"]
