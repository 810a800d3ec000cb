"""The spatial patterns of Cazaubiel et al. (2017): Figs 7 and 8."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from herdlab.figures import lattices, style
from herdlab.papers.cazaubiel_2017.measures import contests as analysis
from herdlab.storage.provenance import parameter

# Neighbours on the square differ in one species' strategy.
_CORNERS = {"00": (0, 1), "10": (1, 1), "11": (1, 0), "01": (0, 0)}
_NODE_RADIUS = 0.17


def domains(data: xr.Dataset) -> Figure:
    """Fig 7."""
    figure, axes = style.panels(1, data.sizes["alpha"], (2.5, 3.2))
    for ax, alpha in zip(axes.flat, data.alpha.values, strict=True):
        frame = data.snapshot.sel(alpha=alpha).isel(replicate=0, snapshot_time=-1)
        lattices.draw_lattice(ax, frame)
        ax.set_title(rf"$\alpha$ = {alpha:g}, $t$ = {float(frame.snapshot_time):,.0f} MCS")
    style.letter_panels(axes.flat)
    lattices.site_legend(figure, data.snapshot)
    return figure


def contests(data: xr.Dataset) -> Figure:
    """Fig 8."""
    invasions = sorted(analysis.invasions(data), key=_place_in_the_paper)
    figure = Figure(figsize=(8.6, 2.9), layout="constrained")
    grid = figure.add_gridspec(2, len(invasions) + 1, width_ratios=[1] * len(invasions) + [2.1])
    L = int(parameter(data, "L"))
    radius = L * float(parameter(data, "invader_radius"))
    for column, invasion in enumerate(invasions):
        frames = data.snapshot.sel(invader=invasion.winner, resident=invasion.loser, replicate=0)
        for row, frame in enumerate((frames[0], frames[-1])):
            ax = figure.add_subplot(grid[row, column])
            lattices.draw_lattice(ax, frame)
            if row:
                ax.add_patch(Circle(((L - 1) / 2,) * 2, radius, fill=False, ec="white", lw=0.6))
            else:
                ax.set_title(f"{invasion.winner} in {invasion.loser}")
            if not column:
                ax.set_ylabel(f"$t$ = {float(frame.snapshot_time):g} MCS")
    graph = figure.add_subplot(grid[:, -1])
    _invasion_graph(graph, invasions)
    figure.axes[0].set_title("A", loc="left", fontweight="bold", x=-0.2)
    graph.set_title("B", loc="left", fontweight="bold")
    lattices.site_legend(figure, data.snapshot)
    return figure


def _place_in_the_paper(invasion: analysis.Invasion) -> tuple[bool, int]:
    """Round the square, then its diagonals."""
    return bool(invasion.intermediates), list(_CORNERS).index(invasion.winner)


def _invasion_graph(ax: Axes, invasions: list[analysis.Invasion]) -> None:
    for state, corner in _CORNERS.items():
        ax.add_patch(Circle(corner, _NODE_RADIUS, color=style.PHASE_COLOURS[state]))
        ink = "white" if state.endswith("1") else style.INK
        ax.text(*corner, state, color=ink, ha="center", va="center_baseline", fontweight="bold")
    for invasion in (each for each in invasions if each.gain > 0):
        start, end = (np.array(_CORNERS[state]) for state in (invasion.winner, invasion.loser))
        step = (end - start) / np.linalg.norm(end - start)
        tail, tip = start + 1.15 * _NODE_RADIUS * step, end - 1.1 * _NODE_RADIUS * step
        # The head is drawn apart, or its outline would be dashed too.
        shaft = np.array([tail, tip - 0.08 * step]).T
        dashes = "--" if invasion.intermediates else "-"
        ax.plot(*shaft, dashes, color=style.INK, label=f"{invasion.winner} > {invasion.loser}")
        head = tuple(tip - 0.1 * step), tuple(tip)
        ax.add_patch(
            FancyArrowPatch(*head, arrowstyle="-|>", mutation_scale=12, shrinkA=0, color=style.INK)
        )
    ax.set(xlim=(-0.25, 1.25), ylim=(-0.25, 1.25), aspect="equal")
    ax.set_axis_off()
