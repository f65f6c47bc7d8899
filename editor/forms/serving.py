from django import forms

from authorities.models.serving import Serving, Token
from authorities.publishing import withholding


class ServingForm(forms.ModelForm):
    class Meta:
        model = Serving
        fields = ["public", "withheld", "rate_limit", "oai_name", "oai_email", "oai_page_size"]

    def clean_withheld(self) -> str:
        return withholding.normalized(self.cleaned_data["withheld"])


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["label", "can_write"]
