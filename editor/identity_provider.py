"""Our side of allauth. It speaks the protocols; its accounts, sign-up and pages are not used."""

import logging
import re
from collections.abc import Mapping
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialApp, SocialLogin
from allauth.socialaccount.providers import registry
from allauth.socialaccount.providers.openid_connect.provider import OpenIDConnectProvider
from allauth.socialaccount.providers.saml.provider import SAMLProvider
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext

from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail, single_sign_on
from authorities.signing_in.encryption import decrypt

from .authentication import log_in
from .parameters import person_of

_log = logging.getLogger(__name__)

_CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/"
_PRINCIPAL_NAME = "urn:oid:1.3.6.1.4.1.5923.1.1.1.6"
_SAML_ATTRIBUTES = {
    "uid": [
        "urn:oasis:names:tc:SAML:attribute:subject-id",
        "urn:oasis:names:tc:SAML:attribute:pairwise-id",
        "http://schemas.microsoft.com/identity/claims/objectidentifier",
        _PRINCIPAL_NAME,
    ],
    "username": ["urn:oid:0.9.2342.19200300.100.1.1", _PRINCIPAL_NAME, f"{_CLAIMS}name", "username", "uid"],
    "email": ["urn:oid:0.9.2342.19200300.100.1.3", f"{_CLAIMS}emailaddress", "email", "mail"],
    "first_name": ["urn:oid:2.5.4.42", f"{_CLAIMS}givenname", "firstName", "givenName"],
    "last_name": ["urn:oid:2.5.4.4", f"{_CLAIMS}surname", "lastName", "sn"],
}


class _SAMLProvider(SAMLProvider):
    def extract_uid(self, data: Any) -> Any:
        uid = super().extract_uid(data)
        if uid == data.get_nameid() and (data.get_nameid_format() or "").endswith(":transient"):
            raise ValueError("The provider sends only a transient NameID, which is another at each log-in.")
        return uid


# As installed apps, they would have every command import their libraries.
registry.register(OpenIDConnectProvider)
registry.register(_SAMLProvider)


class Adapter(DefaultSocialAccountAdapter):
    def list_apps(self, request: HttpRequest, provider: Any = None, client_id: Any = None) -> list[SocialApp]:
        chosen = SignInSettings.current()
        app = SocialApp(provider_id=chosen.protocol, name=chosen.name)
        if chosen.protocol == chosen.Protocol.SAML:
            idp = {"entity_id": chosen.entity_id, "sso_url": chosen.sso_url, "x509cert": chosen.certificate}
            app.provider = app.client_id = "saml"
            app.settings = {
                "idp": idp,
                "attribute_mapping": _SAML_ATTRIBUTES,
                "advanced": {"allow_single_label_domains": True, "want_attribute_statement": False},
            }
        else:
            app.provider, app.client_id, app.secret = "openid_connect", chosen.client_id, decrypt(chosen.client_secret)
            scope = ["openid", "profile", "email", *chosen.scopes.split()]
            app.settings = {"server_url": chosen.issuer, "oauth_pkce_enabled": True, "scope": scope}
        return [app] if chosen.protocol else []

    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> NoReturn:
        """The provider has vouched for someone. Answering here keeps allauth from signing anyone up or in."""
        raise ImmediateHttpResponse(_finish(request, _identity(sociallogin), sociallogin.state))

    def on_authentication_error(
        self, request: HttpRequest, provider: Any, error: Any = None, exception: Any = None, extra_context: Any = None
    ) -> NoReturn:
        raise ImmediateHttpResponse(failed(request, exception or request.GET.get("error") or error))


def failed(request: HttpRequest, cause: object) -> HttpResponse:
    # allauth's errors go on to quote the provider's answer, which may hold a token. Only its error code is kept.
    summary = re.split(""": b["']""", str(cause))[0]
    _log.warning("Single sign-on failed: %.300r", " ".join([summary, *re.findall(r'"error": ?"(\w+)"', str(cause))]))
    messages.error(request, gettext("Single sign-on did not succeed. Try again, or log in with a password."))
    return _back(request)


def _back(request: HttpRequest) -> HttpResponse:
    return redirect("my_log_in" if request.user.is_authenticated else "login")


def _identity(login: SocialLogin) -> single_sign_on.Identity:
    claims, user = login.account.extra_data, login.user
    if isinstance(login.provider, OpenIDConnectProvider):
        if claims.get("id_token", {}).get("sub") != login.account.uid:
            raise ValueError("The ID token is missing, or is of another subject than the user info.")
        claims = claims["id_token"] | claims["userinfo"]
    return single_sign_on.Identity(
        login.account.uid, user.username, user.email, user.first_name, user.last_name, claims
    )


def _finish(request: HttpRequest, identity: single_sign_on.Identity, state: Mapping[str, Any]) -> HttpResponse:
    """`state` was kept in the session. Its data names the account to link: by an invitation, or as logged in."""
    data, owner = state.get("data") or {}, None
    if "invitation" in data:
        owner = mail.holder(mail.INVITATION, data["invitation"])
    elif "person" in data and data["person"] == request.user.pk:
        owner = person_of(request)
    if data and not owner:
        return failed(request, "The account that was to be linked is no longer the visitor's.")
    try:
        person = single_sign_on.admit(identity, owner)
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return _back(request)
    if person != request.user:
        log_in(request, person)
    return redirect(state.get("next") or "/")
