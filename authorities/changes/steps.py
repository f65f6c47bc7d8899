"""What every step in a change's life does: lock its row, check its state, and write in its conversation."""

from collections.abc import Collection

import pymarc
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from django.utils.translation import gettext

from .. import roles
from ..marc.headings import record_heading
from ..marc.stamps import same_content
from ..marc.stored import pack
from ..models import Change, Comment
from ..revisions import Refused, checked_note
from ..text import storable


class Outdated(Refused):
    """The change is no longer in the state in which the person saw it."""


def hold(change: Change) -> Change:
    """The change as it is now, locked until the transaction ends. It is always locked before its records."""
    held = (
        Change.objects.select_for_update(no_key=True, of=["self"]).select_related("author").filter(pk=change.pk).first()
    )
    if held is None:
        raise Outdated(gettext("This draft has been discarded."))
    return held


def hold_own(user: User, change: Change) -> Change:
    roles.require(user, roles.EDIT)
    if change.author_id != user.pk:
        raise PermissionDenied(gettext("This change is someone else's."))
    return hold(change)


def require_state(change: Change, *states: Change.State) -> None:
    if change.state not in states:
        text = gettext("Nothing was done, because this change has moved on. Its state is now: %(state)s.")
        raise Outdated(text % {"state": change.get_state_display()})


def set_content(change: Change, content: pymarc.Record, base_version: int) -> None:
    change.content, change.base_version = pack(content), base_version
    if change.kind != Change.Kind.BATCH:
        change.heading = storable(record_heading(content))


def retype(change: Change, content: pymarc.Record, base_version: int) -> None:
    """Take content that a person typed. A restore that was typed over is an edit, and is checked like one."""
    if change.kind == Change.Kind.BATCH:
        raise Refused(gettext("A batch edit has steps, and no record to edit."))
    if change.kind == Change.Kind.RESTORE and not same_content(content, change.marc):
        change.kind, change.restored_from = Change.Kind.EDIT, None
    heading = change.heading
    set_content(change, content, base_version)
    # Others know a submitted change by its heading, which must not give away what is typed in private.
    if change.round:
        change.heading = heading


def put_forward(change: Change, user: User, rules: Collection[str] = ()) -> None:
    """Fix the change's content as the next thing that reviewers see."""
    change.round += 1
    change.typing = None
    change.submissions.create(
        number=change.round, author=user, content=change.content, base_version=change.base_version, rules=sorted(rules)
    )


def record_step(
    change: Change, state: Change.State, user: User, step: Comment.Step, text: str = "", reasons: Collection[str] = ()
) -> None:
    change.state, change.updated_at = state, timezone.now()
    change.save()
    known = [reason for reason in Comment.Reason.values if reason in reasons]
    change.comments.create(author=user, step=step, round=change.round, text=checked_note(text), reasons=known)
