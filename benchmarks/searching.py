"""Time search, browse, look-up, the live check and the quality page over HTTP, at two sizes.

    python -m benchmarks.searching SMALL LARGE

Each of SMALL and LARGE is a MARC file, which is imported into a scratch installation, or the data directory of an
installation that has its records already. That installation gains an account, and is otherwise only read.

Method: requests are made from the first 1,000 records of SMALL, with a fixed seed: their headings as they are typed,
reordered and misspelled, their commonest words, every one-letter prefix, their control numbers and terms, and the
filters. Both installations are served at once, and get each request in turn over a kept connection, so that a change
in the machine's load falls on both. Each request is sent once, after a warm-up with other requests. Every group of
requests is reported, and the 95th percentile of each feature is taken over all its groups.

Exits 1 if a target is missed: at LARGE, under 50 ms (the live check 25) and within twice the time at
SMALL; the quality page under 1 s.
"""

import argparse
import random
import re
import string
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from urllib.parse import urlencode

import pymarc

from authorities.marc.headings import record_heading

from .forms import form_values
from .harness import Client, Installation, percentile, scratch_installation
from .live_check import time_checks
from .quality import wait_for_job

SAMPLE = 1000
PER_GROUP = 40
TARGET_MS = 50
STRICTER_TARGETS_MS = {"live check": 25}
TARGET_RATIO = 2
QUALITY_TARGET_MS = 1000
FILTERS = [
    *({"kind": kind} for kind in ("person", "body", "meeting", "work", "genre")),
    *({"findings": findings} for findings in ("errors", "any", "none")),
    {"thesaurus": "naf"},
    {"deleted": "only"},
    {"batch": 1},
    {"has": "380"},
    {"year": 2003},
    {"changed_since": "2000-01-01"},
    {"changed_until": "2000-01-01"},
]

Timer = Callable[[Client], float]
Groups = dict[tuple[str, str], list[Timer]]


