"""What Acotto and Venturino (2023) do not draw: bifurcation diagrams and basins of attraction."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from herdlab.figures import style
from herdlab.papers.acotto_venturino_2023.equilibrium_marks import (
    kind_label,
    listed,
    mark_equilibria,
    meaning,
    points,
    setting,
    stability_handles,
)
from herdlab.storage.provenance import category, recipe

_KIND_COLOURS = {
    "E_0": style.GREY,
    "E_N": style.GREEN,
    "E_M": style.SKY,
    "E_NM": style.YELLOW,
    "E_P": style.ORANGE,
    "E_NP": style.BLUE,
    "E_MP": style.PURPLE,
    "E_NMP": style.VERMILION,
}
_BIFURCATION_MARKERS = {"fold": "D", "hopf": "^", "transcritical": "s", "pitchfork": "v"}
_FIGURE_1_H = 150


def bifurcation_diagram(data: xr.Dataset) -> Figure:
    """The output `branches` of any of the three systems: a row a point, a column a species."""
    cases, species = points(data), [name for name in "NMP" if f"branch_{name}" in data]
    along = recipe(data)["outputs"]["branches"]["parameter"]
    symbol = "${}_{{{}}}$".format(*along.split("_")) if "_" in along else f"${along}$"
    height = 2.5 + 0.5 / len(cases)
    figure, axes = style.panels(len(cases), len(species), size=(3.5, height), sharex=True)
    for row, case in zip(axes, cases, strict=True):
        for ax, name in zip(row, species, strict=True):
            _draw_branches(ax, case, name, symbol)
            ax.set(title=setting(case), ylabel=style.axis_label(case[f"branch_{name}"]))
        if (case.bifurcation_kind >= 0).any():
            row[0].legend(loc="best", frameon=True, handletextpad=0.2, borderaxespad=1.5)
    for ax in axes[-1]:
        ax.set_xlabel(f"Parameter {symbol}")
    style.letter_panels(axes.flat)
    drawn = [kind for code, kind in enumerate(_KIND_COLOURS) if (data.branch_kind == code).any()]
    handles = [
        *(Line2D([], [], color=_KIND_COLOURS[kind], label=kind_label(kind)) for kind in drawn),
        Line2D([], [], color=style.INK, lw=1.8, label="stable"),
        Line2D([], [], color=style.INK, lw=1, ls="--", label="unstable"),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))
    return figure


def _draw_branches(ax: Axes, case: xr.Dataset, species: str, symbol: str) -> None:
    for branch in listed(case, "branch_kind"):
        stable = meaning(branch.branch_stability) == "stable"
        look = {"lw": 1.8, "zorder": 3} if stable else {"lw": 1, "ls": "--"}
        colour = _KIND_COLOURS[meaning(branch.branch_kind)]
        ax.plot(branch.branch_value, branch[f"branch_{species}"], color=colour, **look)
    for event in listed(case, "bifurcation_kind"):
        kind, value = meaning(event.bifurcation_kind), event.bifurcation_value.item()
        label = f"{kind.capitalize()}, {symbol} = {value:.4g}"
        size, marker = event[f"bifurcation_{species}"], _BIFURCATION_MARKERS[kind]
        ax.plot(value, size, marker, color=style.INK, ms=5, zorder=5, label=label)
    ax.margins(x=0)


def basins(data: xr.Dataset) -> Figure:
    """The output `basins` of one prey across H: the map nearest to Figure 1, and the shares."""
    figure, axes = style.panels(1, 2, size=(3.6, 3.3))
    plane, shares = axes[0]
    point = data.sel(H=_FIGURE_1_H, method="nearest")
    kinds = point.equilibrium_kind.values[point.basin.fillna(0).values.astype(int)]
    palette = ListedColormap(list(_KIND_COLOURS.values()))
    plane.pcolormesh(
        point.get("start_N_value", point.start_N),
        point.get("start_P_value", point.start_P),
        np.where(point.basin.notnull(), kinds, np.nan).T,
        cmap=ListedColormap(0.5 + 0.5 * palette(range(palette.N))),
        vmin=-0.5,
        vmax=palette.N - 0.5,
        rasterized=True,
    )
    mark_equilibria(plane, point)
    plane.set(title=setting(point), xlim=(0, None), ylim=(0, None))
    plane.set(xlabel="Prey at the start, $N(0)$", ylabel="Predators at the start, $P(0)$")

    handles = []
    for kind, fate, marker in (("E_NP", "coexistence", "o"), ("E_P", "herd dies out", "s")):
        reached = data.equilibrium_kind == category(data.equilibrium_kind, kind)
        share = data.basin_share.where(reached).sum("equilibrium").where(data.solved)
        shares.plot(data.H, share, marker=marker, color=_KIND_COLOURS[kind], clip_on=False)
        handles.append(Patch(color=_KIND_COLOURS[kind], label=f"{fate}, {kind_label(kind)}"))
    shares.set(xlabel=style.axis_label(data.H), ylabel="Share of the starts", ylim=(0, 1))
    style.letter_panels(axes.flat)
    figure.legend(handles=[*handles, *stability_handles()], loc="outside lower center", ncols=4)
    return figure
