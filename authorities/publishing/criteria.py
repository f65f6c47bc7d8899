"""What an SRU client can ask of the indexes. Criteria are hashable, so that what they find can be remembered."""

import re
from dataclasses import dataclass
from typing import Literal

from django.db.models import Exists, OuterRef, Q

from ..indexing import tokens
from ..indexing.entries import term_codes
from ..indexing.keys import bounded, control_key, normalize_lccn
from ..models import Heading, Record, Term, TermUsage
from ..search.conditions import any_of, beginning, having
from ..search.words import typed_words

# Masks. They are letters (of Linear B), so that normalization leaves them where they are in a word.
ANY_RUN, ANY_ONE = "\U00010080", "\U00010081"
_MASK = re.compile(f"[{ANY_RUN}{ANY_ONE}]")


def stem(key: str) -> str:
    """As far as the first mask."""
    return _MASK.split(key, maxsplit=1)[0]


@dataclass(frozen=True)
class Text:
    """Normalized words: in any order, as a phrase, or as the whole of a heading or term. A phrase can be anchored."""

    key: str
    how: Literal["words", "phrase", "whole"]
    at_start: bool = False
    at_end: bool = False

    @property
    def words(self) -> list[str]:
        return [word for word in self.key.split() if tokens.squeeze(word.replace(ANY_RUN, ""))]

    def in_key(self) -> Q:
        """The condition on a row with a `key`."""
        if self.how == "words" and self.words:
            # PostgreSQL tests in this order, and a regular expression costs it many times what LIKE does.
            likes, patterns = zip(*(Text(word, "phrase").in_key().children for word in self.words), strict=True)
            return Q(*likes, *patterns)
        is_whole = self.how == "whole" or not self.words  # A heading such as "!!!" has no words.
        if is_whole and not _MASK.search(self.key):
            return Q(key=bounded(self.key))
        pattern = re.escape(self.key).replace(ANY_RUN, ".*" if is_whole else "[^ ]*")
        pattern = pattern.replace(ANY_ONE, "." if is_whole else "[^ ]")
        at_start = is_whole or self.at_start
        before = "^" if at_start else "" if tokens.UNSPACED_RUN.match(self.key[0]) else "(^| )"
        after = "$" if is_whole or self.at_end else "" if tokens.UNSPACED_RUN.match(self.key[-1]) else "( |$)"
        quick = beginning("key", stem(self.key)) if at_start else Q(key__contains=stem(self.key))
        return quick & Q(key__regex=before + pattern + after)


@dataclass(frozen=True)
class InHeadings:
    """In the 1XX or a 4XX of a record of one of these kinds, or of any kind."""

    text: Text
    kinds: tuple[str, ...] = ()

    def as_q(self) -> Q:
        text, of_kind = self.text, Q(kind__in=self.kinds) if self.kinds else Q()
        headings = Heading.objects.filter(role__lt=Heading.Role.RELATED)
        if text.how == "whole" or text.at_start or not text.words:
            return Q(pk__in=headings.filter(text.in_key(), of_kind).values("record_id"))
        # The index of words knows nothing of their order, nor of what follows a mask. The headings settle that.
        unsettled = [Text(word, "phrase") for word in text.words if _MASK.search(word.rstrip(ANY_RUN))]
        own = headings.filter(record=OuterRef("pk"))
        checks = [Exists(own.filter(each.in_key())) for each in ([text] if text.how == "phrase" else unsettled)]
        return having(part for word in text.words for part in _tsquery(word)) & of_kind & Q(*checks)


def _tsquery(word: str) -> list[str]:
    is_masked = stem(word) != word
    # A lone character of a script without spaces is found as the beginning of a pair.
    return [
        typed._replace(is_prefix=typed.is_prefix and (is_masked or bool(tokens.UNSPACED_RUN.match(typed.text)))).tsquery
        for typed in typed_words(stem(word))
    ]


@dataclass(frozen=True)
class InTerms:
    """In one term of a 368, 373, 380 or another field of their shape."""

    text: Text
    tag: str

    def as_q(self) -> Q:
        used = TermUsage.objects.filter(self.text.in_key(), tag=self.tag, code__in=term_codes()[self.tag])
        return Q(pk__in=Term.objects.filter(tag=self.tag, key__in=used.values("key")).values("record_id"))


@dataclass(frozen=True)
class Numbered:
    """By its 010 $a; by its 001 or its id; or by any number in 001, 010, 024 or 035, canceled ones too."""

    text: str
    scope: Literal["lccn", "own", "any"]

    def as_q(self) -> Q:
        plain, lccn = tokens.plain_number(self.text), normalize_lccn(self.text)
        if self.scope == "lccn":
            return Q(lccn__in={lccn} - {""})
        numbers = [tokens.number(plain), tokens.cancelled(lccn), tokens.cancelled(plain)]
        found = Q(lccn__in={lccn, plain} - {""}) | having([any_of(numbers)])
        if self.scope == "any":
            return found
        found &= Q(control_key__iendswith=control_key("", self.text).removeprefix("("))
        return found | Q(pk=int(self.text)) if re.fullmatch("[1-9][0-9]{0,17}", self.text) else found


@dataclass(frozen=True)
class Combined:
    """`not` is the first part without the others. With no parts, `and` is every record."""

    operator: str
    parts: tuple["Criterion", ...] = ()

    def as_q(self) -> Q:
        conditions = [part.as_q() for part in self.parts]
        if self.operator == "and":
            return Q(*filter(None, conditions))
        # Given OR or NOT IN with a subquery, PostgreSQL would read every record.
        first, *others = (Record.objects.filter(condition).values("pk") for condition in conditions)
        if self.operator == "or":
            return Q(pk__in=first.union(*others))
        return conditions[0] & Q(*(~Exists(other.filter(pk=OuterRef("pk"))) for other in others))


Criterion = InHeadings | InTerms | Numbered | Combined
