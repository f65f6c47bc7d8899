"""The page of one change, and the steps that are taken from it."""

from collections.abc import Callable
from functools import wraps
from typing import NamedTuple

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_POST

from authorities import changes, history, revisions, roles
from authorities.changes import publishing, reading
from authorities.heading_changes import headings
from authorities.marc.fields import is_deleted
from authorities.models import BulkChange, Change, Comment
from authorities.upkeep import previews

from ..conflicts import choices_from
from ..forms.review import QueueFilter
from ..parameters import person_of, whole_number
from .outcomes import conclude
from .upkeep import after_publish_url
from .upkeep.batch_edit import under_review

Step = Callable[[HttpRequest, Change], HttpResponse]


class Neighbors(NamedTuple):
    """A change's place among those that a reviewer has to decide."""

    position: int
    total: int
    previous: int | None
    next: int | None


def is_author(user: User, change: Change) -> bool:
    return user.pk == change.author_id


def is_reviewer(user: User, change: Change) -> bool:
    return user.has_perm(roles.REVIEW) and not is_author(user, change)


def takes_part(user: User, change: Change) -> bool:
    return is_author(user, change) or is_reviewer(user, change)


@require_GET
def change_detail(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, pk)


def _page(request: HttpRequest, pk: int, **typed: object) -> HttpResponse:
    """`typed` is text that was refused, and is given back to be corrected."""
    user, filters = person_of(request), QueueFilter(request.GET)
    change = get_object_or_404(changes.visible_to(user).select_related("author", "reviewer", "record"), pk=pk)
    comments = list(change.comments.select_related("author"))
    is_batch = change.kind == Change.Kind.BATCH
    comparisons = reading.comparisons(change, () if is_batch else comments)
    whole, companions = comparisons[0], reading.companions(change)
    is_open = change.is_editable or change.state == Change.State.SUBMITTED
    reviewing = change.state == Change.State.SUBMITTED and is_reviewer(user, change)
    context = {
        "change": change,
        "comments": comments,
        "reasons": Comment.Reason.choices,
        "ticked": (request.POST or request.GET).getlist("reason"),
        "comparisons": comparisons,
        "shown": next((each for each in comparisons if each.key == request.GET.get("view")), whole),
        "companions": [(companion, reading.base_of(companion)) for companion in companions],
        "duplicate": next((each.record for each in companions if publishing.is_duplicate(change, each)), None),
        "citing": previews.waiting_followers(change, whole.new) if is_open and change.batch_id else None,
        "cited": history.times_cited(change.record)
        if is_open and change.record and change.kind == Change.Kind.DELETE
        else 0,
        "base_version": whole.base_version,
        "deletes": is_deleted(whole.new) and not (whole.old is not None and is_deleted(whole.old)),
        "undeletes": whole.old is not None and is_deleted(whole.old) and not is_deleted(whole.new),
        "offer": headings.pending_offer(change.record) if change.is_live and change.record else None,
        "standing": reading.standing(change, whole, companions) if is_open and not is_batch else None,
        "batch_edit": under_review(change) if is_batch else None,
        "revision": change.revisions.filter(record=change.record_id).first() if change.is_live else None,
        "own": is_author(user, change),
        "reviewing": reviewing,
        "may_comment": bool(change.round) and takes_part(user, change),
        "has_remarked": any(each.author == user and each.round == change.round and each.text for each in comments),
        "neighbors": _neighbors(user, filters, change) if reviewing else None,
        "filters": filters,
        "note_length": revisions.NOTE_LENGTH,
    }
    return render(request, "review/change.html", context | typed, status=422 if typed else 200)


def _neighbors(user: User, filters: QueueFilter, change: Change) -> Neighbors | None:
    queue = list(filters.waiting().exclude(author=user).values_list("pk", flat=True))
    if change.pk not in queue:
        return None
    index = queue.index(change.pk)
    previous, following = queue[index - 1] if index else None, next(iter(queue[index + 1 :]), None)
    return Neighbors(index + 1, len(queue), previous, following)


def step(may: Callable[[User, Change], bool]) -> Callable[[Step], Callable[..., HttpResponse]]:
    """A button of the page's one form. Whichever is pressed, and whatever comes of it, all typed comments are kept."""

    def decorate(take: Step) -> Callable[..., HttpResponse]:
        @require_POST
        @wraps(take)
        def view(request: HttpRequest, pk: int) -> HttpResponse:
            user = person_of(request)
            change = get_object_or_404(changes.known_to(user), pk=pk)
            if not may(user, change):
                raise PermissionDenied(gettext("This step is not yours to take."))
            remarks = list(zip(request.POST.getlist("quote"), request.POST.getlist("remark"), strict=False))
            try:
                for text in (_text(request), *(text for _quote, text in remarks)):
                    revisions.checked_note(text)
            except revisions.Refused as refusal:
                messages.error(request, str(refusal))
                return _page(request, pk, text=_text(request), unsent=[each for each in remarks if each[1].strip()])
            for quote, text in remarks:
                _keep_comment(user, change, text, quote)
            if change.state == Change.State.DRAFT and not is_author(user, change):
                _keep_comment(user, change, _text(request))
                messages.error(
                    request, gettext("The author has taken this change back. Any comments of yours are kept.")
                )
                return redirect("review_queue")
            try:
                return take(request, change)
            except revisions.Refused as refusal:
                messages.error(request, str(refusal))
                return _stay(request, change)

        return view

    return decorate


