"""An author hands a change in: it is published at once if they may publish, and otherwise waits for review."""

from collections.abc import Collection, Iterable

import pymarc
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone, translation

from .. import revisions, roles
from ..marc.fields import is_deleted
from ..marc.stored import pack
from ..models import Batch, Change, Comment, Companion, Record
from .publishing import Outcome, Trial, go_live, try_out
from .renewing import renew
from .steps import hold_own, put_forward, record_step, require_state, set_content

State = Change.State


@transaction.atomic
def submit(user: User, change: Change, note: str = "", reciprocals: Collection[int] | None = None) -> Outcome:
    """Hand in a draft or a returned change. Doing so twice does no harm.

    `reciprocals` are the ids of the records whose offered link back the author has accepted.
    Raises `Conflict` or `NewErrors`, and the draft stays as it was. A draft that changes nothing is discarded.
    """
    change = hold_own(user, change)
    if change.state == State.SUBMITTED or change.is_live:
        return Outcome(change.record, change, published=change.is_live)
    require_state(change, State.DRAFT, State.RETURNED)
    note = revisions.checked_note(note)
    if change.round or reciprocals:
        renew(change, reciprocals)
    trial = try_out(change)
    # A job that belongs to the change may have work to do even so.
    if trial.changes_nothing and not change.batch_id:
        record = change.record
        if change.round:
            record_step(change, State.WITHDRAWN, user, Comment.Step.WITHDRAWN, note)
        else:
            change.delete()
        return Outcome(record, None, published=False)
    # The first note says what the change is for, and goes into the history. Later ones answer the reviewer.
    change.note = change.note or note
    if user.has_perm(roles.PUBLISH):
        _classify(change, trial)
        if change.round:
            take_trial(change, trial, user)
            record_step(change, State.SUBMITTED, user, Comment.Step.SUBMITTED, note)
        go_live(change, approver=None, trial=trial)
        change.state, change.typing, change.updated_at = State.PUBLISHED, None, timezone.now()
        change.save()
    else:
        take_trial(change, trial, user)
        change.submitted_at, change.language = timezone.now(), translation.get_language() or ""
        record_step(change, State.SUBMITTED, user, Comment.Step.SUBMITTED, note)
    return Outcome(change.record, change, published=change.is_live)


def take_trial(change: Change, trial: Trial, user: User) -> None:
    """Save the rebased, validated content as the next submission."""
    if change.kind == Change.Kind.RESTORE:
        # Only as it stands is it an earlier version, which may keep its faults.
        set_content(change, change.marc, change.base_version)
    else:
        set_content(change, trial.main.merged, trial.version)
    change.warnings, change.warning_keys = trial.warnings, list(trial.warning_keys)
    _classify(change, trial)
    put_forward(change, user, {finding.rule for finding in trial.main.new_findings})


def _classify(change: Change, trial: Trial) -> None:
    """Leader/05 can be typed too, so the content says whether this is a deletion."""
    if change.record is not None and change.kind in (Change.Kind.EDIT, Change.Kind.DELETE):
        deletes = is_deleted(trial.main.merged) and not change.record.deleted
        change.kind = Change.Kind.DELETE if deletes else Change.Kind.EDIT


@transaction.atomic
def propose(
    user: User,
    *,
    kind: Change.Kind,
    record: Record | None,
    base_version: int,
    content: pymarc.Record,
    note: str = "",
    companions: Iterable[tuple[Record, int, pymarc.Record]] = (),
    batch: Batch | None = None,
    restored_from: int | None = None,
) -> Outcome:
    """Make a change and submit it in one step.

    `companions` are (record, base version, content) that stand or fall with it. In a merge, the companion whose
    content is marked deleted is the duplicate, and its address will lead to `record`.
    """
    roles.require(user, roles.EDIT)
    companions = list(companions)
    change = Change(author=user, kind=kind, record=record, batch=batch, restored_from=restored_from)
    set_content(change, content, base_version)
    if record is not None:
        revisions.lock([record.pk, *(other.pk for other, _version, _marc in companions)])
        twins = record.changes.filter(author=user, kind=kind, state=State.SUBMITTED, content=change.content)
        # A double click must not queue one deletion or restore twice.
        if not companions and not batch and (twin := twins.filter(companions=None, batch=None).first()):
            return Outcome(record, twin, published=False)
    change.save()
    Companion.objects.bulk_create(
        Companion(change=change, record=other, base_version=version, content=pack(marc))
        for other, version, marc in companions
    )
    return submit(user, change, note)


@transaction.atomic
def withdraw(user: User, change: Change) -> Change:
    change = hold_own(user, change)
    require_state(change, State.SUBMITTED)
    record_step(change, State.WITHDRAWN, user, Comment.Step.WITHDRAWN)
    return change
