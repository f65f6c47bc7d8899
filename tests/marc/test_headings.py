import pytest

from authorities.marc.headings import Kind, record_heading, record_kind, thesaurus
from tests.support import marc, whole

SUBJECT = "008 200101i| anannbabn          |a ana     c"


@pytest.mark.parametrize(
    ("line", "kind", "text"),
    [
        ("100 1#$aAshton, John,$d1961-$0(X)1", Kind.PERSON, "Ashton, John, 1961-"),
        ("100 3#$aMedici (Family)", Kind.FAMILY, "Medici (Family)"),
        ("110 1#$aCanada.$tConstitution Act", Kind.WORK, "Canada. Constitution Act"),
        ("130 #0$a\x98The \x9cTempest", Kind.WORK, "The Tempest"),
        ("151 ##$aJapan$xHistory$y1868-", Kind.PLACE, "Japan--History--1868-"),
        ("670 ##$aNo heading here", Kind.OTHER, ""),
    ],
)
def test_a_heading_has_a_kind_and_reads_without_its_codes(line, kind, text):
    assert (record_kind(marc(line)), record_heading(marc(line))) == (kind, text)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (["100 1#$aAshton, John"], "naf"),
        ([SUBJECT, "151 ##$aAlps"], "lcsh"),
        (["010 ##$agf2014026297", "155 ##$aDrama"], "lcgft"),
        (["040 ##$aFI-NL$fYSO", "150 ##$akirjastot"], "yso"),
        (["035 ##$a(DE-101)1", "035 ##$a(DE-588)118540238", "100 1#$aGoethe, Johann Wolfgang von"], "gnd"),
        (["010 ##$an  79003362 ", "035 ##$a(DE-588)118540238", "100 1#$aGoethe, Johann Wolfgang von"], "naf"),
    ],
)
def test_the_thesaurus_is_taken_from_what_the_record_says_of_itself(fields, expected):
    assert thesaurus(whole(*fields)) == expected
