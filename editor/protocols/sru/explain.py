"""The description of the service, in ZeeRex."""

from urllib.parse import urlsplit

from authorities.models import Library
from authorities.publishing.withholding import Withheld

from ..markup import tag
from .indexes import CONTEXT_SETS, offered
from .queries import MODIFIERS, RELATIONS

ZEEREX = "http://explain.z3950.org/dtd/2.0/"
SCHEMAS = {"marcxml": "info:srw/schema/1/marcxml-v1.1", "dc": "info:srw/schema/1/dc-v1.1"}
USUAL_RECORDS, MOST_RECORDS = 10, 500


def description(address: str, version: str, withheld: Withheld) -> bytes:
    url = urlsplit(address)
    server = tag(
        "serverInfo",
        tag("host", url.hostname or ""),
        tag("port", url.port or (443 if url.scheme == "https" else 80)),
        tag("database", url.path.strip("/")),
        protocol="SRU",
        version=version,
        transport=url.scheme,
    )
    sets = [tag("set", name=name, identifier=uri) for name, uri in CONTEXT_SETS.items()]
    indexes = [
        tag(
            "index",
            tag("title", index.title),
            tag("map", tag("name", name.partition(".")[2], set=name.partition(".")[0])),
            search="true",
            scan=str(index.can_be_scanned).lower(),
            sort="false",
        )
        for name, index in offered(withheld).items()
    ]
    schemas = [
        tag("schema", tag("title", name), identifier=uri, name=name, sort="false", retrieve="true")
        for name, uri in SCHEMAS.items()
    ]
    supported = {"relation": RELATIONS, "relationModifier": MODIFIERS, "maskingCharacter": "*?"}
    settings = [
        tag("default", USUAL_RECORDS, type="numberOfRecords"),
        tag("default", "marcxml", type="retrieveSchema"),
        tag("setting", MOST_RECORDS, type="maximumRecords"),
        *(tag("supports", value, type=name) for name, values in supported.items() for value in values),
    ]
    return tag(
        "explain",
        server,
        tag("databaseInfo", tag("title", Library.current().name or "Authority records")),
        tag("indexInfo", *sets, *indexes),
        tag("schemaInfo", *schemas),
        tag("configInfo", *settings),
        xmlns=ZEEREX,
    )
