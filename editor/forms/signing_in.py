from importlib.util import find_spec
from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from authorities.models.signing_in import SignInSettings
from authorities.roles import Role
from authorities.signing_in.encryption import decrypt, encrypt

_DISCOVERY = "/.well-known/openid-configuration"
_NEEDED = {
    "oidc": ["name", "issuer", "client_id", "client_secret"],
    "saml": ["name", "entity_id", "sso_url", "certificate"],
}


def has_saml() -> bool:
    return find_spec("onelogin") is not None


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Code from the app"),
        max_length=40,
        widget=forms.TextInput({"autocomplete": "one-time-code", "autofocus": True, "spellcheck": "false"}),
    )


class ForgottenForm(forms.Form):
    email = forms.EmailField(label=_("Email address"), widget=forms.EmailInput({"autofocus": True}))


class OwnPasswordForm(forms.Form):
    password = forms.CharField(
        label=_("Your password here"), strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )

    def __init__(self, person: User, *args: Any) -> None:
        super().__init__(*args)
        self._person = person

    def clean_password(self) -> None:
        if not self._person.check_password(self.cleaned_data["password"]):
            raise forms.ValidationError(gettext("This password is wrong."))


class SignInForm(forms.ModelForm):
    second_factor_roles = forms.MultipleChoiceField(
        label=_("Require a second factor of"),
        choices=Role.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("It holds at once, also for those who are logged in, and after single sign-on."),
    )
    default_role = forms.ChoiceField(
        label=_("Role of everyone else"),
        choices=[("", _("None")), *Role.choices[:2]],
        required=False,
        help_text=_("For a new account and, if roles follow groups, for anyone in none of them."),
    )

    class Meta:
        model = SignInSettings
        exclude = ["id"]  # noqa: DJ006
        widgets = {
            "protocol": forms.RadioSelect,
            "client_secret": forms.PasswordInput({"autocomplete": "new-password"}),
            "certificate": forms.Textarea({"rows": 4, "spellcheck": "false"}),
            **{f"{role}_groups": forms.Textarea({"rows": 1, "spellcheck": "false"}) for role in Role},
        }
        help_texts = {
            "issuer": _("Such as https://login.example.edu/realms/staff"),
            "scopes": _("Some providers send the groups only if asked, with a scope such as “groups”."),
            "sso_url": _("The one for the HTTP-Redirect binding."),
            "admits_newcomers": _("Otherwise only those who have linked their account can use single sign-on."),
            "groups_claim": _(
                "Such as “groups”. Roles then follow the groups at each single sign-on. Put one group on a line."
            ),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._kept_secret = self.instance.client_secret if decrypt(self.instance.client_secret) else ""
        if self._kept_secret:
            self.fields["client_secret"].help_text = _("One is stored. Leave this empty to keep it.")

    def clean_issuer(self) -> str:
        return str(self.cleaned_data["issuer"].removesuffix(_DISCOVERY).rstrip("/"))

    def clean_client_secret(self) -> str:
        if given := self.cleaned_data["client_secret"]:
            return encrypt(given)
        # Or an admin could have the secret sent to a server of their own.
        return self._kept_secret if self.cleaned_data.get("issuer") == self.instance.issuer else ""

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        protocol = given.get("protocol", "")
        for name in _NEEDED.get(protocol, []):
            if not given.get(name) and name not in self.errors:
                self.add_error(name, forms.Field.default_error_messages["required"])
        if protocol and not self.errors:
            if protocol == SignInSettings.Protocol.SAML:
                self._check_saml()
            else:
                self._check_issuer()
            has_groups = any(given[f"{role}_groups"] for role in Role)
            if has_groups and not given["groups_claim"]:
                self.add_error("groups_claim", gettext("Name the claim that lists these groups."))
            elif not has_groups and given["groups_claim"]:
                self.add_error("groups_claim", gettext("Name the groups of at least one role, or leave this empty."))
            elif given["admits_newcomers"] and not has_groups and not given["default_role"]:
                self.add_error("default_role", gettext("A new account needs a role."))
        return given

    def _is_secure(self, name: str, address: str) -> bool:
        try:
            parts = urlsplit(address)
            if parts.hostname and (
                parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in ("localhost", "127.0.0.1"))
            ):
                return True
        except ValueError:
            pass
        self.add_error(name, gettext("%(address)s is not an https address.") % {"address": address})
        return False

    def _check_issuer(self) -> None:
        """Only when it changes, so that the other settings can be saved while the provider is down."""
        import requests

        issuer = self.cleaned_data["issuer"]
        if not {"protocol", "issuer"} & set(self.changed_data) or not self._is_secure("issuer", issuer):
            return
        try:
            answer = requests.get(issuer + _DISCOVERY, timeout=5)
            answer.raise_for_status()
            addresses = [str(answer.json()[f"{name}_endpoint"]) for name in ("authorization", "token", "userinfo")]
        except (requests.RequestException, ValueError, LookupError, TypeError) as error:
            message = gettext("No OpenID Connect provider answers at %(address)s (%(error)s).")
            self.add_error("issuer", message % {"address": issuer + _DISCOVERY, "error": type(error).__name__})
        else:
            all(self._is_secure("issuer", address) for address in addresses)

    def _check_saml(self) -> None:
        from cryptography import x509

        if not has_saml():
            self.add_error("protocol", gettext("SAML is not installed. It is the extra “saml” of this package."))
        self._is_secure("sso_url", self.cleaned_data["sso_url"])
        body = "".join(
            self.cleaned_data["certificate"].replace("-----BEGIN CERTIFICATE-----", "").split("-----")[0].split()
        )
        try:
            x509.load_pem_x509_certificate(f"-----BEGIN CERTIFICATE-----\n{body}\n-----END CERTIFICATE-----".encode())
        except ValueError:
            self.add_error("certificate", gettext("This is not an X.509 certificate in Base64."))
        else:
            self.cleaned_data["certificate"] = body
