"""Hand a request to its operation, and describe them all.

The site routes every address under /api/ here, so that a wrong path or method gets a problem in JSON too.
"""

import json
from functools import cache
from typing import Any, cast

from django.core.exceptions import RequestDataTooBig
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.urls import Resolver404, URLResolver
from django.urls.resolvers import RoutePattern
from django.utils.cache import get_conditional_response, set_response_etag
from django.utils.translation import gettext
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from authorities.publishing.readers import Reader

from ..guard import Refusal
from . import reading, schemas, writing
from .answers import PROBLEM_TYPE, as_json, problem
from .calls import Declined, Request

_LARGEST_BODY = 2**20
_MOST_ERRORS = 20
_INTRODUCTION = """\
Send a token as "Authorization: Bearer TOKEN". Once the file is public, records can be searched and read without one, \
less any withheld tags, and within a rate limit.

Every error is a Problem, as application/problem+json: 401 without a valid token, 422 for a malformed request, and 429 \
with Retry-After past the rate limit. Messages follow Accept-Language. Every GET has an ETag for If-None-Match.\
"""
_OF_EVERY_OPERATION = {
    "401": "The token is missing or not valid.",
    "422": "The request is malformed.",
    "429": "Too many requests without a token. Retry-After says how long to wait.",
}

_api = NinjaAPI(title="Authority Editor", version="1", description=_INTRODUCTION, docs_url=None, openapi_url=None)
_api.add_router("", reading.router)
_api.add_router("", writing.router)


@_api.get("/openapi.json", include_in_schema=False)
def _openapi(request: HttpRequest) -> HttpResponse:
    return as_json(description())


@_api.exception_handler(Declined)
def _declined(request: HttpRequest, error: Declined) -> HttpResponse:
    return error.response


@_api.exception_handler(HttpError)
def _unreadable(request: HttpRequest, error: HttpError) -> HttpResponse:
    return problem(error.status_code, gettext("The body is not JSON: %(reason)s") % {"reason": error.__cause__})


@_api.exception_handler(ValidationError)
def _malformed(request: HttpRequest, error: ValidationError) -> HttpResponse:
    errors = [{"place": _place(each["loc"]), "detail": each["msg"]} for each in error.errors[:_MOST_ERRORS]]
    return problem(422, "; ".join(f"{each['place']}: {each['detail']}" for each in errors[:3]), errors=errors)


def _place(location: tuple[str | int, ...]) -> str:
    """Such as body/marc/fields/3 or query/limit. Ninja may put the name of our own argument second."""
    is_named = location[0] == "body" or location[1:2] == ("asked",)
    return "/".join(map(str, (location[0], *location[2:]) if is_named else location))


_resolver = URLResolver(RoutePattern("v1/"), [each for each in _api.urls[0] if str(each.pattern)])


def answer(request: HttpRequest, reader: Reader, path: str) -> HttpResponseBase:
    try:
        match = _resolver.resolve(path.removesuffix("/"))
    except Resolver404:
        raise Http404 from None
    if request.method == "POST" and len(request.body) > _LARGEST_BODY:
        raise RequestDataTooBig
    cast(Request, request).reader = reader
    method, request.method = request.method, "GET" if request.method == "HEAD" else request.method
    try:
        response = match.func(request, **match.kwargs)
    finally:
        request.method = method
    if response.status_code == 405:
        allowed = response["Allow"].replace("GET", "GET, HEAD")
        raise Refusal(405, gettext("This address takes %(methods)s.") % {"methods": allowed}, {"Allow": allowed})
    if method == "POST" or response.status_code != 200:
        return response
    if "ETag" not in response:
        set_response_etag(response)
    conditional = get_conditional_response(request, etag=response["ETag"], response=response) or response
    return problem(412, gettext("The ETag does not match.")) if conditional.status_code == 412 else conditional


@cache
def description() -> dict[str, Any]:
    """In OpenAPI 3.1. Ninja knows neither the guard's answers nor the media type of a problem."""
    described = json.loads(json.dumps(_api.get_openapi_schema(path_prefix="/api/v1/")))
    reference = "#/components/schemas/{model}"
    components = described["components"]["schemas"]
    components["Problem"] = schemas.Problem.model_json_schema(ref_template=reference)
    del components["Problem"]["$defs"]
    for name in [name for name in components if name.startswith("_")]:  # the parameters of an operation
        del components[name]
    content = {PROBLEM_TYPE: {"schema": {"$ref": reference.format(model="Problem")}}}
    for methods in described["paths"].values():
        for method, operation in methods.items():
            operation["operationId"] = operation["summary"].lower().replace(" ", "_")
            operation["summary"] = operation["summary"].capitalize()
            operation.setdefault("security", [{"Token": []}, {}])
            usual = _OF_EVERY_OPERATION | ({"304": "It is as If-None-Match says."} if method == "get" else {})
            answers = {status: {"description": text} for status, text in usual.items()} | operation["responses"]
            operation["responses"] = {
                status: answers[status] | ({"content": content} if status >= "400" else {})
                for status in sorted(answers)
            }
    return described
