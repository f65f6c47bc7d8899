"""JSON as the API sends it."""

import json
from http import HTTPStatus

from django.http import HttpResponse

PROBLEM_TYPE = "application/problem+json"


def as_json(data: object, status: int = 200, content_type: str = "application/json") -> HttpResponse:
    # A stored record can hold half a surrogate pair. UTF-8 cannot, but an escape in JSON can.
    body = json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(errors="backslashreplace")
    return HttpResponse(body, status=status, content_type=content_type)


def problem(status: int, detail: str, **members: object) -> HttpResponse:
    """An error, by RFC 9457."""
    usual = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
    return as_json(usual | members, status, PROBLEM_TYPE)
