from typing import cast

from django.contrib.auth.models import User
from django.http import HttpRequest, QueryDict

LONGEST_NUMBER = 18  # digits that always fit a bigint


def person_of(request: HttpRequest) -> User:
    """Who is logged in. The middleware lets nobody else reach a view."""
    return cast(User, request.user)


def posted(request: HttpRequest) -> QueryDict | None:
    """What a form is bound to: nothing, unless it was sent."""
    return request.POST if request.method == "POST" else None


def whole_number(text: str | None, default: int = 0) -> int:
    """A number from an address or a hidden input, or `default` if it is no such thing."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) <= LONGEST_NUMBER else default
