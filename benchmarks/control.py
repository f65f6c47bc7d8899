"""Time control_headings against pymarc reading the same file, and watch its memory.

    python -m benchmarks.control AUTHORITIES BOOKS... [--records N] [--rounds N]

AUTHORITIES is a MARC file, which is imported into a scratch installation, or the data directory of an installation
that has its records already. BOOKS are real bibliographic files, whose records are repeated up to N, in UTF-8.

So that caches gain no more than in a real catalog, the headings are made anew in every copy. Half become a heading
of the authority file (one in 17 of those a variant), drawn from the whole file or, one time in three, from 2,000
common ones. Of the others, two in three get a made-up word and a new $0. Relators and subdivisions stay.

Each round times, by the clock and from the start of the process to its end, the command with --report, and then a
new Python process that runs pymarc.MARCReader over the file. The figures are medians. Memory is the highest resident
size of any one of its Python processes, for the whole file and for its first quarter.
Exits 1 if the command takes over three times as long.
"""

import argparse
import json
import random
import statistics
import subprocess
import tempfile
import time
from contextlib import ExitStack, suppress
from itertools import cycle, islice
from pathlib import Path

import psutil
from pymarc import Field, Record

from authorities.marc.fields import data_field, new_record
from authorities.marc.reading import read_records
from authorities.marc.stored import is_iso2709, pack

from .exporting import read_with_pymarc, seconds_to_run
from .harness import Installation, scratch_installation
from .importing import largest_python

_TARGET = 3
_MOST_DRAWN_FROM, _COMMON = 300_000, 2000
_ENDINGS = ("00", "10", "11", "30", "50", "51", "55")


def _records(path: Path) -> list[Record]:
    with path.open("rb") as stream:
        return [read.record for read in read_records(stream) if read.record]


def _headings(site: Installation, scratch: Path, chance: random.Random) -> list[list[Field]]:
    """The 1XX and first 4XX of a random sample of the authority records."""
    seconds_to_run(site, "export_records", "--output", scratch)
    sample: list[list[Field]] = []
    with scratch.open("rb") as stream:
        for number, read in enumerate(read_records(stream)):
            fields = [each for each in read.record or () if each.tag[0] in "14" and each.tag[1:] in _ENDINGS][:2]
            if fields and len(sample) < _MOST_DRAWN_FROM:
                sample.append(fields)
            elif fields and (place := chance.randrange(number)) < len(sample):
                sample[place] = fields
    chance.shuffle(sample)
    return sample


def _varied(field: Field, headings: list[list[Field]], chance: random.Random) -> Field:
    if field.tag[0] not in "1678" or field.tag[1:] not in _ENDINGS or field.tag > "830":
        return field
    luck = chance.random()
    if luck < 1 / 2:
        forms = headings[chance.randrange(min(len(headings), _COMMON) if luck < 1 / 6 else len(headings))]
        form = forms[-1] if chance.random() < 1 / 17 else forms[0]
        own = [each for each in form.subfields if each.code not in "wi0123456789"]
        kept = [each for each in field.subfields if each.code in "evxyz4"]
        first = field.tag[0] if form.tag[1] != "5" else "6"
        return data_field(first + form.tag[1:], form.indicator1, "0" if first == "6" else " ", own + kept)
    if luck < 5 / 6:
        word = "".join(chance.choices("bdfgklmnprstaeiou", k=7)).capitalize()
        new = {"a": f"{word} {field.get('a')}", "0": f"http://id.loc.gov/authorities/names/n{chance.randrange(10**10)}"}
        subfields = [(code, new.get(code, value)) for code, value in field.subfields]
        return data_field(field.tag, field.indicator1, field.indicator2, subfields)
    return field


def _control(site: Installation, file: Path) -> tuple[float, float, dict[str, int]]:
    """Seconds, megabytes and the counts."""
    options = ("--output", file.with_suffix(".out"), "--report", file.with_suffix(".csv"), "--json")
    started, peak = time.perf_counter(), 0
    process = site.start("control_headings", file, *options, stdout=subprocess.PIPE)
    watched = psutil.Process(process.pid)
    while process.poll() is None:
        peak = max(peak, largest_python(watched))
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
    return time.perf_counter() - started, peak / 2**20, json.loads(process.communicate()[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("authorities", type=Path)
    parser.add_argument("books", type=Path, nargs="+")
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    chance = random.Random(1)
    with ExitStack() as stack:
        directory = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="benchmark-")))
        if options.authorities.is_dir():
            site = Installation(options.authorities.resolve())
        else:
            site = stack.enter_context(scratch_installation())
            seconds_to_run(site, "import_records", options.authorities.resolve())
        headings = _headings(site, directory / "authorities.mrc", chance)
        books = [book for path in options.books for book in _records(path) if is_iso2709(pack(book))]
        chance.shuffle(books)
        whole, quarter = directory / "whole.mrc", directory / "quarter.mrc"
        with whole.open("wb") as file, quarter.open("wb") as start:
            for number, book in enumerate(islice(cycle(books), options.records)):
                raw = pack(new_record(str(book.leader), (_varied(each, headings, chance) for each in book.fields)))
                raw = raw if is_iso2709(raw) else pack(book)
                file.write(raw)
                start.write(raw if number < options.records // 4 else b"")
        del headings, books

        _seconds, early_peak, _counts = _control(site, quarter)
        rounds = [(*_control(site, whole), *read_with_pymarc(whole)) for _ in range(options.rounds)]
        if rounds[0][4] != options.records:
            raise SystemExit(f"pymarc read only {rounds[0][4]:,} of the records.")
        seconds, peak, reading = (statistics.median(each[at] for each in rounds) for at in (0, 1, 3))  # type: ignore[type-var]
        print(", ".join(f"{count:,} {name}" for name, count in rounds[0][2].items()))
        print(f"{'pymarc reads it':20}{reading:8.1f} s")
        print(
            f"{'control_headings':20}{seconds:8.1f} s {seconds / reading:6.2f} × pymarc (the aim is at most {_TARGET})"
        )
        print(f"{'memory':20}{peak:8.0f} MB, and {early_peak:.0f} MB for a quarter of the records")
    raise SystemExit(seconds > _TARGET * reading)


if __name__ == "__main__":
    main()
