"""What RDF says of a record, as nested JSON-LD nodes. `mapping.yaml` has the classes and properties."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

import yaml
from pymarc import Field, Record

from ...citations import cited_text
from ...definitions import source_code
from ...definitions.files import LOADER
from ...indexing.keys import normalize_lccn
from ...links import GROUP_TAG, Place
from ...marc.fields import is_deleted, subfield_value
from ...marc.headings import (
    LCCN_PREFIX,
    SUBDIVISION_CODES,
    THESAURUS_BY_LCCN_PREFIX,
    field_kind,
    heading_field,
    heading_text,
    record_kind,
    thesaurus,
)
from ...rules.dates import parse_date, respell

Node = dict[str, Any]

_THING = "#thing"
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_IN_URI = r"(?:[\w.~!$&'()*+,;=:@/?\u0300-\u036f-]|%[0-9A-Fa-f]{2})*"
_URI = re.compile(rf"https?://[A-Za-z0-9][A-Za-z0-9.-]*(?::[0-9]{{1,5}})?(?:[/?]{_IN_URI})?(?:#{_IN_URI})?")
_LANGUAGE = re.compile("[a-z]{3}")
_LCCN = re.compile("[a-z]{1,2}[0-9]{8}(?:[0-9]{2})?")


@cache
def mapping() -> dict[str, Any]:
    return yaml.load(Path(__file__).with_name("mapping.yaml").read_text("utf-8"), LOADER)


def describe(marc: Record, address: str, cited: Mapping[Place, str], successor: str = "") -> Node:
    """The authority at `address`. `cited` has the addresses of the records that its terms and 5XX lead to."""
    heading = heading_field(marc)
    label = "" if heading is None else _plain(heading_text(heading))
    deleted = is_deleted(marc)
    status = ["madsrdf:DeprecatedAuthority", "madsrdf:Variant"] if deleted else ["madsrdf:Authority", "skos:Concept"]
    authority: Node = {"@id": address, "@type": status + _classes(heading)}
    if deleted:
        _say(authority, label, "madsrdf:variantLabel", "rdfs:label")
        _say(authority, True, "owl:deprecated")
        _say(authority, successor and {"@id": successor}, "madsrdf:useInstead", "rdfs:seeAlso")
        return authority
    _say(authority, label, "madsrdf:authoritativeLabel", "skos:prefLabel")
    # The labels and notes are this file's own, even in a copy of another's record.
    _say(authority, {"@id": _own_scheme(authority)}, "madsrdf:isMemberOfMADSScheme", "skos:inScheme")
    _say(authority, _scheme(authority, thesaurus(marc)), "madsrdf:isMemberOfMADSScheme")
    _say(authority, _original(marc), "madsrdf:hasExactExternalAuthority", "skos:exactMatch")

    thing: Node = {}
    for index, field in enumerate(marc.fields):
        if field.control_field:
            continue
        if field.tag.startswith("4"):
            _variant(authority, field, label)
        elif field.tag.startswith("5"):
            _relation(authority, field, cited.get((index, None)))
        elif field.tag.startswith("6"):
            _note(authority, field)
        elif field.tag.startswith("3") or field.tag == "046":
            _attributes(authority, thing, field, index, cited)
        else:
            _identifiers(authority, field)
    classes = mapping()["things"].get(record_kind(marc), []) if heading is not None and not _is_divided(heading) else []
    if classes or thing:
        thing = {"@id": address + _THING, "@type": ["madsrdf:RWO", *classes], **thing}
        _say(thing, label, "rdfs:label")
        _say(thing, {"@id": address}, "madsrdf:isIdentifiedByAuthority")
        _say(authority, thing, "madsrdf:identifiesRWO")
    return authority


def _say(node: Node, value: object, *properties: str) -> None:
    """Add a value once. An empty one says nothing."""
    for name in properties if value else ():
        if value not in (values := node.setdefault(name, [])):
            values.append(value)


def _plain(text: str) -> str:
    """Without control characters, which would stop whoever turns the graph into XML."""
    if not text.isprintable():
        text = _NOT_TEXT.sub(lambda found: " " if found[0] in "\t\n\r" else "", text)
    return text.strip()


def _values(field: Field, codes: str) -> list[str]:
    return [text for value in field.get_subfields(*codes) if (text := _plain(value))]


def _uris(field: Field, codes: str) -> list[str]:
    """The values that are web addresses. Any other text would make the whole document unreadable."""
    return [uri for value in _values(field, codes) if _URI.fullmatch(uri := value.removeprefix("(uri)").lstrip())]


def _is_divided(heading: Field) -> bool:
    return any(code in SUBDIVISION_CODES for code, _value in heading.subfields[1:])


def _classes(heading: Field | None) -> list[str]:
    if heading is None:
        return []
    if _is_divided(heading):
        return ["madsrdf:ComplexSubject"]
    found = mapping()["classes_by_tag"].get(heading.tag[1:]) or mapping()["classes"].get(field_kind(heading))
    return [found] if found else []


def _own_scheme(authority: Node) -> str:
    return authority["@id"].rpartition("/")[0] + "/"


def _scheme(authority: Node, code: str) -> Node | None:
    """A vocabulary with no known address gets one of ours, so that it is the same node in every record."""
    if not (code := _plain(source_code(code))):
        return None
    if address := mapping()["schemes"].get(code):
        return {"@id": address}
    address = f"{_own_scheme(authority)}#{quote(code, safe='')}"
    return {"@id": address, "@type": ["madsrdf:MADSScheme"], "madsrdf:code": [code]}


def _original(marc: Record) -> Node | None:
    """The Library of Congress's record with this LCCN."""
    lccn = normalize_lccn(subfield_value(marc, "010", "a"))
    prefix = LCCN_PREFIX.match(lccn) if _LCCN.fullmatch(lccn) else None
    scheme = mapping()["schemes"].get(THESAURUS_BY_LCCN_PREFIX.get(prefix[1])) if prefix else None
    return {"@id": f"{scheme}/{lccn}"} if scheme else None


