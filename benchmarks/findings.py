"""From a key in the browser to its finding on screen: `python -m benchmarks.findings FILE [--pauses 250 100]`.

FILE is imported into a scratch installation. In Chromium, each of its first records is given a 046, whose $f is then
typed three times. The time is from the last key's event to the frame after the one that draws the finding, so it
includes the editor's pause before it asks:

- a date that does not exist, and then no other key;
- the same, and then Tab;
- a right date, with gaps between keys drawn from a log-normal distribution of median 180 ms, about 60 words a minute.
  Any finding that it is shown on the way is a flash.

`--pauses` does all this again with the script's pause replaced by each of these. The exit status is 1 if, with the
script as it is, a finding takes 200 ms or more after Tab, at the 95th percentile.
"""

import argparse
import math
import random
import re
import shutil
import sys
from pathlib import Path
from statistics import mean

from playwright.sync_api import Page, sync_playwright

from .harness import percentile, scratch_installation
from .typist import Typist

_TARGET_MS = 200
_GAP_MS, _GAP_SIGMA = 180, 0.4
_SCRIPT = Path(__file__).resolve().parents[1] / "static/js/editor/check.js"
_TYPE = "text/javascript"
# Notes how long after the latest key each new error at the input in use is drawn.
_WATCH = """() => {
    const input = document.activeElement;
    let pressed;
    window.delays = [];
    addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
    new MutationObserver(([{ oldValue }]) => {
        if (oldValue || !input.ariaInvalid) return;
        const since = pressed;
        requestAnimationFrame(() => setTimeout(() => window.delays.push(performance.now() - since)));
    }).observe(input, { attributeFilter: ["aria-invalid"], attributeOldValue: true });
    return input;
}"""
_REST_MS = 1200  # by when the editor has made every request that typing calls for


def _delay(page: Page, *keys: str) -> float:
    page.evaluate("window.delays = []")
    for key in keys:
        page.keyboard.press(key, delay=30)
    page.wait_for_function("() => window.delays.length")
    return page.evaluate("window.delays[0]")


def _measure(page: Page, records: int) -> dict[str, list[float]]:
    chance, checks = random.Random(0), []
    page.on("request", lambda request: request.url.endswith("/editor/check/") and checks.append(request))
    figures: dict[str, list[float]] = {"stop": [], "Tab": [], "flashes": [], "checks": []}
    for record in range(1, records + 1):
        page.goto(f"/records/{record}/edit/")
        Typist(page, []).add("046 ## $2 edtf $f 1950")
        date = page.evaluate_handle(_WATCH).as_element()
        for name, keys in (("stop", ["x"]), ("Tab", ["x", "Tab"])):
            date.fill("1950")
            page.wait_for_timeout(_REST_MS)
            figures[name].append(_delay(page, *keys))
        date.fill("")
        page.wait_for_timeout(_REST_MS)
        page.evaluate("window.delays = []")
        checks.clear()
        for key in "1950-03-21":
            page.keyboard.press(key)
            page.wait_for_timeout(chance.lognormvariate(math.log(_GAP_MS), _GAP_SIGMA))
        page.wait_for_timeout(_REST_MS)
        figures["flashes"].append(page.evaluate("window.delays.length"))
        figures["checks"].append(len(checks))
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--records", type=int, default=20)
    parser.add_argument("--pauses", type=int, nargs="*", default=[], metavar="MS")
    arguments, after_tab = parser.parse_args(), []
    with scratch_installation() as site, site.serving(), sync_playwright() as playwright:
        site.run("import_records", arguments.file.resolve())
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for pause in (None, *arguments.pauses):
            address = f"http://127.0.0.1:{site.port}"
            page = browser.new_page(base_url=address, viewport={"width": 1366, "height": 768})
            cookies = site.log_in("cataloger").cookies.items()
            page.context.add_cookies([{"name": name, "value": each.value, "url": address} for name, each in cookies])
            if pause is not None:
                script = re.sub(r"(?<=const PAUSE_MS = )\d+", str(pause), _SCRIPT.read_text(encoding="utf-8"))
                page.route(
                    "**/editor/check.js", lambda route, _, body=script: route.fulfill(body=body, content_type=_TYPE)
                )
            figures = _measure(page, arguments.records)
            page.close()
            print("As it is:" if pause is None else f"With a pause of {pause} ms:")
            for name in ("stop", "Tab"):
                median, p95 = percentile(figures[name], 0.5), percentile(figures[name])
                print(f"  from the key to the finding, with {name}: median {median:.0f} ms, p95 {p95:.0f} ms")
            print(f"  a right date: {mean(figures['flashes']):.1f} flashes, {mean(figures['checks']):.1f} checks")
            after_tab.append(percentile(figures["Tab"]))
    return int(after_tab[0] >= _TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
