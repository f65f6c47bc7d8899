"""How one logs in oneself, and the admin's settings for everyone."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from authorities import roles
from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail, second_factor, single_sign_on
from authorities.signing_in.encryption import decrypt

from ...forms.signing_in import OwnPasswordForm, SignInForm
from ...parameters import person_of, posted
from .single_sign_on import go_to_provider

_FIELD_GROUPS = {
    "factor": ["second_factor_roles"],
    "provider": ["protocol"],
    "button": ["name"],
    "oidc": ["issuer", "client_id", "client_secret", "scopes"],
    "saml": ["entity_id", "sso_url", "certificate"],
    "accounts": ["admits_newcomers", "groups_claim", *(f"{role}_groups" for role in roles.Role), "default_role"],
}


def ways_in(person: User) -> dict[str, Any]:
    provider = SignInSettings.current()
    return {
        "person": person,
        "provider": provider,
        "is_linked": single_sign_on.links(provider).filter(user=person).exists(),
        "factor": second_factor.of(person),
        "has_mail": mail.is_set_up(),
    }


def unlink(request: HttpRequest, person: User) -> None:
    if person == request.user and not person.has_usable_password():
        messages.error(request, gettext("You have no password, so you could not log in again."))
    else:
        single_sign_on.unlink(person_of(request), person)
        messages.success(request, gettext("Single sign-on is unlinked."))


@require_http_methods(["GET", "POST"])
@sensitive_post_parameters()
def my_log_in(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    if "unlink" in request.POST:
        unlink(request, person)
        return redirect("my_log_in")
    form = OwnPasswordForm(person, posted(request))
    if form.is_valid():
        return go_to_provider(request, reverse("my_log_in"), {"person": person.pk})
    return render(request, "signing_in/mine.html", ways_in(person) | {"form": form})


@require_http_methods(["GET", "POST"])
@permission_required(roles.MANAGE, raise_exception=True)
@sensitive_post_parameters()
def sign_in_settings(request: HttpRequest) -> HttpResponse:
    chosen = SignInSettings.current()
    lacks_secret = chosen.protocol == chosen.Protocol.OIDC and decrypt(chosen.client_secret) is None
    form = SignInForm(posted(request), instance=chosen)
    if form.is_valid():
        single_sign_on.save_settings(person_of(request), form.save(commit=False))
        messages.success(request, gettext("The settings are saved."))
        return redirect("sign_in_settings")
    context = {
        "groups": {key: {"visible_fields": [form[name] for name in names]} for key, names in _FIELD_GROUPS.items()},
        "form": form,
        "site": settings.SITE_URL or request.build_absolute_uri("/").rstrip("/"),
        "lacks_secret": lacks_secret,
        "has_mail": mail.is_set_up(),
    }
    return render(request, "signing_in/settings.html", context)
