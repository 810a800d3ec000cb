"""The figures of Wolf and Mangel (2007), from studies of `false_attacks`."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.wolf_mangel_2007 import equations
from herdlab.storage.provenance import category, parameter

_PREY_DECADES = 8
# Where the prey's chance is smaller still, their best distance means nothing.
_HOPELESS = 1e-20
_TURNS = 8
_SOLID = {"dash_offset": 0, "dash_list": None}
_ENDINGS = {
    "no_crossing": ("Best responses do not cross", style.INK, 0.45),
    "unbounded_distance": ("No finite distance is best", style.YELLOW, 0.35),
    "no_time_to_feed": ("No time to feed", style.GREY, 0.3),
}


def capture(data: xr.Dataset) -> Figure:
    """Fig 1."""
    return _saturating_curve(data, "capture_curve", "mu_max", "c_mu", style.PREDATOR)


def food(data: xr.Dataset) -> Figure:
    """Fig 2."""
    return _saturating_curve(data, "food_curve", "Y_max", "c_Y", style.PREY)


def predator_fitness(data: xr.Dataset) -> Figure:
    """Fig 3, by the paper's text."""
    figure, plots = _strategy_planes(data, width=4.3)
    for ax, point in plots:
        filled = _surface(ax, point.predator_surface, np.linspace(0, 1, 21))
        _line_on_surface(ax, point.best_attack_rate, point.d, "--", "Predator's best response")
    label = style.axis_label(data.predator_surface)
    figure.colorbar(filled, ax=figure.axes, label=label, ticks=np.linspace(0, 1, 6))
    return _with_legend(figure)


def prey_fitness(data: xr.Dataset) -> Figure:
    """Fig 4, by the paper's text, and Fig 6."""
    figure, plots = _strategy_planes(data, width=4.3)
    for ax, point in plots:
        decades = np.log10(point.prey_surface.clip(min=10.0 ** -(_PREY_DECADES + 1)))
        levels = np.linspace(-_PREY_DECADES, 0, 2 * _PREY_DECADES + 1)
        colours = colormaps[style.COLOUR_MAP].with_extremes(under="#E4E4E4")
        filled = _surface(ax, decades, levels, extend="min", cmap=colours)
        _line_on_surface(ax, point.a, _prey_response(point), ":", "Prey's best response")
    ticks = range(-_PREY_DECADES, 1, 2)
    bar = figure.colorbar(filled, ax=figure.axes, label=style.axis_label(data.prey_surface))
    bar.set_ticks(ticks, labels=[f"$10^{{{tick}}}$" if tick else "1" for tick in ticks])
    return _with_legend(figure)


def best_responses(data: xr.Dataset, baseline: xr.Dataset | None = None) -> Figure:
    """Fig 5; or Fig 7, if given the game without false attacks as `baseline`."""
    figure, plots = _strategy_planes(data, width=3.7)
    for ax, point in plots:
        ax.plot(point.best_attack_rate, point.d, "--", color=style.PREDATOR, label="Predator")
        ax.plot(point.a, _prey_response(point), ":", color=style.PREY, lw=1.7, label="Prey")
        style.mark_rest_point(
            ax, point.attack_rate, point.distance, "stable", label="Nash equilibrium"
        )
        if baseline is None:
            path: dict[str, Any] = {"color": style.GREY, "lw": 0.8, "zorder": 1, "markevery": [0]}
            ax.plot(*_turns(point), "<-", ms=4, label="Answers in turn", **path)
        else:
            place = baseline.attack_rate, baseline.distance
            ax.plot(*place, "x", color=style.INK, ms=5, label="Without false attacks")
    return _with_legend(figure, columns=2 if len(plots) == 1 else 4)


