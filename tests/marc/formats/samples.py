"""Small files in every format, and ways to read them."""

import gzip
import io
import zipfile

from authorities.marc.reading import read_records
from authorities.marc.stored import pack
from authorities.marc.tagged import format_record
from authorities.marc.writing import FORMATS, Writer
from tests.support import lines, whole

NAMES = ["Müller, Anna", "Ashton, John", "Pérez, José"]
RECORDS = [
    whole(f"001 n {number} ", f"100 1#$a{name}$d1900-", "670 ##$aPrices & “more”$bUS{dollar}5")
    for number, name in enumerate(NAMES, 1)
]
TEXT_FORMATS = ["xml", "json", "jsonl", "mrk", "aleph", "tagged"]
ALL_FORMATS = ["mrc", *TEXT_FORMATS]


def _aleph(number, record):
    yield f"{number:09} LDR   L {str(record.leader).replace(' ', '^')}\n"
    for field in record.fields:
        if field.control_field:
            yield f"{number:09} {field.tag}   L {field.data.replace(' ', '^')}\n"
        else:
            subfields = "".join(f"$${code}{value}" for code, value in field.subfields)
            yield f"{number:09} {field.tag}{''.join(field.indicators)} L {subfields}\n"


def written(name, records=RECORDS, text=""):
    if name in FORMATS:
        writer = Writer(name, text)
        body = writer.format.separator.join(writer.encode(pack(record)) for record in records)
        return writer.format.header + body + writer.format.footer
    if name == "jsonl":
        return b"".join(Writer("json").encode(pack(record)) + b"\n" for record in records)
    if name == "aleph":
        return "".join(line for number, record in enumerate(records, 1) for line in _aleph(number, record)).encode()
    return "".join(format_record(record) + "\n\n" for record in records).encode()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def gzipped(data):
    return gzip.compress(data, mtime=0)


class Trickle:
    """A stream that cannot seek, and gives only a few bytes at a time."""

    def __init__(self, data, size):
        self.file, self.size = io.BytesIO(data), size

    def read(self, _size):
        return self.file.read(self.size)


def read(data):
    return list(read_records(io.BytesIO(data) if isinstance(data, bytes) else data))


def outcome(data):
    """For each record its 100 $a, or the code of its rejection."""
    return [item.problem.code if item.problem else item.record["100"]["a"] for item in read(data)]


def repairs(data):
    return [[repair.code for repair in item.repairs] for item in read(data)]


def fields_of(data):
    return [lines(item.record) for item in read(data)]


FIELDS = [lines(record) for record in RECORDS]
