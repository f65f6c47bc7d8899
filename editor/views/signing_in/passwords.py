"""The log-in page, and choosing a password by a link that came by mail."""

from typing import Any

from axes.utils import reset as unlock
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from authorities import people
from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail

from ...authentication import awaiting_second_factor, log_in
from ...forms.signing_in import ForgottenForm
from ...parameters import posted
from .single_sign_on import go_to_provider


class LogIn(auth_views.LoginView):
    template_name = "accounts/login.html"
    http_method_names = ["get", "head", "post"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if awaiting_second_factor(request):
            return redirect(reverse("second_factor", query={"next": self.get_success_url()}))
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(provider=SignInSettings.current(), **kwargs)


@login_not_required
@require_http_methods(["GET", "POST"])
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(posted(request))
    if mail.is_set_up() and form.is_valid():
        if mail.ask_for_reset(form.cleaned_data["email"], request.META.get("REMOTE_ADDR", "")):
            messages.success(request, gettext("If an account with a password has this address, a link is on its way."))
            return redirect("login")
        form.add_error(None, gettext("Too many links have been asked for. Try again in an hour, or ask an admin."))
    return render(request, "signing_in/forgotten.html", {"form": form, "has_mail": mail.is_set_up()})


@login_not_required
@require_http_methods(["GET", "POST"])
@sensitive_post_parameters()
@never_cache
def choose(request: HttpRequest, kind: str) -> HttpResponse:
    key, provider = request.GET.get("key", ""), SignInSettings.current()
    context: dict[str, Any] = {"is_invitation": kind == mail.INVITATION, "provider": provider}
    if not (person := mail.holder(kind, key)):
        return render(request, "signing_in/choose.html", context, status=404)
    if "link" in request.POST and kind == mail.INVITATION:
        return go_to_provider(request, "/", {"invitation": key})
    form = SetPasswordForm(person, posted(request))
    if form.is_valid():
        people.reset_password(person, person, form.cleaned_data["new_password1"])
        unlock(username=person.get_username())
        log_in(request, person)
        done = gettext("Your password is changed.") if kind == mail.RESET else gettext("Your account is ready.")
        messages.success(request, done)
        return redirect("/")
    return render(request, "signing_in/choose.html", context | {"form": form, "person": person})
