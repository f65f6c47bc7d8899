import csv
import gzip
import io
import json
import pickle

import pytest
from django.core.management import CommandError, call_command

from authorities.importing import parcels, pipeline, workers
from authorities.importing.incoming import examine
from authorities.marc import limits
from authorities.marc.reading import split_records
from authorities.marc.stored import digest_of, pack
from authorities.models import HeldRecord, Import, Record, Revision
from authorities.rules import Options
from tests.importing.files import current, file_of, load, many, parts, person
from tests.support import shared_file

pytestmark = pytest.mark.django_db


@pytest.fixture
def command(tmp_path, capsys):
    def run(*arguments):
        """Bytes among the arguments become files. Returns the exit status, the counts, and standard error."""
        given = []
        for index, argument in enumerate(arguments):
            if isinstance(argument, bytes):
                (tmp_path / f"{index}.dat").write_bytes(argument)
            given.append(tmp_path / f"{index}.dat" if isinstance(argument, bytes) else argument)
        status = 0
        try:
            call_command("import_records", "--json", *given)
        except SystemExit as stop:
            status = stop.code
        output, errors = capsys.readouterr()
        return status, json.loads(output), errors

    return run


def test_json_is_one_object_of_the_counts(command):
    status, counts, errors = command(many(2), many(3))
    assert (status, errors) == (0, "")
    assert counts == {"read": 5, "created": 3, "updated": 0, "unchanged": 2, "held": 0, "skipped": 0, "rejected": 0}


def test_a_dry_run_of_several_files_counts_as_the_real_run_and_stores_nothing(command):
    versions = file_of(person("1", year=2019), person("1", year=2020))
    files = (versions, many(2), versions, many(3, "670 ##$aNew"))
    foretold = command("--dry-run", *files)
    assert not Record.objects.exists()
    assert not Import.objects.exists()
    assert command(*files) == foretold


@pytest.mark.parametrize("years", [(None, None, None), (2019, 2020, 2021), (2021, 2020, 2019)])
def test_a_command_of_several_files_changes_nothing_the_second_time(command, years):
    files = [
        file_of(person("1", f"670 ##$a{index}", year=year), person(f"n{index}")) for index, year in enumerate(years)
    ]
    foretold = command("--dry-run", *files, *files)[1]
    first = command(*files)[1]
    before = (Revision.objects.count(), HeldRecord.objects.count())
    again = {**first, "created": 0, "updated": 0, "unchanged": 6 - first["held"]}
    assert foretold == {part: first[part] + again[part] for part in first}
    assert command("--dry-run", *files)[1] == command(*files)[1] == command(*files)[1] == again
    assert (Revision.objects.count(), HeldRecord.objects.count()) == before


def test_files_given_again_in_another_order_are_applied_in_that_order(command):
    first, second = file_of(person("1", "670 ##$aFirst")), file_of(person("1", "670 ##$aSecond"))
    command(first, second)
    assert command(second, first)[1]["updated"] == 1
    assert current("670") == ["670 ##$aFirst"]


def test_a_rejected_record_gives_status_1_with_its_position_and_cause(command):
    status, counts, errors = command(file_of(person("1"), b"rubbish\x1d", person("2")))
    assert (status, counts["created"], counts["rejected"]) == (1, 2, 1)
    assert "record 2" in errors
    assert "not a MARC record" in errors


@pytest.mark.parametrize(
    ("unusable", "cause"), [(b"%PDF-1.7\n", "PDF"), (b"", "empty"), ("absent.mrc", "absent.mrc"), (".", "directory")]
)
def test_an_unusable_file_gives_status_2_and_the_others_are_imported(command, unusable, cause):
    status, counts, errors = command(unusable, many(2))
    assert (status, counts["created"]) == (2, 2)
    assert cause in errors


def test_records_before_a_limit_is_reached_are_kept(command, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_SIZE", 6 * 2**20)
    status, counts, errors = command(gzip.compress(many(1000, "670 ##$a" + "x" * 9000)))
    assert status == 2
    assert "limit" in errors
    assert 0 < counts["created"] == Record.objects.count() < 1000


def test_a_wrong_length_and_a_newline_between_records_lose_nothing_and_are_reported(command):
    second = pack(person("2"))
    status, counts, errors = command(file_of(person("1"), b"%05d" % (len(second) - 1), second[5:], b"\n", person("3")))
    assert (status, counts["created"]) == (0, 3)
    assert "record 2, (DLC)2, Ashton, John: Repaired. The leader gave the wrong length." in errors


def test_the_report_names_records_whose_encoding_was_guessed_or_has_unmapped_bytes(command):
    mislabeled, unmapped = pack(person("1", name="Dvořák")), pack(person("2", name="A~B")).replace(b"~", b"\xaf")
    _status, _counts, errors = command(b"".join(raw[:9] + b" " + raw[10:] for raw in (mislabeled, unmapped)))
    assert current("100")[0] == "100 1#$aDvořák"
    assert "record 1, (DLC)1" in errors
    assert "record 2, (DLC)2" in errors


def test_a_file_of_other_records_is_said_to_be_one(command):
    status, counts, errors = command(many(2).replace(b"nz  a22", b"nam a22"))
    assert (status, counts["skipped"]) == (0, 2)
    assert "bibliographic" in errors


def test_a_mistyped_tag_is_refused(command):
    with pytest.raises(CommandError, match="“95” is not a tag"):
        command("--protect", "667,95", many(1))


def test_worker_processes_give_the_same_records_in_the_same_order(monkeypatch):
    monkeypatch.setattr(pipeline, "CHUNK_RECORDS", 4)
    monkeypatch.setattr(pipeline, "SHARE_RECORDS", 3)
    monkeypatch.setattr(workers, "worker_count", lambda: 2)
    assert parts(load(many(50), b"rubbish\x1d", many(3, "670 ##$aNew"))) == {"created": 50, "rejected": 1, "updated": 3}
    assert current("001") == [f"001 n{number}" for number in range(50)]


def test_a_parcel_gives_what_examining_in_place_gives():
    labeled_as_marc8 = many(1)[:9] + b" " + many(1)[10:]
    bibliographic = many(1)[:6] + b"a" + many(1)[7:]
    file = many(3, "373 ##$aYale$s2020$t1990") + b"rubbish\x1d\n" + labeled_as_marc8 + bibliographic
    pieces, options = list(split_records(io.BytesIO(file))), Options()
    familiar = {digest_of(pieces[0].raw)}
    answer = pickle.dumps(parcels.examine_packed(parcels.pack_pieces(pieces), options, familiar))
    assert parcels.unpack_items(pieces, pickle.loads(answer)) == examine(pieces, options, familiar)
    assert pieces[1].raw not in answer


def test_each_corpus_file_gives_its_authority_count_and_changes_nothing_the_second_time(command):
    with shared_file("corpus/manifest.tsv").open(encoding="utf-8") as manifest:
        rows = [row for row in csv.DictReader(manifest, delimiter="\t") if int(row["total records"]) <= 1000]
    for row in rows:
        path = shared_file(f"corpus/{row['file']}")
        status, counts, _errors = command(path)
        assert (status, counts["read"] - counts["skipped"]) == (0, int(row["authority records"])), path.name
        before = Revision.objects.count()
        command(path)
        assert Revision.objects.count() == before, path.name
