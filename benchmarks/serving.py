"""Time a full OAI-PMH harvest against an export, and SRU and the JSON API, over HTTP.

    python -m benchmarks.serving FILE-OR-DIRECTORY [--only harvest|queries]

A MARC file is imported into a scratch installation. A data directory gains an account and a token, and no record of it
changes.

Harvest: ListRecords in marc21, with the installation's page size, one request after another on a kept connection. The
client takes in every byte, but only counts the records and finds the token. The exports are `export_records` to a
file, from the start of the process to its end, with the database running. The first and last pages are the medians of
the first and last twenty. Then the first page of each set and of a range of dates is timed.

Queries are made with a fixed seed from 500 records that the API gives for random ids. Each is sent once, after a
warm-up with others, and SRU's ask for ten records. The 95th percentile is taken over all the groups of a feature.

Exits 1 if a target is missed: a harvest within 3 times the export of MARCXML, its last pages within 1.5 times its
first, and each 95th percentile under 100 ms.
"""

import argparse
import http.client
import io
import json
import random
import re
import secrets
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import pymarc

from authorities.marc.headings import record_heading, record_kind
from authorities.marc.reading import read_records

from .exporting import seconds_to_run
from .harness import Installation, percentile, scratch_installation

_SAMPLE = 500
_PER_GROUP = 40
_TARGET_MS = 100
_INDEXES = {"person": "personalName", "body": "corporateName", "meeting": "conferenceName", "work": "uniformTitle"}
_HIGHEST_ID = "from authorities.models import Record; print(Record.objects.latest('pk').pk)"


class _Caller:
    """A program with a token. Unlike the harness's browser, it leaves the answer as bytes."""

    def __init__(self, port: int, token: str) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=600)
        self.headers = {"Authorization": f"Bearer {token}"}

    def get(self, path: str, **params: object) -> tuple[bytes, float]:
        """The answer, and its time in milliseconds. There is none for a record that is deleted or absent."""
        started = time.perf_counter()
        self.connection.request("GET", f"{path}?{urlencode(params)}", headers=self.headers)
        response = self.connection.getresponse()
        body = response.read()
        if response.status not in (200, 404, 410) or b"<diagnostics>" in body[:1000]:
            raise RuntimeError(f"{path} with {params} gave status {response.status}: {body[:600]!r}")
        return body if response.status == 200 else b"", (time.perf_counter() - started) * 1000


def _harvest(site: Installation, token: str) -> bool:
    output = site.home / "benchmark-export"
    exports = {
        name: seconds_to_run(site, "export_records", "--format", name, "--output", output) for name in ("mrc", "xml")
    }
    output.unlink()
    caller, started = _Caller(site.port, token), time.perf_counter()
    params, pages, records = {"metadataPrefix": "marc21"}, [], 0
    while params:
        body, milliseconds = caller.get("/oai", verb="ListRecords", **params)
        pages.append(milliseconds)
        records += body.count(b"</header>")
        found = re.search(rb">([^<>]+)</resumptionToken>", body[-2000:])
        params = {"resumptionToken": found[1].decode()} if found else {}
    seconds, first, last = time.perf_counter() - started, median(pages[:20]), median(pages[-20:])
    print(f"Harvest of {records:,} records in {len(pages):,} pages: {seconds:.1f} s")
    for name, taken in exports.items():
        print(f"  {seconds / taken:.2f} × export_records --format {name} ({taken:.1f} s)")
    print(f"  first pages {first:.0f} ms, last pages {last:.0f} ms; the very first {pages[0]:.0f} ms")
    latest = re.findall(rb"<datestamp>(.*?)<", body)[-1].decode()
    specs = re.findall(rb"<setSpec>([^<]*:.*?)<", caller.get("/oai", verb="ListSets")[0])
    for part in [{"from": latest}, *({"set": spec.decode()} for spec in specs)]:
        body, milliseconds = caller.get("/oai", verb="ListRecords", metadataPrefix="marc21", **part)
        count = body.count(b"</header>")
        print(f"  {urlencode(part, safe=':'):32}first page of {count:6,} records {milliseconds:6.0f} ms")
    return seconds <= 3 * exports["xml"] and last <= 1.5 * first


def _sample(caller: _Caller, highest: int) -> list[pymarc.Record]:
    ids = random.Random(2).sample(range(1, highest + 1), min(_SAMPLE, highest))
    found = [json.loads(body)["marc"] for pk in ids if (body := caller.get(f"/api/v1/records/{pk}")[0])]
    records = (read.record for read in read_records(io.BytesIO(json.dumps(found).encode())))
    return [record for record in records if record and re.search(r"\w", record_heading(record))]


