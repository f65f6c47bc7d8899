"""What a reviewer does with a submitted change. `seen` is the `round` of the change that their page showed."""

from collections import Counter
from collections.abc import Collection, Mapping

import pymarc
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.translation import gettext

from .. import roles
from ..marc.merge import merge_records
from ..marc.stamps import same_content
from ..models import Change, Comment, Revision
from ..revisions import Refused, checked_note
from ..text import storable
from .mail import tell_author
from .publishing import Outcome, Trial, go_live, try_out
from .renewing import renew
from .steps import Outdated, hold, record_step, require_state, retype
from .submitting import take_trial

State = Change.State
_QUOTE_LENGTH = 20_000


@transaction.atomic
def approve(reviewer: User, change: Change, seen: int, text: str = "") -> Outcome:
    """Publish the change. Raises `Outdated`, `Conflict` or `NewErrors`, and it then still waits."""
    change = _hold_for_review(reviewer, change, seen)
    return _approve(reviewer, change, try_out(change), text)


@transaction.atomic
def approve_from_queue(reviewer: User, change: Change, seen: int) -> Outcome:
    """Approve without the change's page. The queue shows only the warnings that it had when it was submitted."""
    change = _hold_for_review(reviewer, change, seen)
    if change.kind == Change.Kind.BATCH:
        raise Refused(gettext("A batch edit is approved on its own page, which shows what it does. Open it to decide."))
    trial = try_out(change)
    if Counter(trial.warning_keys) - Counter(change.warning_keys):
        raise Outdated(gettext("This change has gained a warning since it was submitted. Open it to decide."))
    return _approve(reviewer, change, trial, "")


def _approve(reviewer: User, change: Change, trial: Trial, text: str) -> Outcome:
    record = go_live(change, reviewer, trial)
    change.reviewer = reviewer
    record_step(change, State.APPROVED, reviewer, Comment.Step.APPROVED, text)
    tell_author(change)
    return Outcome(record, change, published=True)


@transaction.atomic
def return_to_author(reviewer: User, change: Change, seen: int, text: str, reasons: Collection[str] = ()) -> Change:
    """`reasons` are of `Comment.Reason`, and are counted for training."""
    change = _hold_for_review(reviewer, change, seen)
    remarks = change.comments.filter(author=reviewer, step=Comment.Step.REMARK, round=change.round)
    if not text.strip() and not remarks.exists():
        raise Refused(gettext("Say what needs to be corrected, so that the cataloger knows what to do."))
    change.reviewer = reviewer
    record_step(change, State.RETURNED, reviewer, Comment.Step.RETURNED, text, reasons)
    tell_author(change)
    return change


@transaction.atomic
def amend(
    reviewer: User,
    change: Change,
    content: pymarc.Record,
    seen: int,
    base_version: int | None = None,
    note: str = "",
    reciprocals: Collection[int] | None = None,
) -> Change:
    """Put the reviewer's own version in the place of the submitted one. It still waits for approval.

    `base_version` is given if `content` was merged with a newer version of the record. The change's other records
    are made anew to match. `reciprocals` is as in `submit`. Raises as `approve` does.
    """
    return _amend(
        reviewer, _hold_for_review(reviewer, change, seen), content, base_version, checked_note(note), reciprocals
    )


def _amend(
    reviewer: User,
    change: Change,
    content: pymarc.Record,
    base_version: int | None,
    note: str,
    reciprocals: Collection[int] | None = None,
) -> Change:
    base_version = change.base_version if base_version is None or not change.record_id else base_version
    retyped = base_version != change.base_version or not same_content(content, change.marc)
    if retyped:
        retype(change, content, base_version)
    if not renew(change, reciprocals) and not retyped:
        return change
    take_trial(change, try_out(change), reviewer)
    change.amender = reviewer
    record_step(change, State.SUBMITTED, reviewer, Comment.Step.AMENDED, note)
    return change


@transaction.atomic
def bring_up_to_date(reviewer: User, change: Change, seen: int) -> Change:
    """Amend a merge or a heading change only by making its other records anew."""
    change = _hold_for_review(reviewer, change, seen)
    return _amend(reviewer, change, change.marc, None, gettext("Brought up to date with what changed meanwhile."))


@transaction.atomic
def settle(reviewer: User, change: Change, seen: int, version: int, choices: Mapping[str, str]) -> Change:
    """Amend the change by choosing between its fields and those of the record's newer `version`."""
    change = _hold_for_review(reviewer, change, seen)
    versions = Revision.objects.filter(record=change.record_id or 0, number__in=[change.base_version, version])
    contents = {revision.number: revision.marc for revision in versions}
    if version not in contents or version <= change.base_version:
        raise Outdated(gettext("This change has no conflict with that version."))
    merged = merge_records(contents[change.base_version], change.marc, contents[version], choices)
    if merged.conflicts:
        raise Refused(gettext("Choose what to keep for each field."))
    return _amend(reviewer, change, merged.record, version, "")


@transaction.atomic
def comment(user: User, change: Change, text: str, quote: str = "") -> Comment:
    """Add to the conversation. `quote` is the field that the comment is about, as tagged text."""
    if user.pk != change.author_id:
        roles.require(user, roles.REVIEW)
    change = hold(change)
    if not change.round:
        raise Refused(gettext("A change can be commented on once it is submitted."))
    if not text.strip():
        raise Refused(gettext("The comment is empty."))
    text, quote = checked_note(text), storable(quote)[:_QUOTE_LENGTH]
    # A form that is sent twice says it once.
    return change.comments.get_or_create(
        author=user, round=change.round, step=Comment.Step.REMARK, text=text, quote=quote
    )[0]


def _hold_for_review(reviewer: User, change: Change, seen: int) -> Change:
    roles.require(reviewer, roles.REVIEW)
    if change.author_id == reviewer.pk:
        raise PermissionDenied(gettext("Nobody reviews their own submission."))
    change = hold(change)
    require_state(change, State.SUBMITTED)
    if change.round != seen:
        raise Outdated(gettext("Nothing was done, because this change was altered after you saw it. Look at it again."))
    return change
