"""A table from a text file, whatever its encoding and delimiter."""

import csv
import io
import re
import sys
from collections.abc import Iterator
from contextlib import suppress

from herdlab.study.encoding import decoded, with_code_page
from herdlab.study.errors import StudyError, shown
from herdlab.study.tables.sheet import Knows, Row, Sheet, fault, header_of, no_header, sheet_of

# In a table of one column, a comma is a decimal mark. So the comma comes after the others.
_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[ \t,;]*(?=\n)', re.IGNORECASE)
_ABOVE_BODY = 200_000


def text_sheet(source: str, raw: bytes, knows: Knows) -> Sheet:
    unread = decoded(raw)
    text = with_code_page(unread)
    declared = _DECLARED.match(text)
    delimiters = declared[1] if declared else _DELIMITERS
    headers = {each: _header(text[:_ABOVE_BODY], each, knows) for each in delimiters}
    delimiter = max(headers, key=lambda each: headers[each][0])
    if (header := headers[delimiter][1]) < 0:
        first = text.lstrip().partition("\n")[0]
        if "\0" in text[:_ABOVE_BODY]:
            raise fault(source, None, "is not text; save it as CSV or as .xlsx")
        if sum(map(knows, first.split())) > 1:
            raise fault(source, None, "has spaces between its columns; use commas or tabs")
        raise no_header(source, [first] * bool(first))
    sheet = sheet_of(source, list(_rows(source, text, delimiter)), header, delimiter)
    if text != unread:
        _warn_of_code_page(sheet)
    return sheet


def _header(text: str, delimiter: str, knows: Knows) -> tuple[tuple[int, int], int]:
    def readable() -> Iterator[Row]:
        with suppress(StudyError):
            yield from _rows("", text, delimiter)

    return header_of(readable(), knows)


def _rows(source: str, text: str, delimiter: str) -> Iterator[Row]:
    # Spaces around a quoted cell are common, and the reader would keep or refuse them.
    padded = rf'" +(?={re.escape(delimiter)}|$)'
    text = re.sub(padded, '"', text, flags=re.MULTILINE) if '" ' in text else text
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        problem = 'has a quote that does not end its cell; close it, and double any " within'
        raise fault(source, line, problem) from None


def _warn_of_code_page(sheet: Sheet) -> None:
    for row, *cells in zip(sheet.rows, *sheet.columns, strict=True):
        for cell in (cell for cell in cells if not cell.isascii()):
            doubt = f"is not UTF-8, so it is read as {shown(cell)}; if that is wrong, save as UTF-8"
            print(f"herdlab: {fault(sheet.source, row, doubt)}", file=sys.stderr)
            return
