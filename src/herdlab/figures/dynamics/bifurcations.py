"""Bifurcation diagrams: equilibria and limit cycles against one parameter."""

from collections.abc import Iterator, Sequence
from typing import Any

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from herdlab.expressions import symbol
from herdlab.figures import facets, style
from herdlab.figures.dynamics import marks, points
from herdlab.figures.dynamics.points import listed, meaning
from herdlab.figures.isolation import is_mathematics

_MOST_COLUMNS, _MOST_VALUES, _MOST_KINDS = 4, 8, 8
_LINES: dict[str, dict[str, Any]] = {
    "stable": {"lw": 1.8, "zorder": 3, "label": "Stable"},
    "saddle": {"lw": 1.1, "ls": "--", "label": "Saddle"},
    "unstable": {"lw": 1.3, "ls": ":", "label": "Source"},
    "degenerate": {"lw": 1.0, "ls": "-.", "label": "Degenerate"},
}


def bifurcation_diagram(data: xr.Dataset, names: Sequence[str]) -> Figure:
    """A row a variable, and one for the period. A column a point."""
    cycles, branches = (points.options_of(data, output) for output in ("cycles", "branches"))
    parameter = (branches or cycles)["parameter"]
    cycling = cycles.get("parameter") == parameter and "cycle_stability" in data
    cycling = cycling and bool((data.cycle_stability >= 0).any())
    along = f"${symbol(parameter)}$" if is_mathematics(symbol(parameter)) else parameter
    drawn = [str(name) for name in data if str(name).startswith(("branch_", "cycle_"))]
    dims = points.dims_that_change(data, drawn)
    places, rows = facets.places(data, dims, _MOST_COLUMNS), len(names) + cycling
    size = (4.4 if len(places) == 1 else 3.0, 3.2 if rows == 1 else 2.1)
    figure, axes = style.panels(rows, len(places), size, sharex="col")
    colours = points.kind_colours(data.branch_kind)
    colours = colours if len(colours) <= _MOST_KINDS else {}
    handles = [Line2D([], [], color=c, label=points.kind_label(k)) for k, c in colours.items()]
    handles *= len(handles) > 1
    events: list[Line2D] = []
    seen: set[str] = set()
    for place, column in zip(places, axes.T, strict=True):
        point = points.point_at(data, place)
        for name, ax in zip(names, column, strict=False):
            seen |= _equilibria(ax, point, name, colours)
            if cycling:
                seen |= _cycles(ax, point, (f"{name}_min", f"{name}_max"))
            ax.set_ylabel(points.label_of(data, name))
        if cycling:
            _cycles(column[-1], point, ("period",))
            _period_axis(column[-1], point)
        for value, heights, look in _events(point, names, cycling):
            for ax, ys in zip(column, heights, strict=False):
                ax.plot([value] * len(ys), ys, **look)
            exact: dict[str, Any] = look | {"label": f"{look['label']}, {along} = {value:.5g}"}
            events += [Line2D([], [], **look), Line2D([], [], **exact)]
        column[0].set_title(points.heading(data, place))
        column[-1].set_xlabel(along)
        for ax in column:
            ax.margins(x=0)
    handles += [Line2D([], [], color=style.INK, **_LINES[each]) for each in _LINES if each in seen]
    if cycling:
        handles += [Line2D([], [], color=marks.CYCLES, label="Cycles, least and most")]
    valued = len(places) == 1 and len(events) <= 2 * _MOST_VALUES
    notes = facets.omissions(data, dims, len(places)), points.caveats(data)
    return points.finish(figure, handles + events[valued::2], *notes)


def _equilibria(ax: Axes, point: xr.Dataset, name: str, colours: dict[str, str]) -> set[str]:
    seen = set()
    for branch in listed(point, "branch_kind"):
        seen.add(stability := meaning(branch.branch_stability))
        colour = colours.get(meaning(branch.branch_kind), style.BLUE)
        ax.plot(branch.branch_value, branch[f"branch_{name}"], color=colour, **_LINES[stability])
    return seen


def _cycles(ax: Axes, point: xr.Dataset, parts: Sequence[str]) -> set[str]:
    seen = set()
    for cycle in listed(point, "cycle_stability"):
        seen.add(stability := meaning(cycle.cycle_stability))
        curves = [cycle[f"cycle_{part}"].values for part in parts]
        for curve in curves:
            ax.plot(cycle.cycle_value, curve, color=marks.CYCLES, **_LINES[stability])
        if stability == "stable" and len(curves) == 2:
            low, high = curves
            ax.fill_between(cycle.cycle_value, low, high, color=marks.CYCLES, alpha=0.1, lw=0)
    return seen


def _period_axis(ax: Axes, point: xr.Dataset) -> None:
    ax.set_ylabel("Period, $T$")
    low, high = float(point.cycle_period.min()), float(point.cycle_period.max())
    if high > 20 * low:
        ax.set_yscale("log")
    elif high < 1.01 * low:
        ax.set_ylim(0.9 * low, 1.1 * high)


def _events(
    point: xr.Dataset, names: Sequence[str], cycling: bool
) -> Iterator[tuple[float, list[list[float]], dict[str, Any]]]:
    """The value of each bifurcation, its heights in each row, and its look."""
    for each in listed(point, "bifurcation_kind"):
        known = "bifurcation_criticality" in each
        criticality = meaning(each.bifurcation_criticality) if known else ""
        heights = [[each[f"bifurcation_{name}"].item()] for name in names]
        look = marks.look_of(meaning(each.bifurcation_kind), criticality)
        yield each.bifurcation_value.item(), heights, look
    for each in listed(point, "cycle_bifurcation_kind") if cycling else ():
        if (kind := meaning(each.cycle_bifurcation_kind)) != "hopf":
            parts = [*((f"{name}_min", f"{name}_max") for name in names), ("period",)]
            heights = [[each[f"cycle_bifurcation_{part}"].item() for part in row] for row in parts]
            yield each.cycle_bifurcation_value.item(), heights, marks.look_of(kind, of_cycles=True)
