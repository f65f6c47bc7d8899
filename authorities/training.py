"""What each cataloger whose work is reviewed meets most. Only what was submitted counts: drafts are private."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Exists, F, OuterRef, Subquery
from django.db.models.functions import Left

from .fiscal_years import FiscalYear
from .models import Comment, Submission
from .people import display_name


class Trainee(NamedTuple):
    """Each figure is a number of changes, however many rounds they took."""

    person: User
    submitted: int
    returned: int
    rules: Counter[str]  # whose warnings they brought
    reasons: Counter[str]  # that the reviewer ticked
    tags: Counter[str]  # of the fields on which the reviewer commented before returning them


def trainees(year: FiscalYear) -> list[Trainee]:
    """A change belongs to the year in which it was first submitted."""
    first_rounds = Comment.objects.filter(step=Comment.Step.SUBMITTED, round=1, created_at__range=year.span)
    comments = Comment.objects.filter(change__in=first_rounds.values("change_id"))
    whose = ("change__author_id", "change_id")
    submission = Submission.objects.filter(change=OuterRef("change"), number=OuterRef("round"))
    submitted = comments.filter(step=Comment.Step.SUBMITTED).values_list(*whose, Subquery(submission.values("rules")))
    returns = comments.filter(step=Comment.Step.RETURNED)
    then_returned = Comment.objects.filter(
        step=Comment.Step.RETURNED, change=OuterRef("change"), round=OuterRef("round")
    )
    remarks = comments.filter(Exists(then_returned)).exclude(quote="").exclude(author=F("change__author"))
    rules, reasons = _by_person(submitted), _by_person(returns.values_list(*whose, "reasons"))
    tags = _by_person((person, change, [tag]) for person, change, tag in remarks.values_list(*whose, Left("quote", 3)))
    rows = (
        Trainee(
            person, len(rules[pk]), len(reasons[pk]), *(_total(each[pk].values()) for each in (rules, reasons, tags))
        )
        for pk, person in User.objects.in_bulk(list(rules)).items()
    )
    return sorted(rows, key=lambda row: display_name(row.person).casefold())


def _by_person(rows: Iterable[tuple[int, int, list[str]]]) -> dict[int, dict[int, set[str]]]:
    """For each person, what each of their changes met."""
    met: dict[int, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for person, change, names in rows:
        met[person][change].update(names)
    return met


def _total(changes: Iterable[set[str]]) -> Counter[str]:
    return Counter(sorted(name for names in changes for name in names))