def _keep_comment(user: User, change: Change, text: str, quote: str = "") -> None:
    if text.strip() and change.round:
        changes.comment(user, change, text, quote)


def _text(request: HttpRequest) -> str:
    return request.POST.get("text", "")


def _seen(request: HttpRequest) -> int:
    return whole_number(request.POST.get("seen"))


def _on_to_next(request: HttpRequest, change: Change) -> HttpResponse:
    filters = QueueFilter(request.GET)
    queue = filters.waiting().exclude(author=person_of(request))
    following = queue.filter(submitted_at__gte=change.submitted_at).first() or queue.first()
    page = reverse("change_detail", args=[following.pk]) if following else reverse("review_queue")
    return redirect(page + filters.query)


@step(is_reviewer)
def change_approve(request: HttpRequest, change: Change) -> HttpResponse:
    outcome = changes.approve(person_of(request), change, _seen(request), _text(request))
    if outcome.record is None:
        text = gettext("“%(heading)s” is approved, and has started.") % {"heading": change}
        job = reverse("bulk_change", args=[BulkChange.objects.get(batch=change.batch_id).pk])
        messages.success(request, format_html('{} <a href="{}">{}</a>', text, job, gettext("See its progress")))
        return _on_to_next(request, change)
    record_page, onward = reverse("record_detail", args=[outcome.record.pk]), after_publish_url(outcome.record)
    text = gettext("“%(heading)s” is approved and published.") % {"heading": change}
    link = gettext("See the record") if onward == record_page else gettext("Follow up its changed heading")
    messages.success(request, format_html('{} <a href="{}">{}</a>', text, onward, link))
    return _on_to_next(request, change)


@step(is_reviewer)
def change_return(request: HttpRequest, change: Change) -> HttpResponse:
    changes.return_to_author(person_of(request), change, _seen(request), _text(request), request.POST.getlist("reason"))
    messages.success(request, gettext("“%(heading)s” is returned to its author.") % {"heading": change})
    return _on_to_next(request, change)


@step(is_reviewer)
def change_settle(request: HttpRequest, change: Change) -> HttpResponse:
    version = whole_number(request.POST.get("version"))
    changes.settle(person_of(request), change, _seen(request), version, choices_from(request.POST))
    messages.success(request, gettext("The conflict is settled. Look the change over once more, and approve it."))
    return _stay(request, change)


@step(is_reviewer)
def change_renew(request: HttpRequest, change: Change) -> HttpResponse:
    changes.bring_up_to_date(person_of(request), change, _seen(request))
    messages.success(request, gettext("The change is up to date. Look it over once more, and approve it."))
    return _stay(request, change)


@step(takes_part)
def change_comment(request: HttpRequest, change: Change) -> HttpResponse:
    return _stay(request, change)


@step(is_author)
def change_withdraw(request: HttpRequest, change: Change) -> HttpResponse:
    changes.withdraw(person_of(request), change)
    messages.success(request, gettext("The change is withdrawn. You can reopen it and work on."))
    return _stay(request, change)


@step(is_author)
def change_reopen(request: HttpRequest, change: Change) -> HttpResponse:
    changes.reopen(person_of(request), change)
    return _stay(request, change)


@step(is_author)
def change_submit(request: HttpRequest, change: Change) -> HttpResponse:
    return redirect(conclude(request, changes.submit(person_of(request), change, _text(request))))


@step(is_author)
def change_discard(request: HttpRequest, change: Change) -> HttpResponse:
    changes.discard(person_of(request), change)
    _keep_comment(person_of(request), change, _text(request))
    messages.success(request, gettext("Your change to “%(heading)s” is discarded.") % {"heading": change})
    return redirect("my_changes")


def _stay(request: HttpRequest, change: Change) -> HttpResponse:
    """The reasons that are ticked are stored only with a return, so until then the address holds them."""
    _keep_comment(person_of(request), change, _text(request))
    query = request.GET.copy()
    query.setlist("reason", [each for each in Comment.Reason.values if each in request.POST.getlist("reason")])
    return redirect(reverse("change_detail", args=[change.pk], query=query))
