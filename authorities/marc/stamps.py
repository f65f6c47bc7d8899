"""The parts of a record that saving it keeps up to date: 001, 003, 005, 008/00-05, leader/05 and 040."""

from datetime import datetime

from pymarc import Field, Record

from .fields import (
    LEADER_LENGTH,
    control_field,
    control_value,
    data_field,
    field_key,
    insert_in_order,
    is_deleted,
    new_record,
    with_position,
)

LEADER_TAG = "LDR"
STATUS = 5
ROUTINE_STATUSES = "nc"


def leader_field(record: Record) -> Field:
    """The leader as a control field, less the lengths, which are not content."""
    leader = str(record.leader)
    return control_field(LEADER_TAG, f"00000{leader[5:12]}00000{leader[17:]}")


def with_status(record: Record, status: str) -> Record:
    return new_record(with_position(str(record.leader), STATUS, status), record.fields)


def plain_leader(leader: str) -> str:
    """A leader that no longer tells "new" from "corrected"."""
    return with_position(leader, STATUS, "n") if leader[STATUS] in ROUTINE_STATUSES else leader


def same_content(one: Record, other: Record) -> bool:
    """Whether two records differ at most in 005 and in "new" against "corrected"."""

    def content(record: Record) -> list[object]:
        fields = (field_key(field) for field in record.fields if field.tag != "005")
        return [plain_leader(leader_field(record).data or ""), *fields]

    return content(one) == content(other)


def modifying_agencies(field: Field) -> list[str]:
    return field.get_subfields("d")


def with_agencies(field: Field, agencies: list[str]) -> Field:
    """A 040 with exactly these $d. Those that it already begins with keep their places."""
    waiting = list(agencies)
    subfields = [
        (code, waiting.pop(0) if code == "d" else value)
        for code, value in field.subfields
        if code != "d" or waiting[:1] == [value]
    ]
    subfields += [("d", agency) for agency in waiting]
    return data_field(field.tag, field.indicator1, field.indicator2, subfields)


def is_stamp(old: Field | None, new: Field | None) -> bool:
    """Whether saving alone explains the difference between two versions of a field."""
    if all(field is None or field.tag == "005" for field in (old, new)):
        return True
    if old is None or new is None or old.tag != new.tag:
        return False
    if old.tag == LEADER_TAG and len(old.data or "") == len(new.data or "") == LEADER_LENGTH:
        return plain_leader(old.data or "") == plain_leader(new.data or "")
    if old.tag == "040" and not (old.control_field or new.control_field):
        added = modifying_agencies(new)[len(modifying_agencies(old)) :]
        return field_key(with_agencies(old, modifying_agencies(old) + added)) == field_key(new)
    return False


def numbered(record: Record, number: str, agency: str) -> Record:
    """`record` with this 001 and 003. An empty one is left out."""
    return _with_control(_with_control(record, "001", number), "003", agency)


def keeping_stamps(earlier: Record, current: Record) -> Record:
    """`earlier` with the number and the 040 $d that the record has gained since, which a restore does not undo."""
    if not control_value(earlier, "001") and (number := control_value(current, "001")):
        earlier = numbered(earlier, number, control_value(current, "003"))
    old, new = earlier.get("040"), current.get("040")
    if old is not None and new is not None and is_stamp(old, new):
        earlier = _with_field(earlier, new)
    return earlier


def stamp_new(record: Record, *, agency: str, language: str, now: datetime) -> Record:
    """Mark `record` as entered now, by `agency`, whatever it was copied from."""
    record = _with_time(record if is_deleted(record) else with_status(record, "n"), now)
    if fixed := control_value(record, "008"):
        record = _with_control(record, "008", with_position(fixed, 0, f"{now:%y%m%d}"))
    source = record.get("040")
    if source is None:
        source = data_field("040", " ", " ", [])
    subfields = [(code, value) for code, value in source.subfields if not (agency and code in ("a", "c", "d"))]
    if language and "b" not in source:
        subfields.insert(sum(code == "a" for code, _value in subfields), ("b", language))
    if agency:
        # PCC practice has $e before $c, and $f after it.
        place = max((index + 1 for index, (code, _value) in enumerate(subfields) if code in ("b", "e")), default=0)
        subfields = [("a", agency), *subfields[:place], ("c", agency), *subfields[place:]]
    if not subfields or source.control_field:
        return record
    return _with_field(record, data_field("040", source.indicator1, source.indicator2, subfields))


def stamp_changed(record: Record, previous: Record, *, agency: str, now: datetime) -> Record:
    """Mark `record` as corrected now, by `agency`."""
    status = str(record.leader)[STATUS]
    chosen = status != str(previous.leader)[STATUS] and status not in ROUTINE_STATUSES
    record = _with_time(record if chosen or is_deleted(record) else with_status(record, "c"), now)
    source = record.get("040")
    if not agency or source is None or source.control_field or modifying_agencies(source)[-1:] == [agency]:
        return record
    return _with_field(record, with_agencies(source, [*modifying_agencies(source), agency]))


def _with_time(record: Record, now: datetime) -> Record:
    return _with_control(record, "005", f"{now:%Y%m%d%H%M%S}.{now.microsecond // 100_000}")


def _with_control(record: Record, tag: str, value: str) -> Record:
    if value:
        return _with_field(record, control_field(tag, value))
    return new_record(str(record.leader), (field for field in record.fields if field.tag != tag))


def _with_field(record: Record, field: Field) -> Record:
    """A new record in which `field` takes the place of the first with its tag."""
    result = new_record(str(record.leader), record.fields)
    index = next((index for index, other in enumerate(result.fields) if other.tag == field.tag), None)
    if index is not None:
        result.fields[index] = field
    else:
        insert_in_order(result, field)
    return result
