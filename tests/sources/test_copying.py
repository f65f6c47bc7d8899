from io import BytesIO

import pytest
from django.core.cache import cache
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from authorities import changes, revisions
from authorities.batches import undo_batch
from authorities.importing.foreground import import_file
from authorities.marc.reading import read_records
from authorities.marc.stamps import with_status
from authorities.marc.stored import pack
from authorities.models import Change, Record, Revision
from authorities.outside import Absent, Unavailable
from authorities.sources import comparing, copying
from authorities.sources.copying import Result
from authorities.sources.lc import LibraryOfCongress, lccn_in
from tests.sources.answers import LCCN, NAMES, SUBJECTS, college, hit, hits, offer, record_path, xml
from tests.stand_in import Reply, recorded, switch_on
from tests.support import lines, stored, whole


@pytest.fixture
def lc(db, stand_in):
    switch_on("lc")
    offer(stand_in, college())
    return LibraryOfCongress()


@pytest.fixture
def html_of(client, cataloger):
    client.force_login(cataloger)
    return lambda name, *args, **query: client.get(reverse(name, args=args), query).content.decode()


def edit(record, marc, user):
    revisions.publish(marc, record=record, base_version=record.version, author=user)
    record.refresh_from_db()


@pytest.mark.parametrize(
    ("text", "lccn"),
    [
        ("n 79-43402", "n79043402"),
        ("https://id.loc.gov/authorities/subjects/sh85009789.html", "sh85009789"),
        ("http://id.loc.gov/rwo/agents/no2020000001", "no2020000001"),
        ("https://lccn.loc.gov/n79043402", "n79043402"),
        ("https://example.org/authorities/names/n79043402", ""),
        ("(DLC)n  79043402 ", "n79043402"),
        ("LCCN: n 79-43402.", "n79043402"),
        ("(uri) http://id.loc.gov/authorities/names/n79043402,", "n79043402"),
        ("79043402", ""),
    ],
)
def test_a_number_or_an_address_yields_an_lccn(text, lccn):
    assert lccn_in(text) == lccn


def test_our_search_asks_no_source_and_has_a_place_for_one_only_when_it_is_on(db, stand_in, html_of):
    assert "outside/hits" not in html_of("search", q="harbor")
    assert "switched off" in html_of("outside_hits", source="lc", q="harbor")
    switch_on("lc")
    assert "outside/hits/?source=lc&amp;q=harbor" in html_of("search", q="harbor")
    assert stand_in.asked == []


def test_the_kind_that_is_asked_for_narrows_the_search(lc, stand_in, html_of):
    assert "q=harbor&amp;kind=body" in html_of("outside_search", q="harbor", kind="body")
    html_of("outside_hits", source="lc", q="harbor", kind="body")
    assert [asked.query["rdftype"] for asked in stand_in.asked] == ["CorporateName"]


def test_hits_are_text_and_say_what_we_have(lc, stand_in, html_of):
    stand_in.replies[NAMES] = hits(hit(), hit("<script>x</script> College", "n2020000002"))
    stored(*lines(college(), "010", "110"))
    html = html_of("outside_hits", source="lc", q="college")
    assert "&lt;script&gt;x" in html
    assert (html.count("In our file"), html.count("data-copy")) == (1, 1)


def test_words_that_find_nothing_are_tried_as_a_beginning_and_more_tries_both(lc, stand_in):
    stand_in.replies[NAMES] = lambda asked: hits() if "searchtype" in asked.query else hits(hit(), count=99)
    assert lc.search("harbor coll", "body", 5)[:2] == lc.search("harbor coll", "body", 25)[:2]
    assert [(each.query.get("searchtype"), each.query["count"]) for each in stand_in.asked] == [
        ("keyword", "5"),
        (None, "5"),
        ("keyword", "25"),
        (None, "25"),
    ]
    assert lc.search("harbor coll", "body", 5).has_more


@pytest.mark.parametrize("reply", [Reply(status=404), Reply(status=429), Reply("<html>")])
def test_a_failure_never_reads_as_no_hits(lc, stand_in, html_of, reply):
    stand_in.replies |= {NAMES: reply, SUBJECTS: hits()}
    html = html_of("outside_hits", source="lc", q="harbor")
    assert "It may have records that are not shown here." in html
    assert "Nothing matches" not in html


def test_real_answers_are_listed_and_a_real_record_is_copied_byte_for_byte(lc, stand_in, cataloger):
    stand_in.replies[NAMES] = recorded("lc-suggest2-names-franklin.json")
    stand_in.replies[SUBJECTS] = recorded("lc-suggest2-empty.json")
    assert lc.search("Benjamin Franklin", "", 5).hits[3][:3] == ("n79043402", "Franklin, Benjamin, 1706-1790", "person")
    body = stand_in.replies[record_path("n2015013824")] = recorded("lc-name-n2015013824.marcxml.xml")
    [found] = lc.search("n 2015013824", "", 5).hits
    record = copying.copy(cataloger, lc, found.reference).record
    assert bytes(record.revision.content) == next(read_records(BytesIO(body))).content
    assert import_file(BytesIO(body), "again").unchanged == 1


def test_a_copy_is_stored_unstamped_and_once(lc, cataloger):
    first, second = (copying.copy(cataloger, lc, LCCN) for _ in range(2))
    assert (first.result, second.result, second.record) == (Result.COPIED, Result.HELD_ALREADY, first.record)
    revision = Revision.objects.get()
    assert (bytes(revision.content), revision.origin, revision.author) == (pack(college()), "import", cataloger)


