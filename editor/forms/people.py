from typing import Any

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm, UsernameField
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from authorities import people, roles
from authorities.roles import Role
from authorities.signing_in import mail


class PersonForm(forms.ModelForm):
    role = forms.ChoiceField(
        label=_("Role"),
        choices=Role.choices,
        initial=Role.CATALOGER,
        widget=forms.RadioSelect,
        help_text=_(
            "Readers search and export. Catalogers also draft and submit. "
            "Supervisors also review, and publish their own edits. "
            "Admins also import files and manage people and settings."
        ),
    )
    independent = forms.BooleanField(
        label=_("Independent"), required=False, help_text=_("A cataloger who publishes without review.")
    )
    field_order = ["username", "first_name", "last_name", "email", "role", "independent"]

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "email", "is_active"]
        field_classes = {"username": UsernameField}
        help_texts = {
            "username": _("Letters, digits and @ . + - _"),
            "email": _(
                "Returns, approvals and links to reset the password are mailed here, if the site can send mail."
            ),
            "is_active": _("Someone who is not active cannot log in. Their work and their name stay in the history."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial.update(role=roles.role_of(self.instance), independent=people.is_independent(self.instance))

    def clean_username(self) -> str:
        username = self.cleaned_data["username"]
        namesakes = User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk)
        if "username" in self.changed_data and namesakes.exists():
            raise forms.ValidationError(_("Someone has this username already."))
        return username


class NewPersonForm(PersonForm, BaseUserCreationForm):
    class Meta(PersonForm.Meta):
        fields = ["username", "first_name", "last_name", "email"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if mail.is_set_up():
            self.fields["password1"].help_text = _("Leave it empty to invite the person by mail.")
            if not (self.data.get("password1") or self.data.get("password2")):
                self.fields["password1"].required = self.fields["password2"].required = False
                self.fields["email"].required = self.is_bound

    def save(self, commit: bool = True) -> User:
        self.cleaned_data["password1"] = self.cleaned_data["password1"] or None  # which makes it unusable
        person: User = super().save(commit)
        return person
