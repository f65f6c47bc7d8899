"""Combine two versions that were made from one base, field by field."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple, TypeVar

from pymarc import Field, Record

from .align import moved_fields, pair_fields, reading, single_role
from .fields import DELETED_STATUSES, control_field, field_key, new_record, with_position
from .stamps import LEADER_TAG, ROUTINE_STATUSES, STATUS, leader_field, modifying_agencies, with_agencies

Value = TypeVar("Value")
# A field's identity across the versions: "b3" was the base's fourth field; "o3" and "t3" were added by one side.
Identity = str
DATE_ENTERED = 6


class Choice(StrEnum):
    OURS = "ours"
    THEIRS = "theirs"
    BOTH = "both"


class FieldConflict(NamedTuple):
    """A field that both sides changed, differently. None is a field that is absent; the leader has the tag LDR."""

    key: str
    base: Field | None
    ours: Field | None
    theirs: Field | None

    @property
    def tag(self) -> str:
        return next(field.tag for field in (self.ours, self.theirs, self.base) if field is not None)

    @property
    def can_keep_both(self) -> bool:
        return all(field is not None and single_role(field) is None for field in (self.ours, self.theirs))


class Merged(NamedTuple):
    record: Record  # holds our side of each open conflict
    conflicts: list[FieldConflict]


def merge_records(base: Record, ours: Record, theirs: Record, choices: Mapping[str, str] | None = None) -> Merged:
    """Apply the changes from `base` to `ours` on top of `theirs`, the newer version.

    `choices` settles conflicts by their key, with "ours", "theirs" or "both". The inputs are not altered, and
    the result shares with them each field that it takes whole.
    """
    conflicts: list[FieldConflict] = []

    def settle(versions: FieldConflict) -> list[Field]:
        choice = (choices or {}).get(versions.key)
        mine, newer = _combine(versions)
        if _key(mine) == _key(newer) or choice == Choice.OURS:
            kept = [mine]
        elif choice == Choice.THEIRS:
            kept = [newer]
        elif choice == Choice.BOTH and versions.can_keep_both:
            kept = [newer, mine]
        else:
            conflicts.append(versions)
            kept = [mine]
        return [field for field in kept if field is not None]

    [leader] = settle(FieldConflict(LEADER_TAG, *map(leader_field, (base, ours, theirs))))
    their_fields, _their_moves = _identify(base, theirs, "t")
    our_fields, our_moves = _identify(base, ours, "o")
    base_fields = {f"b{index}": field for index, field in enumerate(base.fields)}
    our_fields, their_fields = _share_additions(base_fields, our_fields, their_fields)
    fields = []
    for identity in _order(our_fields, their_fields, our_moves):
        sides = (side.get(identity) for side in (base_fields, our_fields, their_fields))
        fields += settle(FieldConflict(identity, *sides))
    return Merged(new_record(leader.data or "", fields), conflicts)


def _identify(base: Record, side: Record, mark: str) -> tuple[dict[Identity, Field], set[Identity]]:
    """A side's fields in its order, and those of them that it moved."""
    pairs = pair_fields(base.fields, side.fields)
    fields = {f"b{pairs[i]}" if i in pairs else f"{mark}{i}": field for i, field in enumerate(side.fields)}
    return fields, {f"b{pairs[index]}" for index in moved_fields(pairs)}


def _share_additions(
    base: dict[Identity, Field], ours: dict[Identity, Field], theirs: dict[Identity, Field]
) -> tuple[dict[Identity, Field], dict[Identity, Field]]:
    """Give one identity to what both sides added: the same field, or a field that a record has only once."""
    renamed: dict[Identity, Identity] = {}
    our_additions = {identity: field for identity, field in ours.items() if identity not in base}
    their_additions = {identity: field for identity, field in theirs.items() if identity not in base}
    for key in (reading, single_role):
        for identity, field in list(our_additions.items()):
            if (wanted := key(field)) is not None:
                twin = next((other for other, added in their_additions.items() if key(added) == wanted), None)
                if twin is not None:
                    renamed[identity] = twin
                    del our_additions[identity], their_additions[twin]

    def repeats(
        additions: dict[Identity, Field], side: dict[Identity, Field], other: dict[Identity, Field]
    ) -> set[str]:
        """The additions that the other side arrived at by correcting a field which this side left alone."""
        corrected = {
            field_key(field)
            for identity, field in other.items()
            if identity in base and _key(side.get(identity)) == _key(base[identity]) != _key(field)
        }
        return {identity for identity, field in additions.items() if field_key(field) in corrected}

    dropped = repeats(our_additions, ours, theirs) | repeats(their_additions, theirs, ours)
    return (
        {renamed.get(identity, identity): field for identity, field in ours.items() if identity not in dropped},
        {identity: field for identity, field in theirs.items() if identity not in dropped},
    )


