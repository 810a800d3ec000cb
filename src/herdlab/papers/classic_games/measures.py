"""The known values, and the runs' own."""

import math
from typing import Any

import numpy as np
import xarray as xr

from herdlab.figures.replicates import mean_and_error

# Shares of cooperators, by the parameter of the payoffs. The quoted ones were seen cited, not in
# their papers. The others are from a separate program in plain C, at L = 100 to 400.
QUOTED = {"b": {1.4: 0.515}, "r": {}}
PLAIN_C = {"b": {1.4: 0.521, 1.83: 0.077, 1.86: 0.0}, "r": {0.01: 0.457, 0.023: 0.0}}
NOWAK_MAY_QUOTED, NOWAK_MAY_PLAIN_C = 0.318, 0.316
CRITICAL_TEMPERATURE = 2 / math.log(1 + math.sqrt(2))
MORAN_SITES = 16


def first_share(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """Its mean over the replicates, and the standard error."""
    return mean_and_error(data.share.isel(strategy=0, drop=True))


def onsager(temperature: Any) -> Any:
    """The share of the majority in the infinite lattice."""
    return (1 + np.maximum(1 - np.sinh(2 / temperature) ** -4, 0) ** (1 / 8)) / 2


def moran(r: Any) -> Any:
    """(1 - 1/r) / (1 - 1/r^N), in a form that also holds at r = 1."""
    return 1 / sum(r**-k for k in range(MORAN_SITES))
