"""Walk every route, with every method, as a stranger and as each role."""

from types import SimpleNamespace

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from authorities.roles import Role
from tests.access.walker import VISITORS, all_routes

ROUTES = all_routes()
METHODS = ("get", "post", "put", "patch", "delete")


def route_names(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def test_the_tables_list_exactly_the_routes_that_exist():
    assert {route.name for route in ROUTES} == set(route_names(get_resolver().url_patterns))


def verdict(response):
    if response.status_code == 302 and response.url.startswith(f"{reverse('login')}?next="):
        return "sent to log in"
    verdicts = {401: "sent to log in", 403: "refused", 404: "refused", 405: "no such method"}
    return verdicts.get(response.status_code, "let in")


def acceptable(route, method, visitor):
    allowed = getattr(route, method, None)
    if allowed is not None and visitor in allowed:
        return {"let in"}
    refusals = {"sent to log in" if visitor == "anonymous" else "refused"}
    if not route.get and not route.post:
        refusals.add("refused")
    if allowed is not None:
        return refusals
    # Someone who may not use the route at all can be turned away before the method is looked at.
    has_a_method = any(visitor in (who or ()) for who in (route.get, route.post))
    return {"no such method"} if has_a_method else {"no such method", *refusals}


@pytest.mark.parametrize("route", ROUTES, ids=lambda route: route.name)
def test_a_route_lets_in_those_that_its_table_names_and_nobody_else(route, cataloger, supervisor, admin, make_user):
    other = make_user("other", Role.CATALOGER)
    reader = make_user("reader", Role.READER)
    people = SimpleNamespace(reader=reader, cataloger=cataloger, supervisor=supervisor, admin=admin, other=other)
    address = reverse(route.name, args=route.args(people)) + (route.query and f"?{route.query}")
    wrong = []
    for visitor in VISITORS:
        client = Client()
        if visitor != "anonymous":
            client.force_login(getattr(people, visitor))
        cookies = client.cookies.output(attrs=[], header="", sep=";")
        for method in METHODS:
            # Each request meets the same data and log-in, whatever the one before it did.
            with transaction.atomic():
                client.cookies.load(cookies)
                response = getattr(client, method)(address)
                assert response.status_code < 500
                if response.streaming:
                    b"".join(response.streaming_content)
                transaction.set_rollback(True)
            if verdict(response) not in acceptable(route, method, visitor):
                wrong.append(f"{method.upper()} as {visitor}: {verdict(response)} ({response.status_code})")
    assert wrong == []
