import re

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from authorities import history, revisions
from authorities.marc.fields import control_value
from authorities.models import Library, Record, Revision
from tests.changes.steps import LEEDS, ashton, edited, fresh, published
from tests.support import lines, stored, whole

pytestmark = pytest.mark.django_db
BACKWARDS = "373 ##$aAcme$s2005$t2000"


@pytest.fixture
def library():
    return Library.objects.create(pk=1, code="XX-Lib", cataloging_language="fre")


def create(user, *fields):
    return revisions.publish(whole(*fields), record=None, base_version=0, author=user).record


def test_a_new_record_is_stamped_as_the_librarys_own(supervisor, library):
    marc = create(supervisor, "001 n79021164", "003 DLC", "040 ##$aDLC$erda$cDLC$dUk$flcsh", "100 1#$aNew, A").marc
    assert re.fullmatch(r"ae\d{10}", control_value(marc, "001"))
    assert lines(marc, "003", "040") == ["003 XX-Lib", "040 ##$aXX-Lib$bfre$erda$cXX-Lib$flcsh"]
    assert re.fullmatch(rf"{timezone.localdate():%Y%m%d}\d{{6}}\.\d", control_value(marc, "005"))
    assert control_value(marc, "008")[:6] == f"{timezone.localdate():%y%m%d}"
    assert str(marc.leader)[5] == "n"
    assert [field.tag for field in marc.fields] == ["001", "003", "005", "008", "040", "100"]


def test_without_a_library_code_a_new_record_keeps_no_foreign_agency_in_its_003(supervisor):
    assert lines(create(supervisor, "003 DLC", "100 1#$aNew, A").marc, "003") == []


def test_a_number_that_is_taken_is_drawn_again(supervisor, library, monkeypatch):
    stored("001 ae0000000007", "003 XX-Lib", "100 1#$aOld, A")
    draws = iter([7, 8])
    monkeypatch.setattr("secrets.randbelow", lambda limit: next(draws))
    assert control_value(create(supervisor, "100 1#$aNew, A").marc, "001") == "ae0000000008"


def test_an_edit_is_stamped_and_touches_no_other_field(supervisor, library):
    untouched = ["001 n  79021164 ", "003 DLC", "100 1#$aMu\u0308ller, A$9y", "949 ##$a x "]
    record = stored(*untouched, "005 20010101000000.0")
    marc = published(supervisor, published(supervisor, record, LEEDS), "670 ##$aBook").marc
    assert lines(marc, "001", "003", "100", "949") == untouched
    assert lines(marc, "008", "040") == [*lines(record.marc, "008"), "040 ##$aDLC$beng$erda$cDLC$dXX-Lib"]
    assert control_value(marc, "005") > "2024"
    assert str(marc.leader)[5] == "c"


def test_an_edit_does_not_change_how_imports_find_the_record(supervisor, library):
    record = stored("001 123", "100 1#$aA")
    assert published(supervisor, record, LEEDS).control_key == record.control_key


def test_a_record_neither_loses_its_number_nor_takes_anothers(supervisor):
    record, _other = stored("001 1", "100 1#$aA"), stored("001 2", "100 1#$aB")
    record = published(supervisor, record, LEEDS, remove="001 1")
    assert lines(record.marc, "001") == ["001 1"]
    assert lines(published(supervisor, record, "001 2", remove="001 1").marc, "001") == ["001 1"]


@pytest.mark.parametrize("added", [None, "005 20200101000000.0"])
def test_content_that_equals_the_record_makes_no_revision_and_no_stamp(supervisor, library, added):
    record = ashton()
    assert published(supervisor, record, added).version == 1
    assert lines(fresh(record).marc) == lines(record.marc)


def test_a_new_error_is_refused_and_nothing_is_written(supervisor):
    record = ashton()
    with pytest.raises(revisions.NewErrors, match="Ashton, John") as refusal:
        published(supervisor, record, BACKWARDS)
    assert [finding.tag for finding in refusal.value.findings] == ["373"]
    assert fresh(record).version == 1


def test_an_old_error_does_not_block_and_stays_counted(supervisor):
    record = published(supervisor, stored("100 1#$aA", BACKWARDS), "670 ##$aBook")
    assert (record.version, record.errors) == (2, 1)
    assert published(supervisor, record, remove=BACKWARDS).errors == 0


def test_a_save_over_a_newer_version_merges_by_field(supervisor, library):
    record = ashton()
    published(supervisor, record, "368 ##$dSir")
    merged = published(supervisor, record, f"{LEEDS}$t2005", LEEDS)
    assert (merged.version, lines(merged.marc, "368", "373")) == (3, ["368 ##$dSir", f"{LEEDS}$t2005"])


def test_a_field_that_both_changed_is_a_conflict(supervisor):
    record = ashton()
    published(supervisor, record, f"{LEEDS}$t2006", LEEDS)
    with pytest.raises(revisions.Conflict, match="373") as refusal:
        published(supervisor, record, f"{LEEDS}$t2005", LEEDS)
    assert (refusal.value.version, len(refusal.value.conflicts)) == (2, 1)


def test_two_sound_edits_that_merge_into_an_error_are_refused(supervisor):
    record = ashton()
    published(supervisor, record, "042 ##$apcc")
    with pytest.raises(revisions.NewErrors):
        published(supervisor, record, "042 ##$alc")


def test_an_edit_of_a_record_that_was_deleted_meanwhile_is_a_conflict(supervisor):
    record = ashton()
    history.delete(supervisor, record.revision)
    with pytest.raises(revisions.Conflict, match="deleted"):
        published(supervisor, record, "368 ##$dSir")


@pytest.mark.parametrize("base_version", [0, 9, 10**30])
def test_a_base_version_that_never_was_is_a_conflict(supervisor, base_version):
    record = ashton()
    with pytest.raises(revisions.Conflict):
        revisions.publish(
            edited(record.marc, "368 ##$dSir"), record=record, base_version=base_version, author=supervisor
        )


def test_a_cataloger_cannot_publish(cataloger):
    with pytest.raises(PermissionDenied):
        create(cataloger, "100 1#$aNew, A")
    assert not Record.objects.exists()


@pytest.mark.parametrize("rewrite", [lambda rows: rows.update(note="other"), lambda rows: rows.delete()])
def test_the_database_refuses_to_rewrite_a_revision(rewrite):
    ashton()
    with pytest.raises(IntegrityError, match="final"), transaction.atomic():
        rewrite(Revision.objects.all())
