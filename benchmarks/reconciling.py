"""How well names are reconciled, and how fast: `python -m benchmarks.reconciling FILE... [--among DIRECTORY]`.

The live records of the files are loaded into a scratch installation, once for each heading. With a fixed seed, one in
ten is held out whole, and one in five of the others loses a variant. Each group then asks `/reconcile` about a sample,
without a type. An answer is right if it is the record that the name was taken from: another library's record for the
same person counts as wrong. For a stranger, every sure match is wrong.

With --among, the records are imported into that installation instead, which should be a copy of a large one.

Exits 1 if under 95% of the names that the file has are right first, or if a stranger gets a sure match.
"""

import argparse
import json
import os
import random
import re
import string
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import django
from pymarc import Field, Record

from authorities.marc.fields import control_field, is_deleted, new_record
from authorities.marc.heading_parts import heading_parts
from authorities.marc.headings import Kind, field_kind, heading_field, heading_text, record_heading
from authorities.marc.normalize import flat_key
from authorities.marc.reading import read_records
from authorities.marc.stored import pack

from .harness import Client, Installation, percentile, scratch_installation

_TARGET = 0.95
_HELD_OUT = "variants held out of the file"


class _Case(NamedTuple):
    text: str
    heading: str  # of the right record; empty for a stranger
    born: int | None = None


def _read(files: Iterable[Path]) -> list[Record]:
    by_heading: dict[str, Record] = {}
    for file in files:
        with file.open("rb") as stream:
            for read in read_records(stream):
                if read.record and read.is_authority and not is_deleted(read.record) and record_heading(read.record):
                    by_heading.setdefault(flat_key(record_heading(read.record)), read.record)
    return list(by_heading.values())


def _variants(marc: Record) -> list[Field]:
    return [field for field in marc.fields if field.tag.startswith("4") and heading_text(field)]


def _slip(text: str, chance: random.Random) -> str:
    """One letter dropped, added, changed or swapped with the next. It may be the first."""
    at = chance.choice([index for index, letter in enumerate(text) if letter in string.ascii_letters])
    before, letter, after = text[:at], text[at], text[at + 1 :]
    other = chance.choice(string.ascii_lowercase.replace(letter.lower(), ""))
    return before + chance.choice([after, other + letter + after, other + after, after[:1] + letter + after[1:]])


def _named(marc: Record, chance: random.Random) -> Iterator[tuple[str, str, int | None]]:
    """The ways in which a spreadsheet may have the record's heading: a group, a text, and a column with a year."""
    field, heading = heading_field(marc), record_heading(marc)
    assert field is not None
    yield "headings", heading, None
    if variants := _variants(marc):
        yield "variants", heading_text(chance.choice(variants)), None
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", heading))
    if bare != unicodedata.normalize("NFD", heading):
        yield "no diacritics", bare, None
    if len(re.findall("[A-Za-z]", heading)) >= 6:
        yield "misspelled", _slip(heading, chance), None
    parts = heading_parts(field)
    if field_kind(field) is Kind.PERSON and parts.surname and parts.forenames and "--" not in heading:
        direct = f"{parts.forenames} {parts.surname}"
        yield "direct order", direct, None
        if len(re.findall("[A-Za-z]", direct)) >= 6:
            yield "direct order, misspelled", _slip(direct, chance), None
        if parts.dates:
            yield "no dates", parts.name, None
            if parts.dates.start and parts.dates.start.is_exact and not parts.dates.active:
                yield "direct order, with a year of birth", direct, parts.dates.start.first


