"""Time the quality page, and a replacement across the file with its undo, over HTTP.

    python -m benchmarks.quality FILE

Method: FILE is imported into a scratch installation, which is then served with its worker. A supervisor opens the
quality page, and waits for the first count if the file is large. Each of the three report pages is then fetched 30
times over one kept connection, and its 95th percentile given. Last, the most used uncontrolled term is replaced in
every record, and that is undone: each is timed from the request until its page says that it has ended.

Exits 1 if a page's 95th percentile is a second or more.
"""

import argparse
import html
import re
import sys
import time
from pathlib import Path
from urllib.parse import parse_qsl

from .harness import Client, percentile, scratch_installation

PAGES = ("/quality/", "/quality/conflicts/", "/quality/terms/")
REQUESTS = 30
TARGET_SECONDS = 1


def wait_for_job(client: Client, path: str) -> tuple[str, float]:
    """The page once it has stopped polling for progress, and how long that took."""
    started = time.perf_counter()
    while 'hx-trigger="every' in (page := client.get(path).text):
        time.sleep(0.5)
    return page, time.perf_counter() - started


def page_seconds(client: Client, path: str) -> float:
    answers = [client.get(path) for _ in range(REQUESTS)]
    if any(answer.status != 200 for answer in answers):
        raise RuntimeError(f"{path} failed.")
    return percentile(answer.seconds for answer in answers)


def replace_and_undo(client: Client, overview: str) -> None:
    link = re.search(r'/quality/replace/\?([^"]+)', overview)
    if link is None:
        print("The file has no uncontrolled term to replace.")
        return
    form = dict(parse_qsl(html.unescape(link[1]))) | {"new_term": "Replaced", "new_source": "local"}
    address = client.post("/quality/replace/", form).headers["Location"]
    page, seconds = wait_for_job(client, address)
    changed = re.search(r"([\d,]+) records? w(?:as|ere) changed", page)
    if changed is None:
        raise RuntimeError("The replacement did not finish.")
    print(f"replace a term in {changed[1]} records: {seconds:.1f} s")
    client.post(f"{address}undo/", {})
    print(f"undo it: {wait_for_job(client, address)[1]:.1f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file.resolve()
    with scratch_installation() as installation:
        installation.run("import_records", file)
        with installation.serving():
            client = installation.log_in("supervisor")
            overview, seconds = wait_for_job(client, PAGES[0])
            print(f"first count: {seconds:.1f} s")
            times = {path: page_seconds(client, path) for path in PAGES}
            for path, seconds in times.items():
                print(f"{path} p95: {seconds * 1000:.0f} ms")
            replace_and_undo(client, overview)
    return int(max(times.values()) >= TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
