import pytest

from authorities import checking, rules
from tests.rules.helpers import record
from tests.support import lines, stored

pytestmark = pytest.mark.django_db

HEADING = "100 1#$aSmith, John"
BONN = "373 ##$aUniversität Bonn$0(X)1$1http://example.org/1"
POETS = "374 ##$aPoets$aCooks$0(X)1$0(X)2"


def mended(before, *after):
    """The fields after the fix of each identifier that is left behind."""
    marc = record(HEADING, *after)
    found = checking.check(marc, base=record(HEADING, before)).new
    left = [finding for finding in found if finding.rule == "identifier-left-behind"]
    return [lines(rules.apply_fix(marc, finding), before[:3]) for finding in left]


@pytest.mark.parametrize(
    ("before", "after", "fixed"),
    [
        (BONN, [BONN.replace("Universität Bonn", "Leeds")], ["373 ##$aLeeds"]),
        (BONN, [BONN, BONN.replace("Universität Bonn", "Leeds")], [BONN, "373 ##$aLeeds"]),
        (BONN, ["373 ##$0(X)1"], []),
        (POETS, [POETS.replace("Cooks", "Spies")], ["374 ##$aPoets$aSpies$0(X)1"]),
        (POETS, ["374 ##$aCooks$0(X)1$0(X)2"], ["374 ##$aCooks$0(X)2"]),
        ("373 ##$iEmployer:$aA$4http://x.org/1", ["373 ##$iMember of:$aA$4http://x.org/1"], ["373 ##$iMember of:$aA"]),
    ],
)
def test_an_identifier_that_outlives_its_term_is_reported_with_a_fix(before, after, fixed):
    assert mended(before, *after) == [fixed]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (BONN, BONN + "$s1990"),
        (BONN, BONN.replace("Universität Bonn", "Universitat bonn.")),
        (BONN, "373 ##$aLeeds$0(X)2"),
        (BONN, BONN + "$aLeeds"),
        (POETS, "374 ##$aCooks$aPoets$0(X)2$0(X)1"),
        ("373 ##$0(X)1", "373 ##$aLeeds$0(X)1"),
    ],
)
def test_an_identifier_that_still_has_its_term_is_let_be(before, after):
    assert mended(before, after) == []


def test_another_name_for_the_same_record_keeps_its_identifier():
    stored("010 ##$an  79000001 ", "110 2#$aUniversity of Leeds", "410 2#$aLeeds University")
    assert mended("373 ##$aLeeds University$0(X)1", "373 ##$aUniversity of Leeds$0(X)1") == []
    assert mended("373 ##$aYorkshire College$0(DLC)n  79000001", "373 ##$aUniversity of Leeds$0(DLC)n  79000001") == []
