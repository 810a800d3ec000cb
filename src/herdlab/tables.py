"""A dataset as a table, with a row a point."""

import math
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from herdlab.storage import provenance, reading
from herdlab.study.errors import StudyError


def table(data: xr.Dataset) -> pd.DataFrame:
    """A row for each point and replicate, and a column for each parameter and result.

    The parameters that vary come first, then the results, then the fixed parameters. Categories
    are given by name. A result along names, such as `share` along `strategy`, has a column for
    each. Of a refined study, only the points that were computed are listed.

    Series and lattices are left out. To list one, select it alone, as in `data[["x_t"]]`: the
    table then has a row for each of its values.

    Parameters
    ----------
    data
        From `run_study` or a `data.nc`, whole or narrowed.

    Raises
    ------
    StudyError
        If `data` is not such a dataset.
    """
    data = reading.checked(data)
    dims, names = layout(data)
    rows = _Rows(data, dims)
    columns = {name: rows.column(data[name]) for name in _settings(data, dims)}
    fixed = {k: v for k, v in provenance.fixed(data).items() if k not in data.variables}
    for name in names:
        whole = set(data[name].dims) <= set(dims)
        for labels, values in [([], data[name])] if whole else reading.parts(data, name):
            heading = "_".join([name, *labels])
            while heading in columns or heading in fixed or (heading != name and heading in names):
                heading += "_"
            columns[heading] = rows.column(values)
    frame = pd.DataFrame(columns, index=pd.RangeIndex(rows.count), copy=False)
    constants = {name: np.nan if value is None else value for name, value in fixed.items()}
    return pd.concat([frame, pd.DataFrame(constants, index=frame.index)], axis=1)


def layout(data: xr.Dataset) -> tuple[list[str], list[str]]:
    """The dimensions along which the rows run, and the variables that become columns."""
    if names := reading.plain_results(data):
        return reading.point_dims(data), names
    shapes = {str(name): v.dims for name, v in data.data_vars.items() if name != "computed"}
    longest = max(shapes.values(), key=len, default=tuple(reading.point_dims(data)))
    for name, dims in shapes.items():
        if not set(dims) <= set(longest):
            fix = f"select those of one shape, as in data[[{name!r}]]"
            raise StudyError(f"the results lie along different dimensions; {fix}", ("data",))
    return list(map(str, longest)), list(shapes)


def _settings(data: xr.Dataset, dims: list[str]) -> list[str]:
    """The coordinates that say which point a row is, in the order of the dimensions."""

    def place(name: str) -> tuple[int, bool, bool]:
        last = max((dims.index(str(dim)) for dim in data[name].dims), default=-1)
        return last, name not in dims, name != "label"

    names = [str(name) for name, c in data.coords.items() if set(c.dims) <= set(dims)]
    return sorted({*names, *dims} - {"computed"}, key=lambda n: (place(n), [*names, n].index(n)))


class _Rows:
    def __init__(self, data: xr.Dataset, dims: list[str]) -> None:
        self._sizes = {dim: data.sizes[dim] for dim in dims}
        self._kept: Any = ...
        self.count = math.prod(self._sizes.values())
        if "computed" in data.variables and set(data["computed"].dims) <= set(dims):
            self._kept = self._spread(data["computed"]) == 1
            self.count = int(self._kept.sum())

    def _spread(self, variable: xr.DataArray) -> Any:
        return variable.variable.set_dims(self._sizes).values

    def column(self, variable: xr.DataArray) -> Any:
        values = self._spread(variable)[self._kept].flatten()
        if "flag_meanings" in variable.attrs:
            names = variable.attrs["flag_meanings"].split()
            return pd.Categorical.from_codes(values, names)
        return values
