from authorities import indexing, rules
from authorities.marc import memo
from authorities.marc.stored import pack, unpack
from tests.rules.helpers import findings
from tests.support import lines, marc


def test_a_memo_stays_within_its_size_however_long_the_values(monkeypatch):
    monkeypatch.setattr(memo, "MOST_BYTES", 10 * memo.ENTRY_BYTES)
    short, long, subdivided = memo.Memo(), memo.Memo(), memo.Memo()
    for number in range(100):
        assert short.keep(number, "value", 0) == long.keep(number, "value", memo.MOST_BYTES) == "value"
        subdivided.keep(number, "value", 0, subfields=1000)
    assert 0 < len(short) <= 10
    assert long == subdivided == {}


def test_changing_a_field_that_was_read_changes_no_other_reading_of_it():
    content = pack(marc("373 ##$aMemo University$2naf"))
    for _ in range(2):
        field = unpack(content)["373"]
        field.subfields.pop()
        field.indicator1 = "9"
    assert lines(unpack(content)) == ["373 ##$aMemo University$2naf"]


def test_a_remembered_finding_is_placed_in_the_record_at_hand():
    backwards = "373 ##$aMemo University$s2020$t1990"
    [first], [second] = (
        [found for found in findings(*given) if found.severity is rules.Severity.ERROR]
        for given in ([backwards], ["370 ##$aOslo", backwards])
    )
    assert second == first.at(field=first.field + 1)


def test_records_checked_together_get_what_each_gets_alone():
    records = [
        marc("100 1#$aAshton, Bo", "373 ##$aMemo University$s2020$t1990"),
        marc("130 #0$aTides ", "380 ##$aMemos;$aMemos;", "670 ##$6880-01$aTides (2019"),
        marc("110 2#$aMemo University", "373 ##$aMemo University$s2020$t1990", "380 ##$aMemos"),
    ]
    options = rules.Options("naco")
    together = rules.validate_all(records, options)
    assert all(together)
    assert together == [rules.validate(each, options) for each in records]
    assert indexing.derive_all(records) == list(map(indexing.derive, records))


def test_a_verdict_holds_only_for_the_kind_of_heading_that_it_was_made_for():
    def unsuited(heading):
        return [found.tag for found in findings(heading, "380 ##$aMemos") if found.rule == "field-unsuited"]

    assert [unsuited(heading) for heading in ("130 #0$aTides", "100 1#$aAshton", "130 #0$aTides")] == [[], ["380"], []]
