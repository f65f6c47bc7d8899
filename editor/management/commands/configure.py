import datetime
from argparse import ArgumentParser
from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import models, transaction

from authorities import backups, library
from authorities.models import Library
from authorities.models.backups import BackupSchedule
from authorities.models.serving import Serving
from authorities.models.sources import SourceSettings
from authorities.publishing import serving
from authorities.sources import configuring
from authorities.text import storable
from editor.forms.backups import ScheduleForm
from editor.forms.library import LibraryForm
from editor.forms.serving import ServingForm
from editor.forms.sources import SourceSettingsForm

_SWITCH = {"on": True, "yes": True, "true": True, "1": True, "off": False, "no": False, "false": False, "0": False}


class _Page(NamedTuple):
    """A page of settings. The command goes through its form and its operation, so the two cannot differ."""

    form: type[forms.ModelForm]
    current: Callable[[], models.Model]
    save: Callable[[None, Any], object]
    prefix: str = ""

    def fields(self) -> dict[str, forms.BoundField]:
        """Those that the page's own row stores. None holds a secret, so all may be printed."""
        form = self.form(instance=self.current())
        return {self.prefix + name: form[name] for name in form._meta.fields or ()}


_PAGES = [
    _Page(LibraryForm, Library.current, library.save_settings),
    _Page(ServingForm, Serving.current, serving.save_settings),
    _Page(SourceSettingsForm, SourceSettings.current, configuring.save_settings),
    _Page(ScheduleForm, BackupSchedule.current, backups.save_schedule, "backup_"),
]


class Command(BaseCommand):
    help = "Print the site's settings, or set some. If one value is refused, none is set."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("pairs", nargs="*", metavar="NAME=VALUE", help="such as profile=naco or public=on")

    def handle(self, *args: Any, pairs: list[str], **options: Any) -> None:
        known, given = _values(), {}
        for pair in pairs:
            name, equals, value = pair.partition("=")
            name = name.strip().replace("-", "_")
            if name not in known:
                raise CommandError(f"There is no setting {storable(name)}. These exist: {', '.join(known)}.")
            if not equals:
                raise CommandError(f"Give {name} a value, as in {name}={known[name]}")
            if storable(value) != value:
                raise CommandError(f"The value of {name} is not in this terminal's encoding.")
            given[name] = value
        with transaction.atomic():
            for page in _PAGES:
                _set(page, given)
        for name, value in _values().items():
            if name in given or not given:
                self.stdout.write(f"{name}={value}")


def _values() -> dict[str, str]:
    return {name: _as_text(field.value()) for page in _PAGES for name, field in page.fields().items()}


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, datetime.time):
        return f"{value:%H:%M}"
    return "" if value is None else str(value)


def _set(page: _Page, given: dict[str, str]) -> None:
    fields = page.fields()
    if not given.keys() & fields.keys():
        return
    data = {
        field.name: _as_posted(name, field.field, given[name]) if name in given else field.value()
        for name, field in fields.items()
    }
    form = page.form(data, instance=page.current())
    if not form.is_valid():
        faults = (f"{page.prefix}{name}: {' '.join(map(str, errors))}" for name, errors in form.errors.items())
        raise CommandError(" ".join(faults).replace(f"{page.prefix}__all__: ", ""))
    try:
        page.save(None, form.save(commit=False))
    except ValidationError as error:
        raise CommandError(" ".join(error.messages)) from None


def _as_posted(name: str, field: forms.Field, text: str) -> object:
    """A form would take any word for "on", and does not say which choices it has."""
    choices: dict[str, object]
    if isinstance(field, forms.BooleanField):
        choices, named = dict(_SWITCH), "on, off"
    elif isinstance(field, forms.ChoiceField):
        choices = {str(value).lower(): value for value, _label in field.widget.choices}
        named = ", ".join(filter(None, choices))
    else:
        return text
    if text.strip().lower() not in choices:
        raise CommandError(f"{name} cannot be “{text}”. Give one of: {named}.")
    return choices[text.strip().lower()]
