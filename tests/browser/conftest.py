import os
import shutil

import pytest

from tests.support import PASSWORD

# Playwright runs an event loop in the test's thread, which Django would take for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    found = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    return {**browser_type_launch_args, "executable_path": found}


@pytest.fixture
def visit(live_server, new_context):
    """Open a path as a user, in a browser window of their own. A script error or a CSP breach fails the test."""
    faults = []

    def open_page(user, path, **options):
        page = new_context(
            base_url=live_server.url, **{"viewport": {"width": 1366, "height": 800}, **options}
        ).new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.goto(f"/login/?next={path}" if user else path)
        if user:
            page.fill("[name=username]", user.username)
            page.fill("[name=password]", PASSWORD)
            with page.expect_navigation():
                page.press("[name=password]", "Enter")
        return page

    yield open_page
    assert faults == []
