"""The door of every route that other systems call."""

import base64
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial, wraps
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied, RequestDataTooBig
from django.core.handlers.exception import response_for_exception
from django.db import connection
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.cache import patch_cache_control, patch_vary_headers
from django.utils.translation import gettext
from django.views.decorators.csrf import csrf_exempt

from authorities import roles
from authorities.models.serving import Serving
from authorities.publishing import rate_limit, tokens
from authorities.publishing.readers import Reader

from ..installation.lanes import GIVE_WAY

View = Callable[..., HttpResponseBase]
Refuse = Callable[[HttpRequest, int, str], HttpResponseBase]

# For `re_path`: the place of a token in an address, for clients that can send no header.
PATH_TOKEN = r"(?P<token>aet_[0-9A-Za-z]+)"


class Refusal(Exception):
    """Raised in a served view, it is answered as the guard's own refusals are."""

    def __init__(self, status: int, message: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.status, self.headers = status, headers or {}


def absolute(request: HttpRequest, path: str) -> str:
    """The address of a path as other systems must call it."""
    return (settings.SITE_URL or f"{request.scheme}://{request.get_host()}") + path


def _from_a_browser(request: HttpRequest) -> bool:
    return request.headers.get("Accept", "").startswith("text/html,application/xhtml+xml")


def _in_words(request: HttpRequest, status: int, message: str) -> HttpResponse:
    if status in (401, 404) and _from_a_browser(request):
        return render(request, f"errors/{status}.html", {"frame": "errors/bare.html"}, status=status)
    return HttpResponse(f"{message}\n", status=status, content_type="text/plain; charset=utf-8")


def served(
    *,
    methods: tuple[str, ...] | None = ("GET", "HEAD"),
    cors: bool = False,
    slow_down: int = 429,
    refuse: Refuse = _in_words,
) -> Callable[[View], View]:
    """Let in a token, a person who is logged in or, if the file is public, anyone. It never redirects.

    The view is called with the request and a `Reader`. `slow_down` is the status for a stranger who asks too often,
    and `refuse` renders every error. With no `methods`, the view judges the method itself.
    """

    def decorate(view: View) -> View:
        def answer(request: HttpRequest, token: str, arguments: dict[str, Any]) -> HttpResponseBase:
            allowed = ", ".join(methods or ("GET", "HEAD", "POST"))
            if cors and request.method == "OPTIONS" and "Access-Control-Request-Method" in request.headers:
                return _preflight(allowed)
            if methods and request.method not in methods:
                raise Refusal(
                    405, gettext("This address takes %(methods)s.") % {"methods": allowed}, {"Allow": allowed}
                )
            give_way = request.META.get(GIVE_WAY, lambda: None)
            with connection.execute_wrapper(partial(_pausing, give_way)):
                return view(request, replace(_admit(request, token, slow_down), give_way=give_way), **arguments)

        @wraps(view)
        def guarded(request: HttpRequest, token: str = "", **arguments: Any) -> HttpResponseBase:
            try:
                response = answer(request, token, arguments)
            except Exception as error:
                refusal = _as_refusal(request, error)
                response = refuse(request, refusal.status, str(refusal))
                for name, value in refusal.headers.items():
                    response[name] = value
                # A failure is in the log by now, and slowing a stranger down is none.
                response._has_been_logged = True  # type: ignore[attr-defined]
            if cors:
                response["Access-Control-Allow-Origin"] = "*"
                response["Access-Control-Expose-Headers"] = "ETag, Location, Retry-After"
            # What is served depends on who asks, and may be withheld tomorrow.
            patch_vary_headers(response, ["Authorization", "Cookie"])
            patch_cache_control(response, private=True, no_cache=True)
            return response

        guarded.is_served = True  # type: ignore[attr-defined]
        return login_not_required(csrf_exempt(guarded))

    return decorate


def _pausing(give_way: Callable[[], None], execute: Callable[..., Any], *query: Any) -> Any:
    give_way()
    result = execute(*query)
    give_way()
    return result


def _preflight(methods: str) -> HttpResponse:
    headers = {
        "Access-Control-Allow-Methods": methods,
        "Access-Control-Allow-Headers": "Authorization, Content-Type, If-Match, If-None-Match, X-Requested-With",
        "Access-Control-Max-Age": "86400",
    }
    return HttpResponse(status=204, headers=headers)


def _as_refusal(request: HttpRequest, error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, Http404):
        return Refusal(404, gettext("There is nothing at this address."))
    if isinstance(error, PermissionDenied):
        return Refusal(403, str(error))
    if isinstance(error, RequestDataTooBig):
        return Refusal(413, gettext("The request is too large."))
    # Django logs it, and our error pages know a lost database from a fault.
    page = response_for_exception(request, error)
    headers = {name: page[name] for name in ["Retry-After"] if name in page}
    return Refusal(page.status_code, HTTPStatus(page.status_code).phrase, headers)


def unauthorized(request: HttpRequest, message: str) -> Refusal:
    # Some clients send a password only when asked for one. A browser would ask its user, who has none to give.
    schemes = ["Bearer"] if _from_a_browser(request) or "Sec-Fetch-Mode" in request.headers else ["Bearer", "Basic"]
    challenge = ", ".join(f'{scheme} realm="Authority Editor"' for scheme in schemes)
    return Refusal(401, message, {"WWW-Authenticate": challenge})


def _admit(request: HttpRequest, path_token: str, slow_down: int) -> Reader:
    serving = Serving.current()
    scheme, _, credentials = request.headers.get("Authorization", "").strip().partition(" ")
    bearer = credentials.strip() if scheme.lower() == "bearer" else ""
    secret = path_token or bearer or (_basic_token(credentials) if scheme.lower() == "basic" else "")
    if token := tokens.use(secret):
        if path_token and token.can_write:
            raise Refusal(403, gettext("Addresses are kept and passed on, so a token in one must be read-only."))
        # A browser repeats a Basic password by itself, also for a form on another site.
        return Reader(serving, token.person, token, path_token, can_write=token.can_write and secret == bearer)
    if not secret and isinstance(request.user, User) and request.user.has_perm(roles.READ):
        return Reader(serving, request.user)
    if seconds := rate_limit.seconds_to_wait(request.META.get("REMOTE_ADDR", ""), serving.rate_limit):
        message = gettext("Too many requests have come from your address. Wait, or use a token.")
        raise Refusal(slow_down, message, {"Retry-After": str(seconds)})
    if secret:
        raise unauthorized(request, gettext("This token is unknown or revoked, or its account is closed."))
    if not serving.public:
        raise unauthorized(request, gettext("This file is not public. Send a token as “Authorization: Bearer TOKEN”."))
    return Reader(serving)


def _basic_token(credentials: str) -> str:
    """A token given as the password or the name. Any other password is meant for a proxy in front."""
    with suppress(ValueError):
        parts = base64.b64decode(credentials).decode().split(":")
        return next((part for part in reversed(parts) if part.startswith("aet_")), "")
    return ""


def _hide_tokens(entry: logging.LogRecord) -> bool:
    entry.msg, entry.args = tokens.PATTERN.sub("aet_…", entry.getMessage()), ()
    return True


# The two that name the path of a request that failed.
for _logger in ("django.request", "waitress"):
    logging.getLogger(_logger).addFilter(_hide_tokens)
