"""A record as a reader sees it: in sections, with names in place of tags and codes."""

from collections.abc import Mapping
from typing import NamedTuple

import pymarc
from django.utils.translation import gettext

from authorities import definitions
from authorities.definitions import FieldDefinition, Role
from authorities.definitions.elements import Syntax
from authorities.links import Place
from authorities.marc.headings import heading_text
from authorities.marc.normalize import is_heading_text

from .timeline import period_label


class Part(NamedTuple):
    text: str
    label: str = ""
    record_id: int | None = None


class Entry(NamedTuple):
    """One field: what it says, and then what is said about that."""

    tag: str
    label: str
    main: list[Part]
    details: list[Part]
    lead: str = ""
    period: str = ""
    source: str = ""


class Section(NamedTuple):
    title: str
    entries: list[Entry]


def sections(marc: pymarc.Record, links: Mapping[Place, int]) -> list[Section]:
    about, other = gettext("Description"), gettext("Numbers and other data")
    titles = {
        "1": about,
        "3": about,
        "4": gettext("References"),
        "5": gettext("References"),
        "7": gettext("In other vocabularies"),
        "6": gettext("Sources and notes"),
    }
    grouped: dict[str, list[Entry]] = {title: [] for title in (*titles.values(), other)}
    # The heading goes first, though the 046 stands before it in the record.
    for index, field in sorted(enumerate(marc.fields), key=lambda pair: not pair[1].tag.startswith("1")):
        if field.tag != "008":
            title = about if field.tag == "046" else titles.get(field.tag[:1], other)
            grouped[title].append(_entry(field, index, links))
    return [Section(title, entries) for title, entries in grouped.items() if entries]


def _entry(field: pymarc.Field, index: int, links: Mapping[Place, int]) -> Entry:
    definition = definitions.current().fields.get(field.tag)
    label = definition.name if definition else gettext("Local or undefined field")
    if field.control_field:
        return Entry(field.tag, label, [Part(field.data or "")], [])
    if definition and definition.term_widget:
        return _terms(field, definition, index, links)
    parts = [(code, _part(definition, code, value)) for code, value in field.subfields]
    if definition and field.tag[0] in "1457":
        main = [Part(heading_text(field), record_id=links.get((index, None)))]
        details = [part for code, part in parts if not is_heading_text(code) and code not in "iw"]
        return Entry(field.tag, label, main, details, " ".join(field.get_subfields("i")) or _relationship(field))
    if definition and field.tag[0] == "6":
        note = " ".join(part.text for code, part in parts if code != "u" and not code.isdigit())
        return Entry(field.tag, label, [Part(note)], [part for code, part in parts if code == "u" or code.isdigit()])
    source = (field.get("2") or "") if definition and len(field.get_subfields("2")) == 1 else ""
    main = [part for code, part in parts if not (source and code == "2")]
    return Entry(field.tag, label, _without_repeated_labels(main, label), [], source=source)


def _without_repeated_labels(parts: list[Part], field_label: str) -> list[Part]:
    before = [field_label, *(part.label for part in parts)]
    return [part._replace(label="") if part.label == last else part for part, last in zip(parts, before, strict=False)]


def _part(field: FieldDefinition | None, code: str, value: str) -> Part:
    subfield = field.subfields.get(code) if field else None
    if subfield and subfield.syntax is Syntax.LANGUAGE and (language := definitions.current().languages.get(value)):
        value = f"{gettext(language.name)} ({value})"  # Django's own catalog has the commoner languages.
    return Part(value, subfield.name if subfield else code)


def _relationship(field: pymarc.Field) -> str:
    """What the $w of a tracing says of it, such as "Broader term"."""
    control = definitions.current().subfield(field.tag, "w")
    code = (field.get("w") or "")[:1]
    if field.tag[0] not in "45" or not control or not control.positions or code in "nir|":
        return ""
    meaning = control.positions[0].values.get(code)
    return gettext("%(label)s:") % {"label": meaning.name} if meaning else ""


def _terms(field: pymarc.Field, definition: FieldDefinition, index: int, links: Mapping[Place, int]) -> Entry:
    main, details = [], []
    once = dict.fromkeys((Role.RELATIONSHIP, Role.START, Role.END, Role.SOURCE), "")
    for number, (code, value) in enumerate(field.subfields):
        role = definition.subfields[code].role if code in definition.subfields else Role.TEXT
        part = _part(definition, code, value)
        if role is Role.TERM:
            main.append(part._replace(record_id=links.get((index, number))))
        elif once.get(role) == "":
            once[role] = value
        else:
            details.append(part)
    main = _without_repeated_labels(main, definition.name)
    period = period_label(once[Role.START], once[Role.END])
    return Entry(field.tag, definition.name, main, details, once[Role.RELATIONSHIP], period, once[Role.SOURCE])
