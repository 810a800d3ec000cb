"""The axes of the page's main chart, and the results that have one value a point."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.explorer import selection, sensitivity
from herdlab.explorer.packing import UNPACKED_BYTES, Part, fitted, packed
from herdlab.explorer.selection import Indices, described
from herdlab.figures.facets import spans_decades
from herdlab.figures.filling import filled
from herdlab.figures.replicates import commonest, mean_and_error
from herdlab.storage import reading

# A browser draws this many marks without a pause.
_MOST_ALONG_A_DIMENSION = 10_000
_MOST_VALUES_READ = 30_000_000
_LONGEST_NAME = 120


def drawable_names(data: xr.Dataset) -> list[str]:
    """The plain results, and the parameters that are derived from several others."""
    swept = set(reading.swept(data))
    derived = [str(n) for n, c in data.coords.items() if c.ndim > 1 and set(c.dims) <= swept]
    return [*reading.plain_results(data), *derived]


def overview(data: xr.Dataset, room: int) -> tuple[Part, Indices]:
    """The part, and the points that it holds."""
    if "computed" in data.variables:
        data = data.assign(filled(data[[*reading.plain_results(data), "computed"]]).data_vars)
    whole = {dim: _in_order(data, dim) for dim in reading.swept(data)}
    drawable = {
        dim: selection.thinned({dim: at}, _MOST_ALONG_A_DIMENSION)[dim] for dim, at in whole.items()
    }
    parts = [part for name in drawable_names(data) for part in reading.parts(data, name)]
    replicates = data.sizes.get("replicate", 1)
    width = 4 * max(len(parts), 1) * min(replicates, 2)
    most = min(selection.count(drawable), UNPACKED_BYTES // width, _MOST_VALUES_READ // replicates)

    def build(points: int) -> Part:
        kept = selection.thinned(drawable, points)
        content = {
            "dims": [{"name": dim, "size": len(at)} for dim, at in kept.items()],
            "axes": list(_axes(data, kept)),
            "results": [
                _result(variable, label, kept) | sensitivity.indices_of(data, variable, kept)
                for label, variable in parts
            ],
            "replicates": replicates,
        }
        if "computed" in data.variables:
            content["computed"] = packed(selection.read(data["computed"], kept))
        return Part(content, list(_omissions(whole, kept)))

    part, points = fitted(build, max(most, 1), room)
    return part, selection.thinned(drawable, points)


def _in_order(data: xr.Dataset, dim: str) -> NDArray[np.intp]:
    values = data[dim].values
    return (
        np.argsort(values, kind="stable") if values.dtype.kind in "if" else np.arange(len(values))
    )


def _omissions(whole: Indices, kept: Indices) -> Iterator[str]:
    fewer = [
        f"{'the first ' * (dim == 'sample')}{len(at):,} of the {len(whole[dim]):,} values of {dim}"
        + ", evenly chosen" * (dim != "sample")
        for dim, at in kept.items()
        if len(at) < len(whole[dim])
    ]
    if fewer:
        counts = f"{selection.count(kept):,} of {selection.count(whole):,}"
        yield f"The page holds {counts} points: {'; '.join(fewer)}."


def _axes(data: xr.Dataset, kept: Indices) -> Iterator[dict[str, Any]]:
    """Each dimension's own axis, and then the other coordinates that vary along it."""
    for index, (dim, at) in enumerate(kept.items()):
        own = "label" if dim == "case" and "label" in data.coords else dim
        others = [n for n, c in data.coords.items() if c.dims == (dim,) and n not in (dim, own)]
        for name in (own, *others):
            values = data[name].values[at]
            if name == own or len(np.unique(values)) > 1:
                place = {"dim": index, "own": name == own, "counter": name in ("case", "sample")}
                scale = _scale(values, name == own, place["counter"] or dim == "sample")
                yield described(data[name]) | place | scale


def _scale(values: NDArray[Any], own: bool, scattered: object) -> dict[str, Any]:
    """Numbers stand at their values, and names at 0, 1, 2 and so on."""
    if values.dtype.kind in "if" and np.isfinite(values).all():
        positive = values[values > 0]
        # As in 0, 0.001, 0.01, 0.1, which neither a linear nor a log scale can show.
        if scattered or values.min() != 0 or not spans_decades(positive):
            return {"at": packed(values.astype(float), exact=True), "log": spans_decades(values)}
    distinct, at = (
        (values, np.arange(len(values))) if own else np.unique(values, return_inverse=True)
    )
    if values.dtype.kind in "if":
        names = ["unset" if np.isnan(value) else f"{value:.10g}" for value in distinct]
    else:
        names = [str(name) for name in distinct]
    cut = [n if len(n) <= _LONGEST_NAME else n[: _LONGEST_NAME - 1] + "…" for n in names]
    return {"at": packed(at), "names": cut, "log": False}


def _result(variable: xr.DataArray, label: list[str], kept: Indices) -> dict[str, Any]:
    """Over replicates, a number has a mean and its standard error. A category is that of the
    most replicates, and its `spread` counts them."""
    replicates = variable.sizes.get("replicate", 1)
    values = selection.read(variable, kept | {"replicate": np.arange(replicates)})
    if values.dtype == bool and replicates == 1:
        variable = variable.assign_attrs(flag_values=np.arange(2), flag_meanings="false true")
    runs = xr.DataArray(values.reshape(-1, replicates), dims=("point", "replicate"))
    result = described(variable, label)
    if "categories" in result:
        runs = runs.astype(np.int8).assign_attrs(variable.attrs)
        typical = commonest(runs).astype(np.int8) if replicates > 1 else runs
        spread = (runs == typical).sum("replicate") if replicates > 1 else None
    elif replicates > 1:
        runs = runs.where(np.isfinite(runs))
        typical, spread = mean_and_error(runs)
        if ((counts := runs.count("replicate")) % replicates).any():
            result["counts"] = packed(counts.values)
    else:
        typical, spread = runs.astype(float), None
    result["values"] = packed(typical.values)
    return result if spread is None else result | {"spread": packed(spread.values)}
