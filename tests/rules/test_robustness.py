from hypothesis import given

from authorities import rules
from authorities.rules import Options
from tests import strategies


@given(strategies.odd_records)
def test_any_record_gets_messages_that_can_be_shown_and_fixes_that_apply(marc):
    for finding in rules.validate(marc, Options("naco", as_of=2010)):
        assert finding.message.encode()
        assert finding.place.encode() or not finding.tag
        if finding.fix:
            assert rules.apply_fix(marc, finding) is not marc
