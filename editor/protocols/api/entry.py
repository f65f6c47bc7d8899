from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from authorities.publishing.readers import Reader

from ..guard import absolute, served
from .answers import problem


def _refuse(request: HttpRequest, status: int, message: str) -> HttpResponse:
    return problem(status, message)


@served(methods=None, cors=True, refuse=_refuse)
def dispatch(request: HttpRequest, reader: Reader, path: str) -> HttpResponseBase:
    from . import routing

    return routing.answer(request, reader, path)


@served()
def documentation(request: HttpRequest, reader: Reader) -> HttpResponse:
    from . import page, routing

    description = routing.description()
    context = {"introduction": description["info"]["description"], "sections": page.sections(description)}
    return render(request, "serving/api.html", {"site": absolute(request, ""), **context})
