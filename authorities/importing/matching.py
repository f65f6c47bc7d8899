"""Decide what becomes of an incoming record. docs/importing.md states these rules for users."""

import re
from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from django.utils import timezone
from django.utils.functional import cached_property

from .. import rules
from ..marc.fields import control_value, is_deleted
from ..marc.formats.adapting import same_once_adapted
from ..marc.headings import heading_field
from ..marc.merge import merge_records
from ..marc.stamps import same_content, stamp_changed
from ..marc.stored import same_but_for_structure, unpack, unpack_shared
from ..models import HeldRecord, Import, Library
from ..revisions import bulk
from .deletions import is_stub, keeping_content
from .identity import is_other_entity
from .incoming import Incoming
from .known import Candidates, Known, Stored
from .protection import dropped_fields, protect

Reason = HeldRecord.Reason
TIME_OF_CHANGE = re.compile(r"\s*([0-9]{8})([0-9]{6})?(?:\.([0-9]))?")


class Outcome(StrEnum):
    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    HELD = "held"
    KEPT = "kept"  # it differs, but the options say that ours stays
    REPEATED = "repeated"  # an earlier import of this same file has dealt with it
    UNMATCHED = "unmatched"  # it only deletes, and we have no such record


class Verdict(NamedTuple):
    outcome: Outcome
    matches: Sequence[Known] = ()
    digested: bulk.Digested | None = None  # what is to be written
    reason: str = ""
    dropped: Sequence[str] = ()  # its fields that protected tags keep out
    merged: bulk.Digested | None = None  # `digested` with our edits carried over, to be written after it


class Matcher:
    def __init__(self, run: Import, options: rules.Options, source: Stored, candidates: Candidates) -> None:
        self.run, self.options, self.candidates = run, options, candidates
        self.earlier_loads = source.earlier_loads(run)
        self.repeats_through = self._dealt_with(source) if self.earlier_loads else 0

    def _dealt_with(self, source: Stored) -> int:
        """How many of the file's records an earlier load has dealt with, if nothing since gives cause to look again.

        An import that wrote nothing gives none. Nor does one of a file that is about to have the last word anyway.
        """
        loads, reached = self.earlier_loads, 0
        for batch in source.batches_since(self.run, min((pk for pk in loads if pk > 0), default=0)):
            if batch.id in loads:
                reached = max(reached, loads[batch.id])
            elif batch.fingerprint is None or (batch.wrote and batch.fingerprint not in self.run.followed_by):
                break
        return reached

    def decide(self, incoming: Incoming) -> Verdict:
        matches = self.candidates.by_numbers(incoming)
        if incoming.position <= self.repeats_through:
            return Verdict(Outcome.REPEATED, matches)
        if not matches:
            # With no number in common, only identical content matches, and it never replaces anything.
            twin = self.candidates.by_digest.get(incoming.digest)
            if twin is not None and (not twin.withdrawn or twin.content == incoming.content):
                return Verdict(Outcome.UNCHANGED, [twin])
            if _only_deletes(incoming):
                return Verdict(Outcome.UNMATCHED)
            return self._store(incoming, incoming.content, Outcome.CREATED, [twin] if twin else [])
        # An export has the records of an undone import, marked deleted. They are not new when it comes back.
        if matches[0].withdrawn and not is_copy(incoming.content, matches[0].content):
            if _only_deletes(incoming):
                return Verdict(Outcome.UNMATCHED)
            return self._store(incoming, incoming.content, Outcome.CREATED, matches)
        for known in matches:
            if self._has_already(known, incoming):
                return Verdict(Outcome.UNCHANGED, [known], dropped=self._dropped(incoming, known))
        if any(incoming.position <= self.earlier_loads.get(known.imported_by or 0, 0) for known in matches):
            return Verdict(Outcome.REPEATED, matches)
        return self._update(incoming, matches)

    def _update(self, incoming: Incoming, matches: Sequence[Known]) -> Verdict:
        on_match, reason, known = self.run.on_match, doubt(incoming, matches), matches[0]
        # Even an import that changes none of ours must not drop a record that we lack.
        if reason == Reason.OTHER_ENTITY:
            return Verdict(Outcome.HELD, matches, reason=reason)
        if on_match == Import.OnMatch.ONLY_ADD:
            return Verdict(Outcome.KEPT, matches)
        merges = on_match == Import.OnMatch.MERGE and reason == Reason.EDITED and known.imported is not None
        if merges:
            reason = Reason.OLDER if is_older(incoming.content, known.imported or b"") else ""
        if reason == Reason.OLDER and self._came_before(incoming, known):
            return Verdict(Outcome.UNCHANGED, matches)
        if reason:
            ours_stays = on_match == Import.OnMatch.KEEP_OURS and reason != Reason.SEVERAL
            return Verdict(Outcome.KEPT if ours_stays else Outcome.HELD, matches, reason=reason)
        content = self._overlay(incoming, known.content)
        verdict = self._store(incoming, content, Outcome.UPDATED, matches)
        # A stub keeps our edits as it keeps the rest.
        if merges and verdict.digested and not is_stub(unpack_shared(incoming.content)):
            verdict = self._with_our_edits(verdict, verdict.digested, known)
        return verdict._replace(dropped=self._dropped(incoming, known)) if verdict.digested else verdict

    def _overlay(self, incoming: Incoming, ours: bytes) -> bytes:
        return protect(keeping_content(incoming.content, ours), ours, self.run.protected_tags)

    def _with_our_edits(self, verdict: Verdict, theirs: bulk.Digested, known: Known) -> Verdict:
        ours, newer = unpack(known.content), unpack(theirs.content)
        marc, conflicts = merge_records(unpack(known.imported or b""), ours, newer)
        if not conflicts and same_content(marc, newer):
            return verdict
        merged = bulk.digest(stamp_changed(marc, ours, agency=self._agency, now=timezone.localtime()), self.options)
        # Edits of different fields can still clash, as when each side adds a field that may not repeat.
        if conflicts or merged.errors > theirs.errors + (merged.errors and bulk.digest(ours, self.options).errors):
            return Verdict(Outcome.HELD, verdict.matches, reason=Reason.CONFLICT)
        return verdict._replace(merged=merged)

    @cached_property
    def _agency(self) -> str:
        return Library.current().code

    def _dropped(self, incoming: Incoming, known: Known) -> list[str]:
        dropped = dropped_fields(incoming.content, known.content, self.run.protected_tags)
        return [] if dropped and is_copy(incoming.content, known.content) else dropped

    def _has_already(self, known: Known, incoming: Incoming) -> bool:
        """Whether it brings nothing new: we have this now, or had it before our own edits."""
        return known.content == incoming.content or any(
            ours is not None and is_copy(self._overlay(incoming, ours), ours)
            for ours in {known.content, known.imported}
        )

    def _came_before(self, incoming: Incoming, known: Known) -> bool:
        """Whether it repeats a version that this import has itself replaced."""
        by_this_import = known.imported_now or (
            known.imported_by is not None and known.imported_by == self.run.batch_id
        )
        return by_this_import and self.candidates.by_digest.get(incoming.digest) is known

    def _store(self, incoming: Incoming, content: bytes, outcome: Outcome, matches: Sequence[Known]) -> Verdict:
        digested = incoming.digested or bulk.digest(unpack(incoming.content), self.options, incoming.content)
        hold = self.run.hold_findings
        if (digested.errors and hold != Import.HoldFindings.NONE) or (
            digested.warnings and hold == Import.HoldFindings.WARNINGS
        ):
            return Verdict(Outcome.HELD, matches, reason=Reason.FINDINGS)
        if content != incoming.content:
            digested = bulk.digest(unpack(content), self.options, content)
        return Verdict(outcome, matches, digested)


