"""Plant real variants in real bibliographic fields, and see what control_headings makes of them.

    python -m benchmarks.planting HOME BOOKS... [--show OUTCOME...]

HOME is the data directory of an installation with authority records. Each 4XX of those of LC's names and subjects
takes the place of the heading in a field of its kind, drawn from BOOKS, which keeps its relators, subdivisions and
volume. It is right if it comes out as the record's 1XX, punctuated by the plain rules of `_planted`, and wrong if it
comes out as anything else. Exits 1 if one is wrong.
"""

import argparse
import csv
import random
import re
import tempfile
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from pymarc import Field, Record

from authorities.marc.fields import control_field, data_field, new_record
from authorities.marc.headings import heading_field, thesaurus
from authorities.marc.reading import read_records
from authorities.marc.stored import pack
from authorities.marc.tagged import format_field

from .exporting import seconds_to_run
from .harness import Installation

_LEADER = "00000nam a2200000 i 4500"


def _records(path: Path) -> Iterator[Record]:
    with path.open("rb") as stream:
        yield from (read.record for read in read_records(stream) if read.record)


def _planted(host: Field, heading: Field) -> Field:
    relator = "j" if host.tag[1:] == "11" else "e"
    kept = [each for each in host.subfields if each.code in (relator, "4", *"vxyz")]
    *start, (code, last) = [(code, value.strip()) for code, value in heading.subfields if code not in "wi0123456789"]
    last = re.sub(r"(?<=\d)\.$", "", last)
    following = kept[0].code if kept else "4"
    if following == relator:
        last += "" if last.endswith("-") else ","
    elif following == "4":
        last += "" if last.endswith(tuple('.)]"?!-')) else "."
    elif host.tag[0] != "6":
        last += " ;" if following == "v" else ","
    first, second = heading.indicator1, host.indicator2
    if host.tag[1:] == "30":
        first, second = (" ", heading.indicator2) if host.tag == "830" else (heading.indicator2, second)
    return data_field(host.tag, first, second, [*start, (code, last), *kept])


def _text(field: Field) -> str:
    return unicodedata.normalize("NFC", format_field(field))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("home", type=Path)
    parser.add_argument("books", type=Path, nargs="+")
    parser.add_argument("--show", nargs="+", default=["wrong"], help="right, wrong, ambiguous, wrong-tag or unmatched")
    options = parser.parse_args()
    site, chance, hosts = Installation(options.home.resolve()), random.Random(1), defaultdict(list)
    for field in (field for path in options.books for book in _records(path) for field in book.fields):
        if field.tag[0] in "178" or (field.tag[0] == "6" and field.indicator2 == "0"):
            hosts[field.tag[1:], "t" in field].append(field)
    with tempfile.TemporaryDirectory(prefix="benchmark-") as directory:
        file, books, output, report = (Path(directory, name) for name in ("file.mrc", "in.mrc", "out.mrc", "out.csv"))
        seconds_to_run(site, "export_records", "--output", file)
        cases = []
        for marc in _records(file):
            heading, is_subject = heading_field(marc), thesaurus(marc) == "lcsh"
            if (
                heading is None
                or marc.leader[5] in "dsx"
                or "010" not in marc
                or thesaurus(marc) not in ("naf", "lcsh")
            ):
                continue
            for variant in marc.get_fields(*(f"4{ending}" for ending in ("00", "10", "11", "30", "50", "51"))):
                fitting = hosts[variant.tag[1:], "t" in variant]
                if fitting := [
                    each for each in fitting if each.tag[0] == "6" or (not is_subject and each.tag <= "830")
                ]:
                    host = chance.choice(fitting)
                    cases.append((_planted(host, variant), _planted(host, heading)))
        books.write_bytes(
            b"".join(
                pack(new_record(_LEADER, [control_field("001", str(at)), case[0]])) for at, case in enumerate(cases)
            )
        )
        seconds_to_run(site, "control_headings", books, "--output", output, "--report", report)
        with report.open(encoding="utf-8-sig", newline="") as stream:
            told = {int(number): row for row in csv.DictReader(stream) for number in row["records"].split(" | ")}
        counts: Counter[tuple[str, str]] = Counter()
        for at, ((before, expected), book) in enumerate(zip(cases, _records(output), strict=True)):
            after, row = _text(book.fields[1]), told.get(at, {"outcome": "authorized", "reason": ""})
            outcome = row["outcome"] if after == _text(before) else "right" if after == _text(expected) else "wrong"
            counts[outcome, "" if outcome in ("right", "wrong") else row["reason"]] += 1
            if outcome in options.show:
                print(f"{outcome}: {_text(before)}\n  became   {after}\n  expected {_text(expected)}")
    for (outcome, reason), count in sorted(counts.items()):
        print(f"{count:7,} {count / len(cases):6.1%}  {outcome:12}{reason}")
    print(f"{len(cases):7,} planted")
    raise SystemExit(bool(counts["wrong", ""]))


if __name__ == "__main__":
    main()
