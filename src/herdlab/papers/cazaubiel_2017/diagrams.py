"""The phase diagrams of Cazaubiel et al. (2017): Figs 1 and 6."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy import ndimage

from herdlab.figures import filling, maps, style
from herdlab.figures.replicates import commonest, mean_and_error
from herdlab.papers.cazaubiel_2017.measures import phases as analysis
from herdlab.storage.provenance import category, parameter

_MEANINGS = {
    "00": "lone hunters, lone prey",
    "01": "lone hunters, herds",
    "10": "packs, lone prey",
    "11": "packs, herds",
    "coexistence": "all four persist",
    "transient": "not yet settled",
    "frozen": "stuck at mixed values",
}
_ALPHA = r"Capture factor for herding prey, $\alpha$"
_BETA = r"Capture factor for a lone predator, $\beta$"
_OUTLINE: dict[str, Any] = {"color": style.INK, "linestyle": (0, (4, 2)), "linewidth": 1.1}
# The half-width, as a share of the axes, that a region needs for its name and for its meaning too.
_ROOM_FOR_NAME, _ROOM_FOR_MEANING = 0.03, 0.1
_LABEL_GRID = 200


def mean_field(data: xr.Dataset) -> Figure:
    """Fig 1."""
    figure, axes = style.panels(size=(4.2, 3.9))
    ax = axes[0, 0]
    _diagram(ax, data, data.phase)
    ax.set_xticks([0, 1 / 2, 1], ["0", "1/2", "1"])
    ax.set_yticks([0, 1 / 3, 2 / 3, 1], ["0", "1/3", "2/3", "1"])
    ax.spines[:].set_position(("outward", 3))
    ax.spines[["top", "right"]].set_visible(False)
    _name_regions(ax, data.phase)
    return figure


def lattice(data: xr.Dataset, mean_field: xr.Dataset) -> Figure:
    """Fig 6."""
    figure, axes = style.panels(size=(6.8, 5.5))
    # A fate follows from a run's own x and y, so points that were not run are filled in after it.
    ax, phase = axes[0, 0], commonest(filling.filled(analysis.with_fates(data)).phase)
    _diagram(ax, data, phase)
    _outline_coexistence(ax, mean_field)
    _name_regions(ax, phase)
    L, steps = (int(parameter(data, name)) for name in ("L", "steps"))
    ax.set_title(
        f"Who ends up in groups, on a {L} × {L} lattice after {steps:,} MCS", fontsize=10.5
    )
    ax.set_xlabel(f"{_ALPHA}  (herds protect less →)")
    ax.set_ylabel(f"{_BETA}  (lone hunters do better →)")
    _legend(figure, phase)
    return figure


def sizes(data: xr.Dataset, mean_field: xr.Dataset) -> Figure:
    """Fig 6 for each L."""
    count = data.sizes["L"]
    rows = 2 if count > 3 and count % 2 == 0 else 1
    size = (3.3, 2.9) if rows > 1 else (2.5, 3.2)
    figure, axes = style.panels(rows, count // rows, size, sharex=True, sharey=True)
    phase = commonest(analysis.with_fates(data).phase)
    shares, errors = mean_and_error(analysis.share_of_region(data, mean_field, "coexistence"))
    for ax, L, share, error in zip(axes.flat, data.L.values, shares, errors, strict=True):
        _diagram(ax, data, phase.sel(L=L))
        _outline_coexistence(ax, mean_field)
        uncertainty = f" ± {float(error):.1%}" if error.notnull() else ""
        ax.set_title(f"$L$ = {L}: {float(share):.1%}{uncertainty}")
        ax.label_outer()
    style.letter_panels(axes.flat)
    _legend(figure, phase)
    return figure


def _diagram(ax: Axes, data: xr.Dataset, phase: xr.DataArray) -> None:
    maps.draw_map(ax, data, phase, "alpha", "beta")
    # A grid that starts close to 0 spans decades, but is still evenly spaced.
    ax.set(xscale="linear", yscale="linear", xlabel=_ALPHA, ylabel=_BETA)
    ax.set_xlim(right=min(ax.get_xlim()[1], 1))
    ax.spines[:].set_visible(True)


def _outline_coexistence(ax: Axes, mean_field: xr.Dataset) -> None:
    limits = {"xlim": ax.get_xlim(), "ylim": ax.get_ylim()}
    inside = analysis.in_phase(mean_field, "coexistence").transpose("beta", "alpha")
    look: dict[str, Any] = {f"{name}s": [value] for name, value in _OUTLINE.items()}
    ax.contour(inside.alpha, inside.beta, inside.astype(float), [0.5], **look)
    ax.set(**limits)


def _name_regions(ax: Axes, phase: xr.DataArray) -> None:
    """Write each region's name at the point furthest from its border, if it fits."""
    across, up = (np.linspace(*ends, _LABEL_GRID) for ends in (ax.get_xlim(), ax.get_ylim()))
    fine = phase.sel(alpha=across, beta=up, method="nearest").transpose("alpha", "beta").values
    for name, meaning in _MEANINGS.items():
        if name not in phase.flag_meanings.split():
            continue
        regions, count = ndimage.label(fine == category(phase, name))
        for region in range(1, count + 1):
            depth = ndimage.distance_transform_edt(np.pad(regions == region, 1))[1:-1, 1:-1]
            room = depth.max() / _LABEL_GRID
            if room < _ROOM_FOR_NAME or (len(name) > 2 and room < _ROOM_FOR_MEANING):
                continue
            # The middle of the deepest points, which in a rectangle form a line.
            deepest = np.argwhere(depth > depth.max() - 1)
            i, j = deepest[np.linalg.norm(deepest - deepest.mean(0), axis=1).argmin()]
            text = rf"$\mathbf{{{name.capitalize()}}}$"
            if room >= _ROOM_FOR_MEANING:
                text += "\n" + meaning.replace(", ", ",\n")
            colour = style.INK if name in ("00", "10", "transient", "frozen") else "white"
            ax.text(across[i], up[j], text, color=colour, ha="center", va="center", fontsize=9.5)


def _legend(figure: Figure, phase: xr.DataArray) -> None:
    handles: list[Any] = maps.category_handles(phase, np.unique(phase).tolist())
    for handle in handles:
        name = handle.get_label()
        handle.set_label(f"{name.capitalize()}: {_MEANINGS[name]}")
    handles.append(Line2D([], [], label="Coexistence in the mean field", **_OUTLINE))
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
