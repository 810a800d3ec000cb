"""Works out the parameters that a study gives as expressions, at all of its points at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from herdlab.expressions import meant, names, parse
from herdlab.study.bounds import unmet, unsuitable
from herdlab.study.columns import Column, encoded, is_formula
from herdlab.study.errors import Key, StudyError, shortened

if TYPE_CHECKING:
    from herdlab.study.resolved import Study

_Rows = slice | list[int]


def derived_names(study: "Study") -> list[str]:
    fixed = (n for n, value in study.parameters.items() if is_formula(study.inputs[n], value))
    listed = (
        name
        for name, cells in study.cases.items()
        if not study.inputs[name].choices and str in set(map(type, cells))
    )
    return [*fixed, *listed]


def derived_columns(study: "Study", given: Mapping[str, Column]) -> dict[str, Column]:
    """`given` holds all the other inputs. The key of a mistake starts within the study."""
    wanted = derived_names(study)
    groups = list(_groups(study, wanted))
    sizes = {dim: size for dim, size in study.sizes.items() if dim != "replicate"}
    uses: dict[str, set[str]] = {name: set() for name in wanted}
    for _, formulas in groups:
        for name, text in formulas.items():
            uses[name].update(names(parse(text)))

    def dims_of(name: str) -> tuple[str, ...]:
        reached = _reached(name, uses)
        along = {dim for other in reached if other in given for dim in given[other].dims}
        along |= {"case"} if reached & study.cases.keys() else set()
        return tuple(dim for dim in sizes if dim in along)

    def shape_of(dims: tuple[str, ...]) -> list[int]:
        return [size if dim in dims else 1 for dim, size in sizes.items()]

    dims = {name: dims_of(name) for name in wanted}
    arrays = {name: column.values.reshape(shape_of(column.dims)) for name, column in given.items()}
    for name in wanted:
        arrays[name] = np.empty(shape_of(dims[name]))
        if name in study.cases:
            numbers = [np.nan if isinstance(cell, str) else cell for cell in study.cases[name]]
            arrays[name][:] = np.array(numbers, float).reshape(shape_of(("case",)))
    done: set[str] = set()
    for rows, formulas in groups:
        _Group(study, arrays, rows, formulas).work_out(done)
        done = {name for name in wanted if "case" not in dims[name]}
    shaped = {name: arrays[name].reshape([sizes[dim] for dim in dims[name]]) for name in wanted}
    return {name: Column(dims[name], encoded(study.inputs[name], shaped[name])) for name in wanted}


def _groups(study: "Study", wanted: list[str]) -> Iterator[tuple[_Rows, dict[str, str]]]:
    """Cases that have the same expressions are worked out together."""
    fixed = {name: str(study.parameters[name]) for name in wanted if name in study.parameters}
    listed = [name for name in wanted if name in study.cases]
    if not listed:
        yield slice(None), fixed
    rows: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for row, cells in enumerate(zip(*(study.cases[name] for name in listed), strict=True)):
        rows[tuple(cell if isinstance(cell, str) else "" for cell in cells)].append(row)
    for texts, alike in rows.items():
        yield alike, fixed | {n: text for n, text in zip(listed, texts, strict=True) if text}


def _reached(name: str, uses: Mapping[str, set[str]]) -> set[str]:
    reached, waiting = {name}, [name]
    while waiting:
        new = uses.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return reached


class _Group:
    """Every array has an axis for each dimension of the study, of length 1 if it is constant."""

    def __init__(
        self, study: "Study", arrays: dict[str, NDArray[Any]], rows: _Rows, formulas: dict[str, str]
    ) -> None:
        self._study, self._arrays, self._rows, self._formulas = study, arrays, rows, formulas
        self._uses = {name: names(parse(text)) for name, text in formulas.items()}

    def _where(self, name: str) -> Any:
        listed = isinstance(self._rows, list) and len(self._arrays[name]) > 1
        return self._rows if listed else ...

    def _part(self, name: str) -> NDArray[Any]:
        return self._arrays[name][self._where(name)]

    def _key(self, name: str, row: int) -> Key:
        if name not in self._study.cases:
            return ("parameters", name)
        return ("cases", self._rows[row] if isinstance(self._rows, list) else row, name)

    def work_out(self, done: set[str]) -> None:
        try:
            order = list(TopologicalSorter(self._uses).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            problem = (
                f"is defined by itself ({shortened(' uses '.join(cycle), 200)}); "
                "give one of these a number"
            )
            listed = [name for name in cycle if name in self._study.cases]
            raise StudyError(problem, self._key((listed or cycle)[0], 0)) from None
        for name in (name for name in order if name in self._formulas and name not in done):
            inputs = {other: self._part(other) for other in self._uses[name]}
            self._arrays[name][self._where(name)] = meant(parse(self._formulas[name]), inputs) + 0.0
            if (index := unsuitable(self._study.inputs[name], self._part(name))) is not None:
                raise self._refusal(name, index)

    def _refusal(self, name: str, index: int) -> StudyError:
        shape = self._part(name).shape
        at = np.unravel_index(index, shape)

        def value(other: str) -> float:
            return float(np.broadcast_to(self._part(other), shape)[at])

        uses = {key: set(used) for key, used in self._uses.items()}
        others = (other for other in self._study.inputs if other in _reached(name, uses) - {name})
        point = ", ".join(f"{other} = {value(other):.12g}" for other in others)
        if (key := self._key(name, int(at[0]) if at else 0))[0] != "cases":
            case = self._rows[at[0]] if isinstance(self._rows, list) else at[0] if at else 0
            point += f" (case {case})" if self._study.case_count > 1 and shape[0] > 1 else ""
        return StudyError(
            f"must be {unmet(self._study.inputs[name], value(name))}, but "
            f"{shortened(self._formulas[name])} is {value(name):.12g} where "
            f"{shortened(point.replace('= nan', 'is unset'), 300)}; change it or those values",
            key,
        )
