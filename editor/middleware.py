from collections.abc import Callable
from typing import Any, cast

from django.contrib.auth.middleware import get_user
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

from authorities import roles

from .authentication import awaiting_second_factor
from .parameters import person_of

View = Callable[[HttpRequest], HttpResponse]

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def content_security_policy(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        return response

    return middleware


def second_factor(get_response: View) -> View:
    """Until a log-in has its second factor, its visitor is a stranger, however they came by the session."""

    def middleware(request: HttpRequest) -> HttpResponse:
        request.user = cast(
            Any, SimpleLazyObject(lambda: AnonymousUser() if awaiting_second_factor(request) else get_user(request))
        )
        return get_response(request)

    return middleware


class ReadPermissionMiddleware(MiddlewareMixin):
    """Ask for a permission on every page that needs a log-in, so that no new page can forget to.

    A page is closed to readers unless it is named here.
    """

    _SHOW_NO_RECORDS = frozenset({"logout", "password_change", "my_log_in", "second_factor_change"})
    _FOR_READERS = frozenset(
        {"home", "search", "search_terms", "browse", "record_detail"}
        | {"export", "export_file", "export_recent", "record_export", "tokens", "token_revoke"}
        | {"reference", "reference_field", "reference_rules", "reference_codes"}
    )

    def process_view(self, request: HttpRequest, view: View, *arguments: Any) -> None:
        name = request.resolver_match and request.resolver_match.url_name
        if getattr(view, "login_required", True) and name not in self._SHOW_NO_RECORDS:
            roles.require(person_of(request), roles.READ if name in self._FOR_READERS else roles.EDIT)
