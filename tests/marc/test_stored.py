from hypothesis import given

from authorities.marc.fields import DEFAULT_LEADER
from authorities.marc.stored import is_iso2709, pack, unpack
from tests import strategies
from tests.strategies import content
from tests.support import marc


@given(strategies.odd_records)
def test_any_record_comes_back_exactly(record):
    assert content(unpack(pack(record))) == content(record)


@given(strategies.records)
def test_a_well_formed_record_is_stored_as_pymarc_would_write_it(record):
    assert pack(record) == record.as_marc()


def test_leader_lengths_are_not_content():
    for value in ("Ashton", "a\x1fb"):
        measured = marc(f"100 1#$a{value}", leader="01234nz  a2200099n  4500")
        assert pack(measured) == pack(marc(f"100 1#$a{value}"))
        assert str(unpack(pack(measured)).leader) == DEFAULT_LEADER


def test_what_iso_2709_cannot_hold_is_kept_all_the_same():
    for value in ("x" * 10_000, "a\x1ebc", "\ud83d\ude00"):
        record = marc(f"670 ##$a{value}")
        assert not is_iso2709(pack(record))
        assert content(unpack(pack(record))) == content(record)
