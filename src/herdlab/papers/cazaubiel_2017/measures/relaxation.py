"""The plateau and the relaxation time of Fig 2."""

import numpy as np
import xarray as xr

from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.storage.provenance import parameter

SIDES = {"below": -1, "above": 1}
# The paper's epsilon.
ARRIVAL_DISTANCE = 0.2
# Further from the transition, the time that the prey take to settle adds noticeably to tau.
FITTED_DISTANCE = 0.01
_FEWEST_FITTED = 3


def critical_beta(data: xr.Dataset) -> float:
    """Where packs and lone hunters do equally well against herds."""
    return float(parameter(data, "e") / parameter(data, "n"))


def on_transition(data: xr.Dataset) -> xr.Dataset:
    return data.sel(beta=critical_beta(data), method="nearest", tolerance=1e-9)


def plateau(runs: xr.Dataset) -> xr.DataArray:
    """The x at which each of the `runs` on the transition freezes."""
    return runs.x.where(in_phase(runs, "frozen"))


def relaxation_times(data: xr.Dataset) -> xr.DataArray:
    """The time after which x stays near its limit; NaN if the run does not show that limit."""
    last = data.x_t.isel(time=-1, drop=True)
    limit = last.round()
    gap = abs(data.x_t - limit)
    halfway = gap.sel(time=float(data.time[-1]) / 2, method="nearest", drop=True)
    closing = (last == limit) | (abs(last - limit) < halfway)
    arrived = closing & (abs(last - limit) < ARRIVAL_DISTANCE)
    next_gap, next_time = gap.shift(time=-1), data.time.shift(time=-1)
    enters = (gap >= ARRIVAL_DISTANCE) & (next_gap < ARRIVAL_DISTANCE)
    fraction = (gap - ARRIVAL_DISTANCE) / (gap - next_gap).where(enters)
    entries = data.time + fraction * (next_time - data.time)
    return entries.fillna(0).max("time").where(arrived & enters.any("time"))


def relaxation_on_side(data: xr.Dataset, side: str) -> xr.DataArray:
    """Tau against `distance` from the transition, wherever every run arrived."""
    tau = relaxation_times(data)
    tau = tau.assign_coords(distance=SIDES[side] * (tau.beta - critical_beta(data)))
    tau = tau.isel(beta=tau.distance > 1e-9).swap_dims(beta="distance")
    return tau.dropna("distance").sortby("distance")


def power_law(tau: xr.DataArray) -> xr.Dataset:
    """The `exponent` of tau ∝ distance^-exponent, and the `coefficient` if that exponent is 1."""
    near = tau.sel(distance=slice(FITTED_DISTANCE))
    if near.sizes["distance"] < _FEWEST_FITTED:
        missing = xr.full_like(tau.replicate, np.nan, float)
        return xr.Dataset({"exponent": missing, "coefficient": missing})
    across = np.log(near.distance) - np.log(near.distance).mean()
    slope = (across * np.log(near)).sum("distance") / (across**2).sum()
    coefficient = np.exp(np.log(near * near.distance).mean("distance"))
    return xr.Dataset({"exponent": -slope, "coefficient": coefficient})
