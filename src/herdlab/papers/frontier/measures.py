"""The quantities that answer the open questions of Cazaubiel, Lütz and Arenzon (2017)."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.storage.provenance import category

Floats = NDArray[np.float64]
# Exponents of directed percolation in two dimensions: of the decay, and of the stationary density.
DP_DELTA, DP_BETA = 0.451, 0.583
OSCILLATING = 0.02
_RAREST_SHARE = 0.01
# Fits of the decay use the times from the last over this, up to the last.
DECAY_WINDOW = 16
# Nearer to the critical point than this, the density has not settled within the run.
SETTLED_DISTANCE = 0.001


def survives(data: xr.Dataset) -> xr.DataArray:
    """Both species are mixed at the end."""
    return data.phase == category(data.phase, "coexistence")


def coexists(data: xr.Dataset) -> xr.DataArray:
    """No strategy is rare. Unlike survival, this means something under mutation too."""
    rarest = 0.5 - np.maximum(abs(data.x - 0.5), abs(data.y - 0.5))
    return survives(data) & (rarest >= _RAREST_SHARE)


def jackknife(estimate: Callable[[xr.Dataset], Floats], data: xr.Dataset) -> tuple[Floats, Floats]:
    """An estimate from all replicates, and its standard error."""
    count = data.sizes["replicate"]
    without_one = np.array([estimate(data.drop_isel(replicate=k)) for k in range(count)])
    return estimate(data), np.sqrt(count - 1) * without_one.std(axis=0)


def critical_point(data: xr.Dataset, window: float = DECAY_WINDOW) -> Floats:
    """alpha_c, delta and beta; NaN where the data do not bracket the transition.

    On log-log axes the decay bends down below alpha_c, and up above it.
    """
    density = 1 - data.rho_11_t.mean("replicate")
    late = density.sel(time=data.time >= data.time.max() / window)
    late = late.sel(alpha=(late > 0).all("time"))
    if late.sizes["alpha"] < 2:
        return np.full(3, np.nan)
    log_time = np.log(late.time.values)
    bend, slope, _ = np.polyfit(log_time - log_time.mean(), np.log(late.values.T), 2)
    down = np.flatnonzero((bend[:-1] < 0) & (bend[1:] >= 0) & (slope[:-1] < -0.1))
    if not len(down):
        return np.full(3, np.nan)
    pair = slice(down[-1], down[-1] + 2)
    alpha_c, delta = (np.interp(0, bend[pair], v[pair]) for v in (late.alpha.values, -slope))

    settled = 1 - data.rho_11.mean("replicate").sel(alpha=data.alpha > alpha_c + SETTLED_DISTANCE)
    settled = settled.sel(alpha=settled > 0)
    if len(settled) < 3:
        return np.array([alpha_c, delta, np.nan])
    beta = np.polyfit(np.log(settled.alpha - alpha_c), np.log(settled), 1)[0]
    return np.array([alpha_c, delta, beta])


def swing(data: xr.Dataset) -> xr.DataArray:
    """The variance of x over x(1 - x), in the runs that keep every strategy."""
    x = data.x.where(survives(data))
    return data.x_variance / (x * (1 - x))


def onset(data: xr.Dataset) -> xr.DataArray:
    """The share of long-range links, between two that were run, at which oscillations begin."""
    calm = swing(data) < OSCILLATING
    shares = data.rewiring.values
    between = xr.DataArray((shares[1:] + shares[:-1]) / 2, dims="step")
    before, after = (
        calm.isel(rewiring=part).drop_vars("rewiring").rename(rewiring="step")
        for part in (slice(None, -1), slice(1, None))
    )
    return between.where(before & ~after).min("step")


def widths(data: xr.Dataset, name: str, most_steps: int) -> xr.DataArray:
    """The range of the mean of `name` that coexists, against the contrast between habitats.

    The parameter and its value on the patches must be swept over one even grid.
    """
    inside = coexists(data).transpose(..., name, f"{name}_patch")
    spacing = float(data[name][1] - data[name][0])
    # The habitats are equally common, so the two sides of the diagonal are the same landscape.
    counts = [
        sum(np.trace(inside.values, side * k, -2, -1) for side in (1, -1)) / 2
        for k in range(most_steps + 1)
    ]
    coordinates = {dim: inside[dim] for dim in inside.dims[:-2]}
    contrast = {"contrast": spacing * np.arange(most_steps + 1)}
    return xr.DataArray(spacing * np.array(counts), contrast | coordinates)
