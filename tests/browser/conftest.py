import os
import shutil
import threading

import pytest
from django.test import Client
from playwright.sync_api import expect

from scripts.bootstrap import BROWSERS

# Playwright runs an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
# Only a failing test waits this long, and on a busy machine a sound one can need more than the usual five seconds.
expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    return {**browser_type_launch_args, "executable_path": found}


@pytest.fixture
def served(live_server):
    """Answer requests only during the test: a late check or draft would deadlock with the emptying of the database."""
    server = live_server.thread.httpd
    site = getattr(server.get_app(), "site", server.get_app())
    changed, under_way, is_over = threading.Condition(), 0, False

    def gate(environ, start_response):
        nonlocal under_way
        with changed:
            if is_over:
                start_response("503 Service Unavailable", [])
                return []
            under_way += 1
        try:
            return site(environ, start_response)
        finally:
            with changed:
                under_way -= 1
                changed.notify_all()

    gate.site = site
    server.set_app(gate)
    yield live_server
    with changed:
        is_over = True
        assert changed.wait_for(lambda: not under_way, timeout=30)


@pytest.fixture
def visit(served, new_context):
    """Open a path as a user, in a browser window of their own. A script error or a CSP breach fails the test."""
    faults = []

    def open_page(user, path, **options):
        page = new_context(base_url=served.url, **{"viewport": {"width": 1366, "height": 800}, **options}).new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        if user:
            client = Client()
            client.force_login(user)
            cookies = [{"name": name, "value": each.value, "url": served.url} for name, each in client.cookies.items()]
            page.context.add_cookies(cookies)
        page.goto(path)
        return page

    yield open_page
    assert faults == []
