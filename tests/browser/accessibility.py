from axe_playwright_python.sync_playwright import Axe

# Every rule that axe runs by default, and the one for WCAG 2.2 that it does not.
OPTIONS = {"resultTypes": ["violations"], "rules": {"target-size": {"enabled": True}}}


def violations(page):
    found = Axe().run(page, options=OPTIONS).response["violations"]
    return [f"{violation['id']}: {violation['nodes'][0]['html'][:150]}" for violation in found]
