"""Figures for any study: curves for one axis, a map for two, panels for more."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import facets, maps, style
from herdlab.figures.replicates import commonest, mean_and_error

_MOST_CURVES = 8
# With fewer values than this, a second axis reads better as several curves than as a map.
_FEWEST_MAP_ROWS = 4
_MOST_MARKERS = 40


def general(data: xr.Dataset, request: Mapping[str, Any]) -> Figure:
    kind, names = request["kind"], request["variables"]
    dims = facets.swept(data)
    x, y, hue = request["x"], request["y"], request["hue"]
    free = [dim for dim in dims if dim not in (x, y, hue)]
    # Long numeric axes come first; a tie keeps the model's order.
    free.sort(key=lambda d: (data.sizes[d] == 1, not facets.is_numeric(data, d), -data.sizes[d]))
    if kind == "time_series":
        return _curves(data, names, "time", hue or (free.pop(0) if free else ""), free)
    if not dims:
        return _single_point(data, names)
    x = x or free.pop(0)
    if not y and not hue and free:
        long = facets.is_numeric(data, free[0]) and data.sizes[free[0]] >= _FEWEST_MAP_ROWS
        if kind == "map" or (kind == "auto" and long):
            y = free.pop(0)
            if not request["x"] and facets.is_numeric(data, x) and facets.is_numeric(data, y):
                x, y = sorted((x, y), key=dims.index)
        else:
            hue = free.pop(0)
    return _maps(data, names, x, y, free) if y else _curves(data, names, x, hue, free)


def _summary(variable: xr.DataArray) -> tuple[xr.DataArray, xr.DataArray | None]:
    if "flag_meanings" in variable.attrs:
        return commonest(variable), None
    return mean_and_error(variable.where(np.isfinite(variable)))


def _grid(variables: int, places: int, size: tuple[float, float]) -> tuple[Figure, Any]:
    """Axes indexed by variable, then place."""
    columns = min(places, 4) if places > 1 else (2 if variables == 4 else min(variables, 3))
    slots = math.ceil(places / columns) * columns if places > 1 else 1
    figure, axes = style.panels(math.ceil(variables * slots / columns), columns, size)
    used = axes.ravel()[: variables * slots].reshape(variables, slots)[:, :places]
    for ax in set(axes.ravel()) - set(used.ravel()):
        ax.remove()
    return figure, used


def _footnote(figure: Figure, data: xr.Dataset, omitted: str, summary: str) -> None:
    count = data.sizes.get("replicate", 1)
    if note := omitted + (f"{summary} of {count} replicates." if count > 1 else ""):
        figure.supxlabel(note, fontsize=7, color="#555555", wrap=True)


def _say_if_empty(ax: Axes, values: xr.DataArray) -> None:
    if values.isnull().all():
        ax.text(0.5, 0.5, "no value at any point", ha="center", transform=ax.transAxes)


def _maps(data: xr.Dataset, names: list[str], x: str, y: str, rest: list[str]) -> Figure:
    places = facets.places(data, rest)
    figure, axes = _grid(len(names), len(places), (3.9 if len(places) == 1 else 3.2, 2.9))
    for name, row in zip(names, axes, strict=True):
        values, _ = _summary(data[name])
        categorical = "flag_meanings" in values.attrs
        limits = {}
        if not categorical and values.notnull().any():
            limits = {"vmin": float(values.min()), "vmax": float(values.max())}
        for place, ax in zip(places, row, strict=True):
            mesh = maps.draw_map(ax, data, values.isel(place), x, y, **limits)
            ax.set_title(facets.place_label(data, place), wrap=True)
            _say_if_empty(ax, values.isel(place))
        if categorical:
            handles = maps.category_handles(values, np.unique(values))
            row[-1].legend(handles=handles, title=name, loc="upper left", bbox_to_anchor=(1, 1))
        else:
            figure.colorbar(mesh, ax=list(row), label=style.axis_label(data[name]))
    _footnote(figure, data, facets.omissions(data, rest, len(places)), "Mean, or commonest class,")
    return figure


def _curves(data: xr.Dataset, names: list[str], x: str, hue: str, rest: list[str]) -> Figure:
    hues = [hue] if hue else []
    places, lines = facets.places(data, rest), facets.places(data, hues, _MOST_CURVES)
    ordered = hue and facets.is_numeric(data, hue) and len(lines) > 3
    colours = style.ordered_colours(len(lines)) if ordered else style.CYCLE
    figure, axes = _grid(len(names), len(places), (3.5, 2.8))
    for name, row in zip(names, axes, strict=True):
        for place, ax in zip(places, row, strict=True):
            for number, line in enumerate(lines):
                look = {"color": colours[number], "label": facets.place_label(data, line)}
                _curve(ax, data, name, x, place | line, style.MARKERS[number], look)
            ax.set(ylabel=style.axis_label(data[name], 30), title=facets.place_label(data, place))
            _say_if_empty(ax, data[name].isel(place))
    if hue:
        handles, labels = axes[0, 0].get_legend_handles_labels()
        figure.legend(handles, labels, loc="outside right center")
        figure.set_figwidth(figure.get_figwidth() + 1.2)
    omitted = facets.omissions(data, rest, len(places)) + facets.omissions(data, hues, len(lines))
    _footnote(figure, data, omitted, "Mean and standard error")
    return figure


def _curve(
    ax: Axes,
    data: xr.Dataset,
    name: str,
    x: str,
    at: dict[str, int],
    marker: str,
    look: dict[str, Any],
) -> None:
    values, error = _summary(data[name].isel(at))
    if x in data.coords:
        positions = maps.position_axis(ax, "x", data, x)
    else:  # Each point has times of its own.
        positions = mean_and_error(data[f"{x}_value"].isel(at))[0].values
        ax.set_xlabel(style.axis_label(data[f"{x}_value"].rename(x)))
    if x == "time" and facets.spans_decades(positions[positions > 0]):
        ax.set_xscale("log")
    order = np.argsort(positions)
    positions, heights = positions[order], values.values[order]
    if error is None:
        meanings = values.flag_meanings.replace("_", "\N{NO-BREAK SPACE}").split(" ")
        ax.plot(positions, np.where(heights < 0, np.nan, heights), marker, **look)
        ax.set_yticks(range(len(meanings)), meanings)
    elif len(positions) > _MOST_MARKERS and x != "case":
        ax.plot(positions, heights, **look)
        band = heights - error.values[order], heights + error.values[order]
        ax.fill_between(positions, *band, color=look["color"], alpha=0.25, linewidth=0)
    else:
        joined = "-" if x == "time" or facets.is_numeric(data, x) else ""
        bars = error.values[order] if error.notnull().any() else None
        ax.errorbar(positions, heights, bars, fmt=marker + joined, **look)


def _single_point(data: xr.Dataset, names: list[str]) -> Figure:
    """With no axis there is no curve, so show the numbers."""
    figure, axes = style.panels(size=(5.5, 0.7 + 0.3 * len(names)))
    rows = []
    for name in names:
        value, error = _summary(data[name])
        if error is None:
            text = value.flag_meanings.split()[int(value)] if value >= 0 else "none"
        else:
            text = "none" if value.isnull() else f"{float(value):.6g}"
            text += "" if error.isnull() else f" ± {float(error):.2g}"
        rows.append([style.axis_label(data[name], 80), text])
    axes[0, 0].axis("off")
    table = axes[0, 0].table(rows, loc="center", cellLoc="left", colWidths=[0.75, 0.25], edges="B")
    table.auto_set_font_size(False)
    table.scale(1, 1.4)
    _footnote(figure, data, "", "Mean and standard error")
    return figure
