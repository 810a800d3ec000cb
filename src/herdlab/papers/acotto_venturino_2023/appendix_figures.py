"""Figures A2 and B1 of Acotto and Venturino (2023)."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from herdlab.figures import style
from herdlab.figures.dynamics.points import axis_of
from herdlab.papers.acotto_venturino_2023.cases import (
    points,
    setting,
)
from herdlab.storage.provenance import parameter


def trace_terms(data: xr.Dataset) -> Figure:
    """Figure A2: the two sides of inequality (A8), whose difference is 2K(1 + bN)·trace."""
    cases = points(data)
    figure, axes = style.panels(-(-len(cases) // 2), 2, size=(3.4, 2.4))
    for ax, case in zip(axes.flat, cases, strict=False):
        prey, trace = axis_of(case, "grid_N"), case.nullcline_trace.values
        a, b, e, K = (parameter(case, name).item() for name in "abeK")
        root = 2 * a * e * K * np.sqrt(prey)
        parabola = root + 2 * K * (1 + b * prey) * trace
        ax.plot(prey, parabola, color=style.BLUE, label="$A(N^*)$")
        ax.plot(prey, root, "--", color=style.VERMILION, label="$B(N^*)$")
        shade = {"color": style.GREY, "alpha": 0.18, "lw": 0, "label": "negative trace"}
        ax.fill_between(prey, 0, 1, trace < 0, transform=ax.get_xaxis_transform(), **shade)
        for number, i in enumerate(np.flatnonzero(np.diff(trace < 0)), start=1):
            place = (prey[i], root[i])
            ax.plot(*place, "D", color=style.INK, clip_on=False, zorder=5)
            offset = (3, -12) if parabola[i + 1] > parabola[i] else (-8, 8)
            ax.annotate(f"$N_{number}^*$", place, offset, textcoords="offset points")
        right = 1.1 * prey[parabola >= min(0, parabola.max())].max() or prey[-1]
        top = 1.1 * np.maximum(root, parabola)[prey <= right].max()
        ax.axhline(0, color=style.GREY, lw=0.6, zorder=0)
        ax.set(title=setting(case), xlim=(-0.02 * right, right), ylim=(-0.15 * top, top))
        ax.set(xlabel="Prey at coexistence, $N^*$", ylabel="$A$ and $B$")
    style.letter_panels(axes.flat)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def nullcline_surfaces(data: xr.Dataset) -> Figure:
    """Figure B1: Λ, Θ and Φ in the phase space, and the crests that decide whether they meet."""
    figure = Figure(figsize=(7.2, 3.6), layout="constrained")
    grid = figure.add_gridspec(1, 2, width_ratios=(1.3, 1), wspace=0.08)
    space = figure.add_subplot(grid[0], projection="3d", computed_zorder=False)
    first, second = np.meshgrid(data.grid_N, data.grid_M, indexing="ij")
    surfaces = (
        (data.nullcline_N, style.PREY, r"$\Lambda$, $N$ steady"),
        (data.nullcline_M, style.SECOND_PREY, r"$\Theta$, $M$ steady"),
        (data.nullcline_P, style.PREDATOR, r"$\Phi$, $P$ steady"),
    )
    for height, colour, _ in surfaces:
        positive = height.values > 0
        # One node beyond the positive part, so that the surface reaches the floor.
        rim = np.any([np.roll(positive, s, axis) for s in (-1, 1) for axis in (0, 1)], axis=0)
        shown = np.where(positive | rim, height.values.clip(0), np.nan)
        stride = 4 if positive.all() else 1
        look = {"color": colour, "lw": 0, "antialiased": False, "rasterized": True}
        space.plot_surface(first, second, shown, rstride=stride, cstride=stride, **look)
    space.set(xlabel="First herd, $N$", ylabel="Second herd, $M$")
    space.zaxis.set_rotate_label(False)
    space.set_zlabel("Predators, $P$", rotation=90)
    space.locator_params(nbins=4)
    space.view_init(elev=14, azim=40)
    # The layout leaves no room for the label of a third axis.
    space.set_box_aspect(None, zoom=0.9)

    ax = figure.add_subplot(grid[1])
    ax.plot(
        data.grid_N, data.nullcline_N.isel(grid_M=0), color=style.PREY, label=r"$\Lambda(N, 0)$"
    )
    crest = data.nullcline_M.isel(grid_N=0)
    ax.plot(data.grid_M, crest, "--", color=style.SECOND_PREY, label=r"$\Theta(0, M)$")
    ax.axhline(
        data.nullcline_P.min().item(), ls="-.", color=style.PREDATOR, label=r"min $\Phi = H$"
    )
    ax.set(xlabel="Size of the herd, $N$ or $M$", ylabel="Predators, $P$", ylim=(0, None))
    ax.margins(x=0)
    style.letter_panels((space, ax))
    patches = [Patch(color=colour, label=label) for _, colour, label in surfaces]
    figure.legend(handles=patches, loc="outside lower left", ncols=3)
    figure.legend(*ax.get_legend_handles_labels(), loc="outside lower right", ncols=3)
    return figure
