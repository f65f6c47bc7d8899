"""Keystrokes to re-create real records in a browser: `python -m benchmarks.keystrokes FILE...`.

Each record is made in three ways, and must come out equal to the original, apart from the order of fields with one
tag, Unicode composition, the leader and the fields of `typist.SUPPLIED_TAGS`:

- in the text view, a line to a field, as that view writes them;
- in the form, with a bibliographic record pasted, and with look-ups and proposals;
- in the form with look-ups and proposals alone.

The records are the first four persons, three bodies and three works in the files that are live and have a 670 for a
book: a title and year, with no $b or one that begins at the title page. A second set is chosen in the same way from
the records that have no other 670. Where a kind runs short, further persons make up the ten. All other records are
imported, and are what the look-ups draw on.

The bibliographic record is made from the original, so its heading is exactly the one wanted. It has the 1XX (a name and
title as 1XX and 240); in 245 $a, the citation before its year, less "His" or the heading's name, but with any other
author's; in 245 $c, what the 670 quotes from the title page up to the first semicolon; and the year in 264. A series is
in 830, with what is quoted in 490. There is no 880, publisher or subject. Copying it counts as two keys. Every other
670 is typed in full, with its old date, so citation patterns and recent sources save nothing here. Opening the editor
and saving are not counted. The exit status is 1 if the second set misses the target: only there is a bibliographic
record at hand for every source.
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, sync_playwright
from pymarc import Field, Record

from authorities.marc import tagged
from authorities.marc.fields import data_field, is_deleted
from authorities.marc.headings import Kind, heading_field, heading_text, record_heading, record_kind
from authorities.marc.reading import read_records

from .harness import scratch_installation
from .typist import SUPPLIED_TAGS, Typist, line_of

TARGET = 0.5
_QUOTA = {Kind.PERSON: 4, Kind.BODY: 3, Kind.WORK: 3}
_BOOK = re.compile(r"(?:(?:His|Her|Its) )?(?P<title>.+), (?P<year>[c©]?\d{4}) ?[:.]?")
_TITLE_PAGE = re.compile(r"(?:t\.p\.|title page) \((?P<statement>[^;)]+)")
_TEMPLATES = {"110": "body", "111": "meeting", "130": "work"}
# Each page starts with nothing kept from the last, and counts its requests.
_ON_EACH_PAGE = """
    localStorage.clear();
    sessionStorage.clear();
    window.requestsInFlight = 0;
    const plain = fetch;
    window.fetch = (...given) => (requestsInFlight++, plain(...given).finally(() => requestsInFlight--));
