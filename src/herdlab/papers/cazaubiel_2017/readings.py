"""The two numbers of Cazaubiel et al. (2017) that depend on the reading of P_max."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.cazaubiel_2017.measures import sections
from herdlab.papers.cazaubiel_2017.measures.relaxation import on_transition, plateau
from herdlab.papers.cazaubiel_2017.stationary import setting

_PRINTED: dict[str, Any] = {"color": style.INK, "ls": "--", "lw": 0.8}


def three(others: xr.Dataset, section: xr.Dataset, relaxation: xr.Dataset) -> Figure:
    return _compared(sections.readings(others, section, relaxation))


def swept(section: xr.Dataset, relaxation: xr.Dataset) -> Figure:
    """From two studies that both sweep `normalisation`."""
    both = on_transition(relaxation), section.sel(L=section.L.max())
    return _compared(
        {
            str(name): sections.Reading(*(data.sel(normalisation=name) for data in both))
            for name in section.normalisation.values
        }
    )


def _compared(readings: dict[str, sections.Reading]) -> Figure:
    figure, axes = style.panels(1, 2, (3.6, 3.7))
    left, right = axes[0]
    looks = zip(readings.items(), style.CYCLE, style.MARKERS, strict=False)
    for (name, (line, section)), colour, marker in looks:
        x, error = mean_and_error(line.x_t.sel(time=slice(1, 1000)))
        label = f"{name}, {setting(line, 'L')}: {_with_error(plateau(line))}"
        left.plot(x.time, x, color=colour, label=label)
        left.fill_between(x.time, x - error, x + error, color=colour, alpha=0.25, lw=0)

        y, error = mean_and_error(sections.near_minimum(section).y)
        label = f"{name}, {setting(section, 'L')}: {_with_error(sections.least_herding(section))}"
        right.errorbar(y.alpha, y, error, fmt=f"{marker}-", color=colour, lw=0.9, label=label)
    line, section = next(iter(readings.values()))
    left.axhline(0.26, label="paper: 0.26", **_PRINTED)
    left.set(xscale="log", xlabel=style.axis_label(line.time))
    left.set(ylabel=style.axis_label(line.x, 20), title=setting(line, "alpha"))
    right.axvline(0.59, label="paper: 0.59", **_PRINTED)
    right.set(xlabel=style.axis_label(section.alpha), ylabel=style.axis_label(section.y, 20))
    right.set_title(setting(section, "beta"))
    for ax, title in (
        (left, r"Plateau of $x$ at $\beta$ = 2/3"),
        (right, r"$\alpha$ of least $y$"),
    ):
        ax.legend(title=title, loc="upper center", bbox_to_anchor=(0.5, -0.22))
    style.letter_panels(axes.flat)
    return figure


def _with_error(runs: xr.DataArray) -> str:
    mean, error = map(float, mean_and_error(runs))
    return "not resolved" if runs.isnull().any() else f"{mean:.3f} ± {error:.3f}"
