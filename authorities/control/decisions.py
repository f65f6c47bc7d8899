"""A supervisor says what an ambiguous heading means. Every later check goes by that, until it is taken back."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from .. import audit, roles
from ..models import Record
from ..models.control import HeadingDecision
from ..revisions import Refused
from . import former
from .authority import Authority
from .report import Line

_DECIDED = audit.Event(
    "control.decided", audit.Topic.SETTINGS, _("Decided a heading of the catalog"), record=_("Record")
)
_FORGOTTEN = audit.Event(
    "control.forgotten", audit.Topic.SETTINGS, _("Took back a decision on a heading of the catalog")
)


@transaction.atomic
def decide(user: User, line: Line, record: Record | None) -> None:
    """`record` is one of the line's candidates. None has the heading left alone."""
    roles.require(user, roles.MAINTAIN)
    is_usable = record is None or not (
        record.deleted or Authority(record.pk, bytes(record.revision.content)).is_reference
    )
    if not (line.subject and is_usable and (record is None or record.pk in line.records)):
        raise Refused(gettext("That record cannot be used for this heading."))
    choice = {"record": record, "version": record.version if record else None, "offered": list(line.records)}
    made = {"heading": line.part, "author": user, "decided_at": timezone.now()}
    HeadingDecision.objects.update_or_create(key=line.subject, defaults=choice | made)
    audit.record(_DECIDED, user, line.part, {"record": record and record.heading})


@transaction.atomic
def forget(user: User, decision: HeadingDecision) -> None:
    roles.require(user, roles.MAINTAIN)
    audit.record(_FORGOTTEN, user, decision.heading)
    decision.delete()


def with_present_records(decisions: Sequence[HeadingDecision]) -> list[tuple[HeadingDecision, Record | None]]:
    """Each with the record that it leads to now: the one chosen, or its sure successor."""
    leads = former.leads((each.record_id, each.version or 0) for each in decisions if each.record_id)
    present = {version: lead.successors[0] for version, lead in leads.items() if not lead.doubt}
    records = Record.objects.defer("words").in_bulk(present.values())
    return [(each, records.get(present.get((each.record_id or 0, each.version or 0), 0))) for each in decisions]
