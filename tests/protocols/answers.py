"""Answers of OAI-PMH and SRU, parsed and, where the official schemas are at hand, validated."""

from functools import cache

from lxml import etree

from authorities import revisions
from authorities.marc.fields import new_record, with_position
from authorities.models import Record
from tests.support import SHARED

SCHEMAS = "serving/schemas"


@cache
def schema(name):
    """None without ../shared. `test_slim` then skips visibly. lxml fetches nothing from the network."""
    path = SHARED / SCHEMAS / name
    return etree.XMLSchema(file=str(path)) if path.exists() else None


def parsed(response, schema_name):
    assert (response.status_code, response["Content-Type"]) == (200, "text/xml; charset=utf-8")
    root = etree.fromstring(response.content)
    if validator := schema(schema_name):
        validator.assertValid(root)
    return root


def texts(root, name):
    return [each.text or "" for each in root.iter(f"{{*}}{name}")]


def headings(root):
    return root.xpath("//*[starts-with(@tag, '1')]/*[1]/text()")


def delete(record):
    record = Record.objects.get(pk=record.pk)
    marc = new_record(with_position(str(record.marc.leader), 5, "d"), record.marc.fields)
    revisions.publish(marc, record=record, base_version=record.version, author=None)