"""


def _book_cited(marc: Record) -> Field | None:
    for field in marc.get_fields("670"):
        if _BOOK.fullmatch(field.get("a") or "") and ("b" not in field or _TITLE_PAGE.match(field["b"])):
            return field
    return None


def _chosen(records: list[Record]) -> list[Record]:
    distinct = {record_heading(marc): marc for marc in reversed(records) if not is_deleted(marc) and _book_cited(marc)}
    fitting = [marc for marc in records if distinct.get(record_heading(marc)) is marc]
    by_kind = {kind: [marc for marc in fitting if record_kind(marc) is kind] for kind in _QUOTA}
    chosen = [marc for kind, count in _QUOTA.items() for marc in by_kind[kind][:count]]
    return (chosen + by_kind[Kind.PERSON][_QUOTA[Kind.PERSON] :])[: sum(_QUOTA.values())]


def _bibliographic(marc: Record) -> str:
    heading, source = heading_field(marc), _book_cited(marc)
    assert heading is not None
    assert source is not None
    book, quoted = _BOOK.fullmatch(source["a"]), _TITLE_PAGE.match(source.get("b") or "")
    assert book is not None
    at = next((at for at, (code, _value) in enumerate(heading.subfields) if code == "t"), len(heading.subfields))
    name, work = heading.subfields[:at], [("a" if code == "t" else code, text) for code, text in heading.subfields[at:]]
    title = book["title"].removeprefix(f"{heading['a'].rstrip(',.')}. ")
    statement = [("c", f"{quoted['statement']}.")] if quoted else []
    imprint = data_field("264", " ", "1", [("c", f"{book['year']}.")])
    if marc.get_fields("644", "645", "646"):
        series = data_field(f"8{heading.tag[1:]}", *heading.indicators, heading.subfields)
        said = [data_field("490", "1", " ", [("a", quoted["statement"])])] if quoted else []
        return _as_text([data_field("245", "0", "0", [("a", title)]), imprint, *said, series])
    fields = [
        data_field(heading.tag, "0" if heading.tag == "130" else heading.indicator1, " ", name),
        *([data_field("240", "1", "0", work)] if work else []),
        data_field("245", "1", "0", [("a", f"{title} /" if quoted else title), *statement]),
    ]
    return _as_text([*fields, imprint])


def _as_text(fields: list[Field]) -> str:
    return "\n".join(["LDR 00000nam#a2200000#i#4500", *map(line_of, fields)])


def _in_text_view(typist: Typist, marc: Record) -> None:
    typist.press("Control+m")
    text = typist.text()
    typist.select(text.index("\n", text.index("\n040")) + 1, len(text))
    typist.write("\n".join(typist.wanted))


def _finish_in_form(typist: Typist) -> None:
    if typist.correct(only=("1", "670")):
        typist.press("Control+m")
    for line in [line for line in typist.missing() if line.startswith("670")]:
        typist.add(line)
    typist.take_proposals()
    for line in typist.missing():
        typist.add(line)
    typist.correct()
    if (tags := [line[:3] for line in typist.lines()]) != sorted(tags):
        typist.click("[data-command=sort]")


def _with_book(typist: Typist, marc: Record) -> None:
    typist.page.evaluate("(text) => navigator.clipboard.writeText(text)", _bibliographic(marc))
    typist.count += 2
    typist.press("Control+v")
    listed = typist.page.locator("#books .book-choices > * > bdi").all_text_contents()
    wanted = heading_text(tagged.parse_field(next(line for line in typist.wanted if line[0] == "1")))
    typist.press(str(listed.index(wanted) + 1))
    _finish_in_form(typist)


def _without_book(typist: Typist, marc: Record) -> None:
    typist.fill(next(line for line in typist.wanted if line[0] == "1"))
    _finish_in_form(typist)


_WAYS: dict[str, Callable[[Typist, Record], None]] = {
    "text view": _in_text_view,
    "with book": _with_book,
    "without": _without_book,
}


def _count(page: Page, marc: Record, way: str) -> int:
    heading = heading_field(marc)
    assert heading is not None
    template = "" if way == "with book" else _TEMPLATES.get(heading.tag, "")
    wanted = [line_of(field) for field in marc.fields if field.tag not in SUPPLIED_TAGS]
    page.goto(f"/records/new/?kind={template}")
    typist = Typist(page, wanted)
    _WAYS[way](typist, marc)
    if sorted(made := typist.lines()) != sorted(wanted):
        raise RuntimeError(f"{record_heading(marc)}, {way}: these lines differ: {set(made) ^ set(wanted)}")
    # Another template than a person's takes a click on its tab.
    return typist.count + bool(template)


def _report(title: str, records: list[Record], page: Page) -> float:
    print(f"\n{title}\n{'':44}{'670s':>5}", *(f"{way:>10}" for way in _WAYS))
    totals: Counter[str] = Counter()
    for marc in records:
        counts = {way: _count(page, marc, way) for way in _WAYS}
        totals.update(counts)
        name = f"{record_kind(marc)}: {record_heading(marc)}"
        print(f"{name:44.42}{len(marc.get_fields('670')):5}", *(f"{each:10}" for each in counts.values()), flush=True)
    print(f"{'total':49}", *(f"{each:10}" for each in totals.values()))
    print(f"{'ratio':49}", *(f"{each / totals['text view']:10.2f}" for each in totals.values()))
    # The text view also reads subfield codes with no blanks around them.
    typed = [field for marc in records for field in marc.fields if field.tag not in SUPPLIED_TAGS]
    tight = totals["text view"] - 2 * sum(len(field.subfields) for field in typed)
    print(f"Against typing with no blanks around codes, the ratio with a book is {totals['with book'] / tight:.2f}.")
    others = (field for marc in records for field in marc.get_fields("670") if field is not _book_cited(marc))
    share = sum(len(field.value()) for field in others) / totals["text view"]
    print(f"The text of the 670s for other sources is {share:.2f} of the text view's count.")
    return totals["with book"] / totals["text view"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--chromium", help="the browser's program, if it is not Playwright's own")
    arguments = parser.parse_args()
    records: list[Record] = []
    for path in arguments.files:
        with path.open("rb") as stream:
            records += (read.record for read in read_records(stream) if read.record and read.is_authority)
    sets = {
        "Records that cite a book": _chosen(records),
        "Records that cite only a book": _chosen([marc for marc in records if len(marc.get_fields("670")) == 1]),
    }
    held_out = {record_heading(marc) for chosen in sets.values() for marc in chosen}
    with scratch_installation() as site, site.serving(), sync_playwright() as playwright:
        others = (tagged.format_record(marc) for marc in records if record_heading(marc) not in held_out)
        (file := site.home / "others.txt").write_text("\n\n".join(others), encoding="utf-8")
        site.run("import_records", file)
        address, cookies = f"http://127.0.0.1:{site.port}", site.log_in("cataloger").cookies
        browser = playwright.chromium.launch(executable_path=arguments.chromium).new_context(
            base_url=address, viewport={"width": 1366, "height": 768}, permissions=["clipboard-write"]
        )
        browser.add_cookies([{"name": name, "value": each.value, "url": address} for name, each in cookies.items()])
        browser.add_init_script(_ON_EACH_PAGE)
        page = browser.new_page()
        ratios = [_report(title, chosen, page) for title, chosen in sets.items()]
    return int(ratios[1] > TARGET)


if __name__ == "__main__":
    sys.exit(main())
