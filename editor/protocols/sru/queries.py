"""CQL as criteria. Whatever the indexes cannot answer truly gets its diagnostic, and is never answered otherwise."""

import logging
import re
import threading
from functools import cache
from typing import Any

from authorities.indexing.keys import printable
from authorities.marc.normalize import flat_key
from authorities.publishing.criteria import (
    ANY_ONE,
    ANY_RUN,
    Combined,
    Criterion,
    InHeadings,
    InTerms,
    Numbered,
    Text,
    stem,
)
from authorities.publishing.withholding import Withheld
from authorities.search.words import typed_words

from .diagnostics import Diagnostic
from .indexes import CONTEXT_SETS, Index, offered

RELATIONS = ("=", "scr", "==", "exact", "adj", "all", "any")
# Each only says what is done in any case.
MODIFIERS = ("masked", "ignorecase", "ignoreaccents")

_LONGEST = 2000
_MOST_BOOLEANS = 30
_MOST_MASKS = 10
_ANCHOR = "\U00010082"
_SPECIAL = {"*": ANY_RUN, "?": ANY_ONE, "^": _ANCHOR}
# Catalogers paste headings such as "Ames, Ann, 1850?-1910", and their clients do not escape the question mark.
_SPECIAL_OR_ESCAPED = re.compile(r"\\(.)|[*^]|(?<![0-9]{4})\?", re.DOTALL)
_SETS_BY_URI = {uri: name for name, uri in CONTEXT_SETS.items()} | {"info:srw/cql-context-set/1/cql-v1.1": "cql"}

_parsing = threading.Lock()
logging.getLogger("cql").setLevel(logging.CRITICAL)


@cache
def _parser() -> Any:
    """It takes 20 ms to build, and keeps state while it works."""
    from cql import CQLParser12

    parser = CQLParser12()
    parser.build()
    return parser


def _parse(query: str) -> Any:
    from cql import CQLLexerError, CQLParserError

    if len(query) > _LONGEST:
        raise Diagnostic(12, _LONGEST)
    try:
        with _parsing:
            root = _parser().parse(query).root
    except (CQLLexerError, CQLParserError) as error:
        raise Diagnostic(10, error.args[0]) from None
    if root.sortSpecs:
        raise Diagnostic(80)
    return root


def search(query: str, withheld: Withheld) -> Criterion:
    return _Translation(withheld).criterion(_parse(query), {})


def scan(clause: str, withheld: Withheld) -> InHeadings | InTerms:
    """The index, with the text at which it is to be opened."""
    node = _parse(clause)
    if hasattr(node, "operator"):
        raise Diagnostic(10, "A scan takes one index and one term.")
    index = _index(node, _prefixes(node, {}), offered(withheld))
    if not index.can_be_scanned:
        raise Diagnostic(16, node.index)
    _relation(node)
    text = Text(_key(stem(_marked(node.term).replace(_ANCHOR, ""))), "whole")
    return InTerms(text, index.tags[0]) if index.kinds is None else InHeadings(text, index.kinds)


class _Translation:
    def __init__(self, withheld: Withheld) -> None:
        self._indexes, self._booleans = offered(withheld), 0

    def criterion(self, node: Any, prefixes: dict[str, str]) -> Criterion:
        prefixes = _prefixes(node, prefixes)
        if not hasattr(node, "operator"):
            return self._clause(node, prefixes)
        self._count(1)
        if (operator := node.operator.value.lower()) == "prox":
            raise Diagnostic(39)
        if node.operator.modifiers:
            raise Diagnostic(46, node.operator.modifiers[0].name)
        left, right = self.criterion(node.left, prefixes), self.criterion(node.right, prefixes)
        earlier = left.parts if isinstance(left, Combined) and left.operator == operator else (left,)
        return Combined(operator, (*earlier, right))

    def _count(self, booleans: int) -> None:
        """This also bounds the depth, since parentheses alone add nothing to the tree."""
        self._booleans += booleans
        if self._booleans > _MOST_BOOLEANS:
            raise Diagnostic(38, _MOST_BOOLEANS)

    def _clause(self, node: Any, prefixes: dict[str, str]) -> Criterion:
        index, relation = _index(node, prefixes, self._indexes), _relation(node)
        if not (index.numbers or index.can_be_scanned):
            return Combined("and")
        if not (term := _marked(node.term).strip()):
            raise Diagnostic(27)
        terms = (
            term.split()
            if relation == "any" or (relation == "all" and index.kinds is None and not index.tags)
            else [term]
        )
        self._count(len(terms) - 1)
        return _combined("and" if relation == "all" else "or", [_found_in(index, relation, each) for each in terms])