@pytest.mark.parametrize("despite_doubt", [False, True])
def test_a_copy_never_changes_a_record_that_we_have(lc, cataloger, despite_doubt):
    ours = stored("001 77", "010 ##$an 2020000001 ", "110 2#$aHarbour College")
    assert copying.copy(cataloger, lc, LCCN, despite_doubt=despite_doubt)[:2] == (Result.HELD_ALREADY, ours)
    assert Revision.objects.count() == 1


@pytest.mark.parametrize(
    "ours",
    [
        ["110 2#$aHARBOR COLLEGE."],
        ["010 ##$an2019000009", "110 2#$aDock College"],
        [f"010 ##$an2021000001$z{LCCN}", "110 2#$aDock College"],
        [f"001 {LCCN}", "003 DLC", "100 1#$aAshton, John"],
    ],
)
def test_a_record_that_may_be_ours_is_copied_only_when_asked_again(lc, stand_in, cataloger, ours):
    marc = college()
    marc["010"].add_subfield("z", "n2019000009")
    offer(stand_in, marc)
    ours = stored(*ours)
    assert copying.copy(cataloger, lc, LCCN)[:2] == (Result.IN_DOUBT, ours)
    assert copying.copy(cataloger, lc, LCCN, despite_doubt=True).record != ours
    assert copying.copy(cataloger, lc, LCCN, despite_doubt=True).result is Result.HELD_ALREADY
    assert Revision.objects.count() == 2


def test_a_heading_that_waits_for_review_is_not_copied_unasked(lc, cataloger):
    content = whole("110 2#$aHarbor College", "670 ##$aIts site")
    draft = changes.save_draft(cataloger, record=None, base_version=0, content=content)
    changes.submit(cataloger, draft)
    assert copying.copy(cataloger, lc, LCCN)[:3] == (Result.IN_DOUBT, None, draft.pk)


def test_the_record_of_an_undone_import_comes_back(lc, cataloger):
    undo_batch(None, import_file(BytesIO(xml(college())), "load").batch)
    assert copying.copy(cataloger, lc, LCCN).result is Result.COPIED
    assert not Record.objects.get().deleted


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (Reply(status=404), Absent),
        (Reply("<html><p>Busy</p></html>"), Unavailable),
        (xml(college())[:-30], Unavailable),
        (xml(college(lccn="n2020000002")), Unavailable),
        (xml(with_status(college(), "d")), revisions.Refused),
    ],
    ids=["absent", "page", "cut", "other", "canceled"],
)
def test_nothing_is_stored_but_the_live_record_that_was_asked_for(lc, stand_in, cataloger, reply, error):
    stand_in.replies[record_path()] = reply
    with pytest.raises(error):
        copying.copy(cataloger, lc, LCCN)
    assert not Record.objects.exists()


def test_an_admin_can_keep_copying_to_those_who_publish(lc, cataloger, supervisor):
    switch_on("lc", catalogers_copy=False)
    with pytest.raises(PermissionDenied):
        copying.copy(cataloger, lc, LCCN)
    assert copying.copy(supervisor, lc, LCCN).result is Result.COPIED


def test_a_merge_takes_the_ticked_fields_into_a_draft_and_advises_only_what_the_source_changed(
    lc, stand_in, client, cataloger, supervisor
):
    offer(stand_in, college("370 ##$eYork", "410 2#$aOld College", "667 ##$aA note", "670 ##$aIts site"))
    record = copying.copy(cataloger, lc, LCCN).record
    edit(
        record, college("370 ##$eYork (England)", "410 2#$aOld College", "670 ##$aIts site", "678 ##$aOurs"), supervisor
    )
    cache.clear()
    theirs = ("368 ##$aColleges", "370 ##$eYork", "667 ##$aA note", "670 ##$aIts site, 2024")
    offer(stand_in, college(*theirs, heading="Harbor University"))
    client.force_login(cataloger)
    address = reverse("record_compare_source", args=[record.pk])
    shown = client.get(address).context
    form = {"seen": shown["seen"], "take": list(shown["comparison"].advised)}
    assert "Choose again" in client.post(address, form | {"seen": "1.0"}).content.decode()
    assert client.post(address, form).url == reverse("change_edit", args=[Change.objects.get().pk])
    assert lines(Change.objects.get().marc)[6:] == [
        "110 2#$aHarbor University",
        "368 ##$aColleges",
        "370 ##$eYork (England)",
        "670 ##$aIts site, 2024",
        "678 ##$aOurs",
    ]
    assert (Change.objects.get().state, Record.objects.get().version) == ("draft", 2)


def test_nothing_is_advised_from_an_older_version_and_no_local_field_is_dropped(lc):
    record = stored(*lines(college("670 ##$aIts site", "949 ##$aLocal")))
    assert not comparing.compare(record, college(changed="20190101120000.0")).advised
    comparison = comparing.compare(record, college())
    assert (len(comparison.offered), len(comparison.advised)) == (2, 1)


def test_of_a_record_that_we_have_from_elsewhere_only_additions_are_advised(lc, cataloger):
    record = stored("001 77", "110 2#$aHarbor College", "667 ##$aOurs")
    comparison = comparing.compare(record, college("670 ##$aIts site"))
    draft = comparing.draft_merge(cataloger, record, college("670 ##$aIts site"), comparison.advised)
    assert [field.tag for field in draft.marc] == ["001", "008", "010", "040", "110", "667", "670"]
    assert not comparing.compare(record, college(heading="Dock School")).advised
