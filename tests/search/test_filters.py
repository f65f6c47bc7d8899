from datetime import UTC, datetime

import pytest
from django.http import QueryDict

from authorities import revisions
from authorities.models import Batch, Record, Revision
from authorities.search import Query, matching, results, with_cancelled_lccn
from tests.support import stored, whole

pytestmark = pytest.mark.django_db


def query(params):
    return Query.from_params(QueryDict(params))


def found(params):
    headings = sorted(hit.record.heading for hit in results.find(query(params)).hits)
    assert headings == sorted(record.heading for record in matching(query(params)))
    return headings


def imported(content, **options):
    origin = Revision.Origin.IMPORT
    return revisions.publish(content, record=None, base_version=0, author=None, origin=origin, **options).record


def test_kind_and_thesaurus():
    stored("100 1#$aParis, Ann")
    stored("151 ##$aParis (France)")
    stored("010 ##$ash 85000001 ", "150 ##$aParis Commune")
    assert found("q=paris&kind=place") == ["Paris (France)"]
    assert found("kind=place&kind=person") == found("kind=place,person") == ["Paris (France)", "Paris, Ann"]
    assert found("q=p&thesaurus=lcsh") == ["Paris Commune"]
    assert results.thesauri() == ["lcsh", "naf"]


def test_findings_and_rule():
    for name, rules, errors, warnings in [("Bad", ["a", "b"], 1, 0), ("Odd", ["b"], 0, 1), ("Fine", [], 0, 0)]:
        Record.objects.filter(pk=stored(f"100 0#$a{name}").pk).update(rules=rules, errors=errors, warnings=warnings)
    assert found("findings=errors") == found("rule=a") == ["Bad"]
    assert found("findings=warnings") == ["Odd"]
    assert found("findings=any") == found("rule=b") == ["Bad", "Odd"]
    assert found("findings=none") == ["Fine"]


def test_deleted_records_are_hidden_unless_asked_for():
    stored("100 1#$aSmith, Here")
    content = whole("010 ##$an  79021164 ", "100 1#$aSmith, Gone")
    content.leader[5] = "d"
    imported(content)
    assert found("q=smith") == ["Smith, Here"]
    assert found("q=n79021164") == []
    assert found("q=smith&deleted=include") == ["Smith, Gone", "Smith, Here"]
    assert found("deleted=only") == found("q=n79021164&deleted=include") == ["Smith, Gone"]


def test_import_and_date_changed():
    batch = Batch.objects.create(label="names.mrc")
    imported(whole("100 0#$aLoaded"), batch=batch)
    Record.objects.filter(pk=stored("100 0#$aOld").pk).update(changed_at=datetime(2001, 2, 3, 23, 59, tzinfo=UTC))
    assert found(f"batch={batch.pk}") == found("changed_since=2001-02-04") == ["Loaded"]
    assert found("changed_since=2001-02-03&changed_until=2001-02-03") == ["Old"]
    assert found("changed_since=0001-01-01&changed_until=9999-12-31") == ["Loaded", "Old"]


def test_terms_match_whole_and_in_their_own_field():
    stored("100 0#$aAnn", "368 ##$cPoets$2lcdgt", "373 ##$aUniwersytet Łódzki")
    stored("100 0#$aBob", "368 ##$cPoets", "373 ##$aUniwersytet Łódzki. Biblioteka")
    stored("130 #0$aOdes", "380 ##$aPoets")
    assert found("attribute=poets") == found("has=368") == ["Ann", "Bob"]
    assert found("attribute=poets&uncontrolled=1") == ["Bob"]
    assert found("group=uniwersytet lodzki") == ["Ann"]
    assert found("form=Poets") == ["Odes"]


def test_a_term_filter_follows_a_variant_to_the_authorized_form():
    stored("110 2#$aUniversity of Manchester", "410 2#$aOwens College")
    stored("100 0#$aAnn", "373 ##$aUniversity of Manchester$2naf")
    assert found("group=Owens College") == ["Ann"]


def test_who_was_at_this_university_in_2003():
    periods = {
        "During": "$s2001$t2005",
        "Ending": "$t2003-01-15",
        "Since": "$s1990",
        "Roughly": "$s200X$t200X",
        "Before": "$s1990$t2002",
        "After": "$s2004",
        "Undated": "",
        "Far": "$sY9E20",
    }
    for name, period in periods.items():
        stored(f"100 0#$a{name}", f"373 ##$aOxford{period}")
    stored("100 0#$aElsewhere", "373 ##$aOxford$s1980$t1985", "373 ##$aLeeds$s2003$t2003")
    assert found("group=Oxford&year=2003") == ["During", "Ending", "Roughly", "Since"]
    assert found("year=2003") == ["During", "Elsewhere", "Ending", "Roughly", "Since"]


@pytest.mark.parametrize(
    "params",
    [
        "kind=cat",
        "year=soon",
        "batch=" + "9" * 30,
        "changed_since=2020-02-30",
        "has=999",
        "deleted=1",
        "q=" + "x" * 10001,
    ],
)
def test_a_parameter_that_cannot_be_read_is_named_and_matches_nothing(params):
    stored("100 0#$aAnn")
    (problem,) = query(params).problems
    assert params.partition("=")[0] in problem
    assert found(params) == []


def test_a_query_is_what_its_address_says():
    first = query("q=a+%26+b&kind=body,place&year=0&uncontrolled=on&changed_since=2020-01-02&rule=&page=3")
    assert first.year == 0
    assert query(first.query_string) == first


@pytest.mark.parametrize("params", ["q=name", "q=n", "q=common", "q=common n", "kind=person", "q=common&kind=person"])
def test_paging_reaches_every_record_once_and_counts_no_further_than_it_must(params, monkeypatch):
    monkeypatch.setattr(results, "PAGE_SIZE", 4)
    monkeypatch.setattr(results, "WINDOW", 8)
    for number in range(30):
        order = number * 7 % 30
        stored(f"100 0#$aName {order:02} common" if number % 3 else f"100 0#$aZed {order:02} name common")
    pages = [results.find(query(params), page) for page in range(1, 9)]
    assert sorted(hit.record.pk for page in pages for hit in page.hits) == sorted(r.pk for r in Record.objects.all())
    assert (pages[0].counted, pages[0].more) == (8, True)
    assert (pages[-1].counted, pages[-1].more, pages[-1].has_next) == (30, False, False)


def test_a_cancelled_lccn_finds_its_record():
    record = stored("010 ##$an  79021164 $zn 80-1", "100 0#$aAnn")
    assert list(with_cancelled_lccn("n  80000001 ")) == [record]
    assert not with_cancelled_lccn("n79021164")
