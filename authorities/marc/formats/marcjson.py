"""One record of MARC-in-JSON. `marcjson_splitting` finds them in a file."""

import json
from collections.abc import Iterator
from typing import Any

import orjson
from pymarc import Field, Record

from ..fields import control_field
from ..problems import Problem, Unreadable, bad_character, problem
from . import encodings
from .pieces import SURROGATE, Piece, assemble, padded_field

NAME = "JSON"


def _string(value: Any) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        raise TypeError
    if found := SURROGATE.search(value):
        raise Unreadable(problem("bad_json", line=1, detail=f"\\u{ord(found[0]):04x}"))
    return value


def _entries(item: Any, key_length: int, repairs: list[Problem]) -> Iterator[tuple[str, Any]]:
    """The one entry of a field's or subfield's object. Beside it, a key of another length is someone's note."""
    for key, value in item.items():
        if len(item) == 1 or len(key) == key_length:
            yield _string(key), value
        else:
            repairs.append(problem("unknown_part", name=key))


def _subfields(items: Any, repairs: list[Problem]) -> list[tuple[str, str]]:
    subfields = []
    for item in [items] if isinstance(items, dict) else items:
        if "code" in item:
            subfields.append((_string(item["code"]), _string(item.get("value", item.get("data")))))
        else:
            subfields += [(code, _string(value)) for code, value in _entries(item, 1, repairs)]
    return subfields


def _indicators(body: dict[str, Any]) -> tuple[str, str]:
    for first, second in (("ind1", "ind2"), ("indicator1", "indicator2"), ("i1", "i2")):
        if first in body or second in body:
            return _string(body.get(first)), _string(body.get(second))
    both = body.get("ind") or body.get("indicators") or body.get("indicator") or ""
    if isinstance(both, list):
        first, second = map(_string, [*both, "", ""][:2])
        return first, second
    return _string(both)[:1], both[1:]


def _fields(item: Any, repairs: list[Problem]) -> Iterator[Field]:
    """`{"100": {...}}` as MARC-in-JSON has it, or `{"tag": "100", ...}` as MARC-JSON and others do."""
    for tag, body in [(_string(item["tag"]), item)] if "tag" in item and len(item) > 1 else _entries(item, 3, repairs):
        if isinstance(body, dict) and isinstance(body.get("data"), dict):  # as Sierra's API has a data field
            body = body["data"]
        if not isinstance(body, dict):
            yield control_field(tag, _string(body))
        elif "value" in body or "data" in body:
            data = _string(body.get("value", body.get("data")))
            if data.endswith("\x1e"):
                repairs.append(problem("unknown_part", name="\x1e"))
            yield control_field(tag, data.removesuffix("\x1e"))
        else:
            first, second = _indicators(body)
            subfields = _subfields(body["subfields"] if "subfields" in body else body["subfield"], repairs)
            yield padded_field(tag, first, second, subfields, repairs)


def decode(piece: Piece, repairs: list[Problem]) -> Record:
    text = encodings.text_of(piece, repairs)
    try:
        # Scripts turn codes and control numbers into JSON numbers.
        data = json.loads(text, strict=False, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        if error.pos >= len(text) or error.msg.startswith("Unterminated"):
            raise Unreadable(problem("truncated")) from None
        raise Unreadable(problem("bad_json", line=error.lineno, detail=error.msg)) from None
    except RecursionError:
        raise Unreadable(problem("record_too_deep")) from None
    fields: list[Field] = []
    try:
        leader = _string(data.get("leader"))
        for key in ("fields", "controlfield", "datafield"):
            for item in data.get(key, ()):
                fields.extend(_fields(item, repairs))
    except (AttributeError, KeyError, TypeError):
        raise Unreadable(problem("bad_field", number=len(fields) + 1)) from None
    return assemble(leader, fields, repairs)


def _as_json(field: Field) -> dict[str, Any]:
    if field.control_field:
        return {field.tag: field.data}
    subfields = [{code: value} for code, value in field.subfields]
    return {field.tag: {"ind1": field.indicator1, "ind2": field.indicator2, "subfields": subfields}}


def as_object(record: Record) -> dict[str, Any]:
    return {"leader": str(record.leader), "fields": list(map(_as_json, record.fields))}


def encode(record: Record) -> bytes:
    try:
        return orjson.dumps(as_object(record))
    except orjson.JSONEncodeError:
        for tag, text in [("LDR", str(record.leader)), *((field.tag, str(field)) for field in record.fields)]:
            if found := SURROGATE.search(text):
                raise bad_character(tag, found[0]) from None
        raise
