"""The figures of Cressman and Garay (2011), from studies of `herd_choice`."""

import math
from collections import defaultdict

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from herdlab.figures import style
from herdlab.storage.provenance import category, parameter

_OUTCOMES = {
    "interior": ("Stable interior point", style.PHASE_COLOURS["coexistence"]),
    "edge": ("Stable point on an edge", style.ORANGE),
    "all_herd": ("All prey in the herd", style.PHASE_COLOURS["11"]),
    "all_solitary": ("All prey solitary", style.PHASE_COLOURS["00"]),
    "refuge": ("Refuge", style.BLUE),
    "bistable": ("Bistable", style.PHASE_COLOURS["bistable"]),
    "closed_orbits": ("Closed orbits", style.GREY),
    "limit_cycle": ("Limit cycle", "#DDDDDD"),
    "heteroclinic_cycle": ("Heteroclinic cycle", style.YELLOW),
    "degenerate": ("Degenerate", style.PHASE_COLOURS["degenerate"]),
}
_RESPONSES = {"holling2": "Holling II", "holling3": "Holling III", "holling4": "Non-monotone"}
_ARROWS_ACROSS = 10
_ARROWHEADS_AT = (0.35, 1.5, 4.0)  # Lengths of path from the start.


def portraits(data: xr.Dataset) -> Figure:
    """Figs 1 and 2. Cases whose labels agree up to a comma share a panel."""
    panels = defaultdict(list)
    for case, label in enumerate(data.label.values):
        panels[str(label).partition(",")[0]].append(data.isel(case=case))
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    size = (3.3, 3.3) if columns < 3 else (2.6, 3.1)
    figure, axes = style.panels(math.ceil(len(panels) / columns), columns, size)
    for ax in axes.flat[len(panels) :]:
        ax.remove()
    for ax, (letter, runs) in zip(axes.flat, panels.items(), strict=False):
        _flow(ax, runs[0])
        for run in runs:
            _trajectory(ax, run)
        _rest_points(ax, runs[0])
        ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
        ax.set_xlabel(style.axis_label(data.p))
        ax.set_ylabel(style.axis_label(data.s) if ax in axes[:, 0] else "")
        ax.spines[["top", "right"]].set_visible(True)
        ax.set_title(letter, loc="left", fontweight="bold")
        ax.set_title(_setting(runs[0]))
    keys = [
        Line2D([], [], color=style.BLUE, marker="s", ms=3, label="Trajectory and its start"),
        *style.rest_point_handles(_stabilities(data)),
    ]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure


def outcome_map(data: xr.Dataset, marked: xr.Dataset | None = None) -> Figure:
    """What attracts over exponent × r, a panel for each case, with the cases of `marked` on it."""
    figure, axes = style.panels(1, data.sizes["case"], size=(2.5, 3.2), sharey=True)
    names = data.outcome.flag_meanings.split()
    colours = ListedColormap([_OUTCOMES[name][1] for name in names])
    for case, ax in enumerate(axes.flat):
        family = data.isel(case=case)
        outcomes = family.outcome.transpose("exponent_H", "r")
        limits = {"vmin": -0.5, "vmax": len(names) - 0.5}
        ax.pcolormesh(data.r, data.exponent_H, outcomes, cmap=colours, rasterized=True, **limits)
        ax.axhline(1, color=style.INK, lw=0.8, ls=":")
        ax.set(xlabel=style.axis_label(data.r), xlim=(0, 1), title=style.plain(family.label.item()))
        if marked is not None:
            _mark_cases(ax, family, marked)
    axes[0, 0].set_ylabel("Exponent of both responses, $a$")
    present = [_OUTCOMES[names[code]] for code in np.unique(data.outcome)]
    keys = [Patch(color=colour, label=label) for label, colour in present]
    figure.legend(handles=keys, loc="outside lower center", ncols=3)
    return figure


def _mark_cases(ax: Axes, family: xr.Dataset, marked: xr.Dataset) -> None:
    def responses(point: xr.Dataset) -> list[float]:
        return [float(parameter(point, name)) for name in ("scale_S", "shift_S")]

    points = (marked.isel(case=case) for case in range(marked.sizes["case"]))
    alike = {
        p.label.item().partition(",")[0]: p for p in points if responses(p) == responses(family)
    }
    for letter, point in alike.items():
        place = float(parameter(point, "r")), float(parameter(point, "exponent_H"))
        ax.plot(*place, "+", color=style.INK, ms=5)
        ax.annotate(f"2{letter}", place, (-3, 3), textcoords="offset points", ha="right", size=8)


def _setting(point: xr.Dataset) -> str:
    r, exponent, cost_H, cost_S = (
        float(parameter(point, name)) for name in ("r", "exponent_H", "C_H", "C_S")
    )
    parts = [_RESPONSES.get(parameter(point, "response_H").item(), f"$a = {exponent:g}$")]
    if r:
        parts.append(f"$r = {r:g}$")
    if cost_H != cost_S:
        parts.append(f"$C_H = {cost_H:g}$, $C_S = {cost_S:g}$")
    return ", ".join(parts)


def _flow(ax: Axes, point: xr.Dataset) -> None:
    """The direction of the flow, in arrows of one length."""
    stride = max(1, (point.sizes["grid_p"] - 1) // _ARROWS_ACROSS)
    inside = slice(stride // 2, None, stride)
    sparse = point.isel(grid_p=inside, grid_s=inside)
    dp, ds = sparse.p_rate.values.T, sparse.s_rate.values.T
    speed = np.ma.masked_equal(np.hypot(dp, ds), 0)
    ax.quiver(
        *(sparse.grid_p, sparse.grid_s, dp / speed, ds / speed),
        color="#CCCCCC",
        pivot="middle",
        scale=22,
        width=0.004,
        headwidth=4,
    )


def _trajectory(ax: Axes, run: xr.Dataset) -> None:
    p, s = run.p.values, run.s.values
    ax.plot(p, s, color=style.BLUE, lw=0.9, clip_on=False, zorder=3)
    ax.plot(p[0], s[0], "s", color=style.BLUE, ms=3, zorder=3)
    travelled = np.cumsum(np.hypot(np.diff(p), np.diff(s)))
    closed = run.outcome == category(run.outcome, "closed_orbits")
    arrow = {"arrowstyle": "-|>", "color": style.BLUE, "lw": 0, "shrinkA": 0, "shrinkB": 0}
    for k in np.searchsorted(travelled, _ARROWHEADS_AT[: 1 if closed else None]):
        if k < len(travelled) and np.isfinite(travelled[k]):
            ax.annotate("", (p[k + 1], s[k + 1]), (p[k], s[k]), arrowprops=arrow, size=12)


def _stabilities(data: xr.Dataset) -> list[str]:
    """Of each rest point, without the padding."""
    names = data.rest_stability.flag_meanings.split()
    return [names[code] for code in data.rest_stability.values.ravel() if code >= 0]


def _rest_points(ax: Axes, point: xr.Dataset) -> None:
    places = zip(point.rest_p.values, point.rest_s.values, strict=True)
    for place, stability in zip(places, _stabilities(point), strict=False):
        style.mark_rest_point(ax, *place, stability)
