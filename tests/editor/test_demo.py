import re

import pytest
from django.contrib.auth import authenticate
from django.contrib.auth.models import User

from authorities import checking, rules
from authorities.marc.reading import read_records
from authorities.models import Record
from authorities.roles import role_of
from editor import demo
from tests.support import lines, shared_file, stored

SPECS = ["368-es-2012.txt", "373-en-2011.txt", "373-es-2011.txt", "373-fr-2022.txt", "380-es-2010.txt"]


def faults(findings):
    return {finding.rule for finding in findings if finding.severity != "info"}


@pytest.mark.django_db(transaction=True)
def test_the_demo_has_an_account_for_each_role_and_no_fault_but_those_that_it_announces():
    passwords = demo.install()
    assert [role_of(authenticate(username=name, password=word)) for name, word in passwords.items()] == [
        "reader",
        "cataloger",
        "supervisor",
        "admin",
    ]
    assert len(set(passwords.values())) == 4
    assert Record.objects.count() == demo.RECORDS.read_text(encoding="utf-8").count("LDR ")
    for record in Record.objects.all():
        announced = any("deliberate mistake" in line for line in lines(record.marc, "667"))
        assert bool(faults(checking.check(record.marc, record_id=record.pk).findings)) == announced, record.heading


def test_the_demo_leaves_alone_an_installation_that_has_records(db):
    stored("100 1#$aAshton, John")
    assert demo.install() is None
    assert (Record.objects.count(), User.objects.count()) == (1, 0)


def test_the_demo_leaves_alone_an_installation_that_has_people(admin):
    assert demo.install() is None
    assert (Record.objects.count(), User.objects.count()) == (0, 1)


@pytest.mark.parametrize("name", SPECS)
def test_each_example_of_the_format_is_in_a_sample_record_with_no_error_or_warning(name):
    with demo.RECORDS.open("rb") as stream:
        samples = [read.record for read in read_records(stream)]
    text = shared_file(f"specs/{name}").read_text(encoding="utf-8")
    examples = re.findall(r"(?<!\d)(\d{3})\s+([\d#␣]{2}[$‡].*\S)", text)
    assert len(examples) >= 3
    for tag, rest in examples:
        # The French text prints a URI in angle brackets, and the Spanish ends one heading with a full stop.
        line = f"{tag} {rest}".translate(str.maketrans("␣‡", "#$", "<>"))
        holders = [sample for sample in samples if {line, line.removesuffix(".")} & set(lines(sample))]
        assert holders, line
        assert [faults(rules.validate(holder)) for holder in holders] == [set()] * len(holders)
