"""Statistics over replicates, the only source of error bars."""

import numpy as np
import xarray as xr


def mean_and_error(values: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray]:
    """The mean of the replicates that have a value, and its standard error (NaN for one)."""
    values = values.astype(float, keep_attrs=True)
    if "replicate" not in values.dims:
        return values, xr.full_like(values, np.nan)
    count = values.count("replicate")
    mean = values.sum("replicate") / count.where(count > 0)
    variance = ((values - mean) ** 2).sum("replicate") / (count - 1).where(count > 1)
    return mean.assign_attrs(values.attrs), (variance / count) ** 0.5


def commonest(categories: xr.DataArray) -> xr.DataArray:
    """The category of most replicates; the first of those that tie; -1 if none has one."""
    if "replicate" not in categories.dims:
        return categories
    flags = xr.DataArray(categories.flag_values, dims="flag")
    votes = (categories == flags).sum("replicate")
    winner = flags[votes.argmax("flag")].where(votes.any("flag"), -1)
    return winner.assign_attrs(categories.attrs)
