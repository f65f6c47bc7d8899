"""The editor's page."""

import secrets
from dataclasses import dataclass, field
from typing import Any

import pymarc
from django.conf import settings
from django.contrib.humanize.templatetags.humanize import naturaltime
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext

from authorities import changes, record_templates, revisions
from authorities.marc.fields import control_value, subfield_value
from authorities.models import Change, Library, Record
from authorities.sources import describing

from ..parameters import person_of
from ..sheet import Sheet
from ..widgets import SheetWidget
from ..widgets.notation import TEXT
from . import script_data
from .forms import Posted, RecordForm
from .report import Report
from .rework import drawable


@dataclass
class Work:
    """What the page opens with."""

    sheet: Sheet
    record: Record | None = None
    base_version: int = 0
    change: Change | None = None
    amending: bool = False
    remembered: dict[str, Any] = field(default_factory=dict)  # values of the form's other fields

    @classmethod
    def on_record(cls, record: Record) -> "Work":
        return cls(Sheet.of(record.marc), record, record.version)

    @classmethod
    def on_change(cls, change: Change, *, amending: bool = False) -> "Work":
        work = cls(Sheet.of(change.marc), change.record, change.base_version, change, amending)
        work.remembered = {"seen": change.round if amending else change.saves}
        if change.editor_state and not amending:
            typed = Posted(QueryDict(change.editor_state))
            work.sheet = drawable(typed.sheet)
            work.remembered |= {name: typed.values[name] for name in ("note", "picks", "edits", "copied", "dismissed")}
        return work

    @classmethod
    def as_posted(cls, posted: Posted, change: Change | None, *, amending: bool) -> "Work":
        remembered = posted.values | {"heading_due": "1"}
        return cls(drawable(posted.sheet), posted.record, posted.base_version, change, amending, remembered)


def editor_page(
    request: HttpRequest, work: Work, extra: dict[str, Any] | None = None, status: int = 200
) -> HttpResponse:
    record, change, sheet = work.record, work.change, work.sheet
    base = record.revisions.get(number=work.base_version).marc if record else None
    copied, heading_due = work.remembered.get("copied"), bool(work.remembered.get("heading_due"))
    report = Report(
        sheet,
        base,
        record.pk if record else None,
        copied,
        heading_due=heading_due,
        change_id=change.pk if change else None,
    )
    identity = {"record": record and record.pk, "base_version": work.base_version, "change": change and change.pk}
    initial = {"tab": secrets.token_urlsafe(12), "edits": 0} | work.remembered | identity
    context = report.context() | {
        "work": work,
        "record": record,
        "change": change,
        "gone": _gone(record, base, work.base_version) if record and base is not None else None,
        "form": RecordForm(initial=initial),
        "sheet": SheetWidget().render("sheet", sheet, report.in_rows),
        "number": TEXT.show(subfield_value(sheet.marc, "010", "a") or control_value(sheet.marc, "001")).strip(),
        "draft_status": draft_status(change) if change and change.editor_state and not work.amending else "",
        "pending": [each for each in changes.pending(record) if each != change] if record else [],
        "saved_templates": record_templates.available_to(person_of(request)),
        "template_keys": record_templates.KEYS,
        "modules": script_data.modules(),
        "words": script_data.words(),
        "blank_rows": script_data.blank_rows(),
        "definitions_digest": script_data.format_data()[1],
        "use_remote": Library.current().use_lc_suggest,
        "describers": describing.switched_on(),
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }
    return render(request, "editing/editor.html", context | (extra or {}), status=status)


def _gone(record: Record, base: pymarc.Record, base_version: int) -> revisions.Conflict | None:
    """Why no edit of that version can be saved any more, whatever it changes."""
    is_gone = record.version != base_version and revisions.is_gone(record, base, base)
    return revisions.Conflict(record) if is_gone else None


def draft_status(change: Change) -> str:
    return gettext("draft saved %(when)s") % {"when": naturaltime(change.updated_at)}
