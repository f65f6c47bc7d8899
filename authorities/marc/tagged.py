"""A record as lines of text, such as `100 1# $a Ashton, John`: the editor's text view, and what people paste.

Whatever `format_record` writes, `parse_record` gives back exactly. docs/formats.md lists the notations.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from dataclasses import field as default

from django.utils.translation import gettext
from pymarc import Field, Record

from .fields import DEFAULT_LEADER, LEADER_LENGTH, control_field, data_field, new_record
from .formats import aleph, mrk
from .formats.pieces import FIXED_WIDTHS, unpadded, whole_leader

LINE_END = re.compile(r"\r\n|[\r\n\x0b\x0c\x85\u2028\u2029]")
NAMED = {"dollar": "$", "lcub": "{", "rcub": "}", "bsol": "\\", "num": "#", "blank": " "}
NAMES = {character: f"{{{name}}}" for name, character in NAMED.items()}
_ESCAPE = rf"\{{(?:({'|'.join(NAMED)})|U\+((?:10|[0-9A-F])?[0-9A-F]{{4}}))\}}"
ESCAPE = re.compile(_ESCAPE)
_SPECIAL = r"$‡ǂ␣\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\ud800-\udfff"

# What is read as a blank depends on the place. Elsewhere these signs are ordinary text.
IN_TEXT, IN_NUMBER, IN_FIXED = "␣", "␣#\\", "␣#\\_^\xa0"
BLANKS_BY_TAG = {"001": IN_NUMBER, "010": IN_NUMBER} | dict.fromkeys(("LDR", "006", "007", "008"), IN_FIXED)
NEEDS_ESCAPE = {
    signs: re.compile(rf"[{_SPECIAL}{re.escape(signs)}]|(?={_ESCAPE})\{{") for signs in (IN_TEXT, IN_NUMBER, IN_FIXED)
}
EDGES = re.compile(r"\A\s+|(?<!\s)\s+\Z")
# In $6, "$1" is the code for Chinese, Japanese and Korean script.
CJK_LINKAGE = re.compile(r"\d{3}-\d{2,3}/\$1(?:/r)?")
BEFORE_CJK_CODE = re.compile(r"6\s*\d{3}-\d{2,3}/\Z")

_QUOTED = r'"[^"\s$‡ǂ]*"'
PLAIN_TAG = re.compile("[0-9A-Z]{3}")
PLAIN_CODE = re.compile("[0-9A-Za-z]")
CONTROL_TAG = re.compile("00[1-9]")
LEADER_LINE = re.compile(r"(?:LDR|LEADER|Leader|000)(?:[\s:]|$)(.*)|(\d{5}[a-z][a-z].{3}22\d{5}.{3,7})")
TAG = re.compile(rf"({_QUOTED})|([0-9]{{3}}|[0-9A-Z]{{3}}(?![A-Za-z]))")
_SIGN = r"[0-9#␣_\\^]"
_ANY = rf"(?:{_QUOTED}|[^\s$‡ǂ])"
_NEXT = r"(?=\s*(?:[$‡ǂ]|\|[a-z0-9]))"
_APART = r"(?=\s|$|[$‡ǂ])"
# The ways of writing indicators after a tag, most certain first. The last fits any line.
INDICATORS = [
    re.compile(pattern)
    for pattern in (
        rf"[ /]({_QUOTED}|{_SIGN})({_QUOTED}|{_SIGN}){_APART}",
        r"\t([^\t]?)\t([^\t]?)\t",
        rf"[ /\t]({_ANY})({_ANY}){_NEXT}",
        rf"\s+({_SIGN}) ?({_SIGN}){_NEXT}",
        rf"\s( )({_SIGN}){_APART}",
        rf"\s({_SIGN})\s([#␣_\\]){_APART}",
        rf"\s({_SIGN})(){_APART}",
        rf"\s+({_SIGN})(){_NEXT}",
        rf"\s+([#␣_\\]|\d(?=[#␣_\\]))({_SIGN})",
        rf"({_SIGN})({_SIGN}| |$|(?=[$‡ǂ]))",
        r"()()(?=\s|$|[$‡ǂ])",
    )
]
DELIMITER = re.compile(rf"(\$\$(?=\w)|[$‡ǂ|])({_QUOTED}|[^\s$‡ǂ]|)")
# Where the text begins in `100 1  Ashton`, and so where a display that wraps it goes on.
TEXT_COLUMN = 7
PRICE = re.compile(r"\$(?!6\d{3}-|8\d+\.)[1-9][.,]?\d")


class TaggedError(ValueError):
    """A line that cannot be read. `line` counts from 1."""

    def __init__(self, message: str, line: int = 1) -> None:
        super().__init__(message, line)
        self.message = message
        self.line = line

    def __str__(self) -> str:
        return self.message


@dataclass
class Parsed:
    """All that could be read of a text. `lines[i]` is the number of the line where `fields[i]` starts."""

    leader: str | None = None
    fields: list[Field] = default(default_factory=list)
    lines: list[int] = default(default_factory=list)
    errors: list[TaggedError] = default(default_factory=list)


def _escape_character(character: str) -> str:
    return NAMES.get(character) or f"{{U+{ord(character):04X}}}"


def _escape(text: str, signs: str = IN_TEXT, blank: str = "␣") -> str:
    text = NEEDS_ESCAPE[signs].sub(lambda match: _escape_character(match[0]), text)
    sign = blank if blank in signs else "␣"
    if signs == IN_FIXED:
        text = text.replace(" ", sign)
    return EDGES.sub(lambda edge: "".join(sign if c == " " else _escape_character(c) for c in edge[0]), text)


def _unescape(text: str, signs: str = IN_TEXT) -> str:
    for sign in signs:
        text = text.replace(sign, " ")
    return ESCAPE.sub(lambda match: NAMED[match[1]] if match[1] else chr(int(match[2], 16)), text)


def _quote(text: str) -> str:
    """A tag, indicator or code of a shape that the notation has no place for."""
    return '"' + re.sub(r'[\s"]', lambda match: _escape_character(match[0]), _escape(text)) + '"'


def _unquote(text: str) -> str:
    return _unescape(text[1:-1]) if len(text) > 1 else text


def format_subfields(
    subfields: Iterable[tuple[str, str]], tag: str = "", *, delimiter: str = "$", blank: str = "#"
) -> str:
    signs = IN_NUMBER if tag == "010" else IN_TEXT
    parts = []
    for code, value in subfields:
        parts.append(delimiter + (code if PLAIN_CODE.fullmatch(code) else _quote(code)))
        if value:
            parts.append(value if code == "6" and CJK_LINKAGE.fullmatch(value) else _escape(value, signs, blank))
    return " ".join(parts)


def format_field(field: Field, *, delimiter: str = "$", blank: str = "#") -> str:
    """One line. `delimiter` is one of `$‡ǂ`, and `blank` one of `#␣_\\`."""
    tag = field.tag
    usual_control = bool(CONTROL_TAG.fullmatch(tag))
    plain = PLAIN_TAG.fullmatch(tag) and tag not in mrk.LEADER_TAGS and (field.control_field or not usual_control)
    shown = tag if plain else _quote(tag)
    if field.control_field:
        data = _escape(field.data or "", BLANKS_BY_TAG.get(tag, IN_TEXT), blank)
        return f"{shown} {'' if usual_control else '= '}{data}".rstrip(" ")
    indicators = "".join(
        blank if value == " " else value if len(value) == 1 and value in "0123456789" else _quote(value)
        for value in (field.indicator1, field.indicator2)
    )
    subfields = format_subfields(field.subfields, tag, delimiter=delimiter, blank=blank)
    return f"{shown} {indicators} {subfields}".rstrip(" ")


def format_record(record: Record, *, delimiter: str = "$", blank: str = "#") -> str:
    """The leader and then a line for each field, with no line end after the last."""
    lines = [format_field(field, delimiter=delimiter, blank=blank) for field in record.fields]
    return "\n".join([f"LDR {_escape(str(record.leader), IN_FIXED, blank)}", *lines])


def _delimiters(text: str) -> list[re.Match[str]]:
    """The signs that start a subfield. The line's own style says which of its dollar signs are only text."""
    signs = list(DELIMITER.finditer(text))
    opening = signs[0][1] if signs and not text[: signs[0].start()].strip() else ""
    daggers = opening != "$" and any(sign[1] in "‡ǂ" for sign in signs)
    # Sierra leaves the first $a unwritten, and starts the others with a bar.
    bars = opening == "|" or (not opening and all(sign[1] == "|" or PRICE.match(text, sign.start()) for sign in signs))
    spaced = not opening or text[signs[0].end() : signs[0].end() + 1].isspace()
    found: list[re.Match[str]] = []
    for sign in signs:
        start, end = sign.span()
        before = text[start - 1 : start] if start else " "
        apart = not text[end : end + 1].strip()
        if sign[1] == "|":
            starts = bars and bool(PLAIN_CODE.fullmatch(sign[2])) and (bool(opening) or not sign[2].isupper())
        elif not sign[2]:
            starts = False
        elif sign[1] != "$" or (opening and not found):
            starts = True
        elif sign[2] == "1" and found and BEFORE_CJK_CODE.match(text, found[-1].start(2), start):
            starts = False
        elif daggers or opening in ("$$", "|"):
            starts = opening not in ("$$", "|") and before.isspace() and apart
        elif spaced:
            in_word = before.isalnum() and not (apart and sign[2].isalpha())
            starts = not in_word and not PRICE.match(text, start)
        else:
            starts = True
        if starts:
            found.append(sign)
    return found


