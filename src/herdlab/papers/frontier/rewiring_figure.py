"""The variance of x against size, its exponent, and where each outcome lies."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.frontier import display, rewiring
from herdlab.storage.provenance import parameter


def _scaling(ax: Axes, parts: list[xr.DataArray]) -> None:
    for n, variance in enumerate(at for part in parts for at in part.transpose("L", ...)):
        whole = variance.where(variance.notnull().all("replicate"))
        display.errorbars(ax, whole, n, label=str(int(variance.L)), ms=2.5, lw=0.9, capsize=0)
        if whole.notnull().any():
            ax.set_yscale("log")
    ax.set(ylabel="Variance of $x$ in time", title=f"$Q$ = {float(parts[0].rewiring):g}")


def _outcomes(ax: Axes, runs: xr.Dataset) -> None:
    exponent = rewiring.exponent(runs)
    dying = runs.variance.isel(L=-1).isnull().mean("replicate") > 0.5
    for label, chosen, marker, colour in (
        (r"out of step, $\kappa > 1$", exponent > rewiring.AT_ONSET, "o", style.BLUE),
        (r"oscillating, $\kappa < 1$", exponent <= rewiring.AT_ONSET, "s", style.ORANGE),
        (r"some run died out: no $\kappa$", exponent.isnull() & ~dying, ".", style.GREY),
        (f"most died out even at $L$ = {int(runs.L[-1])}", dying, "x", style.INK),
    ):
        rows, columns = np.nonzero(chosen.transpose("rewiring", "alpha").values)
        ax.plot(runs.alpha.values[columns], rows, marker, color=colour, label=label)
    ax.set_yticks(range(len(runs.rewiring)), [f"{share:g}" for share in runs.rewiring.values])
    ax.set(ylabel=style.axis_label(runs.rewiring), ylim=(-0.5, len(runs.rewiring) - 0.5))


def figure(data: xr.Dataset, *larger: xr.Dataset) -> Figure:
    """Each of `larger` adds a size to the first panel, at the one share of links that it has."""
    page, (axes,) = style.panels(1, 3, (3.4, 3.6), sharex=True)
    scaling, exponents, outcomes = axes
    runs, *others = (rewiring.variances(part).isel(until=-1) for part in (data, *larger))
    shares = runs.rewiring.values
    shown = float(parameter(larger[0], "rewiring")) if larger else shares[len(shares) // 2]
    _scaling(scaling, [runs.variance.sel(rewiring=shown), *(part.variance for part in others)])
    rows = rewiring.exponent(runs).transpose("rewiring", "alpha")
    for row, colour in zip(rows, style.ordered_colours(len(shares)), strict=True):
        exponents.plot(row.alpha, row, ".-", color=colour, lw=0.9, label=f"{float(row.rewiring):g}")
    exponents.axhline(rewiring.AT_ONSET, color=style.GREY, lw=1)
    exponents.set_ylabel(r"Exponent $\kappa$ of $\mathrm{Var}\,x \propto L^{-\kappa}$")
    _outcomes(outcomes, runs)
    under: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2)}
    scaling.legend(title="Side of the lattice, $L$", ncols=2, **under)
    exponents.legend(title="Share of long-range links, $Q$", ncols=3, **under)
    outcomes.legend(**under)
    for ax in axes:
        ax.set_xlabel(style.axis_label(data.alpha))
        ax.locator_params(axis="x", nbins=5)
    style.letter_panels(axes)
    return page
