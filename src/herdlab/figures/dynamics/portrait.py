"""Phase portraits: the flow, the nullclines, trajectories and equilibria in a plane."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from herdlab.figures import facets, style
from herdlab.figures.dynamics import points
from herdlab.figures.dynamics.points import axis_of, listed, meaning

_MOST_PANELS, _MOST_RUNS = 6, 60
_NULLCLINES: tuple[dict[str, Any], ...] = (
    {"color": style.PREY},
    {"color": style.PREDATOR, "ls": "--"},
)
_START: dict[str, Any] = {"ls": "", "marker": "s", "mfc": "white", "ms": 3.5}


def phase_portrait(data: xr.Dataset, names: Sequence[str]) -> Figure:
    """Points that differ only in their starts share a panel."""
    drawn = [
        str(name) for name in data if str(name).startswith(("equil", "eigen", "nullc", "rate_"))
    ]
    dims = points.dims_that_change(data, drawn)
    if not drawn:
        dims = [dim for dim in facets.swept(data) if not _is_start(data, dim)]
    overlaid = [dim for dim in facets.swept(data) if dim not in dims]
    places, starts = (
        facets.places(data, dims, _MOST_PANELS),
        facets.places(data, overlaid, _MOST_RUNS),
    )
    figure, axes = facets.grid(1, places, (4.3, 3.6) if len(places) == 1 else (2.8, 2.7))
    handles: list[Line2D] = []
    runs: list[Line2D] = []
    # Nullclines take the colours that would tell the fates of the runs apart.
    by_fate = "equilibrium_kind" in data and f"nullcline_{names[0]}" not in data
    colours = points.kind_colours(data.equilibrium_kind) if by_fate else {}
    stabilities: set[str] = set()
    for place, ax in zip(places, axes[0], strict=True):
        point = points.point_at(data, place)
        if len(names) == 1:
            _phase_line(ax, point, names[0])
        else:
            handles += _nullclines(ax, point, names)
            for start in starts if f"{names[0]}_t" in data else ():
                runs += _trajectory(ax, points.point_at(data, place | start), names, colours)
            ax.set_ylabel(points.label_of(data, names[1]))
        stabilities |= mark_equilibria(ax, point, names)
        _flow(ax, point, names)
        ax.set(xlabel=points.label_of(data, names[0]), title=points.heading(data, place))
    points.share_limits(axes[0])
    handles += runs + [Line2D([], [], color=style.INK, label="Start", **_START)] * bool(runs)
    notes = [facets.omissions(data, dims, len(places)), points.caveats(data)]
    notes += [facets.omissions(data, overlaid, len(starts))] * bool(runs)
    if data.sizes.get("eigenvalue", 0) > len(names):
        notes.append("Equilibria and runs are projected onto this plane.")
    return points.finish(figure, [*handles, *style.rest_point_handles(stabilities)], *notes)


def _is_start(data: xr.Dataset, dim: str) -> bool:
    varied = [
        c for name, c in data.coords.items() if c.dims == (dim,) and name not in ("case", "label")
    ]
    return all(each.attrs.get("long_name", "").endswith(" at the start") for each in varied)


def mark_equilibria(ax: Axes, point: xr.Dataset, names: Sequence[str]) -> set[str]:
    """Returns the stabilities that it has marked."""
    marked = set()
    for each in listed(point, "stability"):
        x, y, *_ = (*(each[f"equilibrium_{name}"].item() for name in names), 0.0)
        style.mark_rest_point(ax, x, y, stability := meaning(each.stability))
        marked.add(stability)
    return marked


def _phase_line(ax: Axes, point: xr.Dataset, name: str) -> None:
    ax.axhline(0, color=style.GREY, lw=0.6)
    ax.set_ylabel(f"Rate of change of {points.symbol_of(point, name)}")
    if f"rate_{name}" in point and point[f"rate_{name}"].ndim == 1:
        ax.plot(axis_of(point, f"grid_{name}"), point[f"rate_{name}"], color=style.BLUE)
        ax.margins(x=0)


def _curves(point: xr.Dataset, names: Sequence[str]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each nullcline's variable and its coordinates, in either of the two stored forms."""
    if any(f"nullcline_{name}" not in point for name in names):
        return
    for each in listed(point, "nullcline_variable"):
        yield meaning(each.nullcline_variable), {n: each[f"nullcline_{n}"].values for n in names}
    grids = [str(dim) for dim in point[f"nullcline_{names[0]}"].dims]
    if len(grids) != 1:
        return
    (across,), (up,) = (base := [grids[0].removeprefix("grid_")]), set(names) - set(base)
    for name in (across, up):
        heights = point[f"nullcline_{name}"].values
        yield name, {across: axis_of(point, grids[0]), up: np.where(heights < 0, np.nan, heights)}
        # An upright one is no function of the prey, but passes through each coexistence.
        for each in listed(point, "stability") if np.isnan(heights).all() else ():
            x, y = (each[f"equilibrium_{n}"].item() for n in (across, up))
            if x > 0 and y > 0:
                top = 1.1 * np.nanmax(np.append(point[f"nullcline_{across}"].values, y))
                yield name, {across: [x, x], up: [0, top]}