def parse_subfields(text: str, tag: str = "") -> list[tuple[str, str]]:
    """Codes and values. Text before the first code is $a, as Connexion leaves that unwritten."""
    text = LINE_END.sub(" ", text)
    delimiters = _delimiters(text)
    ends = [*(delimiter.start() for delimiter in delimiters), len(text)]
    signs = IN_NUMBER if tag == "010" else IN_TEXT
    implied = text[: ends[0]].strip()
    subfields = [("a", _unescape(implied, signs))] if implied else []
    for delimiter, end in zip(delimiters, ends[1:], strict=True):
        value = text[delimiter.end() : end]
        if tag == "010" and value.strip():
            # An LCCN's blanks are part of it, so only those that set the codes off are dropped.
            if value.startswith(" "):
                value = value[1:] if end == len(text) else value[1:].removesuffix(" ")
        else:
            value = value.strip()
        subfields.append((_unquote(delimiter[2]), _unescape(value, signs)))
    return subfields


def _control_data(tag: str, text: str) -> str:
    signs = BLANKS_BY_TAG.get(tag, IN_TEXT)
    return _unescape(text if signs != IN_TEXT else text.strip(), signs)


def _after_separator(tag: str, rest: str) -> str:
    """A control field's data. More than one blank after the tag is layout, unless the data needs them."""
    data = rest[1:] if rest[:1].isspace() else rest
    width = FIXED_WIDTHS.get(tag, 0)
    if not width or (len(data) > width and (len(data.strip()) >= width or data.lstrip()[:5].isdigit())):
        data = data.lstrip()
    return unpadded(tag, data)


