"""Why a write was refused. Each error's text is a sentence for the person who asked for the write."""

from collections.abc import Sequence

from django.utils.translation import gettext, ngettext

from ..marc.merge import FieldConflict
from ..models import Record
from ..rules import Finding


class Refused(Exception):
    """Nothing was written."""


class Conflict(Refused):
    """The record has a newer version that the change cannot be merged with.

    `conflicts` are the fields that both changed. It is empty if no choice of fields would help, because the
    record was deleted or merged meanwhile, or because it is to be merged away and has itself been edited.
    """

    def __init__(self, record: Record, conflicts: Sequence[FieldConflict] = ()) -> None:
        self.record, self.version, self.conflicts = record, record.version, list(conflicts)
        if conflicts:
            text = gettext("Someone else changed the same fields of “%(heading)s” meanwhile: %(tags)s.")
        elif record.merged_into_id:
            text = gettext("“%(heading)s” has been merged into another record meanwhile.")
        elif record.deleted:
            text = gettext("“%(heading)s” has been deleted meanwhile.")
        else:
            text = gettext("“%(heading)s” has been changed meanwhile.")
        tags = ", ".join(dict.fromkeys(conflict.tag for conflict in conflicts))
        super().__init__(text % {"heading": record, "tags": tags})


class NewErrors(Refused):
    """The content has errors that the record's current version does not have."""

    def __init__(self, findings: Sequence[Finding], heading: str = "") -> None:
        self.findings = list(findings)
        text = ngettext(
            "“%(heading)s” would have %(count)d new error: %(first)s",
            "“%(heading)s” would have %(count)d new errors. The first: %(first)s",
            len(findings),
        )
        heading = heading or gettext("(no heading)")
        super().__init__(text % {"heading": heading, "count": len(findings), "first": findings[0].message})
