"""Read only some fields of a record. Making objects of all the others would be much of a check's time."""

from pymarc import Field

from ..marc.fields import LEADER_LENGTH
from ..marc.formats.iso2709 import build_fields, directory_tags


def skim(raw: bytes, wanted: frozenset[str]) -> dict[int, Field]:
    """The fields with these tags by their index, from well-formed ISO 2709 in UTF-8. Raises `UnicodeError`."""
    base = int(raw[12:17])
    tags, texts = directory_tags(raw[LEADER_LENGTH : base - 1]), raw[base:].decode().split("\x1e")
    places = [at for at, tag in enumerate(tags) if tag in wanted]
    return dict(zip(places, build_fields([tags[at] for at in places], [texts[at] for at in places]), strict=True))
