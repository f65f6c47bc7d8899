import re
from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authorities.importing.protection import parse_tags
from authorities.models.sources import SourceSettings, SruTarget


class SourceSettingsForm(forms.ModelForm):
    use_lc_suggest = forms.BooleanField(label=_("Also suggest terms from id.loc.gov"), required=False)

    class Meta:
        model = SourceSettings
        fields = [
            "contact",
            "catalogers_copy",
            "use_lc",
            "copy_picked_terms",
            "follow_lc",
            "follow_protected_tags",
            "use_wikidata",
            "use_ror",
            "ror_client_id",
            "use_orcid",
        ]

    def clean_follow_protected_tags(self) -> str:
        return ", ".join(parse_tags(self.cleaned_data["follow_protected_tags"]))[:500]

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("use_wikidata") and self.cleaned_data.get("contact") == "":
            self.add_error("contact", gettext("Wikidata asks for a contact address. Give one, or switch Wikidata off."))
        return self.cleaned_data


class SruTargetForm(forms.ModelForm):
    class Meta:
        model = SruTarget
        fields = ["name", "address", "version", "schema", "heading_query", "number_query", "is_on"]

    def clean_address(self) -> str:
        """Django's check would refuse the one-word name of a server on the library's own network."""
        address = self.cleaned_data["address"].rstrip("?&")
        try:
            parts = urlsplit(address)
            is_sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_sound = False
        if not is_sound or re.search(r"[\s#\x00-\x1f\x7f]", address) or "@" in parts.netloc:
            raise forms.ValidationError(gettext("Give an address like https://example.org/sru, without a password."))
        if re.search(r"(?:^|&)(?:operation|version|query|recordSchema|startRecord|maximumRecords)=", parts.query):
            raise forms.ValidationError(gettext("Give the address without the parameters of a search."))
        return address

    def clean_heading_query(self) -> str:
        return self._with_placeholder("heading_query", "{text}")

    def clean_number_query(self) -> str:
        return self.cleaned_data["number_query"] and self._with_placeholder("number_query", "{001}", "{010}")

    def _with_placeholder(self, name: str, *placeholders: str) -> str:
        query = re.sub(r'"(\{\w+\})"', r"\1", self.cleaned_data[name])
        if not (used := set(re.findall(r"\{\w*\}", query))) or used - set(placeholders):
            message = gettext("Put %(names)s where the term goes.")
            raise forms.ValidationError(message % {"names": " / ".join(placeholders)})
        return query
