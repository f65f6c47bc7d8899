"""What strangers cost the catalogers: `python -m benchmarks.strangers FILE`.

FILE is imported into a scratch installation, which is made public with no rate limit, as if each request came from
another address. A cataloger makes a live check and opens a record's page in turn, a tenth of a second apart: first
alone, and then while 24 connections of another process harvest, search and reconcile as fast as they are answered.
The exit status is 1 if the live check misses its target, or a stranger gets an error.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

from .forms import form_values
from .harness import Client, percentile, scratch_installation
from .live_check import TARGET_MS, time_checks

_CONNECTIONS = 24
_PATHS = [
    "/oai?verb=ListRecords&metadataPrefix=marc21",
    "/sru?operation=searchRetrieve&version=1.2&maximumRecords=50&query=john",
    "/api/v1/records?q=a&limit=100",
    "/reconcile?queries=" + quote('{"q0": {"query": "Smith, John"}}'),
]


def _ask(port: int, path: str, until: float) -> list[int]:
    client, statuses = Client(port), []
    while time.time() < until:
        statuses.append(client.get(path).status)
    return statuses


def _flood(port: int, until: float) -> list[int]:
    with ThreadPoolExecutor(_CONNECTIONS) as threads:
        asking = [threads.submit(_ask, port, _PATHS[number % len(_PATHS)], until) for number in range(_CONNECTIONS)]
    return [status for each in asking for status in each.result()]


def _work(client: Client, forms: list[dict[str, str]], until: float) -> dict[str, list[float]]:
    checks: list[float] = []
    pages = []
    while time.time() < until:
        number = len(checks) % len(forms)
        checks += time_checks(client, [forms[number]])
        time.sleep(0.1)
        pages.append(client.get(f"/records/{number + 1}/").seconds * 1000)
        time.sleep(0.1)
    return {"live check": checks, "record's page": pages}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--seconds", type=int, default=40, help="how long each of the two rounds lasts")
    arguments = parser.parse_args()
    with scratch_installation() as site, site.serving(), ProcessPoolExecutor(1) as strangers:
        site.run("import_records", arguments.file.resolve())
        site.run("configure", "public=on", "rate_limit=0")
        client = site.log_in("cataloger")
        forms = [form_values(client.get(f"/records/{pk}/edit/").text) for pk in range(1, 21)]
        strangers.submit(_flood, site.port, time.time() + 3).result()  # Each process loads what it will need.
        time_checks(client, forms)
        alone = _work(client, forms, time.time() + arguments.seconds)
        flood = strangers.submit(_flood, site.port, until := time.time() + arguments.seconds)
        beside = _work(client, forms, until)
        statuses = flood.result()
    for name in alone:
        figures = (
            f"median {percentile(each[name], 0.5):.1f}, p95 {percentile(each[name]):.1f}" for each in (alone, beside)
        )
        print(f"{name}, in ms: {next(figures)} alone; {next(figures)} beside strangers")
    print(f"The strangers got {statuses.count(200)} answers, and {len(statuses) - statuses.count(200)} errors.")
    return int(percentile(beside["live check"]) >= TARGET_MS["usual record"] or set(statuses) != {200})


if __name__ == "__main__":
    sys.exit(main())
