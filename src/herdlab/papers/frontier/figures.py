"""Figures for the questions that Cazaubiel, Lütz and Arenzon (2017) leave open."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from herdlab.figures import maps, style
from herdlab.figures.replicates import mean_and_error
from herdlab.papers.frontier import measures

_REGION = ("alpha", "beta")
_SHARE_LABEL = "Coexisting share of the\nmean-field region"
_CONTRAST_STEPS = 9


def _errorbars(ax: Axes, values: xr.DataArray, number: int = 0, **look: Any) -> None:
    mean, error = mean_and_error(values)
    look = {"color": style.CYCLE[number], "marker": style.MARKERS[number]} | look
    ax.errorbar(mean[mean.dims[0]], mean, error, **look)


def size(data: xr.Dataset) -> Figure:
    figure, axes = style.panels(1, 1 + data.sizes["case"], (3.2, 3.0))
    curves, *diagrams = axes[0]
    surviving = measures.survives(data)
    for case, ax in enumerate(diagrams):
        label = style.plain(str(data.label.values[case]))
        _errorbars(curves, surviving.isel(case=case).mean(_REGION), case, label=label)
        mostly = surviving.isel(case=case).mean("replicate") >= 0.5
        smallest = xr.DataArray(np.arange(data.sizes["L"]), dims="L").where(mostly).min("L")
        look: dict[str, Any] = {"cmap": "viridis_r", "vmin": -0.5, "vmax": data.sizes["L"] - 0.5}
        mesh = maps.draw_map(ax, data, smallest, *_REGION, **look)
        ax.set(title=label, facecolor="#EEEEEE")
    bar = figure.colorbar(mesh, ax=diagrams, label="Smallest $L$ that coexists (grey: none)")
    bar.set_ticks(list(range(data.sizes["L"])), labels=data.L.values)
    curves.axhline(1, color=style.GREY, ls="--", label="mean field")
    curves.set(xscale="log", ylim=(0, 1.05), ylabel=_SHARE_LABEL, xlabel=style.axis_label(data.L))
    curves.set_xticks(data.L.values, data.L.values)
    curves.minorticks_off()
    curves.legend(loc="lower right")
    style.letter_panels(axes[0])
    return figure


def _measured(name: str, value: float, error: float, digits: int) -> str:
    if np.isnan(value):
        return f"${name}$ not decided at this size"
    return f"${name}$ = {value:.{digits}f}" + ("" if np.isnan(error) else f" ± {error:.{digits}f}")


def critical(data: xr.Dataset) -> Figure:
    figure, ((decay, stationary),) = style.panels(1, 2, (4.2, 3.3))
    (alpha_c, delta, beta), errors = measures.jackknife(measures.critical_point, data)
    shown = data.isel(alpha=[k for k in (0, 2, 4, 5, 6, 7, 8, 10, 14) if k < data.sizes["alpha"]])
    density, error = mean_and_error(1 - shown.rho_11_t.sel(time=shown.time >= 100))
    for k, colour in enumerate(style.ordered_colours(shown.sizes["alpha"])):
        curve = density[k].where(density[k] > 0)
        decay.plot(curve.time, curve, color=colour, label=f"{float(curve.alpha):.5f}")
        decay.fill_between(curve.time, curve - error[k], curve + error[k], fc=colour, alpha=0.25)
    decay.set(xscale="log", yscale="log", ylim=(1e-3, 0.5), xlabel=style.axis_label(data.time))
    decay.set_ylabel(r"Sites not in state 11, $1 - \rho_{11}$")
    decay.set_title(
        _measured(r"\alpha_c", alpha_c, errors[0], 5)
        + ", "
        + _measured(r"\delta", delta, errors[1], 2)
    )
    stationary.set(xscale="log", yscale="log", xlim=(2e-4, 1e-2), ylim=(0.04, 0.6))
    stationary.set_yticks(ticks := [0.05, 0.1, 0.2, 0.5], map(str, ticks))
    stationary.tick_params(axis="y", which="minor", labelleft=False)
    stationary.set(xlabel=r"Distance, $\alpha - \alpha_c$", ylabel=r"Stationary $1 - \rho_{11}$")
    stationary.set_title(_measured(r"\beta_\mathrm{order}", beta, errors[2], 2))
    dashed: dict[str, Any] = {"color": style.INK, "ls": "--", "lw": 1}
    if not np.isnan(beta):
        late = density.time.sel(time=density.time >= density.time.max() / measures.DECAY_WINDOW)
        height = density.sel(alpha=alpha_c, method="nearest").sel(time=late[0])
        decay.plot(late, height * (late / late[0]) ** -measures.DP_DELTA, **dashed)
        above = (1 - data.rho_11).assign_coords(alpha=data.alpha - alpha_c)
        fitted = above.alpha > measures.SETTLED_DISTANCE
        _errorbars(stationary, above.sel(alpha=fitted), ls="", label="fitted")
        near = above.sel(alpha=~fitted & (above.alpha > 0))
        _errorbars(stationary, near, ls="", markerfacecolor="white", label="too near to settle")
        first = above.sel(alpha=fitted).mean("replicate")[0]
        distances = np.array(stationary.get_xlim())
        line = float(first) * (distances / float(first.alpha)) ** measures.DP_BETA
        stationary.plot(distances, line, label="directed percolation", **dashed)
        stationary.legend(loc="lower right")
    decay.legend(title=r"$\alpha$", loc="lower left", ncols=2)
    style.letter_panels((decay, stationary))
    return figure


def noise(fermi: xr.Dataset, mutation: xr.Dataset, mobility: xr.Dataset) -> Figure:
    figure, axes = style.panels(1, 3, (3.0, 2.9), sharey=True)
    plain, error = mean_and_error(measures.coexists(mutation.sel(mutation=0)).mean(_REGION))
    knobs = {"temperature": fermi, "mutation": mutation, "mobility": mobility}
    for ax, (name, data) in zip(axes[0], knobs.items(), strict=True):
        _errorbars(ax, measures.coexists(data.sel({name: data[name] > 0})).mean(_REGION))
        ax.axhspan(float(plain - error), float(plain + error), color=style.GREY, alpha=0.5, lw=0)
        ax.axhline(float(plain), color=style.GREY, lw=1, label="the paper's dynamics")
        ax.set(xscale="log", ylim=(0, 1.03), xlabel=style.axis_label(data[name], 28))
    axes[0, 0].set_ylabel(_SHARE_LABEL)
    axes[0, 1].legend(loc="lower center")
    style.letter_panels(axes[0])
    return figure


def rewiring(data: xr.Dataset) -> Figure:
    figure, ((growth, threshold),) = style.panels(1, 2, (4.0, 3.3))
    chosen = data.sel(alpha=[0.62, 0.72, 0.78], method="nearest")
    for number, alpha in enumerate(chosen.alpha.values):
        for L in data.L.values[[0, -1]]:
            smaller = {"ls": ":", "markerfacecolor": "white"} if data.L.max() > L else {}
            swing = measures.swing(chosen.isel(alpha=number).sel(L=L))
            _errorbars(growth, swing, number, label=rf"$\alpha$ = {alpha:g}, $L$ = {L}", **smaller)
    growth.axhline(measures.OSCILLATING, color=style.GREY, lw=1)
    growth.set(yscale="log", ylabel=r"Swing, $\mathrm{Var}\,x \,/\, x(1 - x)$")
    growth.set_xlabel(style.axis_label(data.rewiring))
    figure.legend(*growth.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    for number, L in enumerate(data.L.values):
        onsets = measures.onset(data.sel(L=L))
        # A mean over only the replicates that found an onset would be too low.
        found = onsets.where(onsets.notnull().all("replicate"))
        _errorbars(
            threshold, found, number, color=(style.GREY, style.INK)[number % 2], label=f"$L$ = {L}"
        )
    threshold.set(xlabel=style.axis_label(data.alpha), ylabel="Onset, $Q_c$", ylim=(0, None))
    threshold.set_xlim(data.alpha[0], data.alpha[-1] + 0.01)
    threshold.legend()
    style.letter_panels((growth, threshold))
    return figure


def patches(betas: xr.Dataset, alphas: xr.Dataset) -> Figure:
    figure, axes = style.panels(1, 2, (3.6, 3.0))
    for ax, (name, data) in zip(axes[0], {"beta": betas, "alpha": alphas}.items(), strict=True):
        widths = measures.widths(data, name, _CONTRAST_STEPS)
        for number, side in enumerate(widths.patch_size.values):
            _errorbars(ax, widths.sel(patch_size=side), number, label=str(side))
        symbol = style.symbol(data[name])
        ax.set(xlabel=f"Contrast in {symbol} between habitats", ylim=(0, None))
        ax.set_ylabel(f"Coexisting range of the mean {symbol}")
    axes[0, 1].legend(title="Side of a patch", loc="lower right")
    style.letter_panels(axes[0])
    return figure
