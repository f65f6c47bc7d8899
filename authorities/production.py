"""New and changed records in the classes that the PCC asks for: names, series and subjects."""

from datetime import date
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import models
from django.db.models import Case, F, Q, QuerySet, Value, When
from django.utils.translation import pgettext_lazy

from . import activity
from .fiscal_years import FiscalYear
from .marc.fields import control_value
from .marc.headings import NAME_KINDS, THESAURUS_BY_008_11, THESAURUS_BY_LCCN_PREFIX, Kind
from .marc.stored import unpack
from .models import Revision

# A family, a place or a building in one of these is a subject. A name always has a thesaurus.
_SUBJECT_THESAURI = {"", "embne", *THESAURUS_BY_008_11.values(), *THESAURUS_BY_LCCN_PREFIX.values()} - {"naf"}
_SERIES_TYPES = ("a", "b", "c", "z")  # in 008/12


class Category(models.TextChoices):
    NAME = "name", pgettext_lazy("class of records in statistics", "Names")
    SERIES = "series", pgettext_lazy("class of records in statistics", "Series")
    SUBJECT = "subject", pgettext_lazy("class of records in statistics", "Subjects")


class Count(NamedTuple):
    month: date
    person: User | None
    category: str
    kind: str
    new: int
    changed: int


def counts(year: FiscalYear) -> list[Count]:
    """They add up to `activity.tallies`. A record is classed as it is now."""
    revisions = activity.cataloging(year)
    is_subject = ~Q(record__kind__in=NAME_KINDS) | Q(record__thesaurus__in=_SUBJECT_THESAURI)
    category = Case(
        When(is_subject, Value(Category.SUBJECT)),
        When(record__in=_series(revisions), then=Value(Category.SERIES)),
        default=Value(Category.NAME),
    )
    rows = revisions.annotate(category=category).values_list("month", "author_id", "category", "record__kind")
    people = User.objects.in_bulk()
    found = (
        Count(month, people.get(person), *rest) for month, person, *rest in rows.annotate(**activity.NEW_AND_CHANGED)
    )
    return sorted(found, key=lambda each: (each.month, str(each.person).casefold(), each.category, each.kind))


def _series(revisions: QuerySet[Revision]) -> list[int]:
    """No column tells a series from another work, so the works are read."""
    works = revisions.filter(record__kind=Kind.WORK).values("record_id")
    current = Revision.objects.filter(record__in=works, number=F("record__version"))
    return [
        record
        for record, content in current.values_list("record_id", "content").iterator()
        if control_value(unpack(content), "008")[12:13] in _SERIES_TYPES
    ]
