"""The names, dimensions and attributes of a study's dataset, wherever it is put."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.definition import Parameter, Variable
from herdlab.storage.gather import Gathered, slabs
from herdlab.study.resolved import Study

Attributes = dict[str, Any]


class Coordinate(NamedTuple):
    dim: str
    values: NDArray[Any]
    attributes: Attributes


class Field(NamedTuple):
    """A variable with values at every point, which are not read yet. `shape` is that at one."""

    variable: Variable
    dims: tuple[str, ...]
    shape: list[int]
    attributes: Attributes


class Contents(NamedTuple):
    sizes: dict[str, int]
    coordinates: dict[str, Coordinate]
    fields: dict[str, Field]


def contents_of(study: Study, gathered: Gathered) -> Contents:
    variables = study.model._variables_for(study.outputs)
    own_sizes = gathered.sizes(variables)
    contents = Contents(study.sizes | own_sizes, dict(_coordinates(study, own_sizes)), {})
    for variable in variables:
        name, shape = variable.name, [own_sizes[dim] for dim in variable.dims]
        attributes = _described(variable)
        if variable.dims == (name,):
            axis = _common_axis(gathered, variable, study, shape)
            if axis is not None:
                contents.coordinates[name] = Coordinate(name, axis, attributes)
                continue
            name = f"{name}_value"
        if variable.categories:
            attributes["flag_values"] = np.arange(len(variable.categories), dtype=np.int8)
            attributes["flag_meanings"] = " ".join(variable.categories)
        contents.fields[name] = Field(variable, (*study.sizes, *variable.dims), shape, attributes)
    return contents


def _common_axis(
    gathered: Gathered, variable: Variable, study: Study, shape: list[int]
) -> NDArray[Any] | None:
    """The values that all points share, as far as each goes; None if any two differ."""
    lowest = highest = np.full(shape, np.nan)
    for _, start, stop in slabs([study.point_count], shape[0]):
        block = gathered.read(variable, start, stop, shape)
        lowest = np.fmin(lowest, np.fmin.reduce(block))
        highest = np.fmax(highest, np.fmax.reduce(block))
        if np.any(lowest < highest):
            return None
    return lowest


def _described(item: Parameter | Variable) -> Attributes:
    symbol = {"symbol": item.symbol} if item.symbol else {}
    return {"long_name": item.meaning, "units": item.units} | symbol


def _along(dim: str, values: Sequence[Any], attributes: Attributes) -> Coordinate:
    array = np.array(values)
    # None is a parameter that is left unset.
    return Coordinate(dim, array.astype(float) if array.dtype == object else array, attributes)


def _coordinates(study: Study, own_sizes: dict[str, int]) -> Iterator[tuple[str, Coordinate]]:
    def unitless(meaning: str) -> Attributes:
        return {"long_name": meaning, "units": "1"}

    for dim in ("case", "replicate"):
        if dim in study.sizes:
            yield dim, _along(dim, range(study.sizes[dim]), unitless(dim))
    if study.labels:
        yield "label", _along("case", study.labels, unitless("label of the case"))
    for name, values in (study.cases | study.sweep).items():
        dim = name if name in study.sweep else "case"
        yield name, _along(dim, values, _described(study.model._parameter(name)))
    for dim, names in study.model.labels.items():
        if dim in own_sizes:
            yield dim, _along(dim, names[: own_sizes[dim]], unitless(dim.replace("_", " ")))
