"""Write to the audit log. An operation declares its kinds of event, and records one in its own transaction.

    _RENAMED = audit.Event("shelf.renamed", audit.Topic.SETTINGS, _("Renamed a shelf"), name=_("Name"))
    audit.record(_RENAMED, user, shelf.code, audit.changes({"name": old}, {"name": new}))

An entry holds names and values. The words are found when it is shown, in the reader's language.
"""

import re
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from django.contrib.auth.models import User
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext

from .models.audit import AuditEntry
from .text import storable

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Topic = AuditEntry.Topic
Agent = AuditEntry.Agent

_HIDDEN = "•••"
_SECRET_NAME = re.compile(r"(?:^|_)(?:password|secret|token|key)$")
_SECRET_IN_ADDRESS = re.compile(r"(?<=://)[^/\s]+(?=@)|(?<=[?&])([\w.-]*(?:pass|secret|token|key)\w*=)[^&\s]+", re.I)
_LONGEST_VALUE = 1000

_events: dict[str, "Event"] = {}


class Changed(NamedTuple):
    before: Any
    after: Any


class Event:
    """A kind of entry. Declare it in a module that the site imports, and never change its name.

    Details are labelled by the fields of `model`, or by `labels`: each a label, or a label and its value's choices.
    """

    def __init__(
        self, name: str, topic: Topic, label: "StrOrPromise", model: type[models.Model] | None = None, /, **labels: Any
    ) -> None:
        self.name, self.topic, self.label = name, topic, label
        fields = model._meta.concrete_fields if model else ()
        self._labels = {field.name: (field.verbose_name, field.choices or ()) for field in fields} | {
            key: value if isinstance(value, tuple) else (value, ()) for key, value in labels.items()
        }
        _events[name] = self

    def _describe(self, name: str, *values: Any) -> tuple[str, str]:
        label, choices = self._labels.get(name, (None, ()))
        return capfirst(str(label)) if label else name, " → ".join(_in_words(each, dict(choices)) for each in values)


def record(
    event: Event, by: User | Agent | None, subject: object = "", details: Mapping[str, Any] | None = None
) -> None:
    """`by` is a person, None for the command line, `Agent.SITE` for a job, or `Agent.STRANGER`."""
    agent, username = (by, "") if isinstance(by, Agent) else (Agent.PERSON, by.username) if by else (Agent.COMMAND, "")
    rows = [
        [name, *(_kept(_hide(each) if _SECRET_NAME.search(name) else each) for each in _values(value))]
        for name, value in (details or {}).items()
    ]
    AuditEntry.objects.create(
        topic=event.topic,
        event=event.name,
        agent=agent,
        username=username,
        subject=_kept(str(subject)),
        details=rows,
    )


def changes(before: Mapping[str, Any], after: Mapping[str, Any], *, secret: Collection[str] = ()) -> dict[str, Changed]:
    """What differs. Of a `secret`, or a name that ends in password, secret, token or key, only that it changed."""
    pairs = {name: Changed(before.get(name), after.get(name)) for name in {**before, **after}}
    return {
        name: Changed(*map(_hide, pair)) if name in secret else pair
        for name, pair in pairs.items()
        if pair.before != pair.after and any(pair)
    }


def record_changes(
    event: Event,
    by: User | Agent | None,
    before: Mapping[str, Any],
    after: Mapping[str, Any],
    subject: object = "",
    *,
    secret: Collection[str] = (),
) -> None:
    """Record the `changes`, if there are any."""
    if details := changes(before, after, secret=secret):
        record(event, by, subject, details)


def stored(row: models.Model) -> dict[str, Any]:
    """The row as the database has it now, to be compared before and after a save. Unsaved, it has its defaults."""
    model = type(row)
    current = model._default_manager.filter(pk=row.pk).first() or model()
    return {each.name: each.value_from_object(current) for each in model._meta.concrete_fields if not each.primary_key}


def describe(entry: AuditEntry) -> tuple[str, list[tuple[str, str]]]:
    """What happened, and each detail's label and value, in the current language."""
    if event := _events.get(entry.event):
        return str(event.label), [event._describe(*detail) for detail in entry.details]
    return entry.event, [(name, " → ".join(_in_words(each, {}) for each in values)) for name, *values in entry.details]


def _values(detail: Any) -> tuple[Any, ...]:
    return detail if isinstance(detail, Changed) else (detail,)


def _hide(value: Any) -> str:
    return _HIDDEN if value else ""


def _kept(value: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, Mapping):
        return [_kept(f"{key}: {_hide(each) if _SECRET_NAME.search(key) else each}") for key, each in value.items()]
    if isinstance(value, list | tuple | set | frozenset):
        return [_kept(each) for each in value]
    text = _SECRET_IN_ADDRESS.sub(lambda match: (match[1] or "") + _HIDDEN, storable(str(value)))
    return text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…"


def _in_words(value: Any, choices: Mapping[Any, Any]) -> str:
    if isinstance(value, list):
        return ", ".join(_in_words(each, choices) for each in value) or "—"
    if value in choices:
        return str(choices[value])
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    return "—" if value in (None, "") else str(value)
