"""Everyone's own tokens, and the admin's page for other systems."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from authorities import roles
from authorities.models.serving import Serving, Token
from authorities.publishing import serving, tokens

from ..forms.serving import ServingForm, TokenForm
from ..parameters import person_of, posted
from ..protocols.guard import absolute


@require_http_methods(["GET", "POST"])
@never_cache
def own_tokens(request: HttpRequest) -> HttpResponse:
    person, form, made = person_of(request), TokenForm(posted(request)), {}
    if form.is_valid():
        try:
            # It is shown in this answer, because a redirect would have to store it.
            made = {"secret": tokens.create(person, **form.cleaned_data), **form.cleaned_data}
            form = TokenForm()
        except ValidationError as error:
            form.add_error(None, error)
    if not person.has_perm(roles.EDIT):
        del form.fields["can_write"]
    own = Token.objects.filter(person=person).order_by("-pk")
    return render(request, "serving/tokens.html", {"form": form, "made": made, "tokens": own, **_site(request)})


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    person, token = person_of(request), get_object_or_404(Token, pk=pk)
    tokens.revoke(person, token)
    messages.success(request, gettext("The token “%(label)s” is revoked.") % {"label": token.label})
    return redirect("serving_settings" if "everyone" in request.POST else "tokens")


@require_http_methods(["GET", "POST"])
@permission_required(roles.MANAGE, raise_exception=True)
def serving_settings(request: HttpRequest) -> HttpResponse:
    form = ServingForm(posted(request), instance=Serving.current())
    if form.is_valid():
        serving.save_settings(person_of(request), form.save(commit=False))
        messages.success(request, gettext("The settings are saved."))
        return redirect("serving_settings")
    every = Token.objects.select_related("person").order_by("person__username", "-pk")
    return render(request, "serving/settings.html", {"form": form, "tokens": every, **_site(request)})


def _site(request: HttpRequest) -> dict[str, object]:
    return {"site": absolute(request, ""), "is_public": Serving.current().public}
