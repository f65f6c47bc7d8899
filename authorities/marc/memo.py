"""Remember the work done on fields that many records have in common."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

# The cataloging source, dates and attributes. Headings, numbers and citations are nearly always a record's own.
RECURRING_TAGS = frozenset({"040", "046", *map(str, range(300, 400))})
MOST_BYTES = 16 * 2**20
ENTRY_BYTES, SUBFIELD_BYTES = 400, 150


class Memo(dict[Key, Value]):
    """It starts afresh when full, which costs less than keeping track of what is used."""

    size = 0

    def keep(self, key: Key, value: Value, characters: int, subfields: int = 0) -> Value:
        self.size += ENTRY_BYTES + SUBFIELD_BYTES * subfields + 4 * characters
        if self.size > MOST_BYTES:
            self.clear()
            self.size = 0
        else:
            self[key] = value
        return value
