from axe_playwright_python.sync_playwright import Axe

_SCRIPT = Axe().axe_script
# Every rule that axe runs by default, and the one for WCAG 2.2 that it does not.
_OPTIONS = {"resultTypes": ["violations"], "selectors": False, "rules": {"target-size": {"enabled": True}}}
_RUN = """async (options) =>
    (await axe.run(options)).violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)}`)"""
# The rules that a page can break at one size or in one theme, and keep in another.
RULES_OF_APPEARANCE = ["color-contrast", "link-in-text-block", "scrollable-region-focusable", "target-size"]


def violations(page, only=None):
    if not page.evaluate("Boolean(window.axe)"):
        page.evaluate(f"() => {{ {_SCRIPT}\n }}")
    # An open list of offers covers whatever lies beneath it, and axe would measure only the part that shows.
    options = {**_OPTIONS, "rules": {}} if page.locator("#offers:visible").count() else _OPTIONS
    return page.evaluate(_RUN, {**options, "runOnly": only} if only else options)
