"""The sensitivity indices that the page shows beside a result."""

from typing import Any

import numpy as np
import xarray as xr

from herdlab.explorer import selection
from herdlab.explorer.packing import packed
from herdlab.explorer.selection import Indices

_ROWS = [f"{order}_order{end}" for order in ("first", "total") for end in ("", "_low", "_high")]


def names_of(data: xr.Dataset, result: str) -> list[str]:
    """The variables that belong to a result's indices; none if it has none."""
    names = [f"{result}_{row}" for row in (*_ROWS, "failed")]
    return names if "factor" in data.dims and all(name in data for name in names) else []


def indices_of(data: xr.Dataset, result: xr.DataArray, kept: Indices) -> dict[str, Any]:
    """For each point of the dimensions other than `sample`: six rows, with a column a factor."""
    if not (names := names_of(data, str(result.name))):
        return {}
    labels = {dim: result[dim] for dim in data[result.name].dims if dim not in result.dims}
    *rows, failed = (data[name].sel(labels) for name in names)
    others = {dim: at for dim, at in kept.items() if dim != "sample"}
    factors = {"factor": np.arange(data.sizes["factor"])}
    indices = {
        "factors": [str(factor) for factor in data["factor"].values],
        "rows": packed(np.stack([selection.read(row, others | factors) for row in rows], axis=-2)),
        "failed": packed(selection.read(failed, others)),
    }
    return {"indices": indices}
