"""What an SRU client can ask of the indexes. Criteria are hashable, so that what they find can be remembered."""

import re
from dataclasses import dataclass
from typing import Any, Literal

from django.db.models import F, OuterRef, Q, QuerySet, Subquery, Value
from django.db.models.lookups import IsNull

from ..indexing import tokens
from ..indexing.entries import term_codes
from ..indexing.keys import bounded, control_key, normalize_lccn
from ..models import Heading, Record, Term, TermUsage
from ..models.heading import KEY_WORDS
from ..search.conditions import any_of, beginning, having, tested
from ..search.words import Typed, typed_words

# Masks. They are letters (of Linear B), so that normalization leaves them where they are in a word.
ANY_RUN, ANY_ONE = "\U00010080", "\U00010081"
_MASK = re.compile(f"[{ANY_RUN}{ANY_ONE}]")
Ids = QuerySet[Any, Any]
_OPERATORS = {"and": " & ", "or": " | ", "not": " & !"}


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

    @property
    def is_found_by_key(self) -> bool:
        """Whether an index of whole keys leads to it, and none of words is needed."""
        return self.how == "whole" or self.at_start or not self.words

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


class Criterion:
    @property
    def tsquery(self) -> str:
        """The criterion as a query of `Record.words`, if that index alone can answer it."""
        return ""

    @property
    def is_indexed(self) -> bool:
        """Whether an index of `Record` serves `as_q`. If not, that only tests records that were found otherwise."""
        return True

    def as_q(self) -> Q:
        raise NotImplementedError

    def sources(self) -> list[Ids]:
        """Queries for the ids of live records, as `found`. Each can stop at a limit, and so may give an id twice."""
        return [Record.objects.filter(self.as_q(), deleted=False).values(found=F("pk"))]


def _has_row(rows: QuerySet[Any], condition: Q, **own: OuterRef) -> Q:
    """Asked row by row. The planner cannot tell how many a pattern fits, and given EXISTS may read a whole table."""
    found = rows.filter(tested(condition), **own or {"record": OuterRef("pk")})
    return Q(IsNull(Subquery(found.values(one=Value(1))[:1]), False))


@dataclass(frozen=True)
class InHeadings(Criterion):
    """In the 1XX or a 4XX of a record of one of these kinds, or of any kind."""

    text: Text
    kinds: tuple[str, ...] = ()

    def headings(self) -> QuerySet[Heading]:
        headings = Heading.objects.filter(role__lt=Heading.Role.RELATED)
        return headings.filter(kind__in=self.kinds) if self.kinds else headings

    def _unsettled(self) -> list[Text]:
        """The index of words knows nothing of their order, nor of what follows a mask. The headings settle that."""
        if self.text.how == "phrase":
            return [self.text]
        return [Text(word, "phrase") for word in self.text.words if _MASK.search(word.rstrip(ANY_RUN))]

    def _tokens(self) -> list[str]:
        words = [part for word in self.text.words for part in _tsquery(word)]
        return [*words, any_of(map(tokens.kind, self.kinds))] if self.kinds else words

    @property
    def tsquery(self) -> str:
        return "" if self.text.is_found_by_key or self._unsettled() else " & ".join(self._tokens())

    @property
    def is_indexed(self) -> bool:
        return not self.text.is_found_by_key

    def as_q(self) -> Q:
        if self.text.is_found_by_key:
            return _has_row(self.headings(), self.text.in_key())
        return having(self._tokens()) & Q(*(_has_row(self.headings(), each.in_key()) for each in self._unsettled()))

    def sources(self) -> list[Ids]:
        if self.text.is_found_by_key:
            return [self.headings().filter(self.text.in_key()).values(found=F("record_id"))]
        return super().sources()


def _tsquery(word: str) -> list[str]:
    is_masked = stem(word) != word
    # A lone character of a script without spaces is found as the beginning of a pair.
    return [
        typed._replace(is_prefix=typed.is_prefix and (is_masked or bool(tokens.UNSPACED_RUN.match(typed.text)))).tsquery
        for typed in typed_words(stem(word))
    ]


@dataclass(frozen=True)
class InTerms(Criterion):
    """In one term of a 368, 373, 380 or another field of their shape."""

    text: Text
    tag: str

    @property
    def is_indexed(self) -> bool:
        return False

    def as_q(self) -> Q:
        return _has_row(Term.objects.filter(tag=self.tag), self.text.in_key())

    def usage(self) -> QuerySet[TermUsage]:
        return TermUsage.objects.filter(tag=self.tag, code__in=term_codes()[self.tag])

    def sources(self) -> list[Ids]:
        # The index of terms cuts them at spaces, so it does not know the words of a script that has none.
        words = [
            Typed(start, start != word).tsquery
            for word in ([] if self.text.is_found_by_key else self.text.words)
            if (start := stem(word))
            and not tokens.UNSPACED_RUN.search(word)
            and not tokens.TSVECTOR_SYNTAX.search(word)
        ]
        used = self.usage().alias(words=KEY_WORDS)
        # Tested apart, or the planner reads every term of the tag in the belief that few will pass.
        used = used.filter(having(words), tested(self.text.in_key())) if words else used.filter(self.text.in_key())
        return [Term.objects.filter(tag=self.tag, key__in=used.values("key")).values(found=F("record_id"))]


@dataclass(frozen=True)
class Numbered(Criterion):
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
class Combined(Criterion):
    """`not` is the first part without the others. With no parts, `and` is every record."""

    operator: str
    parts: tuple[Criterion, ...] = ()

    @property
    def tsquery(self) -> str:
        parts = [part.tsquery for part in self.parts]
        return _OPERATORS[self.operator].join(f"({part})" for part in parts) if all(parts) else ""

    @property
    def is_indexed(self) -> bool:
        indexed = [part.is_indexed for part in self.parts]
        return {"and": any(indexed), "or": all(indexed), "not": any(indexed[:1])}[self.operator]

    def as_q(self) -> Q:
        if self.tsquery:
            return having([self.tsquery])
        conditions = [part.as_q() for part in self.parts]
        if self.operator == "not":
            conditions[1:] = (~each for each in conditions[1:])
        return Q(*conditions, _connector=Q.OR if self.operator == "or" else Q.AND) or Q(deleted=False)

    def sources(self) -> list[Ids]:
        if self.operator == "or" and not self.tsquery:
            return [source for part in self.parts for source in part.sources()]
        required = self.parts[:1] if self.operator == "not" else self.parts
        narrower = [part for part in required if part != Combined("and")]
        if self.is_indexed or not narrower:
            return super().sources()
        meets_all = _has_row(Record.objects.all(), self.as_q(), pk=OuterRef("found"))
        return [source.filter(meets_all) for source in narrower[0].sources()]
