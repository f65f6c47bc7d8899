"""Which changes concern whom."""

from django.contrib.auth.models import User
from django.db.models import Count, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Coalesce

from .. import sql
from ..models import Change, Comment, Companion, Record

State = Change.State
_COUNT = "SELECT count(*) FROM authorities_change WHERE state = %s AND"


def visible_to(user: User) -> QuerySet[Change]:
    """Drafts are private to their author."""
    return Change.objects.filter(Q(author=user) | ~Q(state=State.DRAFT))


def known_to(user: User) -> QuerySet[Change]:
    """The changes visible to `user`, and any draft that was once submitted."""
    return visible_to(user) | Change.objects.filter(round__gt=0)


def own(user: User) -> QuerySet[Change]:
    """The changes of `user`, the latest first. `reason` is what the reviewer last wrote: on returning it, or before."""
    said = Comment.objects.filter(change=OuterRef("pk"), author=OuterRef("reviewer"), round=OuterRef("round"))
    reason = Subquery(said.exclude(text="").order_by("-id").values("text")[:1])
    found = Change.objects.filter(author=user).select_related("reviewer").defer("content", "typing")
    return found.annotate(reason=reason).order_by("-updated_at", "-id")


def waiting() -> QuerySet[Change]:
    """The review queue, oldest first."""
    return Change.objects.filter(state=State.SUBMITTED).order_by("submitted_at", "id").defer("content", "typing")


def with_reach(found: QuerySet[Change]) -> QuerySet[Change]:
    """Annotate `others`: how many more records each would alter, at once or by the job that its approval starts."""
    return found.annotate(others=Count("companions") + Coalesce("batch__bulk_change__total", 0))


def pending(record: Record) -> QuerySet[Change]:
    """The submitted changes that would alter `record`, with their authors.

    `before` and `after` are the packed contents of `record` that each goes from and to.
    """
    companions = Companion.objects.filter(record=record)
    part = companions.filter(change=OuterRef("pk"))
    found = waiting().filter(Q(record=record) | Q(pk__in=companions.values("change_id"))).select_related("author")
    return found.alias(base=Coalesce(Subquery(part.values("base_version")), "base_version")).annotate(
        before=Subquery(record.revisions.filter(number=OuterRef("base")).values("content")),
        after=Coalesce(Subquery(part.values("content")), "content"),
    )


def review_count(user: User) -> int:
    return sql.rows(f"{_COUNT} author_id <> %s", [State.SUBMITTED.value, user.pk])[0][0]


def attention_count(user: User) -> int:
    return sql.rows(f"{_COUNT} author_id = %s", [State.RETURNED.value, user.pk])[0][0]
