"""The stationary shares of Cazaubiel et al. (2017): Figs 4 and 5, and both readings of P_max."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import maps, style
from herdlab.figures.replicates import commonest, mean_and_error
from herdlab.papers.cazaubiel_2017 import measures as analysis
from herdlab.storage.provenance import parameter

_READINGS = {"max": style.BLUE, "spread": style.ORANGE}
_PRINTED: dict[str, Any] = {"color": style.INK, "ls": "--", "lw": 0.8}
# Before this the fall of y from 1 would dwarf its minimum.
_FIRST_ALPHA_SHOWN = 0.53


def along_alpha(data: xr.Dataset, mean_field: xr.Dataset) -> Figure:
    """Fig 4, with the default reading of P_max."""
    return _section(data.sel(normalisation="max"), mean_field, "alpha", "beta")


def along_beta(data: xr.Dataset, mean_field: xr.Dataset) -> Figure:
    """Fig 5."""
    return _section(data, mean_field, "beta", "alpha")


def normalisations(section: xr.Dataset, relaxation: xr.Dataset) -> Figure:
    """The two printed numbers that depend on the reading of P_max."""
    figure, axes = style.panels(1, 2, (3.6, 3.5))
    left, right = axes[0]
    on_line = relaxation.sel(beta=analysis.critical_beta(relaxation), method="nearest")
    largest = section.sel(L=section.L.max())
    for (reading, colour), marker in zip(_READINGS.items(), style.MARKERS, strict=False):
        x, error = mean_and_error(on_line.x_t.sel(normalisation=reading, time=slice(1, 1000)))
        level = _with_error(analysis.plateau(relaxation.sel(normalisation=reading)))
        left.plot(x.time, x, color=colour, label=f"{reading}: {level}")
        left.fill_between(x.time, x - error, x + error, color=colour, alpha=0.25, lw=0)

        runs = largest.sel(normalisation=reading)
        shown = analysis.always_coexisting(runs).sel(alpha=slice(_FIRST_ALPHA_SHOWN, None))
        y, error = mean_and_error(shown.y)
        label = f"{reading}: {_with_error(analysis.least_herding(runs))}"
        right.errorbar(y.alpha, y, error, fmt=f"{marker}-", color=colour, lw=0.9, label=label)
    left.axhline(0.26, label="paper: 0.26", **_PRINTED)
    left.set(xscale="log", xlabel=style.axis_label(relaxation.time))
    left.set(ylabel=style.axis_label(relaxation.x, 20), title=_setting(relaxation, "alpha", "L"))
    right.axvline(0.59, label="paper: 0.59", **_PRINTED)
    right.set(xlabel=style.axis_label(section.alpha), ylabel=style.axis_label(section.y, 20))
    right.set_title(_setting(largest, "beta", "L"))
    for ax, title in (
        (left, r"Plateau of $x$ at $\beta$ = 2/3"),
        (right, r"$\alpha$ of least $y$"),
    ):
        ax.legend(title=title, loc="upper center", bbox_to_anchor=(0.5, -0.22))
    style.letter_panels(axes.flat)
    return figure


def _with_error(runs: xr.DataArray) -> str:
    mean, error = map(float, mean_and_error(runs))
    return "not resolved at this size" if runs.isnull().any() else f"{mean:.3f} ± {error:.3f}"


def _setting(data: xr.Dataset, *names: str) -> str:
    symbols = {"alpha": r"$\alpha$", "beta": r"$\beta$", "L": "$L$"}
    return ", ".join(f"{symbols[name]} = {float(parameter(data, name)):g}" for name in names)


def _section(data: xr.Dataset, mean_field: xr.Dataset, along: str, fixed: str) -> Figure:
    figure, axes = style.panels(3, 1, (6.4, 2), sharex=True, height_ratios=(1, 1, 0.3))
    theory = mean_field.sel({fixed: float(parameter(data, fixed))}, method="nearest")
    looks = list(zip(style.ordered_colours(data.sizes["L"])[::-1], style.MARKERS, strict=False))
    for ax, name in zip(axes[:2, 0], "xy", strict=True):
        # One curve a phase, so that a jump shows as a gap.
        by_phase = theory[name].where(theory.phase == xr.DataArray(np.unique(theory.phase)))
        curves = ax.plot(theory[along], by_phase, color=style.INK, lw=1.1)
        curves[0].set_label("Mean field")
        for L, (colour, marker) in zip(data.L.values, looks, strict=True):
            mean, error = mean_and_error(data[name].sel(L=L))
            look = {"color": colour, "lw": 0.7, "ms": 3, "label": f"$L$ = {L}"}
            ax.errorbar(data[along], mean, error, fmt=f"{marker}-", **look)
        ax.set(ylabel=style.axis_label(data[name], width=20), ylim=(-0.04, 1.04))
    axes[0, 0].set_title(_setting(data, fixed))
    axes[0, 0].legend(loc="center left", bbox_to_anchor=(1.01, 0.5))
    _outcome_strips(axes[2, 0], axes[1, 0], data, along)
    style.letter_panels(axes.flat)
    return figure


def _outcome_strips(ax: Axes, beside: Axes, data: xr.Dataset, along: str) -> None:
    """The commonest phase at each size. Its legend needs the height of the axes `beside`."""
    phase = commonest(data.phase)
    by_row = data.assign_coords(L=data.L.copy(data=np.arange(data.sizes["L"])))
    edges = maps.draw_map(ax, by_row, phase, along, "L").get_coordinates()[0, [0, -1], 0]
    ax.set_yticks(by_row.L.values, map(str, data.L.values))
    ax.hlines(by_row.L.values[1:] - 0.5, *edges, color="white", lw=1)
    ax.set(ylabel="$L$", xlim=edges)
    handles = maps.category_handles(phase, np.unique(phase).tolist())
    beside.legend(handles=handles, title="Outcome (C)", loc="lower left", bbox_to_anchor=(1.01, 0))
