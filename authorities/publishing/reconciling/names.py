"""How like a typed name a heading is."""

import re
from typing import NamedTuple

from pymarc import Field
from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from ...indexing import tokens
from ...indexing.keys import text_key
from ...marc.heading_dates import HeadingDates, read_heading_dates
from ...marc.heading_parts import heading_parts
from ...marc.headings import SUBDIVISION_CODES, Kind, field_kind, heading_text
from ...marc.normalize import CONTROL_CODES

# The scores of an authorized heading. A variant gets `VARIANT` less.
EXACT, SAME_NAME, SIMILAR, VARIANT = 100, 90, 80, 4

_SEGMENT = re.compile(r"[^,،，;()\[\]]+")
_LAST_YEARS = re.compile(r"(?<= )(?:[bdnm]\. ?)?[0-9]{3,4}\b.*")
_QUALIFIER = re.compile(r"\([^()]*\)")
_NUMBER = re.compile(r"\b(?:[0-9]+|[IVX]+\b)")
_SHORTEST_TELLING = 7


def _key(text: str) -> str:
    return tokens.fold(text_key(text))


class TypedName(NamedTuple):
    text: str
    key: str
    name: str  # the key without a person's dates
    plain: str  # and without what stands in parentheses
    dates: HeadingDates | None
    is_inverted: bool

    @classmethod
    def read(cls, text: str) -> "TypedName":
        undated, dates = text, None
        for found in [*list(_SEGMENT.finditer(text))[1:], *_LAST_YEARS.finditer(text)]:
            # A short number alone is a numeration.
            if not (found[0].strip().isdigit() and len(found[0].strip()) < 3) and (
                dates := read_heading_dates(found[0].strip())
            ):
                undated = text[: found.start()] + text[found.end() :]
                break
        plain = _QUALIFIER.sub(" ", undated).strip(" ,.")
        return cls(text, _key(text), _key(undated), _key(plain) or _key(undated), dates, "," in plain)

    @property
    def orders(self) -> list[str]:
        """The name beginning at each of its last words, since one in direct order does not say where its surname is."""
        words = self.plain.split()
        starts = [] if self.is_inverted else range(len(words) - 1, max(len(words) - 5, 0), -1)
        return [self.plain, *(" ".join(words[at:] + words[:at]) for at in starts)]


class Likeness(NamedTuple):
    score: float
    is_exact: bool = False
    is_same_name: bool = False
    # It is the authorized heading, or a variant that is more than initials or one word, which many could have.
    is_telling: bool = False
    text: str = ""
    dates: HeadingDates | None = None
    field: Field | None = None


def likeness(typed: TypedName, field: Field) -> Likeness:
    """Of a 1XX or 4XX."""
    text, authorized = heading_text(field), field.tag.startswith("1")
    key = _key(text)
    divided = any(code in SUBDIVISION_CODES for code, _value in field.subfields)
    if field_kind(field) is Kind.PERSON and not divided:
        parts = heading_parts(field)
        surname, forenames, dates = _key(parts.surname), _key(parts.forenames), parts.dates
        inverted, direct = _personal_forms(field, surname, forenames)
        # Without a comma, "Thomas James" is more likely to be "James, Thomas" than "Thomas, James".
        turned = bool(surname and forenames) and "," not in typed.text
        forms, name = inverted | (set() if typed.is_inverted else direct), typed.name
        exact = key == typed.key and not (turned and not dates)
        less = int(turned and name not in direct)
        telling = len(f"{surname} {forenames}".split()) > 1 and any(len(word) > 1 for word in forenames.split())
        by_initials = _by_initials(typed, surname, forenames)
    else:
        undated = " ".join(value for code, value in field.subfields if code not in CONTROL_CODES and code != "d")
        forms, name = {key, _key(_QUALIFIER.sub(" ", text)), _key(undated)}, typed.key
        exact, less, dates, by_initials = key == typed.key, 0, None, False
        telling = " " in key and len(tokens.squeeze(key)) >= _SHORTEST_TELLING and len(max(key.split(), key=len)) > 2
    same = exact or tokens.squeeze(name) in set(map(tokens.squeeze, forms)) - {""}
    if same:
        score: float = EXACT if exact else SAME_NAME - less
    else:
        score = SIMILAR * max(0.85 * by_initials, *(_similarity(name, typed.plain, form) for form in forms))
    return Likeness(score - VARIANT * (not authorized), exact, same, authorized or telling, text, dates, field)


def _personal_forms(field: Field, surname: str, forenames: str) -> tuple[set[str], set[str]]:
    """The ways to write the name without dates: as it is filed, and in direct order."""

    def joined(codes: str) -> str:
        return _key(" ".join(field.get_subfields(*codes)))

    inverted = {joined(codes) for codes in ("ab", "abc", "abq", "abcq")}
    titles, fuller = joined("c"), joined("q")
    direct = {f"{forenames} {surname}", f"{forenames} {surname} {titles}", f"{titles} {forenames} {surname}"}
    if fuller:
        inverted.add(f"{surname} {fuller}")
        direct.add(f"{fuller} {surname}")
    return inverted, {form.strip() for form in direct} if surname else set()


def _by_initials(typed: TypedName, surname: str, forenames: str) -> bool:
    """Whether the surname is the same, and the forenames are given more or less fully."""
    for order in typed.orders if surname else ():
        if order.startswith(surname + " "):
            pairs = list(zip(order[len(surname) :].split(), forenames.split(), strict=False))
            if pairs and all(one.startswith(other) or other.startswith(one) for one, other in pairs):
                return True
    return False


def _similarity(name: str, plain: str, form: str) -> float:
    """From 0 to less than 1. Slips of the hand cost least, then another order of words, then words left out."""
    best = max(
        (OSA.normalized_similarity(name, form) + fuzz.ratio(name, form) / 100) / 2,
        0.9 * OSA.normalized_similarity(plain, form),
        0.95 * fuzz.token_sort_ratio(name, form) / 100,
        (0.6 * fuzz.token_set_ratio(name, form) + 0.3 * fuzz.token_sort_ratio(name, form)) / 100,
    )
    # The 3rd and the 4th conference, Henry IV and Henry V.
    ours, theirs = _NUMBER.findall(name), _NUMBER.findall(form)
    return 0.85 * best if ours and theirs and ours != theirs else best
