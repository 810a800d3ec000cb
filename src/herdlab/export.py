"""Writes a table in a form that spreadsheets open as it was meant."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from herdlab.storage import reading
from herdlab.storage.atomic import replacing
from herdlab.study.errors import StudyError
from herdlab.tables import layout, table

# A spreadsheet takes text that starts with one of these for a formula. The apostrophe is among
# them so that a reader can always take one off.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")
_SHEET_ROWS, _SHEET_COLUMNS = 1_048_575, 16_384


def export(source: Path, target: Path) -> str:
    """Returns what to tell the user."""
    writers: dict[str, Callable[[pd.DataFrame, Path], None]] = {
        ".csv": partial(_write_text, separator=","),
        ".tsv": partial(_write_text, separator="\t"),
        ".xlsx": _write_workbook,
    }
    suffix = target.suffix.lower()
    if target.is_dir() or suffix not in writers:
        raise StudyError("must name a file that ends in .csv, .tsv or .xlsx", place=str(target))
    with reading.opened(source) as data:
        frame, (_, listed) = table(data), layout(data)
        left_out = [str(name) for name in data.data_vars if name not in (*listed, "computed")]
    rows, columns = frame.shape
    if suffix == ".xlsx" and (rows > _SHEET_ROWS or columns > _SHEET_COLUMNS):
        problem = f"a sheet cannot hold {rows:,} rows of {columns:,} columns; export to .csv"
        raise StudyError(problem, place=str(target))
    with replacing(target) as unfinished:
        writers[suffix](frame, unfinished)
    said = f"Wrote {rows:,} row{'s' * (rows != 1)} of {columns:,} columns to {target}."
    if left_out:
        said += f"\nLeft out, since they are not one value a point: {', '.join(left_out)}."
    return said


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value


def _write_text(frame: pd.DataFrame, path: Path, separator: str) -> None:
    frame = frame.rename(columns=_as_text)
    texts = list(frame.columns)
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].astype("category").cat.rename_categories(_as_text)
        texts += list(frame[name].cat.categories)
    # Without a byte-order mark Excel reads α as Î±. With one, R misreads the first heading.
    encoding = "utf-8" if all(str(text).isascii() for text in texts) else "utf-8-sig"
    frame.to_csv(path, sep=separator, index=False, encoding=encoding, lineterminator="\n")


def _write_workbook(frame: pd.DataFrame, path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    book = Workbook(write_only=True)
    sheet = book.create_sheet("points")
    sheet.freeze_panes = "A2"

    def typed(text: str, kind: str) -> Any:
        made = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\N{REPLACEMENT CHARACTER}", text))
        made.data_type = kind
        return made

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            return typed(value, "s")
        if not isinstance(value, float):
            return value
        if not math.isfinite(value):
            return None if math.isnan(value) else typed(str(value), "s")
        # openpyxl writes 16 digits, and some numbers need 17 to be read back the same.
        return value if float(f"{value:.16g}") == value else typed(repr(value), "n")

    sheet.append(list(map(cell, frame.columns)))
    for row in frame.itertuples(index=False, name=None):
        sheet.append(list(map(cell, row)))
    book.save(path)
