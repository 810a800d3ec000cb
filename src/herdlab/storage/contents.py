"""The names, dimensions and attributes of a study's dataset, wherever it is put."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from herdlab.definition import Parameter, Variable
from herdlab.spacing import ROUNDING, exactly_spaced
from herdlab.storage.fixation import fixation_of
from herdlab.storage.gather import Gathered, slabs
from herdlab.storage.indices import indices_of
from herdlab.study.resolved import Study
from herdlab.study.subject import analysed

Attributes = dict[str, Any]


class Labelled(NamedTuple):
    dims: tuple[str, ...]
    values: NDArray[Any]
    attributes: Attributes


class Field(NamedTuple):
    """A variable with values at every point, which are not read yet. `shape` is that at one."""

    variable: Variable
    dims: tuple[str, ...]
    shape: list[int]
    attributes: Attributes


class Contents(NamedTuple):
    """`summaries` are taken over some of the points, so they lack a dimension of the sweep."""

    sizes: dict[str, int]
    coordinates: dict[str, Labelled]
    fields: dict[str, Field]
    summaries: dict[str, Labelled]


def contents_of(study: Study, gathered: Gathered) -> Contents:
    variables = study.model._variables_for(study.outputs)
    own_sizes = gathered.sizes(variables)
    contents = Contents(study.sizes | own_sizes, dict(_coordinates(study, own_sizes)), {}, {})
    for variable in variables:
        name, shape = variable.name, [own_sizes[dim] for dim in variable.dims]
        attributes = _described(variable)
        if variable.dims == (name,):
            axis = _common_axis(gathered, variable, study, shape)
            if axis is not None:
                contents.coordinates[name] = Labelled((name,), axis, attributes)
                continue
            name = f"{name}_value"
        if variable.categories:
            attributes["flag_values"] = np.arange(len(variable.categories), dtype=np.int8)
            attributes["flag_meanings"] = " ".join(variable.categories)
        contents.fields[name] = Field(variable, (*study.sizes, *variable.dims), shape, attributes)
    for variable in analysed(study):
        contents.sizes["factor"] = len(study.sample["ranges"])
        shape = [own_sizes[dim] for dim in variable.dims]
        for name, dims, values, meaning in indices_of(study, gathered, variable, shape):
            contents.summaries[name] = _plain(dims, values, meaning)
    for name, dims, values, meaning in fixation_of(study, gathered):
        contents.summaries[name] = _plain(dims, values, meaning)
    if study.refine:
        dims = tuple(dim for dim in study.sizes if dim != "replicate")
        held = gathered.held[:: study.replicates].reshape([study.sizes[dim] for dim in dims])
        contents.summaries["computed"] = _plain(dims, held, "whether the point was run")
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
        # Stored points may differ in how they rounded the same axis.
        if np.any(highest - lowest > ROUNDING * abs(highest)):
            return None
    return exactly_spaced(lowest)


def _described(item: Parameter | Variable) -> Attributes:
    symbol = {"symbol": item.symbol} if item.symbol else {}
    return {"long_name": item.meaning, "units": item.units} | symbol


def _plain(dims: tuple[str, ...], values: ArrayLike, meaning: str) -> Labelled:
    return Labelled(dims, np.asarray(values), {"long_name": meaning, "units": "1"})


def _coordinates(study: Study, own_sizes: dict[str, int]) -> Iterator[tuple[str, Labelled]]:
    for dim in ("case", "sample", "replicate"):
        if dim in study.sizes and dim not in study.sweep:
            yield dim, _plain((dim,), np.arange(study.sizes[dim]), dim)
    labels = study.arrays["label"].values if "label" in study.arrays else study.labels
    if len(labels):
        yield "label", _plain(("case",), labels, "label of the case")
    order = [*study.sizes]
    varying = {name: column for name, column in study.columns.items() if column.dims}
    for name in sorted(varying, key=lambda name: order.index(varying[name].dims[-1])):
        parameter, (dims, values) = study.inputs[name], varying[name]
        if parameter.choices:
            values = np.array(parameter.choices)[values]
        yield name, Labelled(dims, values, _described(parameter))
    if analysed(study):
        yield "factor", _plain(("factor",), list(study.sample["ranges"]), "sampled parameter")
    for dim, names in study.model.labels.items():
        if dim in own_sizes:
            yield dim, _plain((dim,), names[: own_sizes[dim]], dim.replace("_", " "))
