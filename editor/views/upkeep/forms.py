from typing import Any

from django import forms
from django.core.validators import RegexValidator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authorities import definitions
from authorities.indexing.entries import term_codes
from authorities.upkeep.recipes import Replace

from ...templatetags.marc import delimiter

LONGEST_TERM = 1000
LONGEST_SOURCE = 40
plain_text = RegexValidator(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff]", _("Remove the control characters from this text."), inverse_match=True
)


def subfield_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    fields = [definitions.current().fields[tag] for tag in sorted(term_codes())]
    return [
        (
            f"{field.tag} {field.name}",
            [
                (field.tag + code, f"{field.tag} {delimiter()}{code} {field.subfields[code].name}")
                for code in field.term_codes
            ],
        )
        for field in fields
    ]


def _text(label: Any, longest: int, **options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "off", "dir": "auto"})
    return forms.CharField(label=label, max_length=longest, validators=[plain_text], widget=widget, **options)


class ReplaceForm(forms.Form):
    subfield = forms.ChoiceField(label=_("Subfield"), choices=subfield_choices)
    term = _text(_("Term"), LONGEST_TERM, help_text=_("Case, accents and punctuation do not count."))
    source = _text(_("Its vocabulary"), LONGEST_SOURCE, required=False, help_text=_("Empty for an uncontrolled term."))
    new_term = _text(_("New term"), LONGEST_TERM)
    new_source = _text(_("New vocabulary"), LONGEST_SOURCE, required=False, help_text=_("A code such as lcsh or naf."))

    def clean_new_source(self) -> str:
        source = self.cleaned_data["new_source"]
        if len(source.split()) > 1:
            raise forms.ValidationError(gettext("A source code has no spaces."))
        return source

    def recipe(self) -> Replace:
        data = self.cleaned_data
        tag, code = data["subfield"][:3], data["subfield"][3:]
        return Replace(tag, code, data["term"], data["source"], data["new_term"], data["new_source"])
