"""Lists of records. A list is seen by its owner, by whom it is assigned to and, if shared, by everyone."""

from collections.abc import Iterable, Sequence

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count, Q, QuerySet
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from .. import roles
from ..models import ListItem, Record, RecordList
from ..revisions import Refused
from . import naming

MOST_RECORDS = 20_000


def visible_to(user: User) -> QuerySet[RecordList]:
    roles.require(user, roles.EDIT)
    return RecordList.objects.filter(Q(owner=user) | Q(assignee=user) | Q(shared=True)).order_by("-pk")


def changeable_by(user: User) -> QuerySet[RecordList]:
    """One's own and, for a supervisor, any that they see."""
    return visible_to(user) if user.has_perm(roles.MAINTAIN) else visible_to(user).filter(owner=user)


def with_progress(found: QuerySet[RecordList]) -> QuerySet[RecordList]:
    """Each gains `total` and `left`."""
    counts = {"total": Count("items"), "left": Count("items", filter=Q(items__done=False))}
    return found.select_related("owner", "assignee").annotate(**counts)


def waiting_for(user: User) -> QuerySet[RecordList]:
    """The lists that are assigned to the user and not finished."""
    return with_progress(visible_to(user).filter(assignee=user)).filter(Q(left__gt=0))


def assignable() -> QuerySet[User]:
    may_edit = roles.permission_rows([roles.EDIT])
    allowed = Q(groups__permissions__in=may_edit) | Q(user_permissions__in=may_edit) | Q(is_superuser=True)
    return User.objects.filter(allowed, is_active=True).distinct().order_by("username")


def _require(allowed: QuerySet[RecordList], found: RecordList) -> None:
    if not allowed.filter(pk=found.pk).exists():
        raise PermissionDenied(_("This list is someone else’s."))


def create(user: User, name: str) -> RecordList:
    roles.require(user, roles.EDIT)
    return RecordList.objects.create(owner=user, name=name)


def update(user: User, found: RecordList, *, name: str, note: str, shared: bool, assignee: User | None) -> None:
    """Only a supervisor changes whom it is assigned to."""
    if assignee != found.assignee:
        roles.require(user, roles.MAINTAIN)
        if assignee is not None and not assignee.has_perm(roles.EDIT):
            raise Refused(_("A list can be assigned only to someone who may edit records."))
    _require(changeable_by(user), found)
    found.name, found.note, found.shared, found.assignee = name, note, shared, assignee
    found.save(update_fields=["name", "note", "shared", "assignee"])


def delete(user: User, found: RecordList) -> None:
    """The records stay as they are."""
    _require(changeable_by(user), found)
    found.delete()


@transaction.atomic
def add(user: User, found: RecordList, record_ids: Sequence[int]) -> int:
    """Add records at the end, in this order. Return how many the list lacked."""
    _require(changeable_by(user).select_for_update(), found)
    present = set(found.items.values_list("record_id", flat=True))
    wanted = [pk for pk in dict.fromkeys(record_ids) if pk not in present]
    if len(present) + len(wanted) > MOST_RECORDS:
        limit = number_format(MOST_RECORDS, force_grouping=True)
        raise Refused(_("A list holds at most %(limit)s records. Save the search instead.") % {"limit": limit})
    known = set(Record.objects.filter(pk__in=wanted).values_list("pk", flat=True))
    items = [ListItem(list=found, record_id=pk) for pk in wanted if pk in known]
    return len(ListItem.objects.bulk_create(items, 2000))


@transaction.atomic
def add_pasted(user: User, found: RecordList, text: str) -> int:
    """Add the record that each line names. A line that names none, or several, is kept in the list's `unmatched`."""
    _require(changeable_by(user).select_for_update(), found)
    named = naming.records_named(text)
    added = add(user, found, [ids[0] for ids in named.values() if len(ids) == 1])
    found.refresh_from_db(fields=["unmatched"])
    lines = dict(found.unmatched) | named
    found.unmatched = [[line, ids] for line, ids in lines.items() if len(ids) != 1][-naming.MOST_LINES :]
    found.save(update_fields=["unmatched"])
    return added


@transaction.atomic
def settle(user: User, found: RecordList, record_id: int | None) -> None:
    """Add one of the records that a pasted line could mean or, with none, forget all such lines."""
    add(user, found, [record_id] if record_id else [])
    found.refresh_from_db(fields=["unmatched"])
    found.unmatched = [each for each in found.unmatched if record_id and record_id not in each[1]]
    found.save(update_fields=["unmatched"])


def remove(user: User, found: RecordList, record_ids: Iterable[int]) -> None:
    _require(changeable_by(user), found)
    found.items.filter(record__in=record_ids).delete()


def mark(user: User, found: RecordList, record_ids: Iterable[int], *, done: bool = True) -> None:
    roles.require(user, roles.EDIT)
    _require(visible_to(user), found)
    found.items.filter(record__in=record_ids).update(done=done)


def next_record(found: RecordList, after: int | None = None) -> int | None:
    """The next record to do after this one, going round to those that were skipped. A merged one cannot be edited."""
    place = found.items.filter(record=after).values_list("pk", flat=True).first() if after else None
    left = found.items.filter(done=False, record__merged_into=None).order_by("pk").values_list("record_id", flat=True)
    return left.filter(pk__gt=place or 0).first() or left.filter(pk__lt=place or 0).first()
