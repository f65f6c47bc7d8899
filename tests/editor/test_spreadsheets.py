import csv
import io

import pytest

from editor.spreadsheets import csv_response


def read_back(*rows):
    body = b"".join(csv_response("report.csv", rows).streaming_content)
    assert body.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(io.StringIO(body.decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "  =1", "\t1", "\r=1", "＝1"])
def test_no_cell_can_act_as_a_formula(text):
    assert read_back([text]) == [["'" + text]]


def test_ordinary_text_and_numbers_are_unchanged():
    assert read_back(['Dvořák, "A."\nline', -3, None]) == [['Dvořák, "A."\nline', "-3", ""]]
