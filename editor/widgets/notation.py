"""How a value is written in an input, and read back exactly.

An input cannot hold a line break or a NUL, and hides other control characters, so these are shown as pictures. A
value that would not be read back as it was has a hidden companion, NAME-exact, with the original as JSON.
"""

import json
import re
from collections.abc import Mapping

from django.utils.html import format_html

from ..templatetags.marc import blanks, visible

LINE_BREAKS = re.compile(r"[\r\n]+")
SURROGATES = re.compile("[\ud800-\udfff]")
BLANK_SIGNS = "#␣"


class Notation:
    """Ordinary text."""

    def show(self, value: str) -> str:
        return value if value.isprintable() else SURROGATES.sub("\N{REPLACEMENT CHARACTER}", visible(value))

    def understand(self, typed: str) -> str:
        return typed if typed.isprintable() else LINE_BREAKS.sub(" ", typed)

    def understand_edited(self, typed: str, original: str) -> str:
        pictured = {shown: each for each in set(original) if (shown := Notation.show(self, each)) not in original}
        return "".join(pictured.get(character, character) for character in self.understand(typed))

    def input(self, name: str, value: str, *, kept: bool = False) -> dict[str, str]:
        """What a template needs to draw the input. `kept` is for an empty value that is to count."""
        shown = self.show(value)
        exact = ""
        if kept or self.understand(shown) != value:
            exact = format_html('<input type="hidden" name="{}-exact" value="{}">', name, json.dumps(value))
        return {"name": name, "value": shown, "exact": exact}

    def read(self, data: Mapping[str, str], name: str) -> str:
        typed, original = data.get(name, ""), original_of(data, name)
        if original is None:
            return self.understand(typed)
        return original if typed == self.show(original) else self.understand_edited(typed, original)


class IndicatorNotation(Notation):
    """A blank is an empty input, and may be typed as any of the usual signs."""

    def show(self, value: str) -> str:
        return "" if value == " " else super().show(value)

    def understand(self, typed: str) -> str:
        return " " if typed in ("", "_", "\\", *BLANK_SIGNS) else super().understand(typed)


class FixedNotation(Notation):
    """The leader and 008, where blanks are shown as signs so that they can be counted."""

    def show(self, value: str) -> str:
        return blanks(super().show(value))

    def understand(self, typed: str) -> str:
        return "".join(" " if character in BLANK_SIGNS else character for character in super().understand(typed))

    def understand_edited(self, typed: str, original: str) -> str:
        shown = self.show(original)
        return "".join(
            original[index] if shown[index : index + 1] == character else self.understand(character)
            for index, character in enumerate(typed)
        )


def original_of(data: Mapping[str, str], name: str) -> str | None:
    exact = data.get(f"{name}-exact", "")
    try:
        return json.loads(exact) if exact.startswith('"') else None
    except ValueError:
        return None


TEXT, INDICATOR, FIXED = Notation(), IndicatorNotation(), FixedNotation()
