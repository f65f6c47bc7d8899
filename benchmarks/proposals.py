"""Measure the editor's proposals against what catalogers put in real records.

    python -m benchmarks.proposals FILE [--also FILE ...] [--half odd|even] [--show TAG]

Method: the records of FILE are taken by turns into two halves. One half is loaded into a scratch installation, with all
of the --also files. Each record of the other half then loses its 046 and 3XX, and what is proposed for it is compared
with what it had. A term is right if the record had it in the same tag and subfield, after NACO normalization and
without a final s. A date is right if one of the two is the other, or a fuller form of it. Precision is counted in the
records that had the tag, and "in all" also counts as wrong every term proposed for a record that had none. For "046 by
670s", the heading loses its dates too. Variants are measured on the record without its 4XX, and compared by their name,
without dates or additions.

"Or broader" also accepts a term that is part of the record's: a university for its department, History for
Africa--History. Exits 1 if the precision of a tag is under three in four.
"""

import argparse
import os
import re
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from unicodedata import normalize

import django
import pymarc

from authorities.marc.fields import control_field, control_value, data_field, new_record, with_position
from authorities.marc.heading_parts import heading_parts
from authorities.marc.headings import heading_text, record_heading
from authorities.marc.normalize import naco
from authorities.marc.stored import is_iso2709, pack

from .harness import percentile, scratch_installation

_TAGS = ("046", "368", "370", "372", "373", "374", "380")
_TARGET = 0.75
_Counts = dict[str, Counter[str]]


def records_in(path: Path) -> list[pymarc.Record]:
    from authorities.marc.reading import read_records

    with path.open("rb") as file:
        return [item.record for item in read_records(file) if item.record is not None]


def _without(marc: pymarc.Record, *tags: str) -> pymarc.Record:
    return new_record(str(marc.leader), [field for field in marc.fields if not field.tag.startswith(tags)])


def _undated(marc: pymarc.Record) -> pymarc.Record:
    fields = [
        data_field("100", *field.indicators, [pair for pair in field.subfields if pair.code != "d"])
        if field.tag == "100"
        else field
        for field in marc.fields
    ]
    return new_record(str(marc.leader), fields)


def _added(marc: pymarc.Record) -> list[tuple[str, pymarc.Field]]:
    """The new fields of each proposal, with its message."""
    from authorities import drafting
    from authorities.rules import apply_fix

    found = drafting.proposals(marc, base=marc, file=drafting.LibraryFile())
    after = [(each, apply_fix(marc, each)) for each in found if each.rule != "propose-rda"]
    return [(each.message, field) for each, fixed in after for field in fixed.fields if field not in marc.fields]


def _values(fields: Iterable[pymarc.Field], tag: str) -> set[tuple[str, str]]:
    pairs = [pair for field in fields if field.tag == tag for pair in field.subfields]
    if tag != "046":
        return {(code, naco(value).removesuffix("S")) for code, value in pairs if code in "abcdef"}
    # A body's dates used to go in $s and $t.
    codes = dict(zip("fgqrstkl", "fgqrqrkl", strict=True))
    return {(codes[code], value.replace("-", "").strip("?~")) for code, value in pairs if code in codes}


def _is_among(value: tuple[str, str], others: set[tuple[str, str]], tag: str) -> bool:
    if tag != "046":
        return value in others
    return any(code == value[0] and (date.startswith(value[1]) or value[1].startswith(date)) for code, date in others)


def _is_broader(value: tuple[str, str], others: set[tuple[str, str]]) -> bool:
    return any(code == value[0] and re.search(rf"\b{re.escape(value[1])}S?\b", term) for code, term in others)


def _count_tag(count: Counter[str], marc: pymarc.Record, added: list[pymarc.Field], tag: str, show: bool) -> None:
    real, offered = _values(marc.fields, tag), _values(added, tag)
    wrong = [value for value in offered if not _is_among(value, real, tag)]
    count.update(real=len(real), found=sum(_is_among(value, offered, tag) for value in real), all=len(offered))
    count.update(judged=len(offered) if real else 0, right=len(offered) - len(wrong))
    count["fitting"] += len(offered) - len(wrong) + sum(_is_broader(value, real) for value in wrong if tag != "046")
    if show and wrong:
        print(f"{record_heading(marc)}: {wrong} against {sorted(real)}")


def _name(field: pymarc.Field) -> str:
    parts = heading_parts(field)
    return naco(" ".join((parts.name, *parts.units, parts.title)))


def _count_variants(counts: _Counts, marc: pymarc.Record, show: bool) -> None:
    real = [field for field in marc.get_fields("400", "410") if "t" not in field]
    offered = [(reason, field) for reason, field in _added(_without(marc, "4")) if field.tag[0] == "4"]
    names = {_name(field) for _reason, field in offered}
    for field in real:
        counts[field.tag].update(real=1, found=_name(field) in names)
    for reason, field in offered:
        is_right = _name(field) in map(_name, real)
        for row in (field.tag, f"  {reason}"):
            counts[row].update(all=1, judged=bool(real), right=is_right, fitting=is_right)
        if show and not is_right:
            print(f"{record_heading(marc)}: {heading_text(field)} ({reason})")


