"""Write records as Turtle or JSON-LD, one after another, so that a file of any size takes the same memory."""

from collections.abc import Mapping
from functools import cache

import orjson
import pymarc

from ... import citations, links
from ...exporting import BatchWriter
from ...marc.headings import thesaurus
from ...marc.writing import Format
from ...models import Record
from ...upkeep.recipes import final_survivor
from .describing import Node, describe, mapping


def permanent_path(record_id: int) -> str:
    return f"/id/{record_id}"


class RdfWriter(BatchWriter):
    @property
    def format(self) -> Format:
        return _formats()[self.name]

    def encode_batch(self, contents: Mapping[int, bytes]) -> dict[int, bytes]:
        return self._encoded({pk: self.record(content) for pk, content in contents.items()})

    def document(self, record_id: int, marc: pymarc.Record) -> bytes:
        """One record as a document of its own. In JSON-LD, the authority is then the outermost object."""
        (encoded,) = self._encoded({record_id: marc}).values()
        if self.name == "jsonld":
            return orjson.dumps({"@context": mapping()["prefixes"], **orjson.loads(encoded)})
        return self.format.header + encoded

    def _encoded(self, records: Mapping[int, pymarc.Record]) -> dict[int, bytes]:
        found = citations.resolve({text for marc in records.values() for text in links.cited_texts(marc).values()})
        merged = Record.objects.filter(pk__in=records, merged_into__isnull=False)
        successors = {record.pk: self._address(final_survivor(record).pk) for record in merged}
        encoded = {}
        for pk, marc in records.items():
            targets = links.targets(pk, thesaurus(marc), marc, found)
            cited = {place: self._address(target) for place, target in targets.items()}
            node = describe(marc, self._address(pk), cited, successors.get(pk, ""))
            encoded[pk] = orjson.dumps(node) if self.name == "jsonld" else _turtle(node).encode()
        return encoded

    def _address(self, record_id: int) -> str:
        return self.site + permanent_path(record_id)


def _alone(marc: pymarc.Record) -> bytes:
    raise TypeError("RDF needs the record's id. Use `RdfWriter.document`.")


@cache
def _formats() -> dict[str, Format]:
    prefixes = mapping()["prefixes"]
    declarations = "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in prefixes.items())
    context = b'{"@context":%s,\n"@graph":[\n' % orjson.dumps(prefixes)
    return {
        "ttl": Format("Turtle", "text/turtle; charset=utf-8", _alone, declarations.encode()),
        "jsonld": Format("JSON-LD", "application/ld+json", _alone, context, b",\n", b"\n]}\n"),
    }


def _turtle(authority: Node) -> str:
    """Turtle nests only blank nodes, so those with an address follow the authority."""
    named = [authority]

    def statements(node: Node, indent: str) -> str:
        return f" ;\n{indent}".join(
            f"a {', '.join(values)}" if name == "@type" else f"{name} {', '.join(term(v, indent) for v in values)}"
            for name, values in node.items()
            if name != "@id"
        )

    def term(value: Node | str | bool, indent: str) -> str:
        if not isinstance(value, dict):
            return orjson.dumps(value).decode()  # JSON's strings and booleans are Turtle's too
        if "@value" in value:
            return f"{term(value['@value'], indent)}^^{value['@type']}"
        if "@id" not in value:
            return f"[\n{indent}  {statements(value, indent + '  ')}\n{indent}]"
        if len(value) > 1 and value not in named:
            named.append(value)
        return f"<{value['@id']}>"

    # The list grows while it is read.
    return "".join(f"\n<{node['@id']}>\n  {statements(node, '  ')} .\n" for node in named)
