"""Hypothesis strategies for fields and records.

`records` and `fields` are well formed, with awkward text that every format can carry. `odd_records` and `odd_fields`
are anything that the store can hold: control characters, and tags, indicators and codes of any shape.
"""

from hypothesis import strategies as st

from authorities.marc.fields import DEFAULT_LEADER, control_field, data_field, field_key, new_record, with_position

AWKWARD = [
    *"$‡ǂ#␣_\\^|{}\"'<>&= ",
    *("  ", " $b ", "Ke$ha", "US$5", "{dollar}", "{acute}", "{U+0041}", "{1F}", "&#x41;", "&amp;", "]]>", "100-01/$1"),
    *("Müller", "Mu\u0308ller", "Łódź", "田中正造", "محفوظ، نجيب", "Толстой", "\x98The \x9c", "\xa0", "\u200f", "𠮷"),
]
CONTROLS = [*"\x00\t\n\r\x0b\x0c\x1b\x1d\x1e\x1f\x7f\x85\u2028\u2029\ufeff\uffff", "\r\n"]


def _joined(*parts):
    return st.lists(st.one_of(*parts), max_size=5).map("".join)


_words = st.text("abcdefgh ABC,.-019", max_size=8)
_any_script = st.text(st.characters(exclude_categories=("Cc", "Cs", "Cn")), max_size=3)
values = _joined(_words, st.sampled_from(AWKWARD), _any_script)
odd_values = _joined(_words, st.sampled_from(AWKWARD), st.sampled_from(CONTROLS), st.text(max_size=3))

control_tags = st.sampled_from(["001", "003", "005", "008", "009"])
data_tags = st.sampled_from(
    ["010", "040", "046", "100", "110", "130", "368", "373", "380", "400", "500", "667", "670", "880", "949"]
)
indicators = st.sampled_from("  0123")
codes = st.sampled_from("aaabcdstuvw012469")

control_fields = st.builds(control_field, control_tags, values)
data_fields = st.builds(
    data_field, data_tags, indicators, indicators, st.lists(st.tuples(codes, values), min_size=1, max_size=5)
)
fields = st.one_of(data_fields, data_fields, control_fields)
leaders = st.builds(with_position, st.just(DEFAULT_LEADER), st.just(5), st.sampled_from("acdnsx"))
records = st.builds(
    lambda leader, control, data: new_record(leader, control + data),
    leaders,
    st.lists(control_fields, max_size=3),
    st.lists(data_fields, min_size=1, max_size=6),
)

_odd_signs = st.one_of(st.sampled_from([*AWKWARD, *CONTROLS, "", "A", "x"]), st.text(max_size=2))
_odd_tags = st.one_of(
    control_tags, data_tags, st.sampled_from(["9", "98765", "FMT", "CAT", "LDR", "000", "00A", "abc"]), _odd_signs
)
_odd_indicators = st.one_of(indicators, indicators, _odd_signs)
_odd_subfields = st.lists(st.tuples(st.one_of(codes, codes, _odd_signs), odd_values), max_size=4)
odd_fields = st.one_of(
    st.builds(data_field, data_tags, _odd_indicators, _odd_indicators, _odd_subfields),
    st.builds(data_field, _odd_tags, indicators, indicators, _odd_subfields),
    st.builds(control_field, _odd_tags, odd_values),
)
odd_leaders = st.one_of(
    leaders, st.builds(with_position, leaders, st.sampled_from([5, 7, 8, 10, 17, 18, 19, 20, 23]), st.characters())
)
odd_records = st.builds(new_record, odd_leaders, st.lists(st.one_of(fields, odd_fields), max_size=6))


def content(record):
    """A value that is equal for records of equal content. The leader's two lengths are not content."""
    leader = str(record.leader)
    return leader[5:12] + leader[17:], [field_key(field) for field in record.fields]
