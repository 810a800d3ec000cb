"""Where does coexistence begin, and is that transition directed percolation?"""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.frontier import display, measures
from herdlab.papers.frontier.measures import Floats
from herdlab.report.verdict import Finding, Verdict

# Directed percolation in two dimensions: the exponents of the decay and of the stationary density.
DP_DELTA, DP_BETA = 0.451, 0.583
# A fit of the decay starts at the last time over one of these.
_SPANS = (32, 16, 8)
# With it, the stationary density is fitted from this far above the critical point, to four times
# as far. The nearest has just settled in a run of this length.
_DISTANCES, _LENGTH = (0.002, 0.001, 0.0005), 64000
# An exponent is decided if every fit, give or take two errors, lies this close to their mean.
_AGREEMENT = 0.05
# A decay that is flatter than this has ended, and its bend is noise.
_FLAT = -0.05
# What a doubling of time leaves of the density. No critical decay is faster than the mean field's
# 1/t, which leaves half; directed percolation leaves 73%.
_DYING, _LEVEL = 0.45, 0.9


def fitted(data: xr.Dataset, span: float, distances: tuple[float, float]) -> Floats:
    """alpha_c, delta and beta at one size; NaN where the data do not bracket the transition.

    On log-log axes the decay bends down below alpha_c, and up above it.
    """
    density = 1 - data.rho_11_t.mean("replicate").transpose("time", "alpha")
    late = density.sel(time=data.time >= data.time.max() / span)
    late = late.sel(alpha=(late > 0).all("time"))
    if late.sizes["alpha"] < 2:
        return np.full(3, np.nan)
    log_time = np.log(late.time.values)
    bend, slope, _ = np.polyfit(log_time - log_time.mean(), np.log(late.values), 2)
    falling = np.flatnonzero(slope < _FLAT)
    if np.isnan(at := measures.crossing(bend[falling])):
        return np.full(3, np.nan)
    alpha_c, delta = (
        np.interp(at, np.arange(len(falling)), v[falling]) for v in (late.alpha.values, -slope)
    )
    above = (1 - data.rho_11.mean("replicate")).assign_coords(alpha=data.alpha - alpha_c)
    above = above.sel(alpha=(above.alpha >= distances[0]) & (above.alpha <= distances[1]))
    if len(above) < 3 or not above.all():
        return np.array([alpha_c, delta, np.nan])
    return np.array([alpha_c, delta, np.polyfit(np.log(above.alpha), np.log(above), 1)[0]])


def _distances(data: xr.Dataset) -> list[tuple[float, float]]:
    """A longer run settles nearer, as the power -delta / beta of its length."""
    doublings = np.log2(float(data.time.max()) / _LENGTH)
    scale = 0.5 ** round(doublings * DP_DELTA / DP_BETA)
    return [(scale * near, 4 * scale * near) for near in _DISTANCES]


def fits(data: xr.Dataset) -> tuple[Floats, Floats]:
    """Values and errors by size, window and (alpha_c, delta, beta)."""
    found = [
        [
            measures.jackknife(partial(fitted, span=span, distances=distances), data.sel(L=L))
            for span, distances in zip(_SPANS, _distances(data), strict=True)
        ]
        for L in data.L.values
    ]
    values, errors = np.moveaxis(np.array(found), 2, 0)
    return values, errors


def _starts(data: xr.Dataset) -> list[str]:
    return [f"{float(data.time[data.time >= data.time.max() / span][0]):,.0f}" for span in _SPANS]


def _ranges(data: xr.Dataset) -> list[str]:
    return [f"{near:.2g}–{far:.2g}" for near, far in _distances(data)]


def _by_size(data: xr.Dataset, values: Floats, errors: Floats, digits: int) -> str:
    return "; ".join(
        ", ".join(display.number(value, error, digits) for value, error in zip(*row, strict=True))
        + f" at $L$ = {L}"
        for L, *row in zip(data.L.values, values, errors, strict=True)
    )


def bracket(data: xr.Dataset) -> tuple[float, float]:
    """Without a fit: the alpha up to which the density dies, and from which it is level."""
    density = 1 - data.rho_11_t.mean("replicate").sortby("alpha")
    end = density.time.max()
    early, late = (
        measures.over_windows(density.sel(time=density.time <= t), lambda part: part.mean("time"))
        for t in (end / 2, end)
    )
    dying = (late.isel(until=1) <= _DYING * late.isel(until=0)).all("L")
    level = xr.ones_like(dying)
    for windows in (early, late):
        level &= (windows.isel(until=1) > _LEVEL * windows.isel(until=0)).all("L")
    below, above = dying.cumprod("alpha") > 0, level[::-1].cumprod("alpha") > 0
    return float(density.alpha.where(below).max()), float(density.alpha.where(above).min())


