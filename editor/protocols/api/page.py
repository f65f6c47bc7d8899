"""The OpenAPI description as tables for a page. The usual viewers need inline styles, which the site allows nowhere."""

from typing import Any, NamedTuple

_Schema = dict[str, Any]
# The introduction tells of these.
_USUAL_ANSWERS = ("304", "401", "429")


class _Row(NamedTuple):
    name: str
    type: str
    schema: str  # the name of the section that describes it
    text: str
    required: bool = False


class _Section(NamedTuple):
    name: str
    text: str
    tables: dict[str, list[_Row]]
    summary: str = ""
    method: str = ""
    path: str = ""


def sections(description: _Schema) -> list[_Section]:
    """Each operation, and then each kind of object."""
    operations = [
        _operation(method, path, operation)
        for path, methods in description["paths"].items()
        for method, operation in methods.items()
    ]
    return operations + [_object(*pair) for pair in sorted(description["components"]["schemas"].items())]


def _operation(method: str, path: str, operation: _Schema) -> _Section:
    sent = [
        _row(each["name"], each["schema"], each.get("description", ""), each.get("required", False))
        for each in operation["parameters"]
    ]
    if body := operation.get("requestBody"):
        sent.append(_row("body", _content(body), "", required=True))
    answers = [
        _row(status, _content(each), each["description"])
        for status, each in operation["responses"].items()
        if status not in _USUAL_ANSWERS
    ]
    tables = {"Request": sent, "Answers": answers}
    return _Section(
        operation["operationId"], operation["description"], tables, operation["summary"], method.upper(), path
    )


def _object(name: str, schema: _Schema) -> _Section:
    if "enum" in schema:
        return _Section(name, f"One of: {', '.join(schema['enum'])}.", {})
    rows = [_row(key, each, each.get("description", "")) for key, each in schema["properties"].items()]
    return _Section(name, schema.get("description", ""), {"": rows})


def _content(part: _Schema) -> _Schema:
    return next(iter(part["content"].values()))["schema"]


def _row(name: str, schema: _Schema, text: str, required: bool = False) -> _Row:
    schema, words = schema.get("anyOf", [schema])[0], ""
    if schema.get("type") == "array":
        schema, words = schema["items"], "list of "
    if "enum" in schema:
        text = f"One of: {', '.join(schema['enum'])}. {text}"
    target = schema.get("$ref", "").rpartition("/")[2]
    return _Row(name, words + (target or schema.get("format") or schema["type"]), target, text, required)
