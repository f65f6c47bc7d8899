from hypothesis import example, given, settings
from hypothesis import strategies as st

from authorities.indexing.keys import flatten, heading_forms, printable
from authorities.marc.fields import data_field
from authorities.marc.headings import heading_text
from authorities.marc.normalize import flat_key, heading_key
from tests.strategies import odd_values, values


@settings(max_examples=500)
@given(st.lists(st.tuples(st.sampled_from("aadtxw0"), values | odd_values), max_size=4))
@example([("a", "\x98The \x9cTempest")])
@example([("a", "Smith"), ("c", "!!!")])
@example([("a", "\0"), ("d", "1900-")])
def test_one_pass_over_a_heading_gives_what_the_separate_functions_give(subfields):
    field = data_field("100", "1", " ", subfields)
    text, key = printable(heading_text(field)), printable(heading_key(field))
    assert heading_forms(field) == (text, key, flatten(key), printable(flat_key(text)))