def _variant(authority: Node, field: Field, authorized: str) -> None:
    if label := _plain(heading_text(field)):
        variant = {"@type": ["madsrdf:Variant", *_classes(field)], "madsrdf:variantLabel": [label]}
        _say(authority, variant, "madsrdf:hasVariant")
        # SKOS does not allow one text as both labels.
        _say(authority, label != authorized and label, "skos:altLabel")


def _relation(authority: Node, field: Field, address: str | None) -> None:
    label = _plain(cited_text(field))
    if address := address or next(iter(_uris(field, "0")), None):
        other: Node = {"@id": address}
        _say(other, label, "rdfs:label")
    elif label:
        other = {"@type": ["madsrdf:Authority", "skos:Concept", *_classes(field)]}
        _say(other, label, "madsrdf:authoritativeLabel", "skos:prefLabel")
    else:
        return
    relations = mapping()["relations"]
    code = (field.get("w") or "")[:1].strip(" |") or "n"
    _say(authority, other, *relations.get(code, relations["other"]))


def _note(authority: Node, field: Field) -> None:
    _say(authority, " ".join(_values(field, "aib")), *mapping()["notes"].get(field.tag, ()))
    if status := mapping()["sources"].get(field.tag):
        for title in _values(field, "a") or _values(field, "u"):
            source = {"@type": ["madsrdf:Source"], "madsrdf:citationSource": [title]}
            _say(source, " ".join(_values(field, "b")), "madsrdf:citationNote")
            _say(source, status, "madsrdf:citationStatus")
            for uri in _uris(field, "u"):
                _say(source, {"@id": uri}, "rdfs:seeAlso")
            _say(authority, source, "madsrdf:hasSource")


def _identifiers(authority: Node, field: Field) -> None:
    if field.tag == "010":
        for lccn in _values(field, "a"):
            _say(authority, lccn, "identifiers:lccn")
        for lccn in _values(field, "z"):
            _say(authority, {"@type": ["madsrdf:DeprecatedAuthority"], "identifiers:lccn": [lccn]}, "madsrdf:useFor")
    elif field.tag == "024":
        for number in _values(field, "a"):
            identifier = {"@type": ["bf:Identifier"], "rdf:value": [number]}
            for code in _values(field, "2"):
                _say(identifier, {"@type": ["bf:Source"], "bf:code": [code]}, "bf:source")
            _say(authority, identifier, "bf:identifiedBy")
        for uri in _uris(field, "0"):
            _say(authority, {"@id": uri}, "madsrdf:hasExactExternalAuthority", "skos:exactMatch")
        for uri in _uris(field, "1"):
            _say(authority, {"@id": uri}, "madsrdf:identifiesRWO")
    elif field.tag.startswith("7"):
        for uri in _uris(field, "0"):
            _say(authority, {"@id": uri}, "madsrdf:hasCloseExternalAuthority", "skos:closeMatch")


def _date(text: str) -> Node | str:
    """In EDTF if it can be written so, and otherwise as it stands."""
    span = parse_date(text)
    edtf = text if span and span.edtf else respell(text)
    return {"@value": edtf, "@type": "edtf:EDTF"} if edtf else text


def _attributes(authority: Node, thing: Node, field: Field, index: int, cited: Mapping[Place, str]) -> None:
    affiliation: Node = {}
    subjects = {"authority": authority, "thing": thing, "affiliation": affiliation}
    rules = mapping()["terms"]
    terms = [
        (number, rules[field.tag + code], label)
        for number, (code, value) in enumerate(field.subfields)
        if field.tag + code in rules and (label := _plain(value))
    ]
    for number, rule, label in terms:
        # Among several terms, nothing says which of them an identifier is of.
        names = (_uris(field, "1") if "real" in rule else []) + _uris(field, "0") if len(terms) == 1 else []
        if local := cited.get((index, number)):
            names.append(local + _THING if "real" in rule else local)
        term: Node = {"@id": names[0]} if names else {}
        _say(term, rule.get("class"), "@type")
        _say(term, label, "rdfs:label")
        _say(term, field.tag != "046" and _scheme(authority, field.get("2") or ""), "madsrdf:isMemberOfMADSScheme")
        _say(subjects[rule.get("of", "thing")], term, rule["property"])

    if field.tag == GROUP_TAG and affiliation:
        for code, name in (("s", "madsrdf:affiliationStart"), ("t", "madsrdf:affiliationEnd")):
            _say(affiliation, next(iter(_values(field, code)), ""), name)
        for source in _values(field, "uv"):
            _say(affiliation, {"@type": ["madsrdf:Source"], "rdfs:label": [source]}, "madsrdf:hasSource")
        _say(thing, {"@type": ["madsrdf:Affiliation"], **affiliation}, "madsrdf:hasAffiliation")
    elif field.tag == "046":
        for code, name in mapping()["dates"].items():
            for text in _values(field, code):
                _say(thing, _date(text), name)
    elif field.tag == "377" and field.indicator2 != "7":
        for code in filter(_LANGUAGE.fullmatch, _values(field, "a")):
            _say(thing, {"@id": mapping()["languages"] + code}, "madsrdf:associatedLanguage")
