"""CSV downloads that a spreadsheet opens as the text they are."""

import csv
from collections.abc import Iterable, Iterator
from itertools import chain

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

# Full-width signs start a formula in East Asian editions of Excel.
FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
# Without a byte-order mark Excel reads UTF-8 as the local code page.
BYTE_ORDER_MARK = "\ufeff"


class _Echo:
    def write(self, line: str) -> str:
        return line


def inert(cell: object) -> object:
    """The cell, behind an apostrophe if a spreadsheet could take it for a formula."""
    if cell is None or isinstance(cell, int | float):
        return cell
    text = str(cell).replace("\0", "␀")
    return "'" + text if text.startswith(("\t", "\r", "\n")) or text.lstrip().startswith(FORMULA_STARTS) else text


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    writer = csv.writer(_Echo())
    return (writer.writerow(map(inert, row)) for row in rows)


def csv_response(filename: str, rows: Iterable[Iterable[object]]) -> StreamingHttpResponse:
    return StreamingHttpResponse(
        chain([BYTE_ORDER_MARK], csv_lines(rows)),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, filename)},
    )
