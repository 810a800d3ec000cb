"""Which parameter each column of a table holds."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any

from herdlab.definition import Model
from herdlab.study.errors import shortened, shown, unknown
from herdlab.study.tables.sheet import Sheet, fault, letter

# As in a table that `herdlab export` wrote, these only count the rows.
_COUNTERS = ("case", "sample", "replicate")
_UNNAMED = re.compile(r"(Unnamed: \d+)?")
_WORD = re.compile(r"[^\W\d]\w*")


class Headings:
    def __init__(self, names: Iterable[str], model: Model) -> None:
        self._names = list(dict.fromkeys([*names, "label"]))
        self._folded = set(map(_folded, self._names))
        variables = model._variables_for({output.name: {} for output in model.outputs})
        self._results = {*_COUNTERS, *(variable.name for variable in variables)}
        for variable in (variable for variable in variables if variable.dims):
            if all(dim in model.labels for dim in variable.dims):
                stems = [variable.name]
                for dim in variable.dims:
                    stems = [f"{stem}_{label}" for stem in stems for label in model.labels[dim]]
                self._results.update(stems)

    def knows(self, cell: Any) -> bool:
        return isinstance(cell, str) and _folded(_bare(cell)) in self._folded

    def columns(self, sheet: Sheet) -> dict[str, Sequence[Any]]:
        """By name. One that is neither known nor used by a cell's expression is a mistake."""
        headings = [_bare(heading) for heading in sheet.headings]
        columns: dict[str, Sequence[Any]] = {}
        ignored = []
        for index, (heading, cells) in enumerate(zip(headings, sheet.columns, strict=True)):
            if _UNNAMED.fullmatch(heading):
                _check_needless(sheet, index)
                continue
            name = heading if heading in self._names else self._name(sheet, heading, headings)
            if name is None:
                ignored.append(heading)
            elif columns.setdefault(name, cells) is not cells:
                raise fault(sheet.source, None, f"has two columns for {shown(name)}; keep one")
        if not columns.keys() - {"label"}:
            raise fault(sheet.source, None, "has no column for a parameter; add one")
        if results := [heading for heading in ignored if heading not in _COUNTERS]:
            note = f"results are not read: {shortened(', '.join(results), 200)}"
            print(f"herdlab: {fault(sheet.source, None, note)}", file=sys.stderr)
        return columns

    def _name(self, sheet: Sheet, heading: str, headings: list[str]) -> str | None:
        if _is_used(sheet, heading) or sheet.exact:
            return heading
        if heading in self._results:
            return None
        alike = [name for name in self._names if _folded(name) == _folded(heading)]
        if len(alike := [name for name in alike if name not in headings]) == 1:
            return alike[0]
        problem = unknown("column", heading, self._names)
        if "choose from" in problem:
            problem = problem.replace("choose from", "remove it, or choose from")
        if alike:
            problem = f"the column {shown(heading)} may be {' or '.join(alike)}; write it so"
        raise fault(sheet.source, None, problem)


def _folded(heading: str) -> str:
    return "_".join(heading.casefold().split())


def _bare(heading: str) -> str:
    """NumPy writes its header as a comment."""
    return heading.removeprefix("#").strip()


def _is_used(sheet: Sheet, name: str) -> bool:
    """Whether an expression in some cell has this name."""
    for heading, cells in zip(sheet.headings, sheet.columns, strict=True):
        if heading.casefold() != "label":
            text = " ".join({cell for cell in cells if isinstance(cell, str)})
            if name in text and re.search(rf"(?<![\w.]){re.escape(name)}(?!\w)", text):
                return bool(_WORD.fullmatch(name))
    return False


def _check_needless(sheet: Sheet, index: int) -> None:
    """A column without a heading may be empty, or be the row numbers of pandas or R."""
    cells = [str(cell) for cell in sheet.columns[index]]
    if index == 0 and all(map(str.isdigit, cells)) and len(set(cells)) == len(cells):
        return
    for row, cell in zip(sheet.rows, cells, strict=True):
        if cell:
            problem = f"holds {shown(cell)} but has no heading; name the column, or remove it"
            raise fault(sheet.source, row, problem, letter(index))
