import pytest

from authorities import rules
from tests.rules.helpers import NEUTRAL, PERSON
from tests.support import marc


def compare(before, after):
    base, changed = marc(NEUTRAL, PERSON, *before), marc(NEUTRAL, PERSON, *after)
    return rules.compare(changed, rules.validate(changed), base, rules.validate(base))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["400 5#$aA", "670 ##$aB"], ["400 5#$aA", "670 ##$aC"]),
        (["400 5#$aA", "670 ##$aB"], ["670 ##$aB", "667 ##$aNew", "400 5#$aA"]),
        (["400 5#$aA"], ["400 5#$aAnother"]),
        (["373 ##$aA$s2005-02-29"], ["373 ##$iEmployer:$aB$2naf$s2005-02-29"]),
        (["373 ##$aA$s2005$t2000"], ["373 ##$aB$s2005$t2000"]),
        (["670 ##$aTwo\tparts"], ["670 ##$aTwo\tparts, 2020"]),
        (["675 ##$aA", "675 ##$aB"], ["675 ##$aB", "675 ##$aA"]),
        (["675 ##$aA", "675 ##$aB"], ["675 ##$aB", "675 ##$aA, edited"]),
    ],
)
def test_an_old_fault_stays_old_and_does_not_block(before, after):
    checked = compare(before, after)
    assert (len(checked.old), checked.new, checked.resolved, checked.blocking) == (1, [], [], [])


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["373 ##$aA$s2005-02-29"], ["373 ##$aA$s2005-02-30"]),
        (["373 ##$aA$s2005$t2000"], ["373 ##$aA$s2005$t1999"]),
        (["400 5#$aA"], ["400 6#$aA"]),
        (["400 5#$aA", "400 1#$aB"], ["400 1#$aA", "400 5#$aB"]),
        (["670 ##$aTwo\tparts"], ["670 ##$aTwo\tparts\x00"]),
    ],
)
def test_another_wrong_value_or_field_is_new(before, after):
    checked = compare(before, after)
    assert (len(checked.blocking), checked.old, len(checked.resolved)) == (1, [], 1)


def test_a_second_copy_of_an_old_fault_is_the_new_one():
    checked = compare(["400 5#$aA"], ["400 5#$aB", "400 5#$aA"])
    assert ([found.field for found in checked.blocking], [found.field for found in checked.old]) == ([2], [3])


def test_a_new_warning_does_not_block():
    checked = compare([], ["373 ##$aA$2nafl"])
    assert (len(checked.new), checked.blocking) == (1, [])
