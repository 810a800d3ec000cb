"""A table from an .xlsx file.

calamine is several times faster than openpyxl, but gives an error, or a formula that was never
worked out, as an empty cell. Those are sought in the sheet's XML.
"""

import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from herdlab.study import limits
from herdlab.study.errors import StudyError, shown
from herdlab.study.tables.sheet import Knows, Row, Sheet, fault, header_of, no_header, sheet_of

_CELL = rb"<(?:\w+:)?c (?=[^>]*\br=.([A-Z]+)(\d+))"
_FILLED = re.compile(_CELL + rb"[^>]*(?<!/)>")
_ERROR = re.compile(_CELL + rb"[^>]*\bt=.e.[^>]*>.*?v>([^<]*)<", re.DOTALL)
# Empty text is a result too, and is marked as text.
_UNWORKED = re.compile(
    _CELL + rb"(?![^>]*\bt=.str)[^>]*><(?:\w+:)?f\b(?>[^>]*/>|[^<]*<[^>]*>)(?!<(?:\w+:)?v>[^<])"
)
_XML_BYTES_A_CELL = 50


def workbook_sheet(source: str, raw: bytes, knows: Knows) -> Sheet:
    try:
        parts = _visible_parts(source, raw)
        sheets = {title: _rows(source, raw, title, xml) for title, xml in parts.items()}
    except StudyError:
        raise
    except Exception:
        raise fault(source, None, "is damaged or not an .xlsx file; save it again") from None
    headers = {title: header_of(rows, knows)[1] for title, rows in sheets.items()}
    tables = [title for title, header in headers.items() if header >= 0]
    if not tables:
        filled = (cells for rows in sheets.values() for _, cells in rows if any(cells))
        raise no_header(source, next(filled, []))
    if len(tables) > 1:
        titles = " and ".join(map(shown, tables[:2]))
        raise fault(source, None, f"has parameters on the sheets {titles}; hide all but one")
    (title,) = tables
    _check_results(source, parts[title], first_row=sheets[title][headers[title]][0])
    return sheet_of(source, sheets[title], headers[title])


def _too_large(source: str) -> StudyError:
    problem = f"spans more than the limit of {limits.TABLE_CELLS:,} cells"
    return fault(source, None, f"{problem}; split it, or remove cells far from the table")


def _visible_parts(source: str, raw: bytes) -> dict[str, bytes]:
    """The XML of each visible worksheet, by its title."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        if unpacked > _XML_BYTES_A_CELL * limits.TABLE_CELLS:
            raise _too_large(source)
        paths = {
            link.attrib["Id"]: "xl/" + link.attrib["Target"].removeprefix("/xl/")
            for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
            if link.attrib["Type"].endswith("/worksheet")
        }
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        return {
            sheet.attrib["name"]: archive.read(paths[value])
            for sheet in sheets
            for name, value in sheet.items()
            if name.endswith("}id") and value in paths and sheet.get("state") in (None, "visible")
        }


def _rows(source: str, raw: bytes, title: str, xml: bytes) -> list[Row]:
    from python_calamine import CalamineWorkbook

    # It fills the whole rectangle, and would end the process if that does not fit in memory.
    places = _FILLED.findall(xml)
    width = max(map(_column_number, {column for column, _ in places}), default=0)
    if width * max((int(row) for _, row in places), default=0) > limits.TABLE_CELLS:
        raise _too_large(source)
    with CalamineWorkbook.from_filelike(io.BytesIO(raw)) as book:
        rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
    return [(number, list(map(_tidy, cells))) for number, cells in enumerate(rows, 1)]


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(reversed(letters)))


def _tidy(cell: Any) -> Any:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < limits.WHOLE_NUMBER else cell
    return cell.strip() if isinstance(cell, str) else cell


def _check_results(source: str, xml: bytes, first_row: int) -> None:
    for column, row, error in _ERROR.findall(xml) if re.search(rb" t=.e\b", xml) else ():
        if int(row) >= first_row:
            problem = f"holds the error {shown(error.decode(errors='replace'))}; mend its formula"
            raise fault(source, int(row), problem, column.decode())
    for column, row in _UNWORKED.findall(xml) if re.search(rb"[<:]f\b", xml) else ():
        if int(row) >= first_row:
            problem = "has a formula without a result; save the file from a spreadsheet program"
            raise fault(source, int(row), problem, column.decode())
