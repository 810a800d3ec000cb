"""The lattice beside the data of Hauert and Szabó (2024)."""

import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.flags import is_one_of
from herdlab.papers.hauert_szabo_2024.measures import PUBLISHED, differences, shares

_SPECIES = {
    "x": ("First species", style.PREDATOR, "^"),
    "y": ("Second species", style.PREY, "v"),
}


def cooperators(data: xr.Dataset) -> Figure:
    figure, axes = style.panels(1, 2, (3.6, 3.3))
    left, right = axes[0]
    for name, (label, colour, marker) in _SPECIES.items():
        look = {"fmt": marker, "color": colour, "lw": 0.8}
        mean, error = mean_and_error(shares(data).sel(species=name))
        left.errorbar(mean.r, mean, error, label=label, **look)
        mean, error = mean_and_error(differences(data).sel(species=name))
        right.errorbar(mean.r, mean, error, **look)
    costs = PUBLISHED.r.broadcast_like(PUBLISHED).values.ravel()
    ring = {"color": style.INK, "mfc": "none", "ms": 8, "mew": 0.7}
    left.plot(costs, PUBLISHED.values.ravel(), "o", label="Hauert and Szabó", **ring)
    lasting = is_one_of(data.phase.sel(sites="shared", drop=True), "coexistence").all("replicate")
    mean, error = mean_and_error(shares(data, "shared").mean("species").where(lasting))
    label = "Both species, with shared sites"
    left.errorbar(mean.r, mean, error, fmt="s-", color=style.GREY, lw=0.8, label=label)
    right.axhline(0, color=style.INK, lw=0.6, zorder=0)
    left.set(ylabel="Share of cooperators", ylim=(-0.04, 1.04))
    right.set_ylabel("Difference from the published share")
    for ax in (left, right):
        ax.set(xlabel="Cost over benefit, $r$", xlim=(0, None))
    figure.legend(loc="outside lower center", ncols=4, columnspacing=1.2, handletextpad=0.3)
    style.letter_panels(axes.flat)
    return figure
