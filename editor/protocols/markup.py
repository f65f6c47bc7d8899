"""XML for OAI-PMH and SRU. It is put together as bytes, so that records go into it without being parsed again."""

from django.http import HttpResponse

from authorities.publishing.slim import escaped


def tag(name: str, /, *children: bytes | str | int, **attributes: str | int) -> bytes:
    """An element. A child in bytes is XML already, and any other is text."""
    start = name + "".join(f' {key}="{escaped(str(value))}"' for key, value in attributes.items())
    parts = [child if isinstance(child, bytes) else escaped(str(child)).encode() for child in children]
    return b"".join([f"<{start}>".encode(), *parts, f"</{name}>".encode()])


def schema_attributes(namespace: str, schema: str, prefix: str = "") -> dict[str, str]:
    return {
        f"xmlns:{prefix}" if prefix else "xmlns": namespace,
        "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
        "xsi:schemaLocation": f"{namespace} {schema}",
    }


def xml_response(root: bytes, status: int = 200) -> HttpResponse:
    document = b'<?xml version="1.0" encoding="UTF-8"?>\n' + root
    return HttpResponse(document, status=status, content_type="text/xml; charset=utf-8")
