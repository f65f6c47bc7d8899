"""Decide which record a heading means, and whether that is sure enough to change it."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from pymarc import Field

from ..marc.headings import heading_text
from ..marc.weak_variants import is_earlier_heading, is_undated_person
from ..models.control import Outcome
from . import doubts, fitting, rewriting
from .access_points import AccessPoint, Part, comparison_forms
from .authority import LC, Authority, Identifier, read_identifier
from .file import AuthorityFile
from .fitting import Standing
from .former import Lead
from .options import Options
from .verdicts import Reason, Verdict

# Past these, a heading is no real one, and its parts would take long to look up.
_MOST_SUBFIELDS = 40
_UNMATCHED, _NO_THESAURUS = Verdict(Outcome.UNMATCHED), Verdict(Outcome.UNMATCHED, (Reason.NO_THESAURUS,))


class _Way(Enum):
    HEADING = auto()
    FORMER = auto()
    VARIANT = auto()


class _Candidate(NamedTuple):
    record: Authority  # a deleted one, if nothing took its place
    way: _Way
    form: Field  # the 1XX or 4XX that reads like the heading
    doubt: Reason | None = None


class Question(NamedTuple):
    point: AccessPoint
    isbd: bool


def verdicts(questions: Sequence[Question], file: AuthorityFile, options: Options) -> list[Verdict]:
    matchings = [_Matching(*question, file, options) for question in questions]
    file.fetch_keys({part.key for each in matchings for part in each.parts})
    file.fetch_numbers({identifier for each in matchings for identifier in each.unexplained_identifiers()})
    return [each.verdict() for each in matchings]


class _Matching:
    def __init__(self, point: AccessPoint, isbd: bool, file: AuthorityFile, options: Options) -> None:
        self.point, self.isbd, self.file, self.options = point, isbd, file, options
        self.is_held = fitting.may_have_records(point.source, file.thesauri)
        may_match = (self.is_held or point.source in fitting.WITH_LOCAL_RECORDS) and len(
            point.subfields
        ) <= _MOST_SUBFIELDS
        self.parts = point.parts() if may_match else []
        self.identifiers = set(filter(None, map(read_identifier, point.identifiers if may_match else ())))
        self.cited: list[Lead] = []
        self.misfits: list[tuple[Authority, Reason]] = []

    def _standing(self, record: Authority) -> Standing:
        return fitting.standing(self.point, record, self.options.names)

    def unexplained_identifiers(self) -> set[Identifier]:
        """Most $0s are of a record that the text has led to already."""
        if not self.identifiers:
            return set()
        holders = [self.file.records[pk] for part in self.parts for pk in self.file.holders.get(part.key, ())]
        self.cited = [Lead(each, [each.pk], None) for each in holders if self.identifiers & each.identifiers]
        return self.identifiers.difference(*(lead.old.identifiers for lead in self.cited))

    def verdict(self) -> Verdict:
        holders, former = self.file.holders, self.file.former_holders
        if not (self.identifiers or any(part.key in holders or part.key in former for part in self.parts)):
            return _UNMATCHED if self.is_held else _NO_THESAURUS
        numbered = (lead for each in self.identifiers for lead in self.file.numbered.get(each, ()))
        self.cited = [lead for lead in (*self.cited, *numbered) if self._standing(lead.old)]
        named = {pk for lead in self.cited if not lead.doubt for pk in lead.successors}
        for part in self.parts:
            found = self._candidates(part)
            if chosen := [each for each in found if each.record.pk in named and not each.doubt]:
                return self._by_text(part, chosen, is_cited=True)
            is_exact = any(each.way is _Way.HEADING for each in found)
            if self.cited and (verdict := self._by_identifier(part, found, is_exact)):
                return verdict
            if found:
                return self._by_decision(part, found) or self._by_text(part, found, is_cited=False)
        if self.cited and not self.misfits:
            return self._ambiguous(None, Reason.OTHER_IDENTIFIER, [lead.old.pk for lead in self.cited])
        if self.misfits:
            return Verdict(
                Outcome.WRONG_TAG, (self.misfits[0][1],), _distinct([each.pk for each, _why in self.misfits])
            )
        return _UNMATCHED if self.is_held else _NO_THESAURUS

    def _candidates(self, part: Part) -> list[_Candidate]:
        """The records of the right thesaurus, kind and use that have this form, or had it."""
        found = []
        for pk in self.file.holders.get(part.key, ()):
            record = self.file.records[pk]
            if not self._standing(record):
                continue
            if part.naco in record.keys:
                found.append(_Candidate(record, _Way.HEADING, record.heading))
            else:
                found += [_Candidate(record, _Way.VARIANT, each) for each in record.variants_by_key.get(part.naco, ())]
        for old, successors, doubt in self.file.former_holders.get(part.key, ()):
            if part.naco in old.keys and self._standing(old):
                doubt = doubt or (Reason.UNDIFFERENTIATED if old.is_undifferentiated else None)
                records = [self.file.records[pk] for pk in successors] or [old]
                found += [_Candidate(each, _Way.FORMER, old.heading, doubt) for each in records if self._standing(each)]
        found = [each for each in found if self._fits(part, each)]
        if len(found) < 2:
            return found
        return [each for each in found if self._standing(each.record) is Standing.OWN] or found

    def _fits(self, part: Part, candidate: _Candidate) -> bool:
        if "d" in candidate.form and doubts.dates_differ(candidate.form, self.point.heading(part.size)):
            return False
        misfit = fitting.misfit(self.point, part.size, candidate.record)
        if candidate.way is not _Way.HEADING and not fitting.is_same_kind(self.point, part.size, candidate.form):
            if misfit:
                return False  # a variant of something else altogether
            misfit = Reason.OTHER_KIND
        if misfit:
            self.misfits.append((candidate.record, misfit))
        return not misfit

    def _by_identifier(self, part: Part, found: list[_Candidate], is_exact: bool) -> Verdict | None:
        """For a $0 whose record does not have this part's text. None if the $0 may be about a shorter part."""
        size, point = part.size, self.point
        ids = _distinct([pk for lead in self.cited for pk in lead.successors or [lead.old.pk]])
        doubt = next((lead.doubt for lead in self.cited if lead.doubt), None)
        records = [self.file.record(pk) for pk in ids]
        depth = max(size - point.main_size, 0)
        meant = [each for each in records if sum(code in "vxyz" for code, _value in each.subfields) == depth]
        meant = [each for each in meant if fitting.is_same_kind(point, size, each.heading)]
        if not meant and (is_exact or not found):
            return None
        if doubt:
            return self._by_decision(part, found, ids) or self._ambiguous(part, doubt, ids)
        if found or len(meant) > 1 or not doubts.resembles(point.heading(size), meant[0]):
            return self._ambiguous(None, Reason.OTHER_IDENTIFIER, [*ids, *(each.record.pk for each in found)])
        if misfit := fitting.misfit(point, size, meant[0]):
            return Verdict(Outcome.WRONG_TAG, (misfit,), (meant[0].pk,))
        if doubt := self._doubt_of_record(part, meant[0], changes=True):
            return self._ambiguous(None, doubt, ids)
        return self._matched(part, meant[0], Reason.IDENTIFIER)

    def _by_decision(self, part: Part, found: list[_Candidate], cited: Sequence[int] = ()) -> Verdict | None:
        decision = self.file.decisions.get(self.point.subject(part)) if self.file.decisions else None
        if decision is None:
            return None
        ids = _distinct([*cited, *(each.record.pk for each in found)])
        lead = self.file.decided.get((decision.record_id or 0, decision.version or 0))
        if not set(ids) <= {*decision.offered, *(lead.successors if lead else ())}:
            return self._ambiguous(part, Reason.SEVERAL, ids) if len(ids) > 1 else None
        if lead is None:
            return self._ambiguous(part, Reason.LEFT, ids)
        record = None if lead.doubt else self.file.record(lead.successors[0])
        if record is None or record.is_reference or fitting.misfit(self.point, part.size, record):
            return self._ambiguous(part, Reason.LAPSED, ids)
        return self._matched(part, record, Reason.DECIDED)

    def _by_text(self, part: Part, found: list[_Candidate], *, is_cited: bool) -> Verdict:
        ids = _distinct([each.record.pk for each in found])
        doubt = next((each.doubt for each in found if each.doubt), None)
        exact = [each for each in found if each.way is _Way.HEADING]
        if exact and doubt is not Reason.SPLIT:
            # A heading that was deleted and established again is in order.
            found = [each for each in found if each.doubt is not Reason.DELETED]
            ids, doubt = _distinct([each.record.pk for each in found]), None
        if doubt or len(ids) > 1:
            return self._ambiguous(part, Reason.SEVERAL if doubt is None else doubt, ids)
        best = min(found, key=lambda each: (each.way.value, not is_earlier_heading(each.form)))
        changes = not (exact and rewriting.is_authorized_form(self.point, part.size, best.record))
        if not is_cited and self._cites_another(part, best.record):
            return self._ambiguous(None, Reason.OTHER_IDENTIFIER, ids)
        doubt = self._doubt_of_record(part, best.record, changes=changes)
        if doubt or (changes and not is_cited and (doubt := self._doubt_of_form(part, best))):
            return self._by_decision(part, found) or self._ambiguous(part, doubt, ids)
        reason = Reason.SPELLING if exact else Reason.FORMER if best.way is _Way.FORMER else Reason.VARIANT
        return self._matched(part, best.record, reason)

    def _cites_another(self, part: Part, record: Authority) -> bool:
        """Whether the whole heading has an LCCN in $0 that the file lacks, while the record has another."""
        if not self.identifiers or self.cited or part.size < len(self.point.subfields):
            return False
        # A subdivided heading often has the $0 of its main part.
        both = (self.identifiers, record.identifiers)
        return part.size == self.point.main_size and all(any(each.agency == LC for each in own) for own in both)

    def _doubt_of_record(self, part: Part, record: Authority, *, changes: bool) -> Reason | None:
        if record.is_reference:
            return Reason.REFERENCE
        if record.is_undifferentiated:
            return Reason.UNDIFFERENTIATED
        if changes and self._standing(record) is Standing.BORROWED:
            return Reason.OTHER_FILE
        return Reason.SCRIPT if changes and doubts.changes_script(self.point.heading(part.size), record) else None

    def _doubt_of_form(self, part: Part, candidate: _Candidate) -> Reason | None:
        record, way, form, _doubt = candidate
        if way is _Way.HEADING:
            return None
        is_former = way is _Way.FORMER
        if is_former and is_undated_person(form) and self.file.has_namesake(part.naco, record):
            return Reason.UNDATED
        return doubts.doubt_of(form, record, is_former=is_former)

    def _is_only_creator(self, part: Part) -> bool:
        """The name of a 240 is judged in its own field."""
        return self.point.creator is not None and part.size <= self.point.name_size

    def _ambiguous(self, part: Part | None, reason: Reason, ids: Sequence[int]) -> Verdict:
        """Without a part, there is nothing that a supervisor could decide for every such heading."""
        if part is None:
            return Verdict(Outcome.AMBIGUOUS, (reason,), _distinct(ids))
        if self._is_only_creator(part):
            return _UNMATCHED
        text = heading_text(self.point.heading(part.size))
        return Verdict(Outcome.AMBIGUOUS, (reason,), _distinct(ids), None, self.point.subject(part), text)

    def _matched(self, part: Part, record: Authority, reason: Reason) -> Verdict:
        point = self.point
        is_whole = part.size == len(point.subfields)
        unchanged = Verdict(Outcome.AUTHORIZED if is_whole else Outcome.PARTIAL, (), (record.pk,))
        if self._is_only_creator(part):
            return unchanged
        if point.creator is not None:
            unchanged = unchanged._replace(creator=comparison_forms(record.subfields[: rewriting.name_size(record)]))
        field = point.field
        if not rewriting.is_authorized_form(point, part.size, record):
            field = rewriting.rewritten(point, part.size, record, isbd=self.isbd)
        elif self.options.add_identifiers:
            reason = Reason.LINKED
        else:
            return unchanged
        replaced = (lead.old.identifiers for lead in self.cited if record.pk in lead.successors)
        outdated = record.canceled.union(*replaced) - record.identifiers
        field = rewriting.linked(field, record, outdated, add=self.options.add_identifiers and is_whole)
        if (field.indicators, field.subfields) == (point.field.indicators, point.field.subfields):
            return unchanged
        return unchanged._replace(outcome=Outcome.CHANGED, reasons=(reason,), field=field)


def _distinct(ids: Sequence[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(ids))
