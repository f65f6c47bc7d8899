"""Change some fields in a record's own bytes, in whatever format and encoding, and leave every other byte as it is.

The result is read back, and given up unless it is exactly the record that was meant.
"""

import json
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from html import escape
from typing import Any

from pymarc import Field, Record

from ..marc import tagged
from ..marc.fields import LEADER_LENGTH, new_record
from ..marc.formats import (
    cells,
    charsets,
    columns,
    delimited,
    encodings,
    iso2709,
    iso2709_reading,
    iso5426,
    lines,
    marc8,
    marcjson,
    marcxml,
    mnemonics,
    mrk,
    table,
)
from ..marc.formats.iso2709 import DELIMITER, FIELD_END, RECORD_END
from ..marc.formats.pieces import Piece
from ..marc.reading import decode
from .verdicts import Reason

_XML_SUBFIELD = re.compile(r"(\s*)(<([\w.:-]*subfield)\b[^<>]*?)(?:/>|>.*?</\3\s*>)", re.DOTALL)
_MNEMONICS = {byte: f"{{{name}}}" for name, byte in reversed(mnemonics.BYTES.items())}
_INDICATOR_NAMES = (("ind1", "i1", "indicator1"), ("ind2", "i2", "indicator2"))


class NotSpliced(Exception):
    def __init__(self, reason: Reason) -> None:
        self.reason = reason


def splice(piece: Piece, marc: Record, changes: dict[int, Field], usual: str) -> bytes:
    """`marc` is what the piece reads as. `usual` is the encoding of its file, which an ASCII record does not show."""
    encoding = _encoding(piece, usual)
    try:
        if piece.format == iso2709_reading.NAME:
            raw = _in_iso2709(piece.raw, marc, changes, encoding)
        else:
            raw = _in_text(piece, marc, changes, encoding)
    except UnicodeError:
        raise NotSpliced(Reason.ENCODING) from None
    # The encoding is named, since one record is too little to tell it by.
    read = decode(piece._replace(raw=raw, encoding=encoding, chosen=True, declared=False)).record
    meant = [changes.get(at, field) for at, field in enumerate(marc.fields)]
    if read is None or len(read.fields) != len(meant) or not all(map(_is_same, read.fields, meant)):
        raise NotSpliced(Reason.DAMAGED)
    return raw


def _is_same(one: Field, other: Field) -> bool:
    def text(field: Field) -> str:
        whole = unicodedata.normalize("NFD", "\x1f".join(code + value for code, value in field.subfields))
        return whole.translate({0xFE20: 0x361, 0xFE21: None, 0xFE22: 0x360, 0xFE23: None})

    is_alike = (one.tag, one.data, one.indicators) == (other.tag, other.data, other.indicators)
    return is_alike and (one.subfields == other.subfields or text(one) == text(other))


def _encoding(piece: Piece, usual: str) -> str:
    raw = piece.raw
    if piece.format != iso2709_reading.NAME:
        return (
            charsets.UTF8 if not raw.isascii() and encodings.is_utf8(raw) else piece.encoding or usual or charsets.UTF8
        )
    if given := encodings.given_encoding(piece):
        return given
    is_unicode = raw[9:10] == b"a"
    if raw.isascii() and b"\x1b" not in raw and usual and not (is_unicode and usual == charsets.MARC8):
        return usual
    found = encodings.record_encoding(raw, labelled_unicode=is_unicode, usual=charsets.title(piece.encoding))
    return charsets.named(found)


def _encoded(text: str, encoding: str) -> bytes:
    if encoding == charsets.UTF8:
        return text.encode()
    if encoding == charsets.MARC8:
        # Few systems read a character reference back as its character.
        if b"&#x" in (raw := marc8.encode(text)):
            raise UnicodeError
        return raw
    if encoding == charsets.ISO5426:
        return iso5426.encode(text)
    return unicodedata.normalize("NFC", text).encode(encoding)


def _in_iso2709(raw: bytes, marc: Record, changes: dict[int, Field], encoding: str) -> bytes:
    head, _end, body = raw.partition(FIELD_END)
    data = body.removesuffix(FIELD_END + RECORD_END).split(FIELD_END)
    if not (len(data) == len(marc.fields) and iso2709.directory_matches(head[LEADER_LENGTH:], data)):
        raise NotSpliced(Reason.DAMAGED)
    for at, field in changes.items():
        kept = dict(zip(marc.fields[at].subfields, data[at].split(DELIMITER)[1:], strict=False))
        subfields = [kept.get(each) or each.code.encode() + _encoded(each.value, encoding) for each in field.subfields]
        data[at] = DELIMITER.join([(field.indicator1 + field.indicator2).encode(), *subfields])
    size, entries = 0, []
    for field, own in zip(marc.fields, data, strict=True):
        entries.append(b"%s%04d%05d" % (field.tag.encode(), len(own) + 1, size))
        size += len(own) + 1
    size += len(head) + 2
    if size > iso2709.LONGEST_RECORD or max(map(len, data)) >= iso2709.LONGEST_FIELD:
        raise NotSpliced(Reason.TOO_LONG)
    return FIELD_END.join([b"%05d" % size + head[5:LEADER_LENGTH] + b"".join(entries), *data, RECORD_END])