def place(data: xr.Dataset) -> Finding:
    low, high = bracket(data)
    if np.isnan(low + high):
        return Finding("The runs do not bracket the transition.", Verdict.UNDECIDED)
    return Finding(
        rf"$\alpha_c$ lies between {low:g} and {high:g}. At $L$ = {display.listed(data.L)}, the "
        f"last doubling of time up to {float(data.time.max()):,.0f} MCS leaves at most "
        f"{_DYING:.0%} of the density up to the first. From the second on it leaves over "
        f"{_LEVEL:.0%}, and so did the doubling before."
    )


def exponents(data: xr.Dataset) -> Finding:
    values, errors = fits(data)
    alpha_c, delta, beta = (
        _by_size(data, values[..., k], errors[..., k], digits) for k, digits in enumerate((4, 2, 2))
    )
    text = (
        rf"Fitted from {' or '.join(_starts(data))} MCS, $\alpha_c$ is {alpha_c}. The exponent of "
        f"the decay is {delta}. Fitted {' or '.join(_ranges(data))} above those values of "
        rf"$\alpha_c$, that of the stationary density is {beta}."
    )
    middle = values.mean(axis=(0, 1))
    if not (abs(values - middle) + 2 * errors <= _AGREEMENT).all():
        return Finding(f"{text} They do not agree to within {_AGREEMENT}.", Verdict.UNDECIDED)
    return Finding(f"{text} They agree on {middle[1]:.2f} and {middle[2]:.2f}.")


def _decay(ax: Axes, data: xr.Dataset) -> None:
    shown = data.isel(
        alpha=np.unique(np.linspace(0, data.sizes["alpha"] - 1, 9).round().astype(int))
    )
    density, error = mean_and_error(1 - shown.rho_11_t.sel(time=shown.time >= 100))
    for k, colour in enumerate(style.ordered_colours(shown.sizes["alpha"])):
        curve, band = density.isel(alpha=k), error.isel(alpha=k)
        curve = curve.where(curve > 0)
        ax.plot(curve.time, curve, color=colour, label=f"{float(curve.alpha):g}")
        ax.fill_between(curve.time, curve - band, curve + band, fc=colour, alpha=0.25)
    ax.set(xscale="log", yscale="log", ylim=(1e-3, 0.6), xlabel=style.axis_label(data.time))
    ax.set(ylabel=r"Sites not in state 11, $1 - \rho_{11}$", title=f"$L$ = {int(data.L)}")
    ax.legend(title=r"$\alpha$", loc="lower left", ncols=2, columnspacing=1, handlelength=1.2)


def figure(data: xr.Dataset) -> Figure:
    data = measures.with_sizes(data)
    page, ((decay, place), (delta, beta)) = style.panels(2, 2, (3.7, 2.9))
    _decay(decay, data.isel(L=-1))
    values, errors = fits(data)
    windows = np.arange(len(_SPANS))
    for k, ax in enumerate((place, delta, beta)):
        for n, L in enumerate(data.L.values):
            look: dict[str, Any] = {"marker": style.MARKERS[n], "ls": "", "label": f"$L$ = {L}"}
            shift = 0.12 * (n - (len(data.L) - 1) / 2)
            ax.errorbar(windows + shift, values[n, :, k], errors[n, :, k], **look)
        ax.set_xticks(windows, _starts(data))
        ax.set(xlabel="First time fitted (MCS)", xlim=(-0.5, len(windows) - 0.5))
    place.set_ylabel(r"Critical point, $\alpha_c$")
    place.ticklabel_format(axis="y", useOffset=False)
    for ax, exponent in ((delta, DP_DELTA), (beta, DP_BETA)):
        ax.axhline(exponent, color=style.INK, ls="--", lw=1, label="directed percolation")
        ax.set_ylim(0, max(0.8, ax.get_ylim()[1]))
    delta.set_ylabel(r"Exponent of the decay, $\delta$")
    beta.set_xticks(windows, _ranges(data))
    beta.set(xlabel=r"Distances fitted, $\alpha - \alpha_c$")
    beta.set_ylabel(r"Exponent of the density, $\beta_\mathrm{order}$")
    beta.legend(loc="lower right")
    style.letter_panels((decay, place, delta, beta))
    return page
