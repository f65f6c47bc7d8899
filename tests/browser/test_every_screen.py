"""Every page of the access tables, in the longest-worded language."""

from types import SimpleNamespace

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection
from django.urls import reverse

from authorities.roles import Role
from tests.access.walker import all_routes
from tests.browser.accessibility import RULES_OF_APPEARANCE, violations

PAGES = [route for route in all_routes() if route.get]
PARTS = 4
DESKTOP, TABLET, ZOOMED = {"width": 1366, "height": 800}, {"width": 768, "height": 1024}, {"width": 640, "height": 400}
SCROLLS_SIDEWAYS = "document.documentElement.scrollWidth > document.documentElement.clientWidth"


def faults(page):
    found = []
    for size, theme in ((DESKTOP, "light"), (TABLET, None), (ZOOMED, "dark")):
        page.set_viewport_size(size)
        if page.evaluate(SCROLLS_SIDEWAYS):
            found.append(f"too wide for {size['width']} px")
        if theme:
            page.emulate_media(color_scheme=theme)
            found += violations(page, only=RULES_OF_APPEARANCE if size is ZOOMED else None)
    return found


def empty_the_file():
    tables = [model._meta.db_table for model in apps.get_app_config("authorities").get_models()]
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), tables, allow_cascade=True))


@pytest.mark.parametrize("part", range(PARTS))
def test_every_screen_fits_and_passes_axe(visit, part, cataloger, supervisor, admin, make_user):
    other = make_user("other", Role.CATALOGER)
    people = SimpleNamespace(cataloger=cataloger, supervisor=supervisor, admin=admin, other=other)
    windows, found = {}, {}
    for route in PAGES[part::PARTS]:
        role = min(route.get)
        if role not in windows:
            windows[role] = visit(getattr(people, role, None), "/", locale="fr")
        empty_the_file()
        address = reverse(route.name, args=route.args(people)) + (route.query and f"?{route.query}")
        # Some routes give files, data or parts of pages.
        if windows[role].request.get(address).body().lstrip().lower().startswith(b"<!doctype html"):
            windows[role].goto(address)
            found[address] = faults(windows[role])
            windows[role].goto("about:blank")
    assert len(found) > len(PAGES) / PARTS / 2
    assert {address: each for address, each in found.items() if each} == {}
