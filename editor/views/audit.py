from collections.abc import Iterator

from django.contrib.auth.decorators import permission_required
from django.db.models import QuerySet
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from authorities import audit, roles
from authorities.models.audit import AuditEntry

from ..forms.audit import AuditFilter
from ..parameters import whole_number
from ..spreadsheets import csv_response

_PAGE_SIZE = 50
_CSV_BATCH = 2000


@require_GET
@never_cache
@permission_required(roles.MANAGE, raise_exception=True)
def audit_log(request: HttpRequest) -> HttpResponseBase:
    filters = AuditFilter(request.GET)
    entries = filters.entries()
    if request.GET.get("format") == "csv" and filters.is_valid():
        return csv_response(f"audit-log-{timezone.localdate()}.csv", _csv_rows(entries, translation.get_language()))
    before = AuditEntry.objects.filter(pk=whole_number(request.GET.get("before"))).first()
    page = list(_earlier_than(before, entries)[: _PAGE_SIZE + 1])
    context = {
        "filters": filters,
        "rows": [(entry, *audit.describe(entry)) for entry in page[:_PAGE_SIZE]],
        "before": before,
        "older": page[_PAGE_SIZE - 1].pk if len(page) > _PAGE_SIZE else None,
    }
    return render(request, "administration/audit_log.html", context)


def _earlier_than(entry: AuditEntry | None, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
    return entries.filter(at__lte=entry.at).exclude(at=entry.at, pk__gte=entry.pk) if entry else entries


def _csv_rows(entries: QuerySet[AuditEntry], language: str | None) -> Iterator[list[str]]:
    """The rows are made after the view has returned, so each batch names its language."""
    with translation.override(language):
        head = [gettext("When"), gettext("Who"), gettext("What"), gettext("Concerning"), gettext("Details")]
        head.append(gettext("Code"))
    yield head
    last = None
    while batch := list(_earlier_than(last, entries)[:_CSV_BATCH]):
        with translation.override(language):
            rows = [_csv_row(entry) for entry in batch]
        yield from rows
        last = batch[-1]


def _csv_row(entry: AuditEntry) -> list[str]:
    what, details = audit.describe(entry)
    when = timezone.localtime(entry.at).isoformat(timespec="seconds")
    told = "; ".join(f"{label}: {value}" for label, value in details)
    return [when, entry.username or str(entry.get_agent_display()), what, entry.subject, told, entry.event]
