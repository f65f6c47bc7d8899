"""The controls of Search and Browse. They only draw a query: `Query.from_params` reads what they send."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.text import Truncator
from django.utils.timezone import localtime
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from authorities import definitions, rules
from authorities.indexing.entries import term_codes
from authorities.kinds import KIND_LABELS
from authorities.models import Batch
from authorities.search import Query, results
from authorities.search.marc_condition import MarcCondition
from authorities.search.query import TERM_FILTERS, Deleted, Findings

RECENT_BATCHES = 50


class BrowseFilters(forms.Form):
    use_required_attribute = False

    kind = forms.ChoiceField(label=_("Kind of heading"))
    thesaurus = forms.ChoiceField(label=_("Thesaurus"))

    def __init__(self, query: Query) -> None:
        super().__init__(initial=query.filters)
        self.offer("kind", gettext("All kinds"), KIND_LABELS.items())
        self.offer("thesaurus", gettext("All thesauri"), ((code, code) for code in results.thesauri()))

    def offer(self, name: str, everything: str, choices: Iterable[tuple[Any, Any]]) -> None:
        """A value in the address is always among the choices, or the next keystroke would drop it."""
        labels = {"": everything} | {str(value): label for value, label in choices}
        current = self.initial.get(name, "")
        if isinstance(current, tuple):
            label = ", ".join(str(labels[value]) for value in current)
            current = ",".join(current)
            labels[current] = label
        labels.setdefault(str(current), current)
        self.initial[name] = str(current)
        self.fields[name].widget.choices = list(labels.items())


class SearchFilters(BrowseFilters):
    deleted = forms.ChoiceField(
        label=_("Deleted records"),
        choices=[("", _("Hide them")), (Deleted.INCLUDE, _("Include them")), (Deleted.ONLY, _("Show only those"))],
    )
    attribute = forms.CharField(label=_("Attribute (368)"))
    group = forms.CharField(label=_("Associated group (373)"))
    year = forms.IntegerField(label=_("In the year"), min_value=-9999, max_value=9999)
    form = forms.CharField(label=_("Form of work (380)"))
    uncontrolled = forms.BooleanField(label=_("Only where the term has no source code"))
    has = forms.ChoiceField(label=_("Has the field"))
    findings = forms.ChoiceField(
        label=_("Findings"),
        choices=[
            ("", _("With or without")),
            (Findings.ERRORS, _("With errors")),
            (Findings.WARNINGS, _("With warnings")),
            (Findings.ANY, _("With errors or warnings")),
            (Findings.NONE, _("Without findings")),
        ],
    )
    rule = forms.ChoiceField(label=_("Rule"))
    batch = forms.ChoiceField(label=_("Import or bulk change"))
    changed_since = forms.DateField(label=_("Changed from"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    changed_until = forms.DateField(label=_("Changed until"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))

    def __init__(self, query: Query) -> None:
        super().__init__(query)
        self.conditions = [MarcCondition.parse(each) for each in query.marc]
        fields = definitions.current().fields
        self.offer("has", gettext("Any field"), ((tag, f"{tag} {fields[tag].name}") for tag in term_codes()))
        self.offer("rule", gettext("Any rule"), _rule_choices(get_language()))
        batches = [*Batch.objects.order_by("-pk")[:RECENT_BATCHES]]
        if query.batch is not None:
            batches += Batch.objects.filter(pk=query.batch)
        self.offer("batch", gettext("Any or none"), ((batch.pk, _batch_label(batch)) for batch in batches))
        for name in TERM_FILTERS:
            self.fields[name].widget.attrs |= {
                "list": f"{name}-terms",
                "dir": "auto",
                "hx-get": reverse("search_terms", args=[name]),
                "hx-trigger": "focus once, input delay:150ms",
                "hx-target": f"#{name}-terms",
                "hx-sync": "this:replace",
            }


@cache
def _rule_choices(_language: str) -> list[tuple[str, str]]:
    kept = ((name, str(rule.title)) for name, rule in rules.RULES.items() if rule.severity != "info")
    return sorted(kept, key=lambda choice: choice[1])


def _batch_label(batch: Batch) -> str:
    return f"{Truncator(str(batch)).chars(50)} ({date_format(localtime(batch.created_at), 'SHORT_DATE_FORMAT')})"
