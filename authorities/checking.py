"""Check a record as the library has chosen to: by its profile, against its file, and against the version before."""

from collections.abc import Sequence

import pymarc

from . import citations, rules
from .citations import Match
from .marc.fields import FieldKey, field_key
from .models import Heading, Library
from .rules import Checked, Options

__all__ = ["Checked", "check", "options"]


def options(*, info: bool = True) -> Options:
    library = Library.current()
    return Options(library.profile, library.as_of, info)


class OtherRecords:
    """The file as the rules see it. It remembers its answers, since a base version asks nearly the same again."""

    def __init__(self, record_id: int | None) -> None:
        self.record_id = record_id
        self.headings: dict[FieldKey, list[Match]] = {}
        self.texts: dict[str, list[Match]] = {}

    def _others(self, matches: list[Match]) -> list[Match]:
        return [match for match in matches if match.record_id != self.record_id]

    def same_headings(self, fields: Sequence[pymarc.Field]) -> list[list[Match]]:
        keys = list(map(field_key, fields))
        unknown = {key: field for key, field in zip(keys, fields, strict=True) if key not in self.headings}
        self.headings.update(zip(unknown, citations.same_headings(unknown.values(), Heading.Role), strict=True))
        return [self._others(self.headings[key]) for key in keys]

    def resolve(self, cited: Sequence[str | pymarc.Field], /) -> list[list[Match]]:
        texts = [item if isinstance(item, str) else citations.cited_text(item) for item in cited]
        self.texts |= citations.resolve(set(texts) - self.texts.keys())
        return [self._others(self.texts[text]) for text in texts]


def check(
    marc: pymarc.Record,
    *,
    base: pymarc.Record | None = None,
    record_id: int | None = None,
    using: Options | None = None,
    copied_from: pymarc.Record | None = None,
) -> Checked:
    """The findings on `marc`, told from those of `base`. It takes at most six queries.

    `record_id` is the stored record that `marc` is a version of, so that it does not conflict with itself.
    """
    using, file = using or options(), OtherRecords(record_id)
    findings = rules.validate(marc, using, file)
    if (earlier := base or copied_from) is not None:
        findings = sorted([*findings, *rules.check_replaced_terms(marc, earlier, file)], key=rules.place_order)
    if base is None:
        return Checked(findings, new=list(findings), old=[], resolved=[])
    return rules.compare(marc, findings, base, rules.validate(base, using, file))