def _nullclines(ax: Axes, point: xr.Dataset, names: Sequence[str]) -> list[Line2D]:
    handles = []
    for steady, curve in _curves(point, names):
        label = f"{points.symbol_of(point, steady)} steady"
        look: dict[str, Any] = {"label": label, "clip_on": False, "zorder": 2.6}
        look |= _NULLCLINES[names.index(steady)]
        handles += ax.plot(*(curve[name] for name in names), **look)
    return handles


def _flow(ax: Axes, point: xr.Dataset, names: Sequence[str]) -> None:
    if len(names) == 1 or any(f"rate_{name}" not in point for name in names):
        return
    across, up = (axis_of(point, f"grid_{name}") for name in names)
    rates = (point[f"rate_{name}"].transpose(f"grid_{names[1]}", ...).values for name in names)
    u, v = map(np.ma.masked_invalid, rates)
    if (abs(u) + abs(v)).max() > 0:
        x, y = (np.linspace(axis[0], axis[-1], len(axis)) for axis in (across, up))
        ax.streamplot(x, y, u, v, density=0.6, color="#c4c4c4", linewidth=0.6, arrowsize=0.7)
    (left, bottom), (right, top) = ax.dataLim.get_points()
    ax.set(xlim=(left, right), ylim=(bottom, top))


def _trajectory(
    ax: Axes, run: xr.Dataset, names: Sequence[str], colours: dict[str, str]
) -> list[Line2D]:
    """Returns its line, if it moves."""
    x, y = (run[f"{name}_t"].values for name in names)
    fate = _fate(run) if colours else ""
    colour, label = (
        (colours[fate], f"Run to {points.kind_label(fate)}") if fate else (style.INK, "Run")
    )
    ax.plot(x[0], y[0], color=colour, zorder=4, clip_on=False, **_START)
    x, y = (each[np.isfinite(x + y)] for each in (x, y))
    if len(x) < 2 or np.ptp(x) + np.ptp(y) <= 1e-6 * (abs(x[0]) + abs(y[0])):
        return []
    way = np.cumsum(np.hypot(np.diff(x) / (np.ptp(x) or 1), np.diff(y) / (np.ptp(y) or 1)))
    i = np.searchsorted(way, min(way[-1] / 3, 0.6))
    head = {"arrowstyle": "-|>", "color": colour, "lw": 0, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (x[i + 1], y[i + 1]), (x[i], y[i]), arrowprops=head)
    return ax.plot(x, y, color=colour, lw=1, zorder=2.5, label=label)


def _fate(run: xr.Dataset) -> str:
    """The kind of equilibrium at which the run ends, to a hundredth of its extent."""
    names = [str(name)[:-2] for name in run if str(name).endswith("_t")]
    paths = {name: run[f"{name}_t"].values for name in names if f"equilibrium_{name}" in run}
    for each in listed(run, "equilibrium_kind"):
        if all(abs(x[-1] - each[f"equilibrium_{n}"]) <= 0.01 * np.ptp(x) for n, x in paths.items()):
            return meaning(each.equilibrium_kind)
    return ""
