"""The time to absorption, which Cazaubiel et al. (2017) describe but do not draw."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.cazaubiel_2017.measures import absorption

# With this many expected, there is a chance of 5% to see none.
_MOST_EXPECTED = -np.log(0.05)
_BOUND: dict[str, Any] = {"marker": "^", "ls": "", "mfc": "white", "ms": 5}
_MARKERS = "osDvPX"


def against_size(inside: xr.Dataset, outside: xr.Dataset) -> Figure:
    around = absorption.only_on_lattice(outside)
    groups = {
        "Phases of the mean field": outside.isel(case=~around),
        "Phases of the lattice alone": outside.isel(case=around),
    }
    groups = {title: data for title, data in groups.items() if data.sizes["case"]}
    figure, axes = style.panels(1, 1 + len(groups), (2.9, 3.7))
    left, *others = axes[0]
    for point, look in _points(inside):
        _lifetimes(left, point, look)
    left.set(yscale="log", ylabel="Mean lifetime (MCS)", title="Inside coexistence")
    left.locator_params("x", integer=True)
    for ax, (title, data) in zip(others, groups.items(), strict=True):
        for point, look in _points(data):
            _medians(ax, point, look)
        ax.set(xscale="log", ylabel="Median absorption time (MCS)", title=title, ylim=(0, None))
        ax.set_xticks(data.L.values, map(str, data.L.values))
        ax.set_xticks([], minor=True)
    for ax in axes.flat:
        if any(line.get_marker() == "^" and len(line.get_xdata()) for line in ax.lines):
            ax.plot([], [], color=style.INK, label="Lower bound", **_BOUND)
        ax.set_xlabel(style.axis_label(inside.L))
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22))
    style.letter_panels(axes.flat)
    return figure


def _points(data: xr.Dataset) -> list[tuple[xr.Dataset, dict[str, Any]]]:
    points = []
    for case, colour, marker in zip(data.case.values, style.CYCLE, _MARKERS, strict=False):
        point = data.sel(case=case)
        label = rf"$\alpha$ = {float(point.alpha):g}, $\beta$ = {float(point.beta):g}"
        points.append((point, {"color": colour, "marker": marker, "label": label, "lw": 0.9}))
    return points


def _lifetimes(ax: Axes, point: xr.Dataset, look: dict[str, Any]) -> None:
    times = absorption.lifetimes(point)
    known = times.isel(L=times.absorbed > 0)
    factor = np.exp(known.absorbed**-0.5)
    bars = [known.lifetime * (1 - 1 / factor), known.lifetime * (factor - 1)]
    ax.errorbar(known.L, known.lifetime, bars, **look)
    bound = times.isel(L=(times.absorbed == 0) & (times.survived > 0)).isel(L=slice(1))
    ax.plot(bound.L, bound.survived / _MOST_EXPECTED, color=look["color"], **_BOUND)


def _medians(ax: Axes, point: xr.Dataset, look: dict[str, Any]) -> None:
    times = absorption.median_absorption(point)
    known, bounds = times.isel(L=~times.censored), times.isel(L=times.censored)
    median = known["median"]
    ax.errorbar(known.L, median, [median - known.low, known.high - median], **look)
    ax.plot(bounds.L, bounds["median"], color=look["color"], **_BOUND)
