"""Find the records that are to follow a heading."""

import unicodedata
from collections.abc import Collection, Iterable, Mapping

from django.db.models import QuerySet

from .. import citations
from ..marc.headings import thesaurus
from ..models import Heading, Record, Revision
from .following import Move


def namesake(move: Move, besides: Collection[int]) -> citations.Match | None:
    """Another live record with the old heading. Its citations cannot be told from ours, so none follow."""
    matches = citations.resolve([move.old_text], [Heading.Role.AUTHORIZED])[move.old_text]
    source = thesaurus(move.old)
    return next((match for match in matches if match.thesaurus == source and match.record_id not in besides), None)


def citing_records(moves: Iterable[Move], besides: Collection[int]) -> QuerySet[Record]:
    """The records, other than `besides`, that cite an old heading in its own vocabulary."""
    parts: list[QuerySet] = []
    for move in moves:
        terms, links = citations.citing(move.old_text)
        terms, links = terms.filter(source__in=move.sources), links.filter(record__thesaurus=thesaurus(move.old))
        # When only case, accents or punctuation changed, the old key also finds what is right already.
        if all(old == new for old, new in move.sources.items()) and not move.successors:
            right = [unicodedata.normalize(form, move.new_text) for form in ("NFC", "NFD")]
            terms = terms.exclude(text__in=right)
            links = links if move.is_recoded else links.exclude(text__in=right)
        parts += [terms.values("record_id"), links.values("record_id")]
    if not parts:
        return Record.objects.none()
    return Record.objects.filter(pk__in=parts[0].union(*parts[1:])).exclude(pk__in=besides)


def count_lookalikes(move: Move) -> int:
    """How many records have the old heading's words as a term of another vocabulary, or of none."""
    terms = citations.citing(move.old_text).terms.exclude(source__in=move.sources)
    return terms.values("record_id").distinct().count()


def revisions_at(versions: Mapping[int, int]) -> dict[int, Revision]:
    """For each record id, the revision of that number. It takes one query."""
    revisions = Revision.objects.raw(
        "SELECT revision.* FROM unnest(%s::bigint[], %s::integer[]) AS wanted (record_id, number)"
        " JOIN authorities_revision AS revision USING (record_id, number)",
        [list(versions), list(versions.values())],
    )
    return {revision.record_id: revision for revision in revisions}


def with_content(records: Iterable[Record]) -> list[Record]:
    """The records, each with the revision that it was read at."""
    records = list(records)
    revisions = revisions_at({record.pk: record.version for record in records})
    for record in records:
        record.revision = revisions[record.pk]
    return records
