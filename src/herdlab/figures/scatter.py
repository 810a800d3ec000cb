"""Results at points that lie on no grid: those of a sample, or the cases of a table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullFormatter

from herdlab.figures import facets, maps, style
from herdlab.figures.quantities import Quantity, quantity, replicate_note, say_if_empty
from herdlab.storage import reading
from herdlab.storage.provenance import recipe

_MOST_DOTS, _MOST_DOTS_IN_A_PLANE = 2000, 50_000
_MOST_PARAMETERS, _MOST_COLOURS, _COLUMNS = 12, 4, 4
_MOST_BINS, _POINTS_A_BIN = 16, 16


def scatter(data: xr.Dataset, request: Mapping[str, Any]) -> Figure:
    dim, names = reading.scattered(data)
    rest = [other for other in reading.swept(data) if other != dim]
    design = recipe(data).get("sample", {})
    count = data.sizes[dim]
    gaps = {name: int(quantity(data, name).values.isnull().sum()) for name in request["variables"]}
    if design.get("method") == "sensitivity" and dim == "sample":
        # The further points of each run repeat the values of its first two.
        independent = data["sample"].values % (len(design["ranges"]) + 2) < 2
        data = data.isel(sample=independent) if independent.any() else data
    parts = [part for name in request["variables"] for part in quantity(data, name).split(data)]
    names = [name for name in names if name in design.get("ranges", ())] or names
    names = [name for name in (request["x"], request["y"]) if name] or names
    logarithmic = {name for name in names if _is_logarithmic(data[name], design)}
    if len(names) == 2:
        figure, shown = _planes(data, parts, names, rest, logarithmic)
        dots = _MOST_DOTS_IN_A_PLANE
    else:
        figure, shown = _margins(data, parts, names[:_MOST_PARAMETERS], rest, logarithmic)
        dots = _MOST_DOTS
    dots = min(dots, data.sizes[dim])
    lacking = ", ".join(f"{number:,} of {name}" for name, number in gaps.items() if number)
    lines = len(names) != 2 and count >= 2 * _POINTS_A_BIN
    facets.footnote(
        figure,
        f"Dots show {dots:,} of {count:,} points." if count > dots else f"{count:,} points.",
        "Lines are medians." * (lines and not all(each.categorical for each in parts)),
        f"Points without a value: {lacking}." * bool(lacking),
        f"{_MOST_PARAMETERS} of {len(names)} parameters shown." * (len(names) > _MOST_PARAMETERS),
        facets.omissions(data, rest, shown),
        replicate_note(data, parts, "Mean"),
    )
    return figure


def _is_logarithmic(column: xr.DataArray, design: Mapping[str, Any]) -> bool:
    if column.name in design.get("ranges", ()):
        ends = design["ranges"][column.name]
        return bool(ends.get("scale") == "log" and ends["stop"] >= 10 * ends["start"])
    return facets.spans_decades(column.dropna(str(column.dims[0])).values)


def _dots(count: int, most: int) -> dict[str, Any]:
    area = np.clip(8000 / min(count, most), 2.5, 18)
    return {"s": area, "linewidths": 0, "rasterized": True}


def _some(count: int, most: int) -> Any:
    """Every so many points of Sobol's sequence would crowd together, so draw them by lot."""
    return np.random.default_rng(0).permutation(count)[:most]


def _planes(
    data: xr.Dataset, parts: list[Quantity], names: list[str], rest: list[str], logs: set[str]
) -> tuple[Figure, int]:
    """Two parameters on the axes, and a result as colour."""
    places = facets.places(data, rest)
    figure, axes = facets.grid(len(parts), places, (4.0 if len(places) == 1 else 3.0, 2.9))
    figure.set_figwidth(figure.get_figwidth() + 1.1 * (len(places) > 1))
    figure.set_layout_engine("constrained", wspace=0.1)
    x, y = (data[name] for name in names)
    kept, look = _some(x.size, _MOST_DOTS_IN_A_PLANE), _dots(x.size, _MOST_DOTS_IN_A_PLANE)
    for each, row in zip(parts, axes, strict=True):
        colours: dict[str, Any] = {}
        if not each.categorical and each.values.notnull().any():
            colours = {"vmin": float(each.values.min()), "vmax": float(each.values.max())}
            colours |= {"norm": "log"} if each.logarithmic else {}
        for place, ax in zip(places, row, strict=True):
            values = each.values.isel(place).values[kept]
            if each.categorical:
                values = np.array([*maps.category_colours(each.values).values(), "#ffffff"])[values]
            dots = ax.scatter(x.values[kept], y.values[kept], c=values, **look, **colours)
            ax.set(xlabel=style.axis_label(x), ylabel=style.axis_label(y, 30))
            ax.set(**{f"{at}scale": "log" for at, n in zip("xy", names, strict=True) if n in logs})
            ax.set_title(each.heading(data, place))
            say_if_empty(ax, each.values.isel(place))
        if each.categorical:
            _category_legend(row[-1], each)
        elif colours:
            bar = row[-1].inset_axes((1.04, 0, 0.05, 1))
            figure.colorbar(dots, cax=bar, label=each.label(30))
    return figure, len(places)


