"""The numbers of a table, with a decimal point or comma and perhaps marks for thousands."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.study.errors import StudyError, shown
from herdlab.study.numbers import trimmed

_EXPONENT = r"(?:[eE][+-]?\d+)?"
_PLAIN = re.compile(r"[-+\d.eE\n]*", re.ASCII)
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}(?:[ T]\d.*)?")
_NO_NUMBER = re.compile(r"#.+|n/a|-+|\?", re.IGNORECASE)
_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_AS_ASCII = _WIDE | dict.fromkeys(map(ord, "’\u2009\u00a0\u202f"), ord(" "))
_PERCENT = re.compile(r"(.*\d) ?%")
# 1.250 and 1,250 are each either five quarters or over a thousand.
_DOUBTFUL = {mark: re.compile(rf"^[-+−]?[1-9]\d{{0,2}}[{mark}]\d{{3}}$", re.M) for mark in ".,"}
_CERTAIN = {
    mark: re.compile(
        rf"^[-+−]?(?![1-9]\d{{0,2}}[{mark}]\d{{3}}$)(?:\d{{1,3}}(?:[{other} '’]\d{{3}})+|\d*)"
        rf"[{mark}]\d+{_EXPONENT}(?: ?%)?$",
        re.M,
    )
    for mark, other in (".,", ",.")
}
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([ '.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_WITH_COMMA = re.compile(rf"[-+]?\d*,\d+{_EXPONENT}")
_NAMES = {".": "point", ",": "comma"}


def _joined(cells: Sequence[Any]) -> str:
    return "\n".join(cell for cell in cells if isinstance(cell, str))


class Numerals:
    """Reads cells by the decimal mark that the table's other numbers show."""

    def __init__(self, columns: Iterable[Sequence[Any]], semicolons: bool) -> None:
        text = "\n".join(map(_joined, columns))
        marks = [mark for mark in ".," if mark in text and _CERTAIN[mark].search(text)]
        self._mark = marks[0] if len(marks) == 1 else "" if marks or semicolons else "."

    def column(self, cells: Sequence[Any]) -> NDArray[np.float64] | None:
        """All at once, if they are all text and plain."""
        if not self._mark or set(map(type, cells)) != {str}:
            return None
        text = "\n".join(cells)
        if self._mark == "," and "." in text:
            return None
        text = text.replace(self._mark, ".")
        try:
            values = np.array(list(map(float, text.split("\n"))))
        except ValueError:
            return None
        sound = _PLAIN.fullmatch(text) and len(values) == len(cells) and np.isfinite(values).all()
        return values if sound else None

    def cell(self, cell: Any) -> Any:
        """As a study file would give it."""
        if isinstance(cell, date | time | timedelta) or _DATE.fullmatch(str(cell)):
            problem = f"holds the date or time {shown(cell)}; format the cell as a number"
            raise StudyError(f"{problem}, and type it again")
        if not isinstance(cell, str):
            return cell
        text = trimmed(cell.translate(_AS_ASCII))
        if _NO_NUMBER.fullmatch(text) or text in ("NA", "NaN", "nan"):
            fix = "type one, leave the cell empty for the default, or remove the row"
            raise StudyError(f"must be a finite number, not {shown(cell)}; {fix}")
        if percent := _PERCENT.fullmatch(text):
            return f"{self.cell(percent[1])}/100"
        for mark, doubtful in _DOUBTFUL.items():
            if doubtful.fullmatch(text):
                if mark == self._mark:
                    return text.replace(",", ".")
                whole, decimal = text.replace(mark, ""), text.replace(mark, ".")
                raise StudyError(
                    f"{shown(cell)} may have a decimal {_NAMES[mark]} or one for thousands; "
                    f"write {whole} or {decimal}0"
                )
        if grouped := _GROUPED.fullmatch(text):
            return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
        return text.replace(",", ".") if _WITH_COMMA.fullmatch(text) else text
