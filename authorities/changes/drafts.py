"""A person's working copies, which only they can see."""

import pymarc
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from .. import roles
from ..marc.stored import pack
from ..models import Change, Comment, Record
from ..text import storable
from .steps import Outdated, hold_own, record_step, require_state, retype

State = Change.State
TAB_LENGTH = 64


def open_change(user: User, record: Record) -> Change | None:
    """The edit of `record` that `user` last worked on and has not submitted, or that was returned to them."""
    edits = record.changes.filter(author=user, kind=Change.Kind.EDIT, state__in=[State.DRAFT, State.RETURNED])
    return edits.order_by("-updated_at").first()


@transaction.atomic
def save_draft(
    user: User,
    *,
    record: Record | None,
    base_version: int,
    content: pymarc.Record,
    change: Change | None = None,
    editor_state: str | None = None,
    tab: str = "",
    seen: int | None = None,
) -> Change:
    """Keep typing, errors and all, in `change` or in a new draft. The caller goes on with the change returned.

    `tab` names the page that is saving, and `seen` is `change.saves` as it was when that page opened. If another
    page has saved, submitted or discarded the change since, the typing goes to a new draft and both are kept.
    """
    roles.require(user, roles.EDIT)
    tab = storable(tab)[:TAB_LENGTH]
    typing = None if editor_state is None else editor_state.encode(errors="surrogatepass")
    try:
        change = None if change is None else hold_own(user, change)
    except Outdated:
        change = None
    if change is not None:
        same_page = bool(tab) and tab == change.tab
        same_typing = bytes(change.content) == pack(content)
        if not change.is_editable and same_typing:
            return change
        if not change.is_editable or not (same_page or seen in (None, change.saves)):
            change = None
    if change is None:
        change = Change(author=user, record=record, kind=Change.Kind.EDIT if record else Change.Kind.NEW)
    retype(change, content, base_version if change.record_id else 0)
    change.typing, change.tab, change.updated_at = typing, tab, timezone.now()
    change.saves += 1
    change.save()
    return change


@transaction.atomic
def discard(user: User, change: Change) -> None:
    """Give up a draft or a returned change. One that reviewers have seen is kept, as withdrawn."""
    change = hold_own(user, change)
    require_state(change, State.DRAFT, State.RETURNED)
    if change.round:
        record_step(change, State.WITHDRAWN, user, Comment.Step.WITHDRAWN)
    else:
        change.delete()


@transaction.atomic
def reopen(user: User, change: Change) -> Change:
    """Make a withdrawn change a draft again."""
    change = hold_own(user, change)
    require_state(change, State.WITHDRAWN, State.DRAFT)
    change.state, change.updated_at = State.DRAFT, timezone.now()
    change.save()
    return change
