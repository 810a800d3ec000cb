"""At what share of long-range links do global oscillations set in?

Regions that are out of step average out, so the variance of x in time falls as L^-2. A global
oscillation keeps its amplitude at any size. At a Hopf point between the two it falls as L^-1.
"""

import numpy as np
import xarray as xr

from herdlab.papers.frontier import display, measures
from herdlab.papers.frontier.measures import Floats
from herdlab.report.verdict import Finding, Verdict
from herdlab.storage.provenance import parameter

AT_ONSET = 1
# An onset is decided if other sizes and half the time move it by no more than this.
_AGREEMENT = 0.02


def variances(data: xr.Dataset) -> xr.Dataset:
    """`variance` in each window of time; NaN for a run that has lost a strategy by its end."""
    data = measures.with_sizes(data)
    alive = measures.over_windows(measures.rarest(data), lambda part: (part > 0).all("time"))
    if "x_t" in data:
        variance = measures.over_windows(data.x_t, lambda part: part.var("time"))
    else:
        variance = data.x_variance
    return variance.where(alive).to_dataset(name="variance")


def exponent(runs: xr.Dataset) -> xr.DataArray:
    """Minus the slope of the variance against L on log-log axes; NaN if any run died out."""
    log_size = np.log(runs.L) - np.log(runs.L).mean()
    logarithm = xr.apply_ufunc(np.log, runs.variance.mean("replicate", skipna=False))
    slope: xr.DataArray = (logarithm * log_size).sum("L", skipna=False) / (log_size**2).sum()
    return -slope


def onsets(runs: xr.Dataset) -> Floats:
    """For each share of links, the alpha at which the exponent falls through 1, in one window."""
    found = []
    for row in exponent(runs).transpose("rewiring", "alpha"):
        known = row.dropna("alpha")
        at = measures.crossing(AT_ONSET - known.values)
        found.append(at if np.isnan(at) else np.interp(at, np.arange(len(known)), known.alpha))
    return np.array(found)


def other_onsets(runs: xr.Dataset) -> dict[str, Floats]:
    late = runs.isel(until=-1)
    return {
        "without the largest $L$": onsets(late.isel(L=slice(None, -1))),
        "without the smallest $L$": onsets(late.isel(L=slice(1, None))),
        "at half the time": onsets(runs.isel(until=0)),
    }


def first_extinction(runs: xr.Dataset) -> xr.DataArray:
    """The least alpha at which most runs lost a strategy."""
    return runs.alpha.where(runs.variance.isnull().mean("replicate") > 0.5).min("alpha")


def _sentence(row: xr.DataArray, found: float, error: float, others: Floats) -> tuple[str, bool]:
    """What the exponents at one share of links say, and whether that is an onset that holds."""
    if not len(row):
        return "runs died out at every point", False
    if np.isnan(found):
        text = (
            f"the exponent is {float(row.min()):.1f} to {float(row.max()):.1f} up to "
            rf"$\alpha$ = {float(row.alpha[-1]):.3f}, the last point that every run survives"
        )
        if np.isnan(others).all():
            return text, False
        return f"{text}; an onset near there is not decided ({_alphas(others)})", False
    holds = bool((abs(others - found) <= _AGREEMENT).all())
    below, above = (float(row[side].mean()) for side in (row.alpha < found, row.alpha > found))
    return (
        rf"onset at $\alpha$ = {display.number(found, error, 3)} ({_alphas(others)}), with a mean "
        f"exponent of {below:.1f} below and {above:.1f} above{'; not decided' * (not holds)}",
        holds,
    )


def _alphas(values: Floats) -> str:
    return ", ".join("none" if np.isnan(value) else f"{value:.3f}" for value in values)


def onset(data: xr.Dataset) -> Finding:
    runs = variances(data)
    late, others = runs.isel(until=-1), other_onsets(runs)
    found, errors = measures.jackknife(onsets, late)
    moved = np.transpose(list(others.values()))
    text, decided = f"From $L$ = {display.listed(runs.L)}; in brackets, {', '.join(others)}.", False
    for k, row in enumerate(exponent(late).transpose("rewiring", "alpha")):
        sentence, holds = _sentence(row.dropna("alpha"), found[k], errors[k], moved[k])
        text += f" $Q$ = {float(row.rewiring):g}: {sentence}."
        decided |= holds
    return Finding(text, None if decided else Verdict.UNDECIDED)


def confirmation(data: xr.Dataset, larger: xr.Dataset) -> Finding:
    """`larger` has one share of links, on a larger lattice and for longer."""
    runs = variances(data).isel(until=-1).sel(rewiring=[float(parameter(larger, "rewiring"))])
    (found,) = onsets(runs)
    before, after = (
        part.variance.isel(L=-1).mean("replicate", skipna=False).squeeze()
        for part in (runs, variances(larger).isel(until=-1))
    )
    ratio = (after / before).dropna("alpha")
    sides = ratio[ratio.alpha < found - _AGREEMENT], ratio[ratio.alpha > found + _AGREEMENT]
    if min(map(len, sides)) < 2:
        return Finding("Too few points lie on either side of an onset.", Verdict.UNDECIDED)
    below, above = (float(side.mean()) for side in sides)
    growth = float(after.L / before.L)
    return Finding(
        f"At $Q$ = {float(before.rewiring):g}, going from $L$ = {int(before.L)} and "
        f"{float(before.until):,.0f} MCS to $L$ = {int(after.L)} and {float(after.until):,.0f} MCS "
        f"multiplies the variance by {below:.2f} below the onset and by {above:.2f} above it, as "
        f"means over the points more than {_AGREEMENT} away. $L^{{-2}}$ gives {growth**-2:.2f}.",
        None if below < growth**-AT_ONSET < above else Verdict.UNDECIDED,
    )


def extinction(data: xr.Dataset) -> Finding:
    runs = variances(data).isel(until=-1)
    rows = (
        f"$Q$ = {float(row.rewiring):g}: {_alphas(row.values)}"
        for row in first_extinction(runs).transpose("rewiring", "L")
    )
    return Finding(
        rf"At $L$ = {display.listed(runs.L)}, within {float(runs.until):,.0f} MCS and up to "
        rf"$\alpha$ = {float(runs.alpha.max()):g}. {'; '.join(rows)}."
    )
