"""How the lattice of Cazaubiel et al. (2017) changes in time: Figs 2 and 3."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.cazaubiel_2017.measures import relaxation as analysis
from herdlab.papers.cazaubiel_2017.measures.phases import literal

# Fig 2 stays legible with these of the study's values.
_BETAS_BELOW, _BETAS_ABOVE = (0.2, 0.5, 0.6, 0.65, 0.665), (0.668, 0.683, 0.733, 0.9)
_SIDE_LOOKS = {"below": (style.BLUE, "o", "-"), "above": (style.VERMILION, "s", "+")}


def relaxation(data: xr.Dataset) -> Figure:
    """Fig 2, with the default reading of P_max."""
    data = literal(data)
    figure = Figure(figsize=(7.4, 4.6), layout="constrained")
    axes = figure.subplot_mosaic("AC\nBK", width_ratios=(1.55, 1))
    shown = data.sel(beta=[*_BETAS_BELOW, 2 / 3, *_BETAS_ABOVE], method="nearest")
    below = colormaps["Blues"](np.linspace(1, 0.4, len(_BETAS_BELOW)))
    above = colormaps["Oranges"](np.linspace(0.4, 1, len(_BETAS_ABOVE)))
    _time_courses((axes["A"], axes["B"]), shown, [*below, style.GREY, *above])
    axes["B"].set_ylim(0.48, 1.02)
    level = float(analysis.plateau(analysis.on_transition(data)).mean())
    axes["A"].axhline(level, color=style.INK, ls="--", lw=0.8, label=f"Plateau, {level:.3f}")
    _relaxation_times(axes["C"], data)
    key = axes["K"]
    key.set_axis_off()
    key.legend(*axes["A"].get_legend_handles_labels(), loc="center", ncols=2, columnspacing=1)
    style.letter_panels(axes[letter] for letter in "ABC")
    return figure


def oscillation(data: xr.Dataset) -> Figure:
    """Fig 3."""
    figure, axes = style.panels(2, 1, (6.2, 2.3))
    _time_courses(axes[:, 0], data, style.CYCLE)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside right center")
    style.letter_panels(axes.flat)
    return figure


def _time_courses(axes: Iterable[Axes], data: xr.Dataset, colours: Sequence[Any]) -> None:
    run = data.isel(replicate=0).sel(time=slice(1, None))
    for ax, name in zip(axes, ("x_t", "y_t"), strict=True):
        for beta, colour in zip(run.beta.values, colours, strict=False):
            text = "2/3" if np.isclose(beta, 2 / 3) else f"{beta:.3g}"
            ax.plot(run.time, run[name].sel(beta=beta), color=colour, label=rf"$\beta$ = {text}")
        ax.set(xscale="log", xlim=(1, float(run.time[-1])), ylim=(-0.03, 1.03))
        ax.set_ylabel(style.axis_label(run[name], width=20))
    ax.set_xlabel(style.axis_label(run.time))


def _relaxation_times(ax: Axes, data: xr.Dataset) -> None:
    for side, (colour, marker, sign) in _SIDE_LOOKS.items():
        tau = analysis.relaxation_on_side(data, side)
        mean, error = mean_and_error(tau)
        ax.errorbar(mean.distance, mean, error, fmt=marker, color=colour, mfc="white", lw=0.8)
        exponent, uncertainty = map(float, mean_and_error(analysis.power_law(tau).exponent))
        if np.isnan(exponent):
            continue
        fitted = mean.sel(distance=slice(analysis.FITTED_DISTANCE))
        label = rf"$\beta \to 2/3^{sign}$: {exponent:.3f} ± {uncertainty:.3f}"
        ax.plot(fitted.distance, fitted, marker, color=colour, zorder=3, label=label)
        scale = np.exp(np.log(fitted * fitted.distance**exponent).mean())
        ax.plot(mean.distance, scale * mean.distance**-exponent, color=colour, lw=0.8)
    ax.set(xscale="log", yscale="log", xlabel=r"$|\beta - 2/3|$")
    ax.set_ylabel(r"Relaxation time, $\tau$ (MCS)")
    if ax.get_legend_handles_labels()[0]:
        ax.set_ylim(top=50 * ax.get_ylim()[1])
        ax.legend(title="Fitted exponent", loc="upper right", handletextpad=0, borderaxespad=0)
