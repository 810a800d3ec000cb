"""What the figures and the claims of Cazaubiel et al. (2017) both measure in their datasets.

A function that keeps the dimension `replicate` measures each run apart. The points of a replicate
share their random numbers, so only the spread between replicates gives an honest error.
"""

from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np
import xarray as xr

from herdlab.figures.replicates import mean_and_error
from herdlab.lattice.categories import SITE_STATES
from herdlab.storage.provenance import category, parameter

SIDES = {"below": -1, "above": 1}
# The paper's epsilon.
ARRIVAL_DISTANCE = 0.2
# Further from the transition, the time that the prey take to settle adds noticeably to tau.
FITTED_DISTANCE = 0.01
_FEWEST_FITTED = 3


def in_phase(data: xr.Dataset, *phases: str) -> xr.DataArray:
    return data.phase.isin([category(data.phase, phase) for phase in phases])


def share_of_region(data: xr.Dataset, mean_field: xr.Dataset, *phases: str) -> xr.DataArray:
    """The share of the mean field's coexistence region in which the lattice is in `phases`."""
    region = in_phase(mean_field_at(mean_field, data), "coexistence")
    return in_phase(data, *phases).where(region).mean(["alpha", "beta"])


def mean_field_at(mean_field: xr.Dataset, data: xr.Dataset) -> xr.Dataset:
    """The mean field's phase at its nearest points, on the α×β grid of `data`."""
    grid = {"alpha": data.alpha, "beta": data.beta}
    return mean_field[["phase"]].sel(grid, method="nearest").assign_coords(grid)


def critical_beta(data: xr.Dataset) -> float:
    """Where packs and lone hunters do equally well against herds."""
    return float(parameter(data, "e") / parameter(data, "n"))


def plateau(data: xr.Dataset) -> xr.DataArray:
    """The x at which each run freezes on the transition."""
    on_line = data.sel(beta=critical_beta(data), method="nearest", tolerance=1e-9)
    return on_line.x.where(in_phase(on_line, "frozen"))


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


def always_coexisting(data: xr.Dataset) -> xr.Dataset:
    """The first unbroken stretch of α in which every run coexists."""
    always = in_phase(data, "coexistence").all("replicate").values
    ended = np.logical_or.accumulate(np.logical_or.accumulate(always) & ~always)
    return data.isel(alpha=always & ~ended)


def least_herding(data: xr.Dataset) -> xr.DataArray:
    """The α of each run's least y in coexistence; NaN unless y is seen to rise on both sides."""
    y = always_coexisting(data).y
    if not y.sizes["alpha"]:
        return xr.full_like(data.replicate, np.nan, float)
    lowest = y.idxmin("alpha")
    return lowest.where((lowest > y.alpha.min()) & (lowest < y.alpha.max()))


def median_absorption(data: xr.Dataset) -> xr.Dataset:
    """The `median` time and its 68% confidence interval, `low` to `high`, from order statistics.

    A run that did not absorb ranks above all that did and counts as the length of the run. Where
    the median falls on such a run it is `censored`, and only a lower bound.
    """
    times = data.absorption_time.fillna(parameter(data, "steps"))
    width = 0.5 / np.sqrt(data.sizes["replicate"])
    ranks = {"low": 0.5 - width, "median": 0.5, "high": 0.5 + width}
    quantiles = times.quantile(list(ranks.values()), "replicate")
    result = quantiles.assign_coords(quantile=list(ranks)).to_dataset("quantile")
    return result.assign(censored=data.absorption_time.isnull().mean("replicate") >= 0.5)


def census(snapshots: xr.DataArray) -> xr.DataArray:
    """The number of sites in each `state`."""
    flags = [category(snapshots, state) for state in SITE_STATES]
    return (snapshots == xr.DataArray(flags, {"state": list(SITE_STATES)})).sum(["row", "column"])


@dataclass(frozen=True)
class Invasion:
    """`gain` is the winner's lead in sites, and its error, in the placement where it is smaller."""

    winner: str
    loser: str
    gain: float
    error: float
    intermediates: tuple[str, ...]


def invasions(data: xr.Dataset) -> list[Invasion]:
    """Each pair's contest. The gain is not positive unless one state wins in both placements."""
    counts = census(data.snapshot)
    growth = (counts.isel(snapshot_time=-1) - counts.isel(snapshot_time=0)).to_dataset("state")

    def contest(winner: str, loser: str) -> Invasion:
        placements = [{"invader": a, "resident": b} for a, b in permutations((winner, loser))]
        leads = (mean_and_error((growth[winner] - growth[loser]).sel(at)) for at in placements)
        gain, error = min((float(mean), float(error)) for mean, error in leads)
        others = (state for state in SITE_STATES if state not in (winner, loser))
        arising = tuple(state for state in others if growth[state].sel(placements[0]).any())
        return Invasion(winner, loser, gain, error, arising)

    return [
        max(contest(a, b), contest(b, a), key=lambda invasion: invasion.gain)
        for a, b in combinations(SITE_STATES, 2)
    ]


def dominance_cycle(contests: list[Invasion]) -> tuple[str, ...]:
    """The four states in an order in which each invades the next, round to the first; or none."""
    wins = {(each.winner, each.loser) for each in contests if each.gain > 0}
    for order in permutations(SITE_STATES):
        if set(zip(order, order[1:] + order[:1], strict=True)) <= wins:
            return order
    return ()
