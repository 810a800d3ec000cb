"""Does coexistence survive the Fermi rule, mutation and mobility?"""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from herdlab.figures import style
from herdlab.papers.frontier import display, measures
from herdlab.report.verdict import Finding, Verdict

_KNOBS = ("temperature", "mutation", "mobility")
# A strategy that only mutation keeps alive has a share in proportion to the rate, and one that
# sustains itself has a share that does not depend on it. This exponent lies halfway.
_FED_BY_MUTATION = 0.5


def coexists(data: xr.Dataset) -> xr.DataArray:
    """Every strategy persists, and not merely because mutation makes it again."""
    lasting = measures.persists(data)
    if "mutation" not in data.dims:
        return lasting
    mutating = data.sel(mutation=data.mutation > 0).sortby("mutation")
    share = measures.over_windows(measures.rarest(mutating), lambda part: part.mean("time"))
    logarithm = xr.apply_ufunc(np.log, share.clip(min=1e-12))
    logarithm = logarithm.assign_coords(log_rate=np.log(share.mutation))
    fed = logarithm.differentiate("log_rate").drop_vars("log_rate") >= _FED_BY_MUTATION
    return lasting & ~fed.reindex(mutation=data.mutation, fill_value=False)


def _in_region(data: xr.Dataset) -> xr.DataArray:
    return (data.alpha > 1 / 2) & (data.beta > 1 / 3) & (data.beta < 2 / 3)


def shares(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """The percentage that coexists of the points inside the region, and of those outside."""
    passed, inside = coexists(measures.with_sizes(data)), _in_region(data)
    within, without = (100 * passed.where(part).mean(inside.dims) for part in (inside, ~inside))
    return within, without


def _knob(data: xr.Dataset) -> str:
    return next(name for name in _KNOBS if name in data.dims)


def _baseline(*studies: xr.Dataset) -> xr.DataArray:
    """The paper's dynamics: the study in which its knob is also set to zero."""
    data = next(data for data in studies if 0 in data[_knob(data)])
    return shares(data)[0].sel({_knob(data): 0}, drop=True)


def _percentages(share: xr.DataArray) -> str:
    return ", ".join(f"{display.mean(at, 1)}%" for at in share.isel(until=-1).transpose("L", ...))


def effect(data: xr.Dataset, *others: xr.Dataset) -> Finding:
    """`data`, or else one of `others`, holds the paper's dynamics."""
    name, plain = _knob(data), _baseline(data, *others)
    inside, outside = shares(data.sel({name: data[name] > 0}))
    grid_step = 100 / int(_in_region(data).sum())
    parts, decided = [], False
    for value in inside[name].values:
        share, controls = inside.sel({name: value}), outside.sel({name: value})
        change = 0 if controls.any() else measures.change(share, plain, grid_step)
        decided |= bool(change)
        word = "not decided, since controls pass" if controls.any() else display.CHANGES[change]
        parts.append(f"With {name} {value:g}: {_percentages(share)}; {word}.")
    loss = (inside.isel(until=0) - inside.isel(until=-1)).mean("replicate")
    return Finding(
        f"At $L$ = {display.listed(inside.L)} after {float(inside.until[-1]):,.0f} MCS, the "
        f"paper's dynamics give {_percentages(plain)}. {' '.join(parts)} At half that time no "
        f"share differs by more than {float(abs(loss).max()):.1f} points. The greatest share of "
        f"the controls that passes is {float(outside.max()):.0f}%.",
        None if decided else Verdict.UNDECIDED,
    )


def figure(*studies: xr.Dataset) -> Figure:
    page, (axes,) = style.panels(1, len(studies), (3.0, 3.2), sharey=True)
    plain = _baseline(*studies).isel(until=-1).mean("replicate")
    for ax, data in zip(axes, studies, strict=True):
        name = _knob(data)
        inside, outside = shares(data.sel({name: data[name] > 0}))
        for n, L in enumerate(inside.L.values):
            share, colour = inside.sel(L=L), style.CYCLE[n % 8]
            display.errorbars(ax, share.isel(until=-1), n, label=f"$L$ = {L}")
            ax.plot(share[name], share.isel(until=0).mean("replicate"), ":", color=colour)
            ax.axhline(float(plain.sel(L=L)), color=colour, ls="--", lw=1)
        if outside.notnull().any():
            controls = outside.mean("replicate").max(("L", "until"))
            ax.plot(controls[name], controls, "x", color=style.INK, ms=5, label="controls")
        ax.set(xscale="log", ylim=(-4, 104), xlabel=style.axis_label(data[name], 28))
    axes[0].plot([], [], ":", color=style.INK, label="at half the time")
    axes[0].plot([], [], "--", color=style.INK, lw=1, label="the paper's dynamics")
    axes[0].set_ylabel("Coexisting share of the\nmean-field region (%)")
    page.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
    style.letter_panels(axes)
    return page