def _cases(records: list[Record], chance: random.Random) -> tuple[list[Record], dict[str, list[_Case]]]:
    """The records to load, and the questions by group."""
    loaded: list[Record] = []
    groups: dict[str, list[_Case]] = {}

    def add(group: str, *case: Any) -> None:
        groups.setdefault(group, []).append(_Case(*case))

    for marc in records:
        heading = record_heading(marc)
        if chance.random() < 0.1:
            for group, text, born in _named(marc, chance):
                add(f"strangers: {group if group in ('headings', 'variants') else 'other forms'}", text, "", born)
            continue
        fields = [field for field in marc.fields if field.tag != "001"]
        if (variants := _variants(marc)) and chance.random() < 0.2:
            held = chance.choice(variants)
            fields = [field for field in fields if field is not held]
            add(_HELD_OUT, heading_text(held), heading)
        loaded.append(marc := new_record(str(marc.leader), [control_field("001", f"r{len(loaded)}"), *fields]))
        for group, text, born in _named(marc, chance):
            add(group, text, heading, born)
            if born and born > 100:
                other = born + chance.choice([-1, 1]) * chance.randint(1, 60)
                name = heading_parts(heading_field(marc)).name  # type: ignore[arg-type]
                namesake = chance.choice([(f"{name}, {other}-", "", None), (name, "", other), (text, "", other)])
                add("strangers: namesakes with other dates", *namesake)
    return loaded, groups


def _ask(client: Client, case: _Case) -> tuple[dict[str, Any], float]:
    """The first candidate, and the seconds that it took."""
    query = {"query": case.text, "properties": [{"pid": "046f", "v": case.born}] if case.born else []}
    answer = client.post("/reconcile", {"queries": json.dumps({"q": query})})
    return next(iter(json.loads(answer.text)["q"]["result"]), {"name": "", "match": False}), answer.seconds


def _measure(client: Client, group: str, cases: list[_Case], verbose: bool) -> tuple[int, list[str]]:
    """Print a row. Return how many were right first, and the names whose sure match was wrong."""
    right = sure = 0
    times, wrong = [], []
    for case in cases:
        first, seconds = _ask(client, case)
        is_right = bool(case.heading) and first["name"] == case.heading
        right, sure = right + is_right, sure + first["match"]
        if first["match"] and not is_right:
            wrong.append(case.text)
        times.append(seconds)
        if verbose and not is_right and (case.heading or first["match"]):
            print(f"    {case} -> {first['name']} {first.get('score')} {'SURE' * first['match']}")
    share = f"{right / len(cases):.1%}" if cases[0].heading else ""
    print(f"{group:<40}{len(cases):>6}{share:>13}{sure:>6}{len(wrong):>7}{1000 * percentile(times):>8.0f}", flush=True)
    return right, wrong


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--among", type=Path, metavar="DIRECTORY")
    parser.add_argument("--sample", type=int, default=500, help="the most names in a group")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="print each wrong answer")
    arguments = parser.parse_args()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings")
    django.setup()
    chance = random.Random(arguments.seed)
    loaded, groups = _cases(_read(arguments.files), chance)
    installation = nullcontext(Installation(arguments.among)) if arguments.among else scratch_installation()
    asked = right = 0
    matched: list[str] = []
    with installation as site, site.serving(), TemporaryDirectory() as directory:
        file = Path(directory, "records.mrc")
        file.write_bytes(b"".join(content for marc in loaded if not (content := pack(marc)).startswith(b"[")))
        print(site.run("import_records", file).strip())
        client = site.log_in("cataloger")
        print(f"{'':<40}{'names':>6}{'right first':>13}{'sure':>6}{'wrong':>7}{'p95 ms':>8}")
        for group, cases in sorted(groups.items()):
            cases = chance.sample(cases, min(len(cases), arguments.sample))
            first, wrong = _measure(client, group, cases, arguments.verbose)
            if not cases[0].heading:
                matched += wrong
            elif group != _HELD_OUT:
                asked, right = asked + len(cases), right + first
    print(f"Right first: {right / asked:.1%} of {asked}.")
    print(f"Sure matches for strangers: {len(matched)}.")
    return int(right < _TARGET * asked or bool(matched))


if __name__ == "__main__":
    sys.exit(main())
