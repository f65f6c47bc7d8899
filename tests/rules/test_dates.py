import pytest
from hypothesis import given
from hypothesis import strategies as st

from authorities.rules.dates import parse_date, respell

EDTF = {
    "1985": ((1985, 1, 1), (1985, 12, 31)),
    "2000-02": ((2000, 2, 1), (2000, 2, 29)),
    "2004-02-29": ((2004, 2, 29), (2004, 2, 29)),
    "1985-04-12T23:20:30Z": ((1985, 4, 12), (1985, 4, 12)),
    "-0199~": ((-199, 1, 1), (-199, 12, 31)),
    "199X": ((1990, 1, 1), (1999, 12, 31)),
    "1985-XX-XX": ((1985, 1, 1), (1985, 12, 31)),
    "2004?-06-11": ((2004, 6, 11), (2004, 6, 11)),
    "1964/2008-06": ((1964, 1, 1), (2008, 6, 30)),
    "[1667,1668,1670..1672]": ((1667, 1, 1), (1672, 12, 31)),
    "1950S2": ((1900, 1, 1), (1999, 12, 31)),
    "Y170000002": ((170000002, 1, 1), (170000002, 12, 31)),
}
OTHERS = {
    "1984-1X": ((1984, 10, 1), (1984, 12, 31)),
    "19990304": ((1999, 3, 4), (1999, 3, 4)),
    "17": ((1700, 1, 1), (1799, 12, 31)),
    "-01XX": ((-199, 1, 1), (-100, 12, 31)),
    "2001-24": ((2001, 1, 1), (2002, 12, 31)),
    "Y-17E7": ((-170000000, 1, 1), (-170000000, 12, 31)),
    "1985/..": ((1985, 1, 1), None),
    "[..1760-12-03]": (None, (1760, 12, 3)),
}


@pytest.mark.parametrize(("text", "days"), (EDTF | OTHERS).items())
def test_a_date_is_read_as_the_span_of_its_days(text, days):
    span = parse_date(text)
    assert (span.earliest, span.latest) == days


def test_the_edtf_package_reads_the_same_spans():
    edtf = pytest.importorskip("edtf")
    for text, days in EDTF.items():
        theirs = edtf.parse_edtf(text)
        # It keeps the significant digits apart from the bounds.
        if "S" not in text:
            assert (theirs.lower_strict()[:3], theirs.upper_strict()[:3]) == days, text


@pytest.mark.parametrize(
    "text",
    [
        "",
        "/",
        "[]",
        "2005-02-29",
        "1900-02-29",
        "2001-13",
        "2001-00",
        "1970/1960",
        "199003",
        "١٩٩٠",
        "Y1E999999",
        "1990/95",
    ],
)
def test_what_is_no_date_is_none(text):
    assert parse_date(text) is None


@given(st.text("0123456789X-/.,[]{}?~%YEST:Zu ", max_size=24) | st.text(max_size=8))
def test_any_text_is_a_span_in_order_or_none(text):
    if (span := parse_date(text)) and span.earliest and span.latest:
        assert span.earliest <= span.latest
    if standard := respell(text):
        assert parse_date(standard).edtf
