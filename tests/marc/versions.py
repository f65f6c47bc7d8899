"""Hypothesis strategies for later versions of a record."""

from hypothesis import strategies as st

from authorities.marc.fields import data_field, new_record
from tests import strategies


@st.composite
def edits_of(draw, record):
    """`record` after a few fields were added, removed, moved, retyped or extended."""
    fields = list(record.fields)
    for _ in range(draw(st.integers(0, 4))):
        action = draw(st.sampled_from(["add", "remove", "move", "retype", "extend"]))
        taken = fields.pop(index := draw(st.integers(0, len(fields) - 1))) if fields and action != "add" else None
        if taken is None:
            fields.insert(draw(st.integers(0, len(fields))), draw(strategies.fields))
        elif action == "move" or (taken.control_field and action != "remove"):
            fields.insert(draw(st.integers(0, len(fields))), taken)
        elif action != "remove":
            kept = taken.subfields if action == "extend" else []
            fields.insert(index, data_field(taken.tag, *taken.indicators, [*kept, ("a", draw(strategies.values))]))
    return new_record(str(record.leader), fields)


@st.composite
def with_edits(draw, count):
    base = draw(st.one_of(strategies.records, strategies.odd_records))
    return (base, *(draw(edits_of(base)) for _ in range(count)))