def _in_text(piece: Piece, marc: Record, changes: dict[int, Field], encoding: str) -> bytes:
    # The bytes of the two library encodings are kept as they are, and so are stray ones in any other.
    codec = "ascii" if encoding in (charsets.MARC8, charsets.ISO5426) else encoding
    text = piece.raw.decode(codec, "surrogateescape")

    def carried(value: str) -> str:
        try:
            return _encoded(value, encoding).decode(codec, "surrogateescape")
        except UnicodeError:
            if piece.format != marcxml.NAME:
                raise
            return value.encode("ascii", "xmlcharrefreplace").decode()

    for at, field in sorted(changes.items(), reverse=True):
        nth = sum(each.tag == field.tag for each in marc.fields[:at])
        if piece.format == table.NAME:
            text = _in_row(text, piece.layout, nth, field, carried)
            continue
        edit = _in_xml if piece.format == marcxml.NAME else _in_json if piece.format == marcjson.NAME else _in_line
        found = list(edit(text, field, carried, piece.format))
        if nth >= len(found):
            raise NotSpliced(Reason.DAMAGED)
        start, end, new = found[nth]
        text = text[:start] + new + text[end:]
    return text.encode(codec, "surrogateescape")


# For each field with the tag: where it starts and ends, and how the new field would be written in its manner.
_Edits = Iterator[tuple[int, int, str]]
_Carried = Callable[[str], str]


def _with_attribute(element: str, names: tuple[str, ...], value: str) -> str:
    return re.sub(
        rf"""(\s(?:{"|".join(names)})\s*=\s*)(["']).*?\2""", lambda at: at[1] + at[2] + value + at[2], element
    )


def _in_xml(text: str, field: Field, carried: _Carried, _format: str) -> _Edits:
    opening = rf"""<([\w.:-]*(?:data|var)field)\b[^<>]*\s(?:tag|id)\s*=\s*["']{field.tag}["'][^<>]*>"""
    for found in re.finditer(rf"({opening})(.*?)(?=\s*</\2\s*>)", text, re.DOTALL):
        start = found[1]
        for names, indicator in zip(_INDICATOR_NAMES, field.indicators or "  ", strict=True):
            start = _with_attribute(start, names, escape(indicator))
        if model := _XML_SUBFIELD.match(found[3]):
            indent, tag, name = model.groups()
            for code, value in field.subfields:
                content = carried(escape(value, quote=False))
                start += f"{indent}{_with_attribute(tag, ('code', 'label'), escape(code))}>{content}</{name}>"
        yield *found.span(), start


def _in_json(text: str, field: Field, carried: _Carried, _format: str) -> _Edits:
    decoder = json.JSONDecoder(strict=False)
    for brace in re.finditer(r"(?<=.)\{", text, re.DOTALL):
        with suppress(json.JSONDecodeError):
            item, end = decoder.raw_decode(text, brace.start())
            body = item if str(item.get("tag")) == field.tag else item.get(field.tag)
            if isinstance(body, dict):
                _set_json(body["data"] if isinstance(body.get("data"), dict) else body, field)
                separators = (", ", ": ") if '": ' in text else (",", ":")
                yield brace.start(), end, carried(json.dumps(item, ensure_ascii=text.isascii(), separators=separators))


def _set_json(body: dict[str, Any], field: Field) -> None:
    for names, indicator in zip(_INDICATOR_NAMES, field.indicators or "  ", strict=True):
        body.update({name: indicator for name in names if name in body})
    key = "subfield" if "subfield" in body else "subfields"
    model = next(iter(body.get(key) or ()), ())
    name = next((each for each in ("value", "data") if isinstance(model, dict) and each in model), "")
    body[key] = [{"code": code, name: value} if name else {code: value} for code, value in field.subfields]


def _in_line(text: str, field: Field, carried: _Carried, format: str) -> _Edits:
    before = r"\S+ " if format == lines.ALEPH else "=?"
    for found in re.finditer(rf"(?<![^\r\n])([ \t]*{before}){field.tag}([^\r\n]*)", text):
        if format == lines.ALEPH:
            subfields = "".join(f"$${code}{value}" for code, value in field.subfields)
            line = field.tag + field.indicator1 + field.indicator2 + found[2][2:5] + subfields
        elif format == lines.MRK:
            line = mrk.encode(new_record(fields=[field])).decode().split("\r\n")[1][1:]
            if text.isascii() and not re.search(r"=(?:LDR|000)\s+.{9}a", text):
                line = _encoded(line, charsets.MARC8).decode("latin-1").translate(_MNEMONICS)
        else:
            delimiter = next((sign for sign in "‡ǂ" if sign in text), "$")
            line = tagged.format_field(
                field, delimiter=delimiter, blank=next((x for x in "_\\␣" if x in found[2][:4]), "#")
            )
        yield *found.span(), found[1] + carried(line)


def _in_row(text: str, layout: table.Layout, nth: int, field: Field, carried: _Carried) -> str:
    """Each subfield takes the next column with its code. A table has no room for one that lacks a column."""
    row = delimited.cells(text, layout.separator)
    row += [""] * (len(layout.header) - len(row))
    for group in columns.groups(layout.columns):
        if group[0][1].tag != field.tag or not any(row[index].strip() for index, _place in group):
            continue
        index, first = group[0]
        written = [""] if first.code else [line for line in row[index].splitlines() if line.strip()]
        if nth >= len(written):
            nth -= len(written)
            continue
        if first.code:
            waiting = list(field.subfields)
            opening = field.indicator1 + field.indicator2
            for index, place in group:
                fits = waiting and waiting[0].code == place.code and place.indicators in ("", opening)
                row[index] = carried(cells.guarded(waiting.pop(0).value)) if fits else ""
        else:
            written[nth] = carried(tagged.format_field(field))
            row[index] = "\n".join(written)
        break
    quoted = ('"' + cell.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]|^\s|\s$', cell) else cell for cell in row)
    return layout.separator.join(quoted) + text[len(text.rstrip("\r\n")) :]
