"""Score the candidates for a name, and decide whether one of them is sure."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pymarc
from rapidfuzz import fuzz

from ... import revisions
from ...indexing.entries import REFERENCE_KINDS
from ...indexing.keys import printable
from ...marc.fields import control_value
from ...marc.headings import Kind, heading_field
from ...marc.weak_variants import weakness
from ...models import Record
from ...search import Query
from ...search.conditions import filters
from ...search.pasted import without_notation
from ...search.ranking import best_records
from ...upkeep.recipes import final_survivor
from ..readers import Reader
from . import finding
from .names import EXACT, SAME_NAME, SIMILAR, Likeness, TypedName, likeness
from .properties import Verdict, judge_identifier, judge_life, properties

_LONGEST_NAME = 1000
_LEAST_SCORE = 45
# A name with one slip scores more than this, and no wider search will find a better one.
_CLOSE = 0.85 * SIMILAR
# With a name less like it than this, an identifier is more likely to be in the wrong row.
_RECOGNIZABLE = 0.5 * SIMILAR
_AGREEMENT, _SILENCE = 6, 5
# A subject's reference is often from a narrower or compound notion, which leads to other headings as well.
_SUBJECTS = (Kind.TOPIC, Kind.GENRE, Kind.OTHER)
_YEAR = re.compile(r"[0-9]{3,4}")
_ID = re.compile(r"[0-9]{1,18}")


@dataclass(frozen=True)
class Question:
    text: str = ""
    kinds: tuple[Kind, ...] = ()  # any of these
    values: tuple[tuple[str, str], ...] = ()  # pairs of a property's id and a value. Of one property's, any may hold.
    limit: int = 10


class Candidate(NamedTuple):
    record: Record
    marc: pymarc.Record
    score: float
    variant: str = ""  # if that, and not the heading, was like the name
    is_sure: bool = False


class _Evidence(NamedTuple):
    record: Record
    marc: pymarc.Record
    name: Likeness
    verdicts: list[Verdict]
    number: Verdict  # of the text, taken for an identifier

    @property
    def is_contradicted(self) -> bool:
        return Verdict.CONTRADICTS in self.verdicts

    @property
    def is_identified(self) -> bool:
        return Verdict.IDENTIFIES in (self.number, *self.verdicts)

    @property
    def is_confirmed(self) -> bool:
        return Verdict.CONFIRMS in self.verdicts

    @property
    def score(self) -> float:
        score = EXACT if self.is_identified else max(self.name.score, SAME_NAME * (self.number is Verdict.FITS))
        if self.is_contradicted:
            return score / 2 - 1
        if agreeing := sum(verdict >= Verdict.FITS for verdict in self.verdicts):
            return min(score + _AGREEMENT + agreeing - 1, EXACT if self.name.is_exact or self.is_identified else 99)
        return score - _SILENCE * bool(self.verdicts and not self.is_identified)


def _live(ids: Iterable[int], kinds: Sequence[Kind] = ()) -> dict[int, Record]:
    """Each record with its content or, if it was merged, its survivor. Deleted ones are left out."""
    found = {record.pk: final_survivor(record) for record in Record.objects.filter(pk__in=ids).defer("words")}
    found = {pk: each for pk, each in found.items() if not each.deleted and (not kinds or each.kind in kinds)}
    revisions.with_content(found.values())
    return found


def with_ids(texts: Iterable[str], space: str, kinds: Sequence[Kind] = ()) -> dict[str, Record]:
    """The live record that each id or permanent address leads to. `space` is how those addresses begin."""
    ids = {text: int(number) for text in texts if _ID.fullmatch(number := text.removeprefix(space))}
    found = _live(ids.values(), kinds)
    return {text: found[pk] for text, pk in ids.items() if pk in found}


def _cleaned(text: str) -> str:
    return printable(without_notation(" ".join(text.split()))).strip() if len(text) <= _LONGEST_NAME else ""


def candidates(reader: Reader, question: Question, space: str) -> list[Candidate]:
    """The best first."""
    text, known = _cleaned(question.text), properties()
    typed = TypedName.read(text)
    given: dict[str, list[str]] = {}
    for name, value in question.values:
        if name in known and (value := _cleaned(value)):
            given.setdefault(name, []).append(value)
    named = list(with_ids([text], space, question.kinds).values())

    def weigh(record: Record) -> _Evidence:
        marc = reader.visible(record.marc)
        forms = [field for field in marc.fields if field.tag.startswith(("1", "4")) and not field.control_field]
        best = max((likeness(typed, field) for field in forms if text), key=lambda each: each[:4], default=Likeness(0))
        verdicts = [max(known[name].judge(marc, value) for value in values) for name, values in given.items()]
        if typed.dates and best.is_exact:
            verdicts += [Verdict.CONFIRMS] * bool(best.dates)
        elif typed.dates:
            verdicts += judge_life(marc, typed.dates)
        # Digits alone may as well be a title, or another system's number.
        by_id = Verdict.FITS if text.isdigit() else Verdict.IDENTIFIES
        return _Evidence(record, marc, best, verdicts, by_id if record in named else judge_identifier(marc, text))

    weighed = {record.pk: weigh(record) for record in named}

    def consider(ids: Iterable[int]) -> None:
        for record in _live(set(ids) - weighed.keys(), question.kinds).values():
            weighed[record.pk] = weigh(record)

    numbers = [value for name, values in given.items() if known[name].is_number for value in values]
    for number in [*numbers, text] if any(map(str.isdigit, text)) else numbers:
        consider(finding.by_number(number))
    years = _YEAR.findall(" ".join([text if typed.dates else "", *given.get("046f", ())]))[:1]
    for ids in finding.by_name(typed, question.kinds, years) if text else ():
        consider(ids)
        if any(each.score > _CLOSE for each in weighed.values()):
            break

    # A namesake whom the dates contradict is still shown, since those dates may be wrong.
    shown = [each for each in weighed.values() if each.score * (1 + each.is_contradicted) >= _LEAST_SCORE]
    shown.sort(key=lambda each: (-each.score, -fuzz.ratio(text, each.name.text), each.record.pk))
    sure = _sure([each for each in shown if not each.is_contradicted], bool(text))
    return [
        Candidate(
            each.record,
            each.marc,
            round(each.score, 1),
            each.name.text if each.name.score >= each.score / 2 and each.name.text != each.record.heading else "",
            each is sure and each is shown[0],
        )
        for each in shown[: question.limit]
    ]


def _sure(possible: list[_Evidence], has_text: bool) -> _Evidence | None:
    """The one record that the strongest kind of evidence points to, if it points to only one."""
    if identified := [each for each in possible if each.is_identified]:
        one = identified[0]
        agrees = not has_text or one.number >= Verdict.FITS or one.name.score >= _RECOGNIZABLE
        return one if len(identified) == 1 and agrees else None
    namesakes = [each for each in possible if each.name.is_same_name]
    confirmed = [each for each in namesakes if each.is_confirmed]
    exact = [each for each in namesakes if each.name.is_exact]
    best = [each for each in confirmed if each.name.is_exact] or confirmed or exact
    if len(best) != 1:
        return None
    (one,) = best
    fixed = control_value(one.marc, "008")
    # An undifferentiated name stands for several people, and a reference record for nobody.
    if fixed[32:33] == "b" or fixed[9:10] in REFERENCE_KINDS:
        return None
    if one.is_confirmed:
        return one if one.name.is_telling or one.name.is_exact else None
    # A name without dates fits each namesake as well as the one whose heading happens to have none.
    rivals = len(namesakes) > 1 and (one.record.kind == Kind.PERSON or one.name.text != one.record.heading)
    return one if one.name.is_telling and not rivals and not _is_weak_variant(one) else None


def _is_weak_variant(evidence: _Evidence) -> bool:
    form, heading = evidence.name.field, heading_field(evidence.marc)
    if not (form and heading and form.tag.startswith("4")):
        return False
    return evidence.record.kind in _SUBJECTS or bool(weakness(form, heading))


def suggestions(text: str, kinds: Sequence[Kind], space: str, start: int, count: int) -> list[Record]:
    """What the site's search finds for the beginning of a name, after the record with that id."""
    if not (text := _cleaned(text)):
        return []
    named = [record.pk for record in with_ids([text], space, kinds).values()]
    found = best_records(text, filters(Query(kind=tuple(kinds))), start + count, shown=start + count)
    ids = list(dict.fromkeys(named + found))[start : start + count]
    records = _live(ids)
    return [records[pk] for pk in ids if pk in records]
