"""A busy library: `python -m benchmarks.load RECORDS IMPORTED [--seconds 180] [--database URL]`.

RECORDS is loaded into a scratch installation. Then, while `import_records` loads IMPORTED (give a file that lasts),
30 catalogers and 3 reviewers work over loopback HTTP. A cataloger searches, opens one of 100 records, so that edits
collide, and types a 373 in six bursts, one to four seconds apart. Each burst makes the requests that the editor makes:
a look-up, a live check and a draft. Then it is submitted. Reviewers all take from the head of the queue, so they race.

Every 373 is unique. When the queue is empty, each one that was accepted must be in the export exactly once.
The exit status is 1 if one is not, if any answer was a 5xx, or if a 95th percentile misses its target.

With --database, the address of an empty database in your own PostgreSQL, two web servers of one process each and two
workers are started apart, as on several machines. Each person's requests go to the two servers in turn.
"""

import argparse
import random
import re
import subprocess
import sys
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import orjson

from .forms import form_values, with_field
from .harness import Answer, Client, Installation, percentile, scratch_installation

CATALOGERS, REVIEWERS, SHARED_RECORDS, BURSTS = 30, 3, 100, 6
TARGET_MS = {"live check": 300, "look-up": 150, "search": 250}
DRAINING_ROUNDS = 600
WORDS = ["university", "institute", "society", "national", "college", "museum"]
CHANGE_LINK = re.compile(r'href="(/changes/\d+/)"')
MARKER = re.compile(r"\(load test \d+-\d+\)")


class Run:
    def __init__(self) -> None:
        self.over, self.all_submitted = threading.Event(), threading.Event()
        self.statuses: dict[str, Counter[int]] = defaultdict(Counter)
        self.times: dict[str, list[float]] = defaultdict(list)
        self.counting = threading.Lock()
        self.accepted: list[str] = []

    def noted(self, step: str, answer: Answer) -> Answer:
        with self.counting:
            self.statuses[step][answer.status] += 1
            # While people finish what they began, the load falls off and would flatter the times.
            if not self.over.is_set():
                self.times[step].append(answer.seconds * 1000)
        return answer

    def catalog(self, client: Client, person: int) -> None:
        chance, edits = random.Random(person), 0
        while not self.over.wait(chance.uniform(1, 8)):
            edits += 1
            word, marker = chance.choice(WORDS), f"(load test {person}-{edits})"
            self.noted("search", client.get(f"/search/?q={word[: chance.randint(1, len(word))]}"))
            address = f"/records/{chance.randint(1, SHARED_RECORDS)}/edit/"
            form = form_values(self.noted("open the editor", client.get(address)).text) | {"tab": f"{person}x{edits}"}
            for burst in range(1, BURSTS + 1):
                time.sleep(chance.uniform(1, 4))
                term = word.title()[: burst + 1] if burst < BURSTS else f"{word.title()} {marker}"
                typed = with_field(form, "373", "  ", ("a", term), ("s", "2005"))
                query = urlencode({"tag": "373", "code": "a", "text": term, "kind": "person"})
                self.noted("look-up", client.get(f"/editor/suggest/?{query}"))
                self.noted("live check", client.post("/editor/check/", typed, {"HX-Request": "true"}))
                if (draft := self.noted("draft", client.post("/editor/draft/", typed))).status == 200:
                    form["change"] = typed["change"] = str(orjson.loads(draft.text)["change"])
            if self.noted("submit", client.post(address, typed)).status == 302:
                self.accepted.append(marker)

    def review(self, client: Client, person: int) -> None:
        chance, last_rounds = random.Random(-person), DRAINING_ROUNDS
        while last_rounds:
            draining = self.all_submitted.is_set()
            waiting = CHANGE_LINK.findall(self.noted("queue", client.get("/review/")).text)
            if draining and not waiting:
                return
            last_rounds -= draining
            if waiting:
                address = chance.choice(waiting[:4])
                page = self.noted("open a change", client.get(address))
                self.all_submitted.wait(chance.uniform(1, 3))
                self.noted("approve", client.post(f"{address}approve/", form_values(page.text, "change")))
            else:
                self.all_submitted.wait(1)

    def report(self, exported: str) -> bool:
        for step, times in self.times.items():
            median, statuses = percentile(times, 0.5), dict(self.statuses[step])
            print(f"{step:16} median {median:5.0f} ms, p95 {percentile(times):5.0f} ms, {statuses}")
        found = Counter(MARKER.findall(exported))
        lost = sum(found[marker] == 0 for marker in self.accepted)
        doubled = sum(found[marker] > 1 for marker in self.accepted)
        failures = sum(status >= 500 for statuses in self.statuses.values() for status in statuses.elements())
        print(f"{len(self.accepted)} edits accepted, {lost} lost, {doubled} doubled; {failures} answers were 5xx.")
        quick = all(percentile(self.times[step]) < target for step, target in TARGET_MS.items())
        return bool(self.accepted) and quick and not (lost or doubled or failures)


@contextmanager
def _serving(site: Installation, database_url: str) -> Iterator[list[int]]:
    """Gives the ports of the web servers."""
    if not database_url:
        with site.serving():
            yield [site.port]
        return
    other, alone = Installation(site.home, database_url), ("--no-worker", "--processes", 1)
    with site.serving(*alone), other.serving(*alone), site.running("worker"), other.running("worker"):
        yield [site.port, other.port]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("records", type=Path)
    parser.add_argument("imported", type=Path)
    parser.add_argument("--seconds", type=int, default=180)
    parser.add_argument("--database", default="", metavar="URL")
    arguments, run = parser.parse_args(), Run()
    with (
        scratch_installation(arguments.database) as site,
        _serving(site, arguments.database) as ports,
        ThreadPoolExecutor(CATALOGERS + REVIEWERS) as pool,
    ):
        site.run("import_records", arguments.records.resolve())
        with ThreadPoolExecutor(2) as logging_in:
            clients = list(logging_in.map(site.log_in, ["cataloger"] * CATALOGERS + ["supervisor"] * REVIEWERS))
        for client in clients:
            client.connect(*ports)
        importing = site.start("import_records", arguments.imported.resolve(), stdout=subprocess.DEVNULL)
        catalogers = [pool.submit(run.catalog, client, number) for number, client in enumerate(clients[:CATALOGERS])]
        reviewers = [pool.submit(run.review, client, number) for number, client in enumerate(clients[CATALOGERS:])]
        started = time.monotonic()
        try:
            # The run ends with the import, so that every figure is taken while it is going on.
            while importing.poll() is None and time.monotonic() - started < arguments.seconds:
                time.sleep(0.5)
            print(f"The work lasted {time.monotonic() - started:.0f} s, all of it during the import.")
            run.over.set()
            for cataloger in catalogers:
                cataloger.result()
        finally:
            run.over.set()
            run.all_submitted.set()
            import_failed = bool(importing.poll())
            importing.terminate()
            importing.wait()
        for reviewer in reviewers:
            reviewer.result()
        edited = (clients[0].get(f"/records/{pk}/export/?format=json") for pk in range(1, SHARED_RECORDS + 1))
        return int(not run.report("".join(answer.text for answer in edited)) or import_failed)


if __name__ == "__main__":
    sys.exit(main())
