"""A table from an .xlsx file."""

import gc
import io
import warnings
from contextlib import closing
from typing import Any

from herdlab.study import limits
from herdlab.study.errors import StudyError, shown
from herdlab.study.tables.sheet import (
    Knows,
    Row,
    Sheet,
    fault,
    header_of,
    letter,
    no_header,
    sheet_of,
)


def workbook_sheet(source: str, raw: bytes, knows: Knows) -> Sheet:
    sheets = _sheets(source, raw, values=False)
    headers = {title: header_of(rows, knows)[1] for title, rows in sheets.items()}
    tables = [title for title, header in headers.items() if header >= 0]
    if not tables:
        filled = (cells for rows in sheets.values() for _, cells in rows if any(cells))
        raise no_header(source, next(filled, []))
    if len(tables) > 1:
        titles = " and ".join(map(shown, tables[:2]))
        raise fault(source, None, f"has parameters on the sheets {titles}; hide all but one")
    rows, header = sheets[tables[0]], headers[tables[0]]
    formulas = [
        (index, column)
        for index, (_, cells) in enumerate(rows)
        for column, cell in enumerate(cells)
        if not isinstance(cell, int | float) and (_is_formula(cell) and index >= header)
    ]
    if formulas:
        rows = _sheets(source, raw, values=True)[tables[0]]
    # Empty text is a result too, but a file that only a script wrote has none at all.
    if formulas and all(rows[index][1][column] == "" for index, column in formulas):
        index, column = formulas[0]
        problem = "has a formula without a result; save the file from a spreadsheet program"
        raise fault(source, rows[index][0], problem, letter(column))
    return sheet_of(source, rows, header)


def _is_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else "Formula" in type(cell).__name__


def _sheets(source: str, raw: bytes, values: bool) -> dict[str, list[Row]]:
    """The visible ones. Without `values`, a formula stands in place of its stored result."""
    import openpyxl

    collecting = gc.isenabled()
    gc.disable()  # It would visit the growing rows again and again.
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern styles and extensions.
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=values)
            with closing(book):
                visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
                return {sheet.title: _rows(source, sheet) for sheet in visible}
    except StudyError:
        raise
    except Exception:
        raise fault(source, None, "is damaged or not an .xlsx file; save it again") from None
    finally:
        if collecting:
            gc.enable()


def _rows(source: str, sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    rows: list[Row] = []
    count = 0
    for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
        if (count := count + 1 + len(cells)) > limits.TABLE_CELLS:
            problem = f"has more than the limit of {limits.TABLE_CELLS:,} cells; split it"
            raise fault(source, None, problem)
        if cells:
            tidy = ["" if c is None else c.strip() if isinstance(c, str) else c for c in cells]
            rows.append((number, tidy))
    return rows
