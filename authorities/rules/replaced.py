"""Identifiers that have stayed in a field although the words they stood for were replaced."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from pymarc import Record

from .. import definitions
from ..definitions import Role
from ..marc.normalize import flat_key
from .checks import File, Findings
from .findings import Fix, Rule, Severity
from .fixes import regroup

IDENTIFIER_LEFT = Rule(
    "identifier-left-behind",
    Severity.WARNING,
    _("Identifier of a term that was replaced"),
    _("This $%(code)s was given for “%(former)s”. Remove it, unless the field still means the same thing."),
    explanation=_("A change replaces a term but keeps its $0 or $1, or replaces a $i but keeps its $4."),
)
NAMED_BY = {Role.IDENTIFIER: Role.TERM, Role.ENTITY: Role.TERM, Role.RELATOR: Role.RELATIONSHIP}


class Identifier(NamedTuple):
    field: int
    subfield: int
    key: tuple[str, str, str]  # tag, code and value
    words: list[str]  # all the terms of its field, or for a $4 all its $i
    own: list[str]  # those of them that it may stand for


def _identifiers(marc: Record) -> Iterator[Identifier]:
    known = definitions.current()
    for index, field in enumerate(marc.fields):
        if field.tag not in known.term_tags:
            continue
        definition = known.fields[field.tag]
        for role, naming in NAMED_BY.items():
            codes = definition.codes_with_role(role)
            places = [at for at, (code, _value) in enumerate(field.subfields) if code in codes]
            words = field.get_subfields(*definition.codes_with_role(naming)) if places else []
            for number, at in enumerate(places):
                # As many identifiers as terms go with them in order.
                own = [words[number]] if len(places) == len(words) else words
                yield Identifier(index, at, (field.tag, *field.subfields[at]), words, own)


def check_replaced_terms(marc: Record, earlier: Record, file: File) -> Findings:
    """`earlier` is the version that `marc` was edited from, or the record that it was copied from."""
    stood_for: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    unchanged = set()
    for identifier in _identifiers(earlier):
        stood_for[identifier.key] += identifier.own
        unchanged.add((identifier.key, *identifier.words))
    suspects = [
        each
        for each in _identifiers(marc)
        if (each.key, *each.words) not in unchanged
        and stood_for[each.key]
        and set(map(flat_key, stood_for[each.key])).isdisjoint(map(flat_key, each.words))
    ]
    texts = list({text for each in suspects for text in (*each.words, *stood_for[each.key])})
    matches = dict(zip(texts, file.resolve(texts), strict=True)) if texts else {}

    def is_same_entity(each: Identifier) -> bool:
        former = {match.record_id for text in stood_for[each.key] for match in matches[text]}
        number = "".join(each.key[2].split())
        now = (match for text in each.words for match in matches[text])
        return any(match.record_id in former or (match.lccn and number.endswith(match.lccn)) for match in now)

    left: dict[tuple[int, str], list[Identifier]] = defaultdict(list)
    for each in suspects:
        if not is_same_entity(each):
            left[each.field, stood_for[each.key][0]].append(each)
    for (index, former), group in left.items():
        gone = {each.subfield for each in group}
        kept = [at for at in range(len(marc.fields[index].subfields)) if at not in gone]
        label = _("Remove the old identifier") if len(gone) == 1 else _("Remove the old identifiers")
        fix = Fix(label, regroup, (kept,) if kept else ())
        tag, code, value = group[0].key
        yield IDENTIFIER_LEFT(
            tag=tag, field=index, subfield=group[0].subfield, code=code, value=value, former=former, fix=fix
        )
