"""Read the data files, keeping the line of every entry so that a mistake can be pointed at."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

import yaml
from django.core.exceptions import ImproperlyConfigured

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
BYTE_ORDER_MARKS_OF_UTF_16 = (b"\xff\xfe", b"\xfe\xff")

Choice = TypeVar("Choice", bound=StrEnum)


class DefinitionsError(ImproperlyConfigured):
    """A data file cannot be used. The message names the file, the line and the mistake."""


@dataclass(frozen=True, slots=True)
class Entry:
    """A value in a YAML file. Scalars stay text, so that the tag 010 is not taken for a number."""

    path: Path
    node: yaml.Node

    def error(self, problem: str) -> DefinitionsError:
        return DefinitionsError(f"{self.path}, line {self.node.start_mark.line + 1}: {problem}")

    @property
    def is_text(self) -> bool:
        return isinstance(self.node, yaml.ScalarNode)

    def text(self) -> str:
        if not self.is_text:
            raise self.error("expected text. Put it in quotes if it has a colon or starts with a bracket.")
        return str(self.node.value)

    def texts(self) -> tuple[str, ...]:
        if not isinstance(self.node, yaml.SequenceNode):
            return (self.text(),)
        return tuple(Entry(self.path, node).text() for node in self.node.value)

    def words(self, among: Collection[str] | None = None) -> tuple[str, ...]:
        words = tuple(word for text in self.texts() for word in text.split())
        for word in words:
            if among is not None and word not in among:
                raise self.error(f'"{word}" is not one of: {", ".join(among)}.')
        return words

    def word(self, among: Collection[str]) -> str:
        if len(words := self.words(among)) != 1:
            raise self.error(f"expected one of: {', '.join(among)}.")
        return words[0]

    def choice(self, choices: type[Choice]) -> Choice:
        return choices(self.word(list(choices)))

    def flag(self) -> bool:
        return self.word(("yes", "no", "true", "false")) in ("yes", "true")

    def matching(self, pattern: str, expected: str) -> str:
        if not re.fullmatch(pattern, self.text()):
            raise self.error(f'expected {expected}, not "{self.text()}".')
        return self.text()

    def pattern(self) -> str:
        try:
            return re.compile(self.text()).pattern
        except re.error as error:
            raise self.error(f"this is not a regular expression: {error}.") from None

    def items(self) -> Iterator[tuple["Entry", "Entry"]]:
        if not isinstance(self.node, yaml.MappingNode):
            raise self.error('expected indented lines of the form "key: value".')
        seen = set()
        for key_node, value in self.node.value:
            key = Entry(self.path, key_node)
            if key.text() in seen:
                raise key.error(f'"{key.text()}" is given twice.')
            seen.add(key.text())
            yield key, Entry(self.path, value)

    def mapping(self, keys: Collection[str] | None = None) -> dict[str, "Entry"]:
        entries = {}
        for key, value in self.items():
            if keys is not None and key.text() not in keys:
                raise key.error(f'unknown key "{key.text()}". Use one of: {", ".join(keys)}.')
            entries[key.text()] = value
        return entries


def read_text(path: Path) -> str:
    """A file's text, however a text editor saved it."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise DefinitionsError(f"{path} cannot be read: {error.strerror}.") from None
    try:
        text = raw.decode("utf-16" if raw.startswith(BYTE_ORDER_MARKS_OF_UTF_16) else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", "replace")
    return text.replace("\r\n", "\n")


def parse_yaml(path: Path, text: str) -> Entry:
    try:
        node = yaml.compose(text, LOADER)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise DefinitionsError(
            f"{path}, line {line}: {error.problem}. Indent with spaces, and put text that has a colon in quotes."
        ) from None
    except yaml.YAMLError:
        raise DefinitionsError(f"{path} is not a text file.") from None
    return Entry(path, node or yaml.MappingNode("", []))


def parse_table(text: str, columns: int) -> Iterator[list[str]]:
    """The rows of a tab-separated table after its header. Empty cells at the end of a row may be left out."""
    for line in text.splitlines()[1:]:
        if line.strip():
            yield (line.split("\t") + [""] * columns)[:columns]
