from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authorities.control.options import Options
from authorities.control.output import MARC8
from authorities.marc.writing import FORMATS
from authorities.search.results import thesauri

from . import imports

_USUAL = Options()


def _name_files() -> list[tuple[str, str]]:
    return [(code, code) for code in dict.fromkeys([_USUAL.names, *thesauri()])]


def _formats() -> list[tuple[str, str]]:
    named = [(name, f"{each.title}, UTF-8") for name, each in FORMATS.items()]
    return [("", gettext("As it came in")), *named, (MARC8, "ISO 2709, MARC-8")]


class OptionsForm(forms.Form):
    add_identifiers = forms.BooleanField(label=_("Add $0 to headings that match whole"), required=False)
    names = forms.ChoiceField(label=_("Name file for 1XX, 7XX and 8XX"), choices=_name_files, initial=_USUAL.names)
    encoding = imports.OptionsForm.base_fields["encoding"]
    format = forms.ChoiceField(label=_("Write the file as"), required=False, choices=_formats)

    @property
    def options(self) -> Options:
        return Options(*(self.cleaned_data[name] for name in Options._fields))


class UploadForm(OptionsForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"] = imports.UploadForm().fields["file"]
        self.order_fields(["file"])
