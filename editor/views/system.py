from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from .. import first_admin
from ..authentication import log_in
from ..installation.database import disk_is_full


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> HttpResponse:
    if disk_is_full():
        return JsonResponse({"status": "disk full"}, status=503)
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def create_first_admin(request: HttpRequest, token: str) -> HttpResponse:
    if first_admin.is_open(token):
        form = first_admin.AccountForm(request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return render(request, "setup/first_admin.html", {"form": form})
        if user := first_admin.create(form):
            log_in(request, user)
            messages.success(request, _("Your account is ready."))
            return redirect("/")
    return render(request, "setup/closed.html", {"needed": first_admin.is_needed()}, status=404)