def _combined(operator: str, parts: list[Criterion]) -> Criterion:
    return parts[0] if len(parts) == 1 else Combined(operator, tuple(parts))


def _prefixes(node: Any, outer: dict[str, str]) -> dict[str, str]:
    """The context set for each prefix that the query assigns. The default set has the empty prefix."""
    assigned = {(each.prefix or "").lower(): each.uri for each in node.prefixes or ()}
    return outer | {prefix: _SETS_BY_URI.get(uri, uri) for prefix, uri in assigned.items()}


def _index(node: Any, prefixes: dict[str, str], indexes: dict[str, Index]) -> Index:
    if node.index is None:
        return indexes["cql.serverChoice"]
    prefix, _dot, wanted = str(node.index).lower().rpartition(".")
    # "srw" was the name of the "cql" set, and some clients still send it.
    context = prefixes.get(prefix, "cql" if prefix == "srw" else prefix)
    if context and context not in CONTEXT_SETS:
        raise Diagnostic(15, context)
    for name, index in indexes.items():
        if name.lower().endswith(f"{context}.{wanted}"):
            return index
    raise Diagnostic(16, node.index)


def _relation(node: Any) -> str:
    if node.relation is None:
        return "="
    if (relation := str(node.relation.comparitor).lower().removeprefix("cql.")) not in RELATIONS:
        raise Diagnostic(19, node.relation.comparitor)
    for modifier in node.relation.modifiers or ():
        if str(modifier.name).lower().removeprefix("cql.") not in MODIFIERS:
            raise Diagnostic(20, modifier.name)
    return {"scr": "=", "exact": "=="}.get(relation, relation)


def _marked(term: str) -> str:
    return _SPECIAL_OR_ESCAPED.sub(lambda found: found[1] or _SPECIAL[found[0]], printable(" ".join(term.split())))


def _key(term: str) -> str:
    return printable(flat_key(term))


def _found_in(index: Index, relation: str, term: str) -> Criterion:
    parts: list[Criterion] = []
    if index.kinds is not None:
        parts.append(InHeadings(_text(relation, term), index.kinds))
    parts += [InTerms(_text(relation, term), tag) for tag in index.tags]
    if index.numbers and stem(term) == term and _ANCHOR not in term:
        parts.append(Numbered(term, index.numbers))
    if not parts:
        raise Diagnostic(31 if _ANCHOR in term else 28)
    return _combined("or", parts)


def _text(relation: str, term: str) -> Text:
    at_start, at_end = term.startswith(_ANCHOR), term.endswith(_ANCHOR)
    term = term.removeprefix(_ANCHOR).removesuffix(_ANCHOR)
    if _ANCHOR in term or ((at_start or at_end) and relation in ("==", "all")):
        raise Diagnostic(32)
    if term.count(ANY_RUN) + term.count(ANY_ONE) > _MOST_MASKS:
        raise Diagnostic(30, _MOST_MASKS)
    if not (key := _key(term)):
        raise Diagnostic(27)
    is_phrase = relation == "adj" or at_start or at_end
    text = Text(key, "whole" if relation == "==" else "phrase" if is_phrase else "words", at_start, at_end)
    # An index is entered by the beginning of a word.
    starts = text.words if text.how == "words" else text.words[:1]
    if not stem(key) or not all(typed_words(stem(word)) for word in starts):
        raise Diagnostic(49)
    return text