def _only_deletes(incoming: Incoming) -> bool:
    if incoming.digested and not incoming.digested.entries.summary.deleted:
        return False
    marc = unpack(incoming.content)
    return is_deleted(marc) and heading_field(marc) is None


def is_copy(theirs: bytes, ours: bytes) -> bool:
    """Whether they differ at most as an export may differ from the stored record."""
    return same_but_for_structure(theirs, ours) or same_once_adapted(theirs, ours)


def doubt(incoming: Incoming, matches: Sequence[Known]) -> str:
    """Why the overlay needs a person's decision, if it does."""
    if len(matches) > 1:
        return Reason.SEVERAL
    [known] = matches
    theirs = unpack_shared(incoming.content)
    if all(is_other_entity(theirs, unpack_shared(ours)) for ours in {known.content, known.imported} if ours):
        return Reason.OTHER_ENTITY
    if known.merged_into:
        return Reason.MERGED
    if heading_field(theirs) is None and not is_deleted(theirs) and heading_field(unpack(known.content)) is not None:
        return Reason.NO_HEADING
    if known.edited:
        return Reason.EDITED
    return Reason.OLDER if is_older(incoming.content, known.imported or known.content) else ""


def is_older(theirs: bytes, ours: bytes) -> bool:
    """By 005, as far as both give it. A missing or malformed one says nothing."""
    their_time, our_time = _time_of_change(theirs), _time_of_change(ours)
    precision = min(len(their_time), len(our_time))
    return their_time[:precision] < our_time[:precision]


def _time_of_change(content: bytes) -> str:
    time = TIME_OF_CHANGE.match(control_value(unpack_shared(content), "005"))
    if time is None:
        return ""
    try:
        datetime.strptime(time[1] + (time[2] or "000000"), "%Y%m%d%H%M%S")
    except ValueError:
        return ""
    return "".join(time.groups(""))