def _parse_line(line: str) -> Field:
    if field := mrk.parse_line(line, [], is_unicode=False) or aleph.parse_line(line):
        return field
    match = TAG.match(line)
    if match is None:
        raise TaggedError(gettext("Start the line with a tag of three characters, as in “100 1# $a Ashton, John”."))
    tag, rest = _unquote(match[1]) if match[1] else match[2], line[match.end() :]
    if match[2] and (CONTROL_TAG.fullmatch(tag) or (tag == "FMT" and "$" not in rest and rest[1:2].isalpha())):
        return control_field(tag, _control_data(tag, _after_separator(tag, rest)))
    if rest.startswith(" = ") or rest == " =":
        return control_field(tag, _control_data(tag, rest[3:]))
    indicators = next(filter(None, (pattern.match(rest) for pattern in INDICATORS)), None)
    if indicators is None:
        raise TaggedError(gettext("Put a space after the tag, then two indicators, as in “100 1# $a Ashton, John”."))
    first, second = (" " if sign in IN_FIXED else _unquote(sign) for sign in indicators.groups())
    return data_field(tag, first, second, parse_subfields(rest[indicators.end() :], tag))


def parse_field(text: str) -> Field:
    """One field in any notation. Line breaks in it become spaces."""
    return _parse_line(LINE_END.sub(" ", text.strip("\r\n")).lstrip().lstrip("\ufeff"))


def _leader(line: str) -> str | None:
    if match := LEADER_LINE.fullmatch(line):
        return _unescape(_after_separator("LDR", " " + (match[2] or match[1])), IN_FIXED)
    field = mrk.parse_line(line, [], is_unicode=True) or aleph.parse_line(line)
    return (field.data or "") if field is not None and field.tag in mrk.LEADER_TAGS else None


def _logical_lines(text: str) -> list[tuple[int, str]]:
    """Numbered lines, with one that starts at a subfield code, or under the text above, joined to the line before."""
    lines: list[tuple[int, list[str]]] = []
    margin = 0
    for number, line in enumerate(LINE_END.split(text.lstrip("\ufeff")), 1):
        indent, line = len(line) - len(line.lstrip()), line.lstrip()
        if lines and line.startswith(tuple("$‡ǂ")):
            lines[-1][1].append(line)
        elif lines and line and indent == margin + TEXT_COLUMN:
            lines[-1][1][-1] = lines[-1][1][-1].rstrip()
            lines[-1][1].append(line)
        elif line:
            margin = indent
            lines.append((number, [line]))
    return [(number, " ".join(parts)) for number, parts in lines]


def parse_lines(text: str) -> Parsed:
    """Every line that can be read, and an error for each of the others."""
    parsed = Parsed()
    for number, line in _logical_lines(text):
        try:
            if (leader := _leader(line)) is None:
                parsed.fields.append(_parse_line(line))
                parsed.lines.append(number)
            elif parsed.leader is not None:
                raise TaggedError(gettext("A record has only one leader. Remove this line."))
            elif len(leader.strip()) > LEADER_LENGTH:
                raise TaggedError(gettext("The leader is longer than 24 characters."))
            else:
                parsed.leader = whole_leader(leader)
        except TaggedError as error:
            parsed.errors.append(TaggedError(error.message, number))
    return parsed


def parse_record(text: str, *, leader: str = DEFAULT_LEADER) -> Record:
    """A record in any notation, with `leader` if the text has none. Raises the first line's `TaggedError`."""
    parsed = parse_lines(text)
    if parsed.errors:
        raise parsed.errors[0]
    return new_record(parsed.leader or leader, parsed.fields)
