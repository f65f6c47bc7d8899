"""Measure how often a body that an outside service names, with no identifier, is matched to the wrong heading.

    python -m benchmarks.bodies FILE...

Method: every other record of the files is loaded into a scratch installation. The names asked for are the 110 and each
410 of all the records, and the 373 terms of those left out, each without its qualifiers, as a service would give it. A
match is right if it is the heading that the name came from. Exits 1 if more than one match in a hundred is wrong.
"""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import django
import pymarc

from authorities.marc.heading_parts import split_qualifiers
from authorities.marc.headings import Kind, heading_text, record_heading, record_kind
from authorities.marc.normalize import naco
from authorities.marc.stored import is_iso2709, pack

from .harness import scratch_installation
from .proposals import records_in


def _names(records: list[pymarc.Record]) -> Iterator[tuple[str, str, str]]:
    """The group that it counts in, a name, and the heading that it stands for."""
    for index, marc in enumerate(records):
        if record_kind(marc) is Kind.BODY:
            group = "Bodies that the file lacks" if index % 2 else "Bodies that the file has"
            yield from ((group, heading_text(field), record_heading(marc)) for field in marc.get_fields("110", "410"))
        for field in marc.get_fields("373") if index % 2 else ():
            yield from (("373 terms", term, term) for term in field.get_subfields("a") if "2" in field)


def _report(records: list[pymarc.Record]) -> bool:
    from authorities.descriptions import Fact, Thing
    from authorities.drafting.described.matching import terms_for

    names = sorted({(group, split_qualifiers(name)[0], meant) for group, name, meant in _names(records)})
    terms = terms_for([Fact("employment", Thing(name)) for _group, name, _meant in names], "eng")
    counts: Counter[tuple[str, str]] = Counter()
    for (group, name, meant), term in zip(names, terms, strict=True):
        verdict = "unmatched" if not term.source else "right" if naco(term.text) == naco(meant) else "wrong"
        counts[group, verdict] += 1
        if verdict == "wrong":
            print(f"{name!r} was matched to {term.text!r}, and means {meant!r}")
    for (group, verdict), count in sorted(counts.items()):
        print(f"{group}: {count} {verdict}")
    wrong, right = (sum(count for key, count in counts.items() if key[1] == each) for each in ("wrong", "right"))
    return wrong * 100 <= wrong + right


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    with scratch_installation() as site:
        os.environ.clear()
        os.environ.update(site.environment, DJANGO_SETTINGS_MODULE="editor.settings")
        django.setup()
        from editor.installation import database

        records = [marc for path in arguments.files for marc in records_in(path)]
        with database.available():
            path = site.home / "loaded.mrc"
            path.write_bytes(b"".join(filter(is_iso2709, map(pack, records[::2]))))
            site.run("import_records", path)
            return int(not _report(records))


if __name__ == "__main__":
    sys.exit(main())
