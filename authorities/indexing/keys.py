"""The keys by which headings, terms and control numbers are compared."""

import re
from hashlib import blake2b

from pymarc import Field

from ..marc.fields import data_field
from ..marc.normalize import SUBFIELD_BOUNDARY, flat_key

# At four bytes a character this fits a b-tree entry, which holds about 2,700.
KEY_LENGTH = 300
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
LCCN_SERIAL = re.compile(r"-(\d{1,6})$")


def printable(text: str) -> str:
    """`text` without control characters and lone surrogates, which a text column cannot hold or a page show."""
    return text if text.isprintable() else UNPRINTABLE.sub("", text)


def digest(text: str) -> str:
    return blake2b(text.encode(errors="surrogatepass"), digest_size=8).hexdigest()


def bounded(key: str) -> str:
    """A key cut to fit an index entry. Long keys that differ only at their ends stay different."""
    return key if len(key) <= KEY_LENGTH else key[: KEY_LENGTH - 16] + digest(key)


def text_key(text: str) -> str:
    """The `key` of a heading or term that reads like this."""
    return bounded(printable(flat_key(text)))


def flatten(naco: str) -> str:
    """The text key of a heading that has this NACO key."""
    return " ".join(naco.replace(",", " ").replace(SUBFIELD_BOUNDARY, " ").split()) or naco


def without_relators(field: Field) -> Field:
    """A 5XX as the other record has it in its 1XX: a relator term says only how the two are related."""
    relator = "j" if field.tag[1:] == "11" else "e"
    return data_field(
        field.tag, field.indicator1, field.indicator2, (pair for pair in field.subfields if pair.code != relator)
    )


def normalize_lccn(text: str) -> str:
    """By the Library of Congress's rules: no blanks, nothing from a slash on, a serial number of six digits."""
    number = "".join(text.split()).partition("/")[0].lower()
    if "-" in number:
        number = LCCN_SERIAL.sub(lambda serial: serial[1].zfill(6), number)
    return bounded(printable(number))


def control_key(agency: str, number: str) -> str:
    """What makes a 001 unique: the number and its agency, without blanks. Empty if there is no number."""
    number = "".join(number.split())
    return bounded(printable(f"({''.join(agency.split())}){number}")) if number else ""
