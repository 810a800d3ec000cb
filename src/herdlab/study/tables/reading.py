"""From a file or a DataFrame to cases."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from herdlab.definition import Model, Parameter
from herdlab.expressions import ExpressionError, names, parse
from herdlab.study import limits
from herdlab.study.cases import LEFT_OUT, Cases, is_one_line
from herdlab.study.columns import free
from herdlab.study.encoding import file_bytes
from herdlab.study.errors import Key, StudyError, shown
from herdlab.study.noise import denoised_column
from herdlab.study.tables.doubts import check_last_row, note_defaults
from herdlab.study.tables.headings import Headings
from herdlab.study.tables.numerals import Numerals
from herdlab.study.tables.sheet import Sheet, fault
from herdlab.study.tables.text import text_sheet
from herdlab.study.tables.workbook import workbook_sheet

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# A text file guards a label that a spreadsheet would run as a formula with an apostrophe.
_GUARD = re.compile(r"^'(?=[-=+@'])")


def table_cases(given: Any, model: Model, fixed: dict[str, Any], folder: Path, key: Key) -> Cases:
    """`fixed` is what stands under `parameters`, whose expressions may use the table's columns."""
    parameters = {parameter.name: parameter for parameter in model.parameters}
    used = dict.fromkeys(fixed)
    for name, value in fixed.items():
        if isinstance(value, str) and not (name in parameters and parameters[name].choices):
            with suppress(ExpressionError):
                used |= dict.fromkeys(names(parse(value)))
    headings = Headings([*parameters, *used], model)
    try:
        sheet = _sheet(given, folder, headings)
        columns = headings.columns(sheet)
        labels = _labels(sheet, columns.pop("label")) if "label" in columns else []
        inputs = {name: parameters.get(name) or free(name) for name in columns}
        texts = (c for n, c in columns.items() if not (inputs[n].choices or hasattr(c, "dtype")))
        numerals = Numerals(texts, semicolons=sheet.delimiter == ";" and len(sheet.headings) > 1)
        cells = {name: _cells(sheet, inputs[name], columns[name], numerals) for name in columns}
        cases = Cases(len(sheet.rows), cells, labels, sheet.source, sheet.rows)
        if not sheet.exact:
            check_last_row(cases)
            note_defaults(cases, {name: p for name, p in inputs.items() if name not in fixed})
    except StudyError as error:
        raise StudyError(error._problem, key) from None
    return cases


def _sheet(given: Any, folder: Path, headings: Headings) -> Sheet:
    if isinstance(given, Sheet):
        return given
    if not isinstance(given, str):
        return _frame_sheet(given)
    raw = file_bytes(folder / given, ())
    if raw.startswith(_OLD_OFFICE) or Path(given).suffix.lower() in (".ods", ".xlsb", ".numbers"):
        raise fault(given, None, "cannot be read; save it as .xlsx or CSV, without a password")
    return (workbook_sheet if raw.startswith(_ZIP) else text_sheet)(given, raw, headings.knows)


def _frame_sheet(frame: Any) -> Sheet:
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    if frame.empty:
        raise fault("the DataFrame", None, "is empty; give a row for each case")
    columns = []
    for _, column in frame.items():
        if column.dtype == np.float32:  # Its own shortest decimals are what was meant.
            column = column.astype(str).astype(float)
        gaps = column.isna().tolist()
        cells = zip(column.tolist(), gaps, strict=True)
        columns.append(["" if gap else c.strip() if isinstance(c, str) else c for c, gap in cells])
    return Sheet(
        "the DataFrame", [str(c).strip() for c in frame.columns], columns, range(len(frame))
    )


def _labels(sheet: Sheet, cells: Sequence[Any]) -> list[str]:
    labels = []
    for index, cell in enumerate(cells):
        text = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
        if not sheet.exact:
            text = " ".join(text.split()) if not text.isprintable() else text
            text = (_GUARD.sub("", text) if sheet.delimiter else text) or str(index)
        if not is_one_line(text) or len(text) > limits.LABEL:
            flaw = f"over {limits.LABEL} characters" if is_one_line(text) else "a control character"
            problem = f"{shown(text)} has {flaw}; type it again"
            raise fault(sheet.source, sheet.rows[index], problem, "label")
        labels.append(text)
    return labels


def _cells(sheet: Sheet, parameter: Parameter, cells: Sequence[Any], numerals: Numerals) -> Any:
    if parameter.choices:
        folded = [choice.casefold() for choice in parameter.choices]
        spelt = {c.casefold(): c for c in parameter.choices if folded.count(c.casefold()) == 1}
        return [LEFT_OUT if c == "" else spelt.get(str(c).casefold(), str(c)) for c in cells]
    if sheet.exact:
        numbers = np.asarray(cells, float)
        if np.isnan(numbers).any():
            return [None if np.isnan(number) else repr(number) for number in numbers.tolist()]
        return numbers
    if set(map(type, cells)) <= {int, float}:
        with suppress(OverflowError):
            if np.isfinite(numbers := np.array(cells, float)).all():
                return denoised_column(parameter, numbers)
    if (plain := numerals.column(cells)) is not None:
        return plain
    read: list[Any] = []
    try:
        for cell in cells:
            read.append(LEFT_OUT if cell == "" else numerals.cell(cell))
    except StudyError as error:
        raise fault(sheet.source, sheet.rows[len(read)], error._problem, parameter.name) from None
    return read
