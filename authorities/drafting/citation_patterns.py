"""The usual ways to cite a web page, a message and a catalog search in a 670, and finishing one that is begun."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any, NamedTuple

import regex
from django.utils.translation import gettext

from ..marc.normalize import naco
from .tables import table

_CURSOR = "{cursor}"
_ADDRESS = regex.compile(r"https?://(?:www\.)?(?P<site>[\w.-]+)(?:[:/?#]\S*)?")
_FULL_DATE = r"(?:\p{L}+\.? \d\d?, \d{4}|\d\d?(?:er)? (?:de )?\p{L}+\.?,? (?:de )?\d{4}|\d+[-/]\d\d?[-/]\d+)"
_SEEN = r"(?:viewed|accessed|searched|consulted|consultad[oa]|consultée?)(?: (?:on|el|le))?"
_DATED = regex.compile(rf"(?P<name>.+?),? (?:(?P<seen>{_SEEN}) )?(?P<date>{_FULL_DATE})[ :.]*")
_ONLINE = regex.compile(r"(?i)\b(?:www|web ?site|home ?page|database|online|sitio web|site web)\b")
_MOST_OFFERED = 8


class Citation(NamedTuple):
    source: str  # $a
    label: str = ""
    placeholder: str = ""  # the words of $a that are to be typed over
    found: tuple[str, str] = ("", "")  # $b, before and after the cursor
    address: str = ""  # $u


def wording(language: str) -> dict[str, Any]:
    """That of English, for a language of cataloging that has none."""
    languages = table("citations")["languages"]
    return languages.get(language, languages["eng"])


def written_day(day: date, words: dict[str, Any]) -> str:
    number = words.get("first_day", 1) if day.day == 1 else day.day
    return words["date"].format(day=number, month=words["months"][day.month - 1], year=day.year)


def _brought_up_to_date(source: str, today: str) -> str:
    """A source that was consulted on some day is now consulted today. The date of a newspaper or a letter stays."""
    dated = _DATED.fullmatch(source)
    changing = (*table("citations")["sites"], *table("citations")["catalogs"])
    if dated and (dated["seen"] or dated["name"] in changing or _ONLINE.search(dated["name"])):
        return source[: dated.start("date")] + today + source[dated.end("date") :]
    return source


def _patterns(words: dict[str, Any], today: str) -> Iterator[Citation]:
    yield Citation(f"{words['site']}, {words['viewed'].format(date=today)}", gettext("Web page"), words["site"])
    message = words["message"].format(sender=words["sender"])
    yield Citation(f"{message}, {today}", gettext("Message"), words["sender"])
    before, _cursor, after = words["search"].partition(_CURSOR)
    yield Citation(f"{words['catalog']}, {today}", gettext("Catalog search"), found=(before, after))


def _endings(typed: str, words: dict[str, Any], today: str) -> Iterator[Citation]:
    """Today's date, once the source has been named and the date begun with a letter or a day."""
    viewed = words["viewed"].format(date=today)
    if address := _ADDRESS.fullmatch(typed):
        yield Citation(f"{address['site']}, {viewed}", gettext("Web page"), address=typed)
    name, _comma, begun = typed.rpartition(", ")
    # A digit could as well begin the year of a book.
    for ending in (viewed, today) if name and regex.match(r"\p{L}|\d\d?(?:er)? ", begun) else ():
        if ending.lower().startswith(begun.lower()):
            yield Citation(f"{name}, {ending}", gettext("Today"))


def citations(typed: str, recent: Iterable[tuple[str, str]], today: date, language: str = "eng") -> list[Citation]:
    """What the $a that begins with `typed` could be. `recent` has sources and their labels, best first."""
    words = wording(language)
    day = written_day(today, words)
    patterns = list(_patterns(words, day))
    # A catalog keeps the $b of its pattern.
    found = {each.source: each.found for each in patterns}
    dated = ((_brought_up_to_date(source, day), label) for source, label in recent)
    used = (Citation(source, label, found=found.get(source, ("", ""))) for source, label in dated)
    sites = (
        Citation(f"{site}, {words['viewed'].format(date=day)}", gettext("Web page"))
        for site in table("citations")["sites"]
    )
    if key := naco(typed):
        # A letter or two begins some word of nearly every source.
        wanted = f" {key}" if len(key) > 2 else f"^ {key}"
        fitting = [each for each in (*used, *patterns, *sites) if wanted in f"^ {naco(each.source)}"]
        fitting.sort(key=lambda each: not naco(each.source).startswith(key))
        offered = [*_endings(typed.lstrip(), words, day), *fitting]
    else:
        offered = [*patterns, *used]
    distinct: dict[str, Citation] = {}
    for each in offered:
        distinct.setdefault(naco(each.source), each)
    return [each for known, each in distinct.items() if known != key][:_MOST_OFFERED]
