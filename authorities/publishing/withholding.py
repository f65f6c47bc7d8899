"""Fields that the public may neither read nor find a record by."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

import pymarc
from django.core.exceptions import ValidationError
from django.utils.translation import gettext

from ..marc.fields import new_record
from ..search import Query
from ..search.marc_condition import MarcCondition
from ..search.query import TERM_FILTERS

# Headings, references and numbers share one search index, and the kind and thesaurus come from 008, 010, 035 and 040.
# Ranking, Browse and spelling would all give such a field away, so it cannot be withheld.
_ALWAYS_SERVED = re.compile(r"00.|010|024|035|040|[145]..")
# These tell of the work on a record, or of faults in any of its fields.
_STAFF_FILTERS = ("findings", "rule", "batch", "list")


@lru_cache(maxsize=200)
def _tags_of(pattern: str) -> frozenset[str]:
    fits = re.compile(pattern.replace("X", ".")).fullmatch
    return frozenset(tag for number in range(1000) if fits(tag := f"{number:03}"))


def normalized(typed: str) -> str:
    """A list of tags as it is stored, such as "667 9XX". Raises `ValidationError`."""
    patterns = sorted(set(typed.upper().replace(",", " ").replace(";", " ").split()))
    for pattern in patterns:
        if not re.fullmatch("[0-9X]{3}", pattern):
            message = gettext("“%(tag)s” is not a tag. Give three digits, with X for any digit, as in 667 9XX.")
            raise ValidationError(message % {"tag": pattern[:20]})
        if any(map(_ALWAYS_SERVED.fullmatch, _tags_of(pattern))):
            message = gettext(
                "%(tag)s cannot be withheld. Records are found by 00X, 010, 024, 035, 040, 1XX, 4XX and 5XX, "
                "so those are always served."
            )
            raise ValidationError(message % {"tag": pattern})
    return " ".join(patterns)


@dataclass(frozen=True)
class Withheld:
    """The tags that one reader does not get. It is false if there are none."""

    tags: frozenset[str] = frozenset()

    @classmethod
    def parse(cls, stored: str) -> "Withheld":
        return cls(frozenset().union(*map(_tags_of, stored.split())))

    def __bool__(self) -> bool:
        return bool(self.tags)

    def __contains__(self, tag: str) -> bool:
        return tag in self.tags

    def strip(self, marc: pymarc.Record) -> pymarc.Record:
        """The record without these fields, and without the 880s that give them in another script."""
        if not self.tags:
            return marc
        return new_record(str(marc.leader), (field for field in marc.fields if not self._covers(field)))

    def _covers(self, field: pymarc.Field) -> bool:
        if field.tag != "880" or field.control_field:
            return field.tag in self.tags
        linked = (field.get("6") or "").strip()[:3]
        # One that does not say which field it stands for may stand for any.
        return "880" in self.tags or linked in self.tags or not re.fullmatch("[0-9]{3}", linked)

    def hides(self, pattern: str) -> bool:
        """Whether a search of this tag, with X for any digit, could look into a withheld field or its 880."""
        return bool(self.tags) and not _tags_of(pattern).isdisjoint(self.tags | {"880"})


def public_query(query: Query, withheld: Withheld) -> Query:
    """The query with a problem for each filter that the public may not use. It then matches nothing."""
    searched = [("marc", MarcCondition.parse(each).tag) for each in query.marc]
    tags = {**TERM_FILTERS, "year": "373", "has": query.has}
    searched += [(name, tag) for name, tag in tags.items() if name in query.filters]
    refused = [name for name in _STAFF_FILTERS if name in query.filters]
    refused += [f"{name} ({tag})" for name, tag in searched if withheld.hides(tag)]
    message = gettext("A search by “%(parameter)s” needs a token.")
    return replace(query, problems=(*query.problems, *(message % {"parameter": name} for name in refused)))
