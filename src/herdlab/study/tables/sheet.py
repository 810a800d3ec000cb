"""Finds the table among the rows of a file: its header, and the rows below it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from herdlab.study import limits
from herdlab.study.errors import StudyError, shown

# A row's number, as an editor or a spreadsheet shows it, and its cells. An empty cell is "".
Row = tuple[int, Sequence[Any]]
Knows = Callable[[Any], bool]

HEADER_WITHIN = 100
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/A)")  # But not a spreadsheet's error, as #DIV/0! is.


@dataclass(frozen=True)
class Sheet:
    """A column holds text, numbers and "" for empty cells, or is an array of floats.

    `delimiter` is that of a text file. With `exact`, its floats are free of noise.
    """

    source: str
    headings: list[str]
    columns: list[Any]
    rows: Sequence[int]
    delimiter: str = ""
    exact: bool = False


def fault(source: str, row: int | None, problem: str, column: str = "") -> StudyError:
    place = source + f", row {row}" * (row is not None) + f", column {column}" * bool(column)
    return StudyError(f"{place}: {problem}")


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def header_of(rows: Iterable[Row], knows: Knows) -> tuple[tuple[int, int], int]:
    """How well the best of the first rows reads as a header, and its index."""
    best = (0, 0), -1
    for index, (_, cells) in enumerate(islice(rows, HEADER_WITHIN)):
        filled = [cell for cell in cells if cell != ""]
        known = sum(map(knows, filled))
        if known and (score := (known, known - len(filled))) > best[0]:
            best = score, index
    return best


def no_header(source: str, first: Sequence[Any]) -> StudyError:
    found = f"it starts with {shown(', '.join(map(str, first)))}" if first else "it is empty"
    return fault(source, None, f"no row names a parameter ({found}); head each column with one")


def sheet_of(source: str, rows: list[Row], header: int, delimiter: str = "") -> Sheet:
    """`header` is an index into `rows`. What stands above it is a title."""
    number, cells = rows[header]
    headings = [str(cell) for cell in cells]
    width = max(index for index, heading in enumerate(headings) if heading) + 1
    for above, values in rows[:header]:
        if len(values) >= width and all(map(_is_numeral, values[:width])):
            raise fault(source, above, f"has values above the header in row {number}; move them")
    body, numbers = [], []
    for row, values in rows[header + 1 :]:
        if values == cells or _is_blank(values):
            continue
        if len(values) != width:
            values = _fitted(source, row, values, width, delimiter)
        body.append(values)
        numbers.append(row)
    if not body:
        raise fault(source, number, "has no rows below this header; add a row for each case")
    if len(body) > limits.POINTS:
        raise fault(source, None, f"has more than the limit of {limits.POINTS:,} rows; split it")
    return Sheet(source, headings[:width], list(zip(*body, strict=True)), numbers, delimiter)


def _is_numeral(cell: Any) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,]+", str(cell)))


def _is_blank(values: Sequence[Any]) -> bool:
    if not values or values[0] == "":
        return all(value == "" for value in values)
    first = values[0]
    if isinstance(first, str) and first[0] == "#" and _COMMENT.match(first):
        return first[1:2] in ("", " ", "#") or all(value == "" for value in values[1:])
    return False


def _fitted(
    source: str, row: int, values: Sequence[Any], width: int, delimiter: str
) -> Sequence[Any]:
    if len(values) < width and delimiter:
        problem = f"has {len(values)} of the header's {width} cells; add the rest, even if empty"
        raise fault(source, row, problem)
    for column in (column for column in range(width, len(values)) if values[column] != ""):
        fix = "name its column, or remove it"
        if delimiter == ",":
            fix = "write decimals with a point, and quote text that has a comma"
        problem = f"has {shown(values[column])} beyond the header's {width} cells; {fix}"
        raise fault(source, row, problem)
    return [*values[:width], *[""] * (width - len(values))]
