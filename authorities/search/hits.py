"""What a list shows of each record that was found."""

from collections import defaultdict
from collections.abc import Iterable

from ..indexing.keys import text_key
from ..models import Heading, Record
from .words import has_all, typed_words


def matched_variants(records: Iterable[Record], text: str) -> dict[int, str]:
    """For each record that was found through a variant rather than its authorized heading, that variant."""
    key, words = text_key(text), typed_words(text)

    def closeness(heading: str, own: str) -> int:
        return 3 if own == key else 2 if own.startswith(key) else int(bool(words) and has_all(words, heading))

    authorized = {record.pk: closeness(record.heading, text_key(record.heading)) for record in records}
    rows = Heading.objects.filter(record__in=[pk for pk in authorized if authorized[pk] < 3], role=Heading.Role.VARIANT)
    variants = defaultdict(list)
    for pk, variant, own in rows.order_by("record_id", "number").values_list("record_id", "text", "key"):
        # An authorized heading that has the words gives way only to a variant that is exactly the text.
        if (score := 3 * (own == key) if authorized[pk] else closeness(variant, own)) > 0:
            variants[pk].append((score, variant))
    return {pk: max(scored, key=lambda pair: pair[0])[1] for pk, scored in variants.items()}