def _measure(records: list[pymarc.Record], show: str) -> _Counts:
    from authorities import drafting

    counts: _Counts = defaultdict(Counter)
    offers: dict[str, list[int]] = defaultdict(list)
    seconds = []
    for marc in records:
        hidden = _without(marc, "046", "3")
        added = [field for _reason, field in _added(hidden)]
        for tag in _TAGS:
            _count_tag(counts[tag], marc, added, tag, show == tag)
        added = [field for _reason, field in _added(_undated(hidden))]
        _count_tag(counts["046 by 670s"], marc, added, "046", show == "670")
        _count_variants(counts, marc, show == "4XX")
        for state, given in (("as published", marc), ("with only 1XX and 670", _without(marc, "046", "3", "4"))):
            started = time.perf_counter()
            found = drafting.proposals(given, base=given, file=drafting.LibraryFile())
            seconds.append(time.perf_counter() - started)
            offers[f"Proposals, {state}"].append(len(found))
            offers[f"Variants, {state}"].append(sum(each.rule == "propose-variant" for each in found))
    for name, numbers in offers.items():
        print(f"{name}: {sum(numbers) / len(numbers):.2f} a record, {percentile(numbers)} at the 95th percentile")
    print(f"Time for a record: {percentile(seconds) * 1000:.0f} ms at the 95th percentile")
    return counts


def _check_upgrades(records: list[pymarc.Record]) -> None:
    """Upgrade each AACR2 heading that a record keeps as a reference, and compare it with the record's RDA heading."""
    from authorities.drafting.upgrade import propose_upgrade
    from authorities.rules import apply_fix

    agreed = []
    for marc in records:
        kept = [field for field in marc.get_fields("400", "410", "411", "430") if field.get("w") == "nnea"]
        for former in kept if control_value(marc, "008")[10:11] == "z" else ():
            fixed = control_field("008", with_position(control_value(marc, "008"), 10, "c"))
            heading = data_field(f"1{former.tag[1:]}", *former.indicators, former.subfields[1:])
            old = new_record(fields=[heading, fixed, *marc.get_fields("010", "040")])
            for proposal in propose_upgrade(old, 0):
                if (new := record_heading(apply_fix(old, proposal))) != record_heading(old):
                    agreed.append(naco(new) == naco(record_heading(marc)))
    print(f"AACR2 headings that the upgrade changes: {sum(agreed)} of {len(agreed)} become the record's own heading")


def _check_romanization(records: list[pymarc.Record]) -> None:
    """Look for the romanization of each Cyrillic or Greek 4XX among its record's other forms."""
    from authorities.drafting.romanization import languages_of, romanize

    count: Counter[str] = Counter()
    for marc in records:
        names = [field.get("a", "").strip(" ,.") for field in marc.fields if field.tag[0] in "14"]
        exact, loose = {normalize("NFD", name) for name in names}, set(map(naco, names))
        for name in filter(languages_of, names):
            forms = {normalize("NFD", romanize(name, language)) for language in languages_of(name)}
            count.update(all=1, exact=int(bool(forms & exact)), loose=int(bool(set(map(naco, forms)) & loose)))
    print("Romanized names that their record has: {exact} of {all} exactly, {loose} once normalized".format_map(count))


def _share(part: int, whole: int) -> str:
    return f"{part:>6}/{whole:<5}{part / whole:4.0%}" if whole else " " * 16


def report(records: list[pymarc.Record], show: str) -> bool:
    """Print the figures, and say whether every tag meets the target."""
    counts = _measure(records, show)
    print(f"{'':32}{'precision':>16}{'or broader':>16}{'in all':>16}{'recall':>16}")
    for row, count in sorted(counts.items(), key=lambda item: (item[0][0] == " ", item[0])):
        shares = (("right", "judged"), ("fitting", "judged"), ("right", "all"), ("found", "real"))
        print(f"{row:32}" + "".join(_share(count[part], count[whole]) for part, whole in shares))
    return all(counts[tag]["right"] >= _TARGET * counts[tag]["judged"] for tag in _TAGS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--also", type=Path, action="append", default=[], help="a file to load whole, such as LCSH")
    parser.add_argument("--half", choices=("odd", "even"), default="even", help="the records to measure on")
    parser.add_argument("--show", default="", help="list the disagreements for a tag, for 4XX, or for 670 (dates)")
    arguments = parser.parse_args()
    with scratch_installation() as site:
        os.environ.clear()
        os.environ.update(site.environment, DJANGO_SETTINGS_MODULE="editor.settings")
        django.setup()
        from editor.installation import database

        records, start = records_in(arguments.file), arguments.half == "even"
        loaded = records[not start :: 2] + [marc for path in arguments.also for marc in records_in(path)]
        with database.available():
            path = site.home / "loaded.mrc"
            path.write_bytes(b"".join(filter(is_iso2709, map(pack, loaded))))
            site.run("import_records", path)
            _check_upgrades(records)
            _check_romanization(records)
            return int(not report(records[start::2], arguments.show))


if __name__ == "__main__":
    sys.exit(main())