def _requests(
    records: list[pymarc.Record], highest: int, seed: int
) -> Iterator[tuple[str, str, str, dict[str, object]]]:
    """The feature, the group, the path and the parameters."""
    chance = random.Random(seed)
    counted = Counter(word.lower() for record in records for word in re.findall(r"\w{3,}", record_heading(record)))
    common = [word for word, _count in counted.most_common(_PER_GROUP)]
    groups = [term for record in records for field in record.get_fields("373") for term in field.get_subfields("a")]

    def quoted(text: str) -> str:
        return '"' + re.sub(r'["\\*?^]', r"\\\g<0>", text) + '"'

    for record in chance.choices(records, k=_PER_GROUP):
        heading, index = record_heading(record), _INDEXES.get(record_kind(record), "subject")
        words, usual = re.findall(r"\w+", heading), chance.choice(common)
        number = "".join(field.data or "" for field in record.get_fields("001")) or "1"
        searches = {
            "one word": quoted(chance.choice(words)),
            "a common word": quoted(usual),
            "whole heading": f"{index}={quoted(heading)}",
            "exact heading": f"{index}=={quoted(heading)}",
            "two boxes of Koha": f"{index}={quoted(words[0])} and {quoted(words[-1])}",
            "phrase": f"{index} adj {quoted(' '.join(words[-3:]))}",
            "truncated": f'{index}="{" ".join(words[:2])[:-1] or words[0]}*"',
            "or, not": f"{quoted(words[0])} or {quoted(chance.choice(words))} not {quoted(usual)}",
            "every index": f"cql.anywhere={quoted(' '.join(words[:2]))}",
            "control number": f"rec.id={quoted(number)}",
            **({"373": f"local.group={quoted(chance.choice(groups))}"} if groups else {}),
        }
        for group, query in searches.items():
            yield "SRU search", group, "/sru", {"query": query}
        yield "SRU search", "a later page", "/sru", {"query": quoted(usual), "startRecord": 2}
        yield "SRU scan", "", "/sru", {"scanClause": f"{index}={quoted(heading[: chance.randint(1, 12)])}"}
        typed = {"as typed": heading[: chance.randint(2, 30)], "words reversed": " ".join(words[2::-1])}
        for group, text in (typed | {"a common word": usual, "control number": number}).items():
            yield "API search", group, "/api/v1/records", {"q": text}
        yield "API read", "", f"/api/v1/records/{chance.randint(1, highest)}", {}


def _queries(site: Installation, token: str) -> bool:
    highest = int(site.run("shell", "--verbosity=0", "--command", _HIGHEST_ID))
    caller = _Caller(site.port, token)
    records = _sample(caller, highest)
    for _feature, group, path, params in list(_requests(records, highest, seed=0))[:60]:
        if "common" not in group and "later" not in group:
            caller.get(path, **params)
    times: dict[str, dict[str, list[float]]] = {}
    for feature, group, path, params in _requests(records, highest, seed=1):
        times.setdefault(feature, {}).setdefault(group, []).append(caller.get(path, **params)[1])
    print(f"{'times in ms':24}{'requests':>9}{'median':>9}{'p95':>9}{'worst':>9}")
    met = True
    for feature, groups in times.items():
        every = [each for group in groups.values() for each in group]
        met &= percentile(every) < _TARGET_MS
        for name, own in [(feature, every), *((f"  {group}", own) for group, own in groups.items() if group)]:
            print(f"{name:24}{len(own):9}{median(own):9.1f}{percentile(own):9.1f}{max(own):9.1f}")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parts = {"queries": _queries, "harvest": _harvest}
    parser.add_argument("--only", choices=parts)
    options = parser.parse_args()
    source = options.source.resolve()
    with nullcontext(Installation(source)) if source.is_dir() else scratch_installation() as site:
        if not source.is_dir():
            seconds_to_run(site, "import_records", source)
        with site.serving():
            name = f"harvester-{secrets.token_hex(4)}"
            site.run("adduser", name, "--role", "cataloger", "--password-stdin", given=secrets.token_urlsafe())
            token = site.run("addtoken", name).strip()
            _Caller(site.port, token).get("/oai", verb="Identify")  # which stamps what an import has left
            missed = [part for part, run in parts.items() if options.only in (None, part) and not run(site, token)]
    print(f"Targets missed: {', '.join(missed) or 'none'}")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
