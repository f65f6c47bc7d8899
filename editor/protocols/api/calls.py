"""What the operations share: who calls, which record they mean, and how it is given."""

from hashlib import sha256
from typing import Any

import pymarc
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from ninja.security import HttpBearer

from authorities.marc.formats import marcjson
from authorities.marc.stored import pack
from authorities.models import Record
from authorities.publishing.readers import Reader

from ..guard import Refusal, absolute, unauthorized
from .answers import problem


class Request(HttpRequest):
    reader: Reader
    auth: User


class Declined(Exception):
    """An error with more members than a `Refusal` has."""

    def __init__(self, response: HttpResponse) -> None:
        self.response = response


class Token(HttpBearer):
    """For operations that are never public. The guard has read the token; this runs before the body is parsed."""

    def __init__(self, *, writing: bool = False) -> None:
        super().__init__()
        self.writing = writing

    def __call__(self, request: Any) -> User:
        return self.authenticate(request, "")

    def authenticate(self, request: Any, token: str) -> User:
        if request.reader.person is None:
            raise unauthorized(request, gettext("This needs a token. Send it as “Authorization: Bearer TOKEN”."))
        if self.writing and not request.reader.can_write:
            raise Refusal(403, gettext("This needs a token that may propose changes, sent as a Bearer token."))
        return request.reader.person


def existing(record: Record | None) -> Record:
    if record is None:
        raise Refusal(404, gettext("There is no record with this id."))
    return record


def live(record: Record | None) -> Record:
    record = existing(record)
    if record.deleted:
        merged = record.merged_into_id
        text = gettext("This record was merged into another.") if merged else gettext("This record is deleted.")
        raise Declined(problem(410, text, merged_into=merged))
    return record


def item(request: Request, record: Record) -> dict[str, object]:
    return {
        "id": record.pk,
        "version": record.version,
        "heading": record.heading,
        "kind": record.kind,
        "thesaurus": record.thesaurus,
        "changed_at": record.changed_at.isoformat(),
        "uri": absolute(request, f"/id/{record.pk}"),
        "marc": marcjson.as_object(request.reader.visible(record.marc)),
    }


def etag(version: int, marc: pymarc.Record) -> str:
    """The content counts too: the public may get less of it, and restoring a backup gives out numbers again."""
    return f'"{version}-{sha256(pack(marc)).hexdigest()[:16]}"'


def address(request: Request, **parameters: int) -> str:
    """This request's address, with other values for these parameters."""
    query = request.GET.copy()
    for name, value in parameters.items():
        query[name] = str(value)
    return absolute(request, f"{request.path}?{query.urlencode()}")


def documented(answers: dict[int, str], **more: object) -> dict[str, object]:
    """For `openapi_extra`: what each status means. `routing.description` gives the errors their schema."""
    return {"responses": {status: {"description": text} for status, text in answers.items()}, **more}
