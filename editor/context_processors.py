from functools import cache, partial

from django.contrib.auth.models import User
from django.http import HttpRequest

from authorities import changes


def change_counts(request: HttpRequest) -> dict[str, object]:
    """The counts in the navigation. They are callables, so that a page fragment pays for no query."""
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return {}
    return {
        "attention_count": cache(partial(changes.attention_count, user)),
        "review_count": cache(partial(changes.review_count, user)),
    }