def _category_legend(ax: Axes, each: Quantity) -> None:
    handles = maps.category_handles(each.values, np.unique(each.values))
    ax.legend(handles=handles, title=each.label(16), loc="upper left", bbox_to_anchor=(1, 1))


def _margins(
    data: xr.Dataset, parts: list[Quantity], names: list[str], rest: list[str], logs: set[str]
) -> tuple[Figure, int]:
    """Each result against each parameter. Colours tell cases or swept values apart."""
    places = facets.places(data, rest, _MOST_COLOURS)
    bands = [
        (each, shown)
        for each in parts
        for shown in ([[place] for place in places] if each.categorical else [places])
    ]
    if len(names) == 1:
        figure, axes = facets.grid(len(bands), [{}], (3.5, 2.8))
    else:
        folds = -(-len(names) // (_COLUMNS + 2))
        columns = -(-len(names) // folds)
        figure, axes = style.panels(len(bands) * folds, columns, (2.1, 2.25))
        figure.set_figwidth(figure.get_figwidth() + 0.6 + any(each.categorical for each in parts))
        axes = axes.reshape(len(bands), -1)
        for ax in axes[:, len(names) :].ravel():
            ax.remove()
    for (each, shown), row in zip(bands, axes[:, : len(names)], strict=True):
        for name, ax in zip(names, row, strict=True):
            ax.set(
                xlabel=style.axis_label(data[name], 24), xscale="log" if name in logs else "linear"
            )
            ax.sharey(row[0])
            ax.xaxis.set_minor_formatter(NullFormatter())
            if each.categorical:
                _shares(ax, data[name].values, each, shown[0])
            else:
                for place, colour in zip(shown, style.CYCLE, strict=False):
                    _cloud(ax, data[name].values, each.values.isel(place).values, colour)
                ax.set_yscale("log" if each.logarithmic else "linear")
                say_if_empty(ax, each.values)
            if len(names) == 1 or ax.get_subplotspec().is_first_col():
                ax.set_ylabel("Share of points" if each.categorical else each.label(16))
            else:
                ax.tick_params(labelleft=False)
        row[0].set_title(each.heading(data, shown[0] if each.categorical else {}))
        if each.categorical:
            _category_legend(max(row, key=lambda ax: ax.get_subplotspec().colspan.start), each)
    if len(places) > 1 and not all(each.categorical for each in parts):
        labels = [facets.wrapped(facets.place_label(data, place), 26) for place in places]
        handles = [Line2D([], [], color=colour) for colour in style.CYCLE[: len(places)]]
        legend = figure.legend(handles, labels, loc="outside right center")
        figure.set_figwidth(figure.get_figwidth() + legend.get_window_extent().width / figure.dpi)
    return figure, len(places)


def _bins(x: Any, y: Any) -> list[tuple[Any, Any]]:
    """Runs of about equally many points along `x`; equal values stay together."""
    order = np.argsort(x)[: np.isfinite(x).sum()]
    x, y = x[order], y[order]
    count = int(np.clip(len(x) // _POINTS_A_BIN, 1, _MOST_BINS))
    cuts: Any = (
        np.unique(np.searchsorted(x, x[np.arange(count) * len(x) // count]))[1:] if len(x) else []
    )
    return list(zip(np.split(x, cuts), np.split(y, cuts), strict=True))


def _cloud(ax: Axes, x: Any, y: Any, colour: str) -> None:
    kept = _some(len(x), _MOST_DOTS)
    bins = _bins(x[np.isfinite(y)], y[np.isfinite(y)])
    alpha = 0.3 if len(bins) > 1 else 1
    ax.scatter(x[kept], y[kept], color=colour, alpha=alpha, **_dots(len(x), _MOST_DOTS))
    if len(bins) > 1:
        middles = np.array([(np.median(along), np.median(values)) for along, values in bins])
        ax.plot(*middles.T, color="white", linewidth=2.8)
        ax.plot(*middles.T, color=colour, linewidth=1.5)


def _shares(ax: Axes, x: Any, each: Quantity, place: dict[str, int]) -> None:
    bins = _bins(x, each.values.isel(place).values)
    edges = [*(along[0] for along, _ in bins), bins[-1][0][-1]]
    if x.dtype.kind == "i":
        edges = list(np.array(edges) + np.append(np.full(len(bins), -0.5), 0.5))
    below = np.zeros(len(bins))
    for flag, colour in enumerate(maps.category_colours(each.values).values()):
        above = below + [np.mean(flags == flag) for _, flags in bins]
        ax.stairs(above, edges, baseline=below, fill=True, color=colour, linewidth=0)
        below = above
    ax.set_ylim(0, 1)
