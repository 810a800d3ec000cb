"""Variables against one dimension, with error bars from the replicates."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from herdlab.figures import facets, maps, style
from herdlab.figures.quantities import Quantity, replicate_note, say_if_empty
from herdlab.figures.replicates import mean_and_error

_MOST_CURVES = 8
_MOST_MARKERS = 40
_MOST_MARKED_TIMES = 12
# Marks that would hide each other are spread over this share of the gap between two ticks.
_SPREAD = 0.5


def curve_panels(
    data: xr.Dataset, quantities: list[Quantity], x: str, hue: str, rest: list[str]
) -> Figure:
    """A row of panels for each quantity. With no `hue`, its own dimension tells curves apart."""
    places = facets.places(data, rest)
    named = x in data.coords and not facets.is_numeric(data, x)
    size = (float(np.clip(0.28 * data.sizes[x], 3.5, 7)), 3.3) if named else (3.5, 2.8)
    figure, axes = facets.grid(len(quantities), places, size)
    marked = named or data.sizes[x] <= (_MOST_MARKED_TIMES if x == "time" else _MOST_MARKERS)
    first_panels: dict[Hashable, Axes] = {}
    omitted = {facets.omissions(data, rest, len(places)): None}
    for quantity, row in zip(quantities, axes, strict=True):
        dims = [hue] if hue else list(quantity.own_dims)
        lines = facets.places(data, dims, _MOST_CURVES)
        slots = list(range(len(lines)))
        if quantity.own_dims and len(labelled := quantity.labels()) <= _MOST_CURVES:
            lines = [{dims[0]: index} for index in labelled]
            slots = maps.colour_slots(labelled, data.sizes[dims[0]])
        else:
            omitted[facets.omissions(data, dims, len(lines))] = None
        looks = _looks(data, lines, slots, marked)
        shifts = _SPREAD * (np.arange(len(lines)) - (len(lines) - 1) / 2) / len(lines)
        for place, ax in zip(places, row, strict=True):
            ax.sharey(first_panels.setdefault(quantity.values.name, ax))
            for line, look, shift in zip(lines, looks, shifts, strict=True):
                _curve(ax, data, quantity, x, place | line, shift, look)
            _frame(ax, data, quantity, x, place)
        if quantity.own_dims:
            labels = [facets.tick_label(data, dims[0], line[dims[0]]) for line in lines]
            title = dims[0].replace("_", " ").capitalize()
            handles = [Line2D([], [], **look) for look in looks]
            row[-1].legend(handles, labels, title=title, loc="upper left", bbox_to_anchor=(1, 1))
    if hue:
        labels = [facets.wrapped(facets.place_label(data, line), 26) for line in lines]
        handles = [Line2D([], [], ls="" if named else "-", **look) for look in looks]
        legend = figure.legend(handles, labels, loc="outside right center")
        figure.set_figwidth(figure.get_figwidth() + legend.get_window_extent().width / figure.dpi)
    elif legends := {row[-1].get_position().x0 for row in axes if row[-1].get_legend()}:
        figure.set_figwidth(figure.get_figwidth() + 0.9 * len(legends))
    facets.footnote(figure, *omitted, replicate_note(data, quantities, "Mean and standard error"))
    return figure


def _looks(
    data: xr.Dataset, lines: list[dict[str, int]], slots: list[int], marked: bool
) -> list[dict[str, Any]]:
    colours: Any = [style.CYCLE[slot] for slot in slots]
    for dim in lines[0]:
        values = data[dim].values[[line[dim] for line in lines]]
        if facets.is_numeric(data, dim) and len(lines) > 3:
            colours = np.array(style.ordered_colours(len(lines)))[values.argsort().argsort()]
        elif set(values) <= set(style.PHASE_COLOURS):
            colours = [style.PHASE_COLOURS[value] for value in values]
    return [
        {"color": colours[i], "marker": style.MARKERS[slot] * marked}
        for i, slot in enumerate(slots)
    ]


def _times(data: xr.Dataset, at: dict[str, int]) -> xr.DataArray:
    """Each point has times of its own if the dataset has no common ones."""
    if "time_value" not in data:
        return data["time"]
    return mean_and_error(data["time_value"].isel(at))[0].rename("time")


def _frame(ax: Axes, data: xr.Dataset, quantity: Quantity, x: str, place: dict[str, int]) -> None:
    ax.set(ylabel=quantity.label(30), title=quantity.heading(data, place))
    if quantity.categorical:
        present = [int(flag) for flag in np.unique(quantity.values) if flag >= 0]
        ax.set_yticks(range(len(present)), [quantity.meanings[flag] for flag in present])
        ax.set_ylim(-0.5, max(len(present), 1) - 0.5)
        ax.grid(axis="y", color="#eeeeee")
    elif quantity.logarithmic and "time" not in quantity.values.dims:
        ax.set_yscale("log")
    elif quantity.values.isnull().all():
        ax.set_yticks([])
    if x in data.coords and not facets.is_numeric(data, x):
        ax.set_xlim(-0.5, data.sizes[x] - 0.5)
    say_if_empty(ax, quantity.values.isel(place))


def _curve(
    ax: Axes,
    data: xr.Dataset,
    quantity: Quantity,
    x: str,
    at: dict[str, int],
    shift: float,
    look: dict[str, Any],
) -> None:
    if x in facets.swept(data):
        joined = facets.is_numeric(data, x)
        positions = maps.position_axis(ax, "x", data, x) + (0 if joined else shift)
    else:
        joined, times = True, _times(data, at)
        positions = times.values
        ax.set_xlabel(style.axis_label(times))
        maps.scale_axis(ax, "x", positions)
    order = np.argsort(positions)
    positions = positions[order]
    heights = quantity.values.isel(at).values[order]
    errors = np.broadcast_to(quantity.error.isel(at).values[..., order], (2, len(order)))
    # Points without a value still belong on the axis.
    known = positions[np.isfinite(positions)]
    ax.update_datalim(np.column_stack([known, known]), updatey=False)
    if quantity.categorical:
        flags = np.unique(quantity.values)
        rungs = np.where(heights < 0, np.nan, np.searchsorted(flags[flags >= 0], heights))
        marker = look["marker"] or "|"
        ax.plot(positions, rungs + shift * joined, ls="", color=look["color"], marker=marker)
    elif look["marker"]:
        bars = errors if np.isfinite(errors).any() else None
        ax.errorbar(positions, heights, bars, ls="-" if joined else "", **look)
    else:
        present = np.pad(np.isfinite(heights), 1)
        alone = present[1:-1] & ~present[:-2] & ~present[2:]
        ax.plot(positions, heights, color=look["color"], marker=".", markevery=alone.tolist())
        if np.isfinite(errors).any():
            band = heights - errors[0], heights + errors[1]
            ax.fill_between(positions, *band, color=look["color"], alpha=0.25, linewidth=0)
