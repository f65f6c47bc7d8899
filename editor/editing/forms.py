from typing import Any

import pymarc
from django import forms
from django.contrib.auth.models import User
from django.core.exceptions import BadRequest
from django.db.models import Q
from django.http import QueryDict
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from authorities import citations, revisions
from authorities.models import Change, Record, Revision

from ..sheet import Sheet
from ..widgets import SheetWidget

LARGEST_NUMBER = 2**31 - 1
NOTE_LENGTH = revisions.NOTE_LENGTH
_REVISION = "SELECT * FROM authorities_revision WHERE record_id = %s AND number = %s"


class Text(forms.CharField):
    """Text that is never refused: a draft must be kept whatever was typed."""

    def clean(self, value: Any) -> str:
        return str(value or "").replace("\0", "")


def hidden_number(*, required: bool = False, largest: int = LARGEST_NUMBER) -> forms.IntegerField:
    return forms.IntegerField(required=required, min_value=0, max_value=largest, widget=forms.HiddenInput)


class RecordForm(forms.Form):
    """The record, and what the page must remember about the work on it."""

    sheet = forms.Field(widget=SheetWidget)
    # The input has no limit, which would cut a paste short in silence. Handing in refuses one over NOTE_LENGTH.
    note = Text(label=_("Note on this change"), required=False, widget=forms.TextInput)
    record = hidden_number(largest=2**63 - 1)
    base_version = hidden_number(required=True)
    change = hidden_number(largest=2**63 - 1)
    # See changes.save_draft. A reviewer's `seen` is the round of the change that is being amended.
    tab = Text(required=False, widget=forms.HiddenInput)
    seen = hidden_number()
    # The script's own: how many edits the page has had, and what its look-ups filled in.
    edits = hidden_number()
    picks = Text(required=False, widget=forms.HiddenInput)
    # The names of the proposals that were dismissed, and whether the cursor has left a blank heading.
    dismissed = Text(required=False, widget=forms.HiddenInput)
    heading_due = Text(required=False, widget=forms.HiddenInput)
    # The record that a new one started as a copy of.
    copied = hidden_number(largest=2**63 - 1)


def content_of(record_id: int | None) -> pymarc.Record | None:
    return citations.contents([record_id]).get(record_id) if record_id else None


class Posted:
    """A valid `RecordForm`, with the things that it names."""

    def __init__(self, data: QueryDict) -> None:
        form = RecordForm(data)
        if not form.is_valid():
            raise BadRequest(f"The editor's form is incomplete: {', '.join(form.errors)}")
        self.data, self.values = data, form.cleaned_data
        self.sheet: Sheet = self.values["sheet"]
        self.note: str = self.values["note"]
        self.record_id: int | None = self.values["record"]
        self.base_version: int = self.values["base_version"] if self.record_id else 0

    @cached_property
    def base_revision(self) -> Revision | None:
        if not self.record_id:
            return None
        found = Revision.objects.raw(_REVISION, [self.record_id, self.base_version])
        if (revision := next(iter(found), None)) is None:
            raise BadRequest("The editor's form names a version that does not exist")
        return revision

    @property
    def record(self) -> Record | None:
        return self.base_revision.record if self.base_revision else None

    @cached_property
    def base(self) -> pymarc.Record | None:
        return self.base_revision.marc if self.base_revision else None

    def own_change(self, user: User) -> Change | None:
        """The change that this page works on. The page may not have heard its number, if an answer was lost."""
        tab = self.values["tab"]
        subject = Q(record=self.record_id) if self.record_id else Q(kind=Change.Kind.NEW)
        named = Q(pk=self.values["change"] or 0) | (Q(tab=tab) if tab else Q())
        changes = Change.objects.filter(subject, named, author=user)
        return max(changes, key=lambda change: (change.tab == tab, change.pk), default=None)

    def typing(self) -> str:
        """Everything that was typed, in a form from which `Posted` can be made again."""
        data = self.data.copy()
        data.pop("csrfmiddlewaretoken", None)
        return data.urlencode()
