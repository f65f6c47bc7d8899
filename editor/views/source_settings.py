"""The admin's pages for outside sources."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods

from authorities import roles
from authorities.models import Library
from authorities.models.sources import SourceSettings, SruTarget
from authorities.outside import Unavailable
from authorities.sources import configuring, following, sru
from authorities.sources.hits import Found

from ..forms.sources import SourceSettingsForm, SruTargetForm
from ..parameters import person_of, posted


@require_http_methods(["GET", "POST"])
def source_settings(request: HttpRequest) -> HttpResponse:
    roles.require(person_of(request), roles.MANAGE)
    chosen = SourceSettings.current()
    context: dict[str, Any] = {"following": chosen.follow_lc and following.status()}
    form = SourceSettingsForm(
        posted(request), instance=chosen, initial={"use_lc_suggest": Library.current().use_lc_suggest}
    )
    if form.is_valid():
        configuring.save_settings(person_of(request), chosen, use_lc_suggest=form.cleaned_data["use_lc_suggest"])
        messages.success(request, gettext("The settings were saved."))
        return redirect("source_settings")
    context |= {"form": form, "targets": SruTarget.objects.all(), "presets": sru.PRESETS}
    return render(request, "sources/settings.html", context)


@require_http_methods(["GET", "POST"])
def sru_target(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    roles.require(admin := person_of(request), roles.MANAGE)
    preset = sru.PRESETS.get(request.GET.get("preset", ""), {})
    target = SruTarget(**preset) if pk is None else get_object_or_404(SruTarget, pk=pk)
    if "remove" in request.POST and pk is not None:
        configuring.remove_target(admin, target)
        messages.success(request, gettext("The source was removed. The records that were copied from it stay."))
        return redirect("source_settings")
    form = SruTargetForm(posted(request), instance=target)
    context: dict[str, Any] = {"form": form, "pk": pk, "sample": request.POST.get("sample", "").strip() or "Smith"}
    if form.is_valid():
        if "test" not in request.POST:
            configuring.save_target(admin, target)
            messages.success(request, gettext("The settings were saved."))
            return redirect("source_settings")
        try:
            context["found"] = configuring.try_target(admin, target, context["sample"])
        except Unavailable as failure:
            context["found"] = Found([], failure=failure)
    return render(request, "sources/sru_target.html", context)