def equilibrium_sweep(data: xr.Dataset) -> Figure:
    """The equilibrium against the rate of false attacks, and why it ends."""
    figure, axes = style.panels(2, 2, size=(3.4, 2.4), sharex=True)
    rates = data.false_rate.values
    shown = {
        "attack_rate": style.PREDATOR,
        "distance": style.PREY,
        "predator_fitness": style.PREDATOR,
        "prey_fitness": style.PREY,
    }
    for ax, (name, colour) in zip(axes.flat, shown.items(), strict=True):
        ax.plot(rates, data[name], color=colour)
        ax.set(ylabel=style.axis_label(data[name], width=20), xlim=(rates[0], rates[-1]))
        ax.set_ylim(0, 1.1 * float(data[name].fillna(0).max()) or 1)
        for ending, (label, shade, opacity) in _ENDINGS.items():
            ended = data.outcome.values == category(data.outcome, ending)
            # Reach back to the previous sample, so that the bands meet.
            ended[:-1] |= ended[1:].copy()
            band: dict[str, Any] = {"color": shade, "alpha": opacity, "lw": 0, "label": label}
            ax.fill_between(rates, 0, 1, ended.tolist(), transform=ax.get_xaxis_transform(), **band)
    for ax in axes[-1]:
        ax.set_xlabel(style.axis_label(data.false_rate))
    style.letter_panels(axes.flat)
    return _with_legend(figure, columns=3)


def _prey_response(point: xr.Dataset) -> xr.DataArray:
    names = ("T", "q", "f_S", "mu_max", "c_mu", "r", "Y_max", "c_Y", "h", "false_rate")
    table = {name: parameter(point, name).item() for name in names}
    survival = equations.prey_fitness(point.a, point.best_distance, table["false_rate"], table)
    return point.best_distance.where(survival > _HOPELESS)


def _saturating_curve(data: xr.Dataset, name: str, limit: str, halfway: str, colour: str) -> Figure:
    figure, axes = style.panels()
    ax = axes[0, 0]
    top, middle = float(parameter(data, limit)), float(parameter(data, halfway))
    ax.plot(data.d, data[name], color=colour)
    ax.axhline(top, color=style.GREY, lw=0.8, ls="--")
    ax.plot([0, middle, middle], [top / 2, top / 2, 0], color=style.GREY, lw=0.8, ls=":")
    for level, text in ((top, "Limit"), (top / 2, "Half")):
        ax.annotate(text, (0, level), (4, 3), textcoords="offset points", fontsize=8)
    ax.set(xlabel=style.axis_label(data.d), xlim=(0, float(data.d[-1])))
    ax.set(ylabel=style.axis_label(data[name]), ylim=(0, top / 0.9))
    return figure


def _strategy_planes(
    data: xr.Dataset, width: float
) -> tuple[Figure, list[tuple[Axes, xr.Dataset]]]:
    """Axes of attack rate and distance: one panel, or one for each rate of false attacks."""
    swept = "false_rate" in data.dims
    points = [data.sel(false_rate=rate) for rate in data.false_rate] if swept else [data]
    figure, axes = style.panels(1, len(points), (2.5, 2.9) if swept else (width, 3.3), sharey=True)
    for ax, point in zip(axes.flat, points, strict=True):
        ax.set(xlim=(0, float(data.a[-1])), ylim=(0, float(data.d[-1])))
        ax.set_xlabel(style.axis_label(data.a))
        if swept:
            ax.set_title(f"{float(point.false_rate):g} false attacks/h")
    axes[0, 0].set_ylabel(style.axis_label(data.d))
    if swept:
        style.letter_panels(axes.flat)
    return figure, list(zip(axes.flat, points, strict=True))


def _surface(ax: Axes, values: xr.DataArray, levels: Any, **options: Any) -> Any:
    filled = ax.contourf(values.surface_a, values.surface_d, values.T, levels, **options)
    filled.set_edgecolor("face")  # Else PDF viewers show seams between the bands.
    filled.set_linewidth(0.2)
    return filled


def _line_on_surface(ax: Axes, a: xr.DataArray, d: xr.DataArray, dashes: str, label: str) -> None:
    halo = [patheffects.withStroke(linewidth=3, foreground="white", dashes=_SOLID)]
    ax.plot(a, d, dashes, color=style.INK, lw=1.4, path_effects=halo, label=label)


def _turns(point: xr.Dataset) -> tuple[list[float], list[float]]:
    """The path of best answers in turn, read off the two curves, from prey that feed far out."""
    rates, distances = [0.6 * float(point.a[-1])], [0.8 * float(point.d[-1])]
    for _ in range(_TURNS):
        rate = float(np.interp(distances[-1], point.d, point.best_attack_rate))
        rates += [rate, rate]
        distances += [distances[-1], float(np.interp(rate, point.a, point.best_distance))]
    return rates, distances


def _with_legend(figure: Figure, columns: int = 1) -> Figure:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    return figure