def _order(ours: dict[Identity, Field], theirs: dict[Identity, Field], our_moves: set[Identity]) -> list[Identity]:
    """Their order, with each field that we added or moved placed after the one that it follows on our side."""
    order = [identity for identity in theirs if identity not in our_moves]
    place = 0
    for identity, field in ours.items():
        if identity in theirs and identity not in our_moves:
            place = order.index(identity) + 1
            continue
        # Where both sides added fields at one place, the tags decide.
        for following in order[place:]:
            if not following.startswith("t") or following in ours or theirs[following].tag > field.tag:
                break
            place += 1
        order.insert(place, identity)
        place += 1
    return order


def _combine(versions: FieldConflict) -> tuple[Field | None, Field | None]:
    """The field as it is if our side wins, and if theirs does. The two are equal unless the sides conflict."""
    identity, base, ours, theirs = versions
    for key in (_key, _reading):
        if key(ours) in (key(base), key(theirs)):
            return theirs, theirs
        if key(theirs) == key(base):
            return ours, ours
    if versions.tag == "005":
        return theirs, theirs
    if base is None or ours is None or theirs is None or not base.tag == ours.tag == theirs.tag:
        return ours, theirs
    controls = {field.control_field for field in (base, ours, theirs)}
    if identity == LEADER_TAG or (base.tag == "008" and controls == {True}):
        return _combine_positions(base.tag, base.data or "", ours.data or "", theirs.data or "")
    if base.tag == "040" and controls == {False}:
        return _combine_sources(base, ours, theirs)
    return ours, theirs


def _combine_positions(tag: str, base: str, ours: str, theirs: str) -> tuple[Field, Field]:
    if tag == LEADER_TAG:
        # Every save sets the status, so it is no conflict: a deletion outranks the rest.
        statuses = _either(base[STATUS], ours[STATUS], theirs[STATUS])
        status = max(reversed(statuses), key=lambda code: (code in DELETED_STATUSES, code not in ROUTINE_STATUSES))
        ours, theirs = with_position(ours, STATUS, status), with_position(theirs, STATUS, status)
    length, their_length = _either(len(base), len(ours), len(theirs))
    size = max(len(base), len(ours), len(theirs))
    starts = [0, *range(DATE_ENTERED, size)] if tag == "008" else list(range(size))
    elements = [
        _either(*(side.ljust(size)[start:end] for side in (base, ours, theirs)))
        for start, end in zip(starts, [*starts[1:], size], strict=True)
    ]
    mine, newer = ("".join(side) for side in zip(*elements, strict=True))
    return control_field(tag, mine[:length]), control_field(tag, newer[:their_length])


def _combine_sources(base: Field, ours: Field, theirs: Field) -> tuple[Field, Field]:
    """Every save may add a 040 $d, so the list of them is merged apart from the rest."""
    before, mine, newer = map(modifying_agencies, (base, ours, theirs))
    agencies = [agency for agency in newer if agency in mine or agency not in before]
    agencies += [agency for agency in mine if agency not in before and agency not in newer]
    sides = {field_key(with_agencies(field, [])): field for field in (base, theirs, ours)}
    if_ours, if_theirs = _either(*(field_key(with_agencies(field, [])) for field in (base, ours, theirs)))
    return with_agencies(sides[if_ours], agencies), with_agencies(sides[if_theirs], agencies)


def _either(base: Value, ours: Value, theirs: Value) -> tuple[Value, Value]:
    return (theirs if ours == base else ours), (ours if theirs == base else theirs)


def _key(field: Field | None) -> object:
    return None if field is None else field_key(field)


def _reading(field: Field | None) -> object:
    return None if field is None else reading(field)
