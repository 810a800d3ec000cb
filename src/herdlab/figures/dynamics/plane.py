"""Two-parameter diagrams: curves of bifurcations, over what sweeps have found between them."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from herdlab.figures import facets, maps, style
from herdlab.figures.dynamics import marks, points
from herdlab.figures.dynamics.points import listed, meaning

_MOST_PANELS = 6
_CURVES = {
    "fold": style.INK,
    "hopf": style.BLUE,
    "transcritical": style.GREEN,
    "pitchfork": style.ORANGE,
}
_DASHES = {"subcritical": "--", "degenerate": ":"}
_ATTRACTORS = {
    "equilibrium": "#ffffff",
    "cycle": "#f0d7e5",
    "chaos": "#f5dc9e",
    "unsettled": "#e4e4e4",
}
_REGIONS = {True: ("Stable cycle", "#f0d7e5"), False: ("Unstable cycle", "#c9e4f5")}


def two_parameter_diagram(data: xr.Dataset, *others: xr.Dataset) -> Figure:
    """Any of the datasets may add `cycles` along one of the parameters, swept over the other, or
    `attractor` swept over both."""
    ranges = points.options_of(data, "boundaries")["ranges"]
    names = [name for name in (str(v).removeprefix("special_") for v in data) if name in ranges]
    names = names or list(ranges)
    dims = points.dims_that_change(data, [f"boundary_{name}" for name in names])
    places = facets.places(data, dims, _MOST_PANELS)
    figure, axes = facets.grid(1, places, (4.4, 3.7) if len(places) == 1 else (3.0, 2.8))
    handles: list[Any] = []
    unused: set[str] = set()
    for place, ax in zip(places, axes[0], strict=True):
        point = points.point_at(data, place)
        for each in listed(point, "boundary_kind"):
            kind, criticality = meaning(each.boundary_kind), meaning(each.boundary_criticality)
            look: dict[str, Any] = {"color": _CURVES[kind], "ls": _DASHES.get(criticality, "-")}
            curve = (each[f"boundary_{name}"] for name in names)
            handles += ax.plot(*curve, label=marks.name_of(kind, criticality), zorder=3, **look)
        for each in listed(point, "special_kind"):
            look = marks.look_of(meaning(each.special_kind)) | {"mfc": "white", "clip_on": False}
            handles += ax.plot(*(each[f"special_{name}"] for name in names), **look)
        for sweep in (data.isel(place), *(_matching(other, point, dims) for other in others)):
            added = [*_attractors(ax, sweep, names), *_cycles(ax, sweep, names)]
            handles += added
            if not added and sweep.attrs["study"] != data.attrs["study"]:
                unused.add(f"The study {sweep.attrs.get('study_name')} adds nothing in this plane.")
        if not (point.boundary_kind >= 0).any():
            ax.text(0.5, 0.5, "no bifurcation found", ha="center", transform=ax.transAxes)
        limits = [(ranges[name]["start"], ranges[name]["stop"]) for name in names]
        labels = [style.axis_label(data[f"boundary_{name}"]) for name in names]
        ax.set(xlim=limits[0], ylim=limits[1], xlabel=labels[0], ylabel=labels[1])
        scales = [_scale(data[f"special_{name}"], **ranges[name]) for name in names]
        ax.set(xscale=scales[0], yscale=scales[1])
        ax.set_title(points.heading(data, place))
    notes = facets.omissions(data, dims, len(places)), points.caveats(data), *sorted(unused)
    return points.finish(figure, handles, *notes)


def _scale(specials: xr.DataArray, start: float, stop: float) -> str:
    """Logarithmic if the special points would else be crowded against the axis."""
    crowded = np.count_nonzero(specials < start + 0.02 * (stop - start)) > 1
    return "log" if crowded and 0 < 100 * start <= stop else "linear"


def _matching(other: xr.Dataset, point: xr.Dataset, dims: list[str]) -> xr.Dataset:
    shared = (dim for dim in dims if dim in other.dims and point[dim] in other[dim])
    return other.sel({dim: point[dim] for dim in shared})


def _attractors(ax: Axes, sweep: xr.Dataset, names: list[str]) -> list[Patch]:
    if "attractor_kind" not in sweep or set(sweep.attractor_kind.dims) != set(names):
        return []
    kinds = sweep.attractor_kind.sortby(names).transpose(*names[::-1])
    colours = [_ATTRACTORS[kind] for kind in kinds.flag_meanings.split()]
    edges = (maps.cell_edges(kinds[name].values) for name in names)
    look: dict[str, Any] = {
        "cmap": ListedColormap(colours),
        "vmin": -0.5,
        "vmax": len(colours) - 0.5,
    }
    ax.pcolormesh(*edges, np.ma.masked_less(kinds.values, 0), rasterized=True, zorder=0, **look)
    return [
        Patch(fc=colour, ec=style.GREY, lw=0.4, label=f"Run: {kind}")
        for code, (kind, colour) in enumerate(
            zip(kinds.flag_meanings.split(), colours, strict=True)
        )
        if (kinds == code).any()
    ]


def _cycles(ax: Axes, sweep: xr.Dataset, names: list[str]) -> Iterator[Any]:
    along = points.options_of(sweep, "cycles").get("parameter")
    if "cycle_stability" not in sweep or along not in names:
        return
    held = names[1 - names.index(along)]
    if facets.swept(sweep) != [held]:
        return
    sweep = sweep.sortby(held).load()
    rows = [sweep.isel({held: i}) for i in range(sweep.sizes[held])]
    fill = ax.fill_betweenx if along == names[0] else ax.fill_between
    for stable, (label, colour) in _REGIONS.items():
        spans = [(row[held].item(), _spans(row, stable)) for row in rows]
        for count, run in groupby(spans, lambda each: len(each[1])):
            levels, ends = zip(*run, strict=True)
            for k in range(count):
                fill(levels, *np.array(ends)[:, k].T, color=colour, lw=0.5, zorder=2 - stable)
                yield Patch(color=colour, label=label)
    for row in rows:
        for each in listed(row, "cycle_bifurcation_kind"):
            if (kind := meaning(each.cycle_bifurcation_kind)) != "hopf":
                at = {along: each.cycle_bifurcation_value.item(), held: row[held].item()}
                look = marks.look_of(kind, of_cycles=True)
                look |= {"ms": 0.55 * look["ms"], "mew": 0, "zorder": 4}
                yield from ax.plot(*(at[name] for name in names), **look)


def _spans(point: xr.Dataset, stable: bool) -> list[list[float]]:
    """The ranges of the parameter that have such a cycle, without overlaps."""
    spans: list[list[float]] = []
    for each in listed(point, "cycle_stability"):
        if (meaning(each.cycle_stability) == "stable") == stable:
            low, high = float(each.cycle_value.min()), float(each.cycle_value.max())
            if spans and low <= spans[-1][1]:
                spans[-1][1] = max(spans[-1][1], high)
            else:
                spans.append([low, high])
    return spans
