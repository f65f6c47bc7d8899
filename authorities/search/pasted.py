"""A heading that was copied from a MARC display, with its tag and subfield codes."""

import re

from ..marc import tagged
from ..marc.fields import data_field
from ..marc.headings import heading_text

# "Ke$ha", "$5 a day" and the click letter of "ǂhoan" are not codes.
CODE = re.compile(r"‡[a-z]|(?:^|\s)[$ǂ][a-z](?:\s|$)")
# A title may begin with a number, so a tag counts only with indicators, or right before $a.
TAG = re.compile(r"^=?\d{3}(?: [\d#␣_\\]{1,2}(?: |(?=[$‡ǂ]))| ?(?=[$‡ǂ]a))")


def without_notation(text: str) -> str:
    """The heading as it is read. Any other text is given back as it is."""
    subfields = TAG.sub("", text)
    if not CODE.search(subfields) and not (subfields != text and subfields.startswith("$")):
        return text
    return heading_text(data_field("100", " ", " ", tagged.parse_subfields(subfields))) or text
