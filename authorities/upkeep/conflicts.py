"""Show the heading conflicts that a count found, as they stand now."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..models import Heading

MOST_HOLDERS = 6


class HeadingConflict(NamedTuple):
    """A heading that is authorized in one record, and that other records have as well."""

    established: Heading
    others: list[Heading]
    unlisted: int


def current(found: Sequence[Sequence[str]]) -> list[HeadingConflict]:
    """Those of `Figures.conflicts` that have not been settled since. It takes one query."""
    headings = Heading.objects.filter(
        key__in=[key for key, _naco, _thesaurus in found], role__in=[Heading.Role.AUTHORIZED, Heading.Role.VARIANT]
    )
    holders: dict[tuple[str, str], dict[int, Heading]] = defaultdict(dict)
    for heading in headings.select_related("record").defer("record__words").order_by("role", "record_id"):
        holders[heading.naco, heading.record.thesaurus].setdefault(heading.record_id, heading)
    conflicts = []
    for _key, naco, thesaurus in found:
        every = list(holders[naco, thesaurus].values())
        if len(every) > 1 and every[0].role == Heading.Role.AUTHORIZED:
            conflicts.append(HeadingConflict(every[0], every[1:MOST_HOLDERS], len(every[MOST_HOLDERS:])))
    return conflicts
