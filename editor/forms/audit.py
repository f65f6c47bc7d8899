import datetime
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from authorities.audit import Agent, Topic
from authorities.models.audit import AuditEntry


def _day_field(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"}, "%Y-%m-%d")
    return forms.DateField(label=label, required=False, input_formats=["%Y-%m-%d"], widget=widget)


def _actors() -> list[tuple[str, Any]]:
    """No username has a colon."""
    people = [(name, name) for name in User.objects.order_by("username").values_list("username", flat=True)]
    return [("", _("Anyone")), *people, *((f":{agent}", agent.label) for agent in Agent if agent != Agent.PERSON)]


class AuditFilter(forms.Form):
    topic = forms.ChoiceField(label=_("What"), required=False, choices=[("", _("Everything")), *Topic.choices])
    who = forms.ChoiceField(label=_("Who"), required=False, choices=_actors)
    q = forms.CharField(label=_("Name, file or address"), required=False, max_length=200, widget=forms.SearchInput)
    since = _day_field(_("From the day"))
    until = _day_field(_("Through the day"))

    def entries(self) -> QuerySet[AuditEntry]:
        """The newest first. A filter that cannot be read finds nothing, lest its result be taken for the answer."""
        entries = AuditEntry.objects.order_by("-at", "-id")
        if not self.is_valid():
            return entries.none()
        given = self.cleaned_data
        if topic := given["topic"]:
            entries = entries.filter(topic=topic)
        if who := given["who"]:
            entries = entries.filter(agent=who[1:]) if who.startswith(":") else entries.filter(username=who)
        if text := given["q"]:
            entries = entries.filter(
                Q(username__icontains=text) | Q(subject__icontains=text) | Q(details__icontains=text)
            )
        for name, lookup, time in (("since", "at__gte", datetime.time.min), ("until", "at__lte", datetime.time.max)):
            if given[name]:
                entries = entries.filter(**{lookup: timezone.make_aware(datetime.datetime.combine(given[name], time))})
        return entries
