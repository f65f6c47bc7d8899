"""Records and files for tests."""

from pathlib import Path

import pytest

from authorities import revisions
from authorities.marc.fields import DEFAULT_LEADER, control_field, data_field, new_record
from authorities.models import Revision

SHARED = Path(__file__).resolve().parents[2] / "shared"
PASSWORD = "correct horse battery"
FIXED = "008 200101n| azannaabn          |n aaa     c"


def shared_file(name):
    """A file of the reference material beside the checkout. The test is skipped if it is absent."""
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    return path


def field(line):
    """A field from `008 text` or `100 1#$aName$d1900-`."""
    if line.startswith("00"):
        return control_field(line[:3], line[4:])
    first, second = line[4:6].replace("#", " ")
    parts = line[6:].split("$")[1:]
    return data_field(line[:3], first, second, [(part[0], part[1:].replace("{dollar}", "$")) for part in parts])


def marc(*lines, leader=DEFAULT_LEADER):
    """A record of exactly these fields."""
    return new_record(leader, map(field, lines))


def whole(*lines):
    """A record of these fields with the 008 and 040 that a valid one needs, in tag order."""
    given = {line[:3] for line in lines}
    usual = [line for line in (FIXED, "040 ##$aDLC$beng$erda$cDLC") if line[:3] not in given]
    return marc(*sorted([*usual, *lines], key=lambda line: line[:3]))


def lines(record, *tags):
    """The fields of a record, or those with these tags, in the notation of `field`."""

    def line(field):
        if field.control_field:
            return f"{field.tag} {field.data}"
        subfields = "".join(f"${code}{value.replace('$', '{dollar}')}" for code, value in field.subfields)
        return f"{field.tag} {''.join(field.indicators).replace(' ', '#')}{subfields}"

    return [line(field) for field in record.fields if not tags or field.tag in tags]


def stored(*lines):
    """A record in the database, as an import would leave it: unstamped, and with whatever faults it has."""
    return revisions.publish(
        whole(*lines), record=None, base_version=0, author=None, origin=Revision.Origin.IMPORT
    ).record
