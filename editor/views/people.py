"""The admin's pages for people and for the library's settings, and everyone's own password."""

from axes.utils import reset as unlock
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from authorities import library, people, roles
from authorities.models import Library
from authorities.models.signing_in import SignInSettings
from authorities.signing_in import mail, second_factor, single_sign_on

from ..forms.library import LibraryForm
from ..forms.people import NewPersonForm, PersonForm
from ..parameters import person_of, posted
from .signing_in.settings import unlink, ways_in

admins_only = permission_required(roles.MANAGE, raise_exception=True)


@require_GET
@admins_only
def people_list(request: HttpRequest) -> HttpResponse:
    everyone = people.everyone().select_related("second_factor")
    rows = [(person, roles.role_of(person), people.is_independent(person)) for person in everyone]
    linked = set(single_sign_on.links(SignInSettings.current()).values_list("user_id", flat=True))
    return render(request, "accounts/people.html", {"rows": rows, "linked": linked})


@require_http_methods(["GET", "POST"])
@admins_only
@sensitive_post_parameters()
def person_form(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    person = None if pk is None else get_object_or_404(User, pk=pk)
    name = person and people.display_name(person)
    form = (PersonForm if person else NewPersonForm)(posted(request), instance=person)
    if form.is_valid():
        role, independent = roles.Role(form.cleaned_data["role"]), form.cleaned_data["independent"]
        try:
            saved = people.save_person(person_of(request), form.save(commit=False), role=role, independent=independent)
        except ValidationError as error:
            form.add_error(None, error)
        except IntegrityError:
            form.add_error("username", gettext("Someone has this username already."))
        else:
            messages.success(
                request, gettext("The account of %(name)s is saved.") % {"name": people.display_name(saved)}
            )
            if not person and not saved.has_usable_password():
                _invite(request, saved)
            return redirect("/" if saved == request.user and role != roles.Role.ADMIN else "people")
    context = ways_in(User.objects.get(pk=pk)) if pk else {}
    return render(request, "accounts/person.html", context | {"form": form, "pk": pk, "name": name})


@require_POST
@admins_only
def person_log_in(request: HttpRequest, pk: int) -> HttpResponse:
    """The buttons beside a person's form."""
    person = get_object_or_404(User, pk=pk)
    if "invite" in request.POST:
        _invite(request, person)
    elif "remove_factor" in request.POST:
        second_factor.remove(person_of(request), person)
        messages.success(request, gettext("The second factor is removed."))
    elif "unlink" in request.POST:
        unlink(request, person)
    return redirect("person_edit", pk)


def _invite(request: HttpRequest, person: User) -> None:
    try:
        mail.invite(person_of(request), person)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        messages.success(request, gettext("An invitation is on its way to %(email)s.") % {"email": person.email})


@require_http_methods(["GET", "POST"])
@admins_only
@sensitive_post_parameters()
def person_password(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    form = SetPasswordForm(person, posted(request))
    if form.is_valid():
        people.reset_password(person_of(request), person, form.cleaned_data["new_password1"])
        unlock(username=person.get_username())
        if person == request.user:
            update_session_auth_hash(request, person)
        messages.success(request, gettext("%(name)s has a new password.") % {"name": people.display_name(person)})
        return redirect("people")
    return render(request, "accounts/password.html", {"form": form, "person": person})


@require_http_methods(["GET", "POST"])
@sensitive_post_parameters()
def password_change(request: HttpRequest) -> HttpResponse:
    person = person_of(request)
    if not person.has_usable_password():
        return redirect("my_log_in")
    form = PasswordChangeForm(person, posted(request))
    if form.is_valid():
        people.reset_password(person, person, form.cleaned_data["new_password1"])
        update_session_auth_hash(request, person)
        messages.success(request, gettext("Your password is changed."))
        return redirect("password_change")
    return render(request, "accounts/password.html", {"form": form})


@require_http_methods(["GET", "POST"])
@admins_only
def library_settings(request: HttpRequest) -> HttpResponse:
    form = LibraryForm(posted(request), instance=Library.current())
    # This switch is shown with the outside sources. A post of release 1.0's form, which had it, still sets it.
    if not form.is_bound or "without_sources" in request.POST:
        del form.fields["use_lc_suggest"]
    if form.is_valid():
        library.save_settings(person_of(request), form.save(commit=False))
        messages.success(request, gettext("The settings are saved."))
        return redirect("library_settings")
    return render(request, "accounts/settings.html", {"form": form})
