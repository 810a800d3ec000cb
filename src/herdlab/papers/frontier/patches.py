"""Does a patchy landscape widen coexistence?"""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.frontier import display, measures
from herdlab.report.verdict import Finding, Verdict

# Beyond these no uniform lattice coexists. In alpha the lattice's edge lies under the mean field's.
_EDGES = {"alpha": (0.4, 1), "beta": (1 / 3, 2 / 3)}
_MOST_CONTRASTS = 10


def _varied(data: xr.Dataset) -> str:
    return "alpha" if "alpha" in data.dims else "beta"


def _grid_step(data: xr.Dataset) -> float:
    return float(np.diff(data[_varied(data)]).mean())


def coexists(data: xr.Dataset) -> xr.DataArray:
    """By the higher habitat's value, on an even grid, and by the `contrast` to the lower."""
    name, lasting = _varied(data), measures.persists(measures.with_sizes(data))
    if "contrast" in data.dims:
        return lasting.reset_coords(drop=True)
    # Both habitats were swept over one grid, so each diagonal is a contrast.
    grid = xr.DataArray(np.arange(data.sizes[name]), dims=name)
    steps = xr.DataArray(np.arange(min(_MOST_CONTRASTS, len(grid))), dims="contrast")
    diagonals = lasting.isel({f"{name}_patch": (grid - steps).clip(0)}).reset_coords(drop=True)
    return (diagonals & (grid >= steps)).assign_coords(contrast=steps.values * _grid_step(data))


def widths(data: xr.Dataset) -> xr.DataArray:
    """The range of the landscape's mean value that coexists."""
    return _grid_step(data) * coexists(data).sum(_varied(data))


def effect(data: xr.Dataset) -> Finding:
    name, passed, width = _varied(data), coexists(data), widths(data)
    low, high = _EDGES[name]
    controls = (passed[name] < low) | (passed[name] - passed.contrast > high)
    controls_pass = int((passed & controls).sum())
    uniform = width.sel(contrast=0).isel(patch_size=0)

    def by_size(values: xr.DataArray) -> str:
        return ", ".join(display.mean(at, 3) for at in values.isel(until=-1).transpose("L", ...))

    parts, decided = [], False
    for side in width.patch_size.values:
        for contrast in width.contrast.values[1:]:
            here = {"patch_size": side, "contrast": contrast}
            change = measures.change(width.sel(here), uniform, _grid_step(data))
            # A range that the grid cuts short can be shown wider, but not narrower.
            cut = bool(passed.sel(here).isel({name: [0, -1]}).any())
            change = 0 if controls_pass or (cut and change < 0) else change
            decided |= bool(change)
            parts.append(
                f"Side {side}, contrast {contrast:g}: {by_size(width.sel(here))}"
                f"{', up to the end of the grid' * cut}; {display.CHANGES[change]}."
            )
    loss = (width.isel(until=0) - width.isel(until=-1)).mean("replicate")
    return Finding(
        f"At $L$ = {display.listed(width.L)} after {float(width.until[-1]):,.0f} MCS, a uniform "
        f"landscape gives {by_size(uniform)}. {' '.join(parts)} At half that time no range "
        f"differs by more than {float(abs(loss).max()):.3f}. Runs that pass with both habitats "
        f"outside the region, on one side of it: {controls_pass}.",
        None if decided else Verdict.UNDECIDED,
    )


def _strips(ax: Axes, data: xr.Dataset) -> None:
    """A strip for each landscape, as dark as the share of the replicates that coexist."""
    name, step = _varied(data), _grid_step(data)
    passed = coexists(data).isel(L=-1, until=-1).mean("replicate")
    rows = [(0, 0)] + [
        (n, k) for n in range(passed.sizes["patch_size"]) for k in range(1, len(passed.contrast))
    ]
    for row, (n, k) in enumerate(rows):
        strip = passed.isel(patch_size=n, contrast=k)
        means = strip[name].values - float(strip.contrast) / 2
        ax.barh(row, np.ptp(means) + step, 0.7, means[0] - step / 2, color="#EEEEEE")
        colours = [(style.CYCLE[n % 8] if k else style.INK, float(share)) for share in strip]
        ax.barh(row, step, 0.7, means - step / 2, color=colours, antialiased=False)
    labels = [f"{float(passed.contrast[k]):.2g}" for _, k in rows]
    ax.set_yticks(range(len(rows)), labels, fontsize=8 if len(rows) < 15 else 5)
    ax.set(xlabel=f"Mean {style.symbol(data[name])} of the landscape", ylabel="Contrast")
    ax.set_title(f"$L$ = {int(passed.L)}")


def figure(*studies: xr.Dataset) -> Figure:
    page, axes = style.panels(2, len(studies), (3.7, 2.8))
    for (ranges, strips), data in zip(axes.T, studies, strict=True):
        width, symbol = widths(data).isel(until=-1), style.symbol(data[_varied(data)])
        for n, side in enumerate(width.patch_size.values):
            for L in width.L.values:
                smaller = {"ls": ":", "markerfacecolor": "white"} if width.L.max() > L else {}
                label = f"patches of {side} × {side}, $L$ = {L}"
                display.errorbars(
                    ranges, width.sel(patch_size=side, L=L), n, label=label, **smaller
                )
        ranges.set(xlabel=f"Contrast in {symbol} between habitats", ylim=(0, None))
        ranges.set_ylabel(f"Coexisting range of the mean {symbol}")
        _strips(strips, data)
    page.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    style.letter_panels(axes.flat)
    return page
