"""The way to the provider and back. allauth's views are loaded only when one is used."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig
from django.db import Error as DatabaseError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET, require_POST

from authorities.models.signing_in import SignInSettings

from ...authentication import next_address
from ...forms.signing_in import has_saml

_LARGEST_SAML_RESPONSE = 2**19


@login_not_required
@require_POST
def start(request: HttpRequest) -> HttpResponse:
    return go_to_provider(request, next_address(request))


def go_to_provider(request: HttpRequest, onward: str, data: dict[str, Any] | None = None) -> HttpResponse:
    """A page that moves on by itself. After a redirect, `form-action` would have to name each host on the way."""
    from allauth.socialaccount.adapter import get_adapter

    chosen = SignInSettings.current()

    def ask() -> HttpResponse:
        address = get_adapter().get_provider(request, chosen.protocol).redirect(request, "login", onward, data).url
        response = render(request, "signing_in/leaving.html", {"address": address, "provider": chosen})
        response["Refresh"] = f"0; url={address}"
        return response

    return _through_allauth(request, chosen.protocol, ask)


@login_not_required
@require_GET
@never_cache
def oidc_callback(request: HttpRequest, provider_id: str) -> HttpResponse:
    from allauth.socialaccount.providers.openid_connect.views import callback

    return _through_allauth(request, provider_id, lambda: callback(request, provider_id), only="oidc")


@login_not_required
@csrf_exempt
@require_POST
def saml_response(request: HttpRequest, organization_slug: str) -> HttpResponse:
    # allauth stores it until the browser comes back with its cookies.
    if len(request.body) > _LARGEST_SAML_RESPONSE:
        raise RequestDataTooBig
    return _saml_view("acs", request, organization_slug)


@login_not_required
@require_GET
@never_cache
def saml_finish(request: HttpRequest, organization_slug: str) -> HttpResponse:
    return _saml_view("finish_acs", request, organization_slug)


@login_not_required
@require_GET
def saml_metadata(request: HttpRequest, organization_slug: str) -> HttpResponse:
    """It is there before SAML is switched on, since some providers want it first."""
    if organization_slug != "saml" or not has_saml():
        raise Http404
    from allauth.socialaccount.providers.saml.utils import build_sp_config
    from onelogin.saml2.settings import OneLogin_Saml2_Settings

    ours = build_sp_config(request, {}, organization_slug)
    del ours["singleLogoutService"]
    described = OneLogin_Saml2_Settings({"sp": ours, "security": {"allowSingleLabelDomains": True}}, None, True)
    return HttpResponse(described.get_sp_metadata(), content_type="text/xml")


@login_not_required
def saml_logout(request: HttpRequest, organization_slug: str) -> HttpResponse:
    """Single log-out is not offered, but allauth needs the route to exist."""
    raise Http404


def _saml_view(name: str, request: HttpRequest, slug: str) -> HttpResponse:
    def answer() -> Any:
        from allauth.socialaccount.providers.saml import views

        return getattr(views, name)(request, organization_slug=slug)

    return _through_allauth(request, slug, answer, only="saml")


def _through_allauth(
    request: HttpRequest, protocol: str, answer: Callable[[], HttpResponse], only: str = ""
) -> HttpResponse:
    """A provider that is down or answers nonsense leads back to the log-in page, and the cause goes to the log."""
    from ...identity_provider import failed

    if not protocol or protocol != SignInSettings.current().protocol or only not in ("", protocol):
        raise Http404
    try:
        return answer()
    except DatabaseError:
        raise
    except Exception as error:  # allauth lets those of requests, oauthlib, lxml and python3-saml through
        return failed(request, f"{type(error).__name__} {error}")
