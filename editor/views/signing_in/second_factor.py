"""Giving a second factor, and setting one up. Someone who still owes it is a stranger to every other page."""

from urllib.parse import quote

from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from authorities.models.signing_in import SecondFactor
from authorities.signing_in import second_factor
from authorities.signing_in.encryption import decrypt, encrypt

from ...authentication import awaiting_second_factor, next_address, pass_second_factor
from ...forms.signing_in import CodeForm
from ...parameters import person_of, posted

# The seed being set up, with the factor that it may replace.
_NEW_SEED = "second_factor_seed"
_SECONDS_TO_SET_UP = 30 * 60
_FEW_CODES = 3


@login_not_required
@require_http_methods(["GET", "POST"])
@sensitive_post_parameters()
@never_cache
def give(request: HttpRequest) -> HttpResponse:
    if not (person := awaiting_second_factor(request)):
        return redirect(next_address(request))
    if "leave" in request.POST:
        logout(request)
        return redirect("login")
    if not (factor := second_factor.of(person)):
        return _set_up(request, person, None, next_address(request))
    form, is_readable = CodeForm(posted(request)), second_factor.is_readable(factor)
    if not _is_confirmed(form, factor):
        return render(request, "signing_in/code.html", {"form": form, "is_readable": is_readable})
    pass_second_factor(request, factor.pk)
    if not is_readable:
        return _replace(request, factor)
    if (left := len(factor.recovery_codes)) <= _FEW_CODES:
        text = ngettext(
            "You have %(count)d recovery code left. For new ones, set up your app again under “My log-in”.",
            "You have %(count)d recovery codes left. For new ones, set up your app again under “My log-in”.",
            left,
        )
        messages.warning(request, text % {"count": left})
    return redirect(next_address(request))


@require_http_methods(["GET", "POST"])
@sensitive_post_parameters()
@never_cache
def change(request: HttpRequest) -> HttpResponse:
    """One's own. Replacing or removing it takes a code, so that an unattended browser is not enough."""
    person = person_of(request)
    factor = second_factor.of(person)
    if not factor or _kept_seed(request, factor):
        return _set_up(request, person, factor, reverse("my_log_in"))
    form, is_required = CodeForm(posted(request)), second_factor.is_required(person)
    if not _is_confirmed(form, factor):
        context = {"form": form, "is_readable": second_factor.is_readable(factor), "is_required": is_required}
        return render(request, "signing_in/code.html", context)
    if "remove" not in request.POST or is_required:
        return _replace(request, factor)
    second_factor.remove(person, person)
    messages.success(request, gettext("The second factor is removed."))
    return redirect("my_log_in")


def _is_confirmed(form: CodeForm, factor: SecondFactor) -> bool:
    if form.is_valid():
        try:
            second_factor.confirm(factor, form.cleaned_data["code"])
        except ValidationError as error:
            form.add_error("code", error)
    return form.is_valid()


def _replace(request: HttpRequest, factor: SecondFactor) -> HttpResponse:
    _keep_new_seed(request, factor)
    return redirect("second_factor_change")


def _keep_new_seed(request: HttpRequest, factor: SecondFactor | None) -> str:
    seed = second_factor.new_seed()
    request.session[_NEW_SEED] = [factor and factor.pk, encrypt(seed)]
    return seed


def _kept_seed(request: HttpRequest, factor: SecondFactor | None) -> str | None:
    replaced, seed = request.session.get(_NEW_SEED, [None, ""])
    return decrypt(seed, _SECONDS_TO_SET_UP) if replaced == (factor and factor.pk) else None


def _set_up(request: HttpRequest, person: User, earlier: SecondFactor | None, onward: str) -> HttpResponse:
    import qrcode.image.svg

    if "leave" in request.POST:
        request.session.pop(_NEW_SEED, None)
        return redirect(onward)
    seed = _kept_seed(request, earlier) or _keep_new_seed(request, earlier)
    form = CodeForm(posted(request))
    if form.is_valid():
        try:
            factor, codes = second_factor.set_up(person, seed, form.cleaned_data["code"])
        except ValidationError as error:
            form.add_error("code", error)
        else:
            del request.session[_NEW_SEED]
            pass_second_factor(request, factor.pk)
            return render(request, "signing_in/recovery_codes.html", {"codes": codes, "onward": onward})
    image = qrcode.make(second_factor.address_for_app(person, seed), image_factory=qrcode.image.svg.SvgPathFillImage)
    context = {"form": form, "image": quote(image.to_string()), "key": [seed[at : at + 4] for at in range(0, 32, 4)]}
    return render(request, "signing_in/set_up.html", context)