def first_records(site: Installation) -> list[pymarc.Record]:
    with site.start("export_records", "--format", "mrc", stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as export:
        records = list(islice(filter(None, pymarc.MARCReader(export.stdout.buffer)), SAMPLE))
        export.terminate()
    return records


def get(path: str, **params: object) -> Timer:
    def time(client: Client) -> float:
        answer = client.get(f"{path}?{urlencode(params)}")
        if answer.status != 200:
            raise RuntimeError(f"{path} with {params} gave status {answer.status}.")
        return answer.seconds * 1000

    return time


def live_check(record_id: int, *, as_new: bool = False) -> Timer:
    path = f"/records/new/?copy={record_id}" if as_new else f"/records/{record_id}/edit/"
    return lambda client: time_checks(client, [form_values(client.get(path).text)])[0]


def requests(records: list[pymarc.Record], seed: int) -> Groups:
    chance = random.Random(seed)

    def some(values: list) -> Iterator:
        return (chance.choice(values) for _ in range(PER_GROUP if values else 0))

    def values(tag: str, code: str) -> list[str]:
        return [value for record in records for field in record.get_fields(tag) for value in field.get_subfields(code)]

    def begun(text: str) -> str:
        return text[: chance.randint(min(2, len(text)), len(text))]

    def misspelled(text: str) -> str:
        place = chance.randrange(len(text))
        return text[:place] + chance.choice("aeiou") + text[place + 1 :]

    def look_up(tag: str, text: str) -> Timer:
        notes = " ".join(field.value() for field in chance.choice(records).get_fields("670"))[:1000]
        return get("/editor/suggest/", tag=tag, code="a", text=text, kind="person", notes=notes)

    headings = [heading for record in records if (heading := record_heading(record))]
    words = Counter(word.lower() for heading in headings for word in re.findall(r"\w+", heading))
    common = [word for word, _ in words.most_common(PER_GROUP)]
    letters = list(string.ascii_lowercase)
    terms = {tag: values(tag, "a") for tag in ("368", "370", "373", "374", "380")}
    term_filters = [{"attribute": term} for term in values("368", "c")] + [{"form": term} for term in terms["380"]]
    term_filters += [{"group": term, **year} for term in terms["373"] for year in ({}, {"year": 2003})]
    searches = {
        "as typed": [{"q": begun(text)} for text in some(headings)],
        "words reversed": [{"q": " ".join(text.split()[:3][::-1])} for text in some(headings)],
        "common words": [{"q": word} for word in common],
        "one letter": [{"q": letter} for letter in letters],
        "common word, letter": [{"q": f"{word} {chance.choice(letters)}"} for word in common],
        "misspelled": [{"q": misspelled(text[:20])} for text in some(headings)],
        "control numbers": [{"q": number} for number in some(values("010", "a") + values("035", "a"))],
        "filters alone": FILTERS,
        "filters and text": [{"q": text, **chance.choice(FILTERS)} for text in some(common + letters)],
        "term filters": list(some(term_filters)),
    }
    return {
        **{("search", name): [get("/search/", **params) for params in group] for name, group in searches.items()},
        ("browse", "as typed"): [get("/browse/", q=begun(text)) for text in some(headings)],
        ("browse", "one letter"): [get("/browse/", q=letter) for letter in letters],
        ("browse", "one kind"): [
            get("/browse/", q=begun(text), **chance.choice(FILTERS[:5])) for text in some(headings)
        ],
        ("look-up", "as typed"): [look_up(tag, begun(text)) for tag in terms for text in islice(some(terms[tag]), 15)],
        ("look-up", "common words"): [look_up("373", word) for word in common],
        ("look-up", "one letter"): [look_up(tag, letter) for tag in ("373", "380") for letter in letters],
        ("look-up", "misspelled"): [
            look_up(tag, misspelled(text)) for tag in terms for text in islice(some(terms[tag]), 8)
        ],
        ("look-up", "headings for 5XX"): [
            get("/editor/suggest/heading/", tag=chance.choice(("500", "510")), text=begun(text))
            for text in some(headings)
        ],
        ("live check", "new headings"): [live_check(pk, as_new=True) for pk in some(list(range(1, len(records) + 1)))],
        ("live check", "usual records"): [live_check(pk) for pk in some(list(range(1, len(records) + 1)))],
        ("quality page", "overview"): [get("/quality/")] * 20,
    }


def report(name: str, small: list[float], large: list[float]) -> None:
    before, after = percentile(small), percentile(large)
    figures = f"{before:10.1f}{after:10.1f}{after / before:7.2f}{percentile(large, 0.5):10.1f}{max(large):10.1f}"
    print(f"{name:24}{len(large):9}{figures}")


def meets_target(feature: str, small: list[float], large: list[float]) -> bool:
    if feature == "quality page":
        return percentile(large) < QUALITY_TARGET_MS
    limit = STRICTER_TARGETS_MS.get(feature, TARGET_MS)
    return percentile(large) < limit and percentile(large) <= TARGET_RATIO * percentile(small)


def measure(clients: list[Client], records: list[pymarc.Record]) -> bool:
    for client in clients:
        wait_for_job(client, "/quality/")
        for timers in requests(records, seed=0).values():
            for timer in timers[-2:]:
                timer(client)
    times = {
        group: list(zip(*([timer(client) for client in clients] for timer in timers), strict=True))
        for group, timers in requests(records, seed=1).items()
        if timers
    }
    print(f"{'times in ms':24}{'requests':>9}{'small p95':>10}{'large p95':>10}{'ratio':>7}{'median':>10}{'worst':>10}")
    missed = []
    for feature in dict.fromkeys(feature for feature, _ in times):
        groups = {name: sides for (own, name), sides in times.items() if own == feature}
        small, large = ([time for sides in groups.values() for time in sides[side]] for side in (0, 1))
        report(feature, small, large)
        for name, sides in groups.items() if len(groups) > 1 else ():
            report(f"  {name}", *sides)
        if not meets_target(feature, small, large):
            missed.append(feature)
    print(f"Targets missed: {', '.join(missed) or 'none'}")
    return not missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("small", type=Path)
    parser.add_argument("large", type=Path)
    arguments = parser.parse_args()
    with ExitStack() as stack:
        sites = []
        for path in (arguments.small.resolve(), arguments.large.resolve()):
            site = Installation(path) if path.is_dir() else stack.enter_context(scratch_installation())
            if not path.is_dir():
                site.run("import_records", path)
            stack.enter_context(site.serving())
            sites.append(site)
        return int(not measure([site.log_in("supervisor") for site in sites], first_records(sites[0])))


if __name__ == "__main__":
    sys.exit(main())
