"""Sections 4 and 7: one herd and its predators."""

import numpy as np
import xarray as xr

from herdlab.papers.acotto_venturino_2023 import formulas
from herdlab.papers.acotto_venturino_2023.claims.measures import (
    ARRIVED,
    CLOSED_FORM,
    WITHIN_CLOSED_FORM,
    gap_to,
    if_solved,
    is_stable,
    located,
    numbers,
)
from herdlab.papers.flags import is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import Ambiguity, Claim, Conclusion, Finding, Verdict, holds
from herdlab.storage.provenance import parameter, recipe


@if_solved
def _coexistence_attracts(runs: xr.Dataset, basins: xr.Dataset) -> Finding:
    point = basins.sel(H=parameter(runs, "H"))
    found = np.flatnonzero(is_stable(point, "E_NP"))
    if not len(found):
        return Finding("No coexistence equilibrium is stable", Verdict.DIFFERS)
    N, P = (float(point[name][found[0]]) for name in ("equilibrium_N", "equilibrium_P"))
    near = (abs(point.start_N / N - 1) < 0.25) & (abs(point.start_P / P - 1) < 0.25)
    arrived = near & (point.basin == found[0])
    return Finding(
        f"{int(arrived.sum())} of {int(near.sum())} starts around ({N:.2f}, {P:.2f}) end there",
        holds(near.any() and (arrived == near).all()),
    )


@if_solved
def _random_starts(runs: xr.Dataset, basins: xr.Dataset) -> Finding:
    inside = runs.sel(N0=runs.N0 > 0, P0=runs.P0 > 0)
    arrived = gap_to(inside, is_stable(inside, "E_NP")) < ARRIVED
    share = float(basins.coexistence_share.sel(H=parameter(runs, "H")))
    return Finding(
        f"{int(arrived.sum())} of the {arrived.size} interior runs drawn here approach it, and "
        f"{share:.0%} of all starts with $N < 70$ and $P < 400$"
    )


@if_solved
def _predator_free_state_repels(data: xr.Dataset) -> Finding:
    point = data.isel(N0=0, P0=0)
    a, b, e, r, s, K = numbers(point, "abersK")
    fastest, slowest = (
        point.eigenvalue_real.where(is_one_of(point.equilibrium_kind, "E_N"))
        .max("equilibrium")
        .values
    )
    formula = s + a * e * np.sqrt(K) / (1 + b * K)
    origin = point.eigenvalue_real.where(is_one_of(point.equilibrium_kind, "E_0")).max().item()
    agree = np.allclose([fastest, slowest], [formula, -r], rtol=CLOSED_FORM)
    return Finding(
        f"$E_N$ has {slowest:.6f} and {fastest:.6f} (formula: {formula:.6f}); "
        f"$E_0$ has {origin:.6f}",
        holds(agree and origin > 0),
    )


@if_solved
def _prey_free_state_repels(runs: xr.Dataset, basins: xr.Dataset) -> Finding:
    inside = runs.sel(N0=runs.N0 > 0, P0=runs.P0 > 0)
    arrived = gap_to(inside, is_one_of(inside.equilibrium_kind, "E_P")) < ARRIVED
    point = basins.sel(H=parameter(runs, "H"))
    share = point.basin_share.where(is_one_of(point.equilibrium_kind, "E_P")).sum().item()
    first = inside.extinction_time_N.sel(N0=5, P0=150).item()
    return Finding(
        f"{int(arrived.sum())} of {arrived.size} interior runs, and {share:.0%} of the "
        f"{point.basin.size:,} starts of the basin map, end at $(0, H)$. From (5, 150) the herd is "
        f"extinct at $t = {first:.6f}$",
        holds(not arrived.any() and share == 0),
    )


@if_solved
def _defence_saves_most_prey(*sweeps: xr.Dataset) -> Finding:
    leads = np.concatenate(
        [
            (data.N.sel(response="defence") - data.N.drop_sel(response="defence").max("response"))
            .where(parameter(data, "a") > 0)
            .values
            for data in sweeps
        ]
    )
    leads = leads[~np.isnan(leads)]
    return Finding(
        f"More prey than under the best other response at {(leads > 0).sum()} of {len(leads)} "
        f"settings, by {leads.min():.3f} to {leads.max():.3f}",
        holds((leads > 0).all()),
    )


@if_solved
def _specialists_follow_closed_forms(data: xr.Dataset) -> Finding:
    a, b, e, r, K = numbers(data, "aberK")
    saturation = b * (data.response == "sqrt_holling2")
    threshold = a * e * np.sqrt(K) / (1 + saturation * np.sqrt(K))
    crossing, m = located(data, "transcritical"), data.branch_value
    prey = (m / (a * e - saturation * m)) ** 2
    predators = r / a * np.sqrt(prey) * (1 - prey / K) * (1 + saturation * np.sqrt(prey))
    # P falls to 0 at the threshold, so its error is relative to the largest value.
    errors = np.maximum(
        abs(data.branch_N / prey - 1), abs(data.branch_P - predators) / data.branch_P.max()
    )
    worst = xr.DataArray(errors).where(is_one_of(data.branch_kind, "E_NP")).max().item()
    pairs = zip(crossing.values, threshold.values, strict=True)
    return Finding(
        f"$m$ = {' and '.join(f'{found:.7f} (formula: {exact:.7f})' for found, exact in pairs)}; "
        f"the coexistence levels agree to {magnitude(worst)}",
        holds((abs(crossing / threshold - 1) < CLOSED_FORM).all() and worst < CLOSED_FORM),
    )


@if_solved
def _hopf_needs_condition_5(data: xr.Dataset) -> Finding:
    root_of_A, bound = formulas.sides_of_5(data)
    hopf, along = located(data, "hopf").item(), recipe(data)["outputs"]["branches"]["parameter"]
    found = "No Hopf point" if np.isnan(hopf) else f"A Hopf point at ${along} = {hopf:.6f}$"
    return Finding(
        f"{found}, with $N_{{A_+}} = {root_of_A:.4f}$ and $X^0 = {bound:.4f}$",
        holds(np.isnan(hopf) or root_of_A > bound),
    )


ENTRIES = (
    Claim(
        source="Abstract, Figures 5–7",
        quote="the model proposed here always shows that the prey thrive in larger numbers",
        says="A herd that fights back outnumbers the prey of the other four responses.",
        tolerance="Strictly more prey at every setting with $a > 0$, in all six sweeps",
        studies=tuple(f"acotto_fig{name}" for name in ("5_H", "5_a", "6_b", "6_e", "7_r", "7_s")),
        check=_defence_saves_most_prey,
    ),
    Claim(
        source="Figure 1",
        quote="both feasibility and stability conditions of this coexistence equilibrium are "
        "simultaneously satisfied",
        says="At these parameters $E_{NP}$ exists and attracts the states around it.",
        tolerance="Every start of the basin map within 25% of it, in both species, ends there",
        studies=("acotto_fig1", "acotto_basins"),
        check=_coexistence_attracts,
    ),
    Ambiguity(
        source="Caption of Figure 1",
        quote="randomly chosen in the interior of the first quadrant, and trajectories approach "
        "the point $E_{NP}$",
        says="This may describe only the starts that were drawn, which the paper does not list. "
        "It is not true of every interior start.",
        studies=("acotto_fig1", "acotto_basins"),
        check=_random_starts,
    ),
    Claim(
        source="Section 4.1",
        quote="it is also unconditionally unstable",
        says="The origin is unstable, and so is $(K, 0)$, with eigenvalues $-r$ and "
        r"$s + ae\sqrt{K}/(1 + bK)$.",
        tolerance=WITHIN_CLOSED_FORM,
        studies=("acotto_fig1",),
        check=_predator_free_state_repels,
    ),
    Claim(
        source="Section 4.1, Table 2",
        quote="the equilibrium $E_P$ thus turns out to be unconditionally unstable",
        says="The prey-free state $(0, H)$ attracts no open set of starts.",
        tolerance=f"No interior start ends within {ARRIVED:.1%} of it",
        studies=("acotto_fig1", "acotto_basins"),
        check=_prey_free_state_repels,
        figure="basins",
        conclusion=Conclusion.FALLS,
        erratum=r"A small herd loses $aH\sqrt{N}$ and gains only $rN$, so it dies out in finite "
        "time. The predators do leave $H$ on the way, as the paper finds, but they return. The "
        "system is bistable, so the prey-free state matters in practice.",
    ),
    Claim(
        source="Section 4.2, (5)",
        quote="a necessary condition for the existence of a Hopf bifurcation is $N_{A_+} > X^0$",
        says="There is no Hopf point where inequality (5) fails.",
        tolerance="One such point refutes it",
        studies=("acotto_hopf",),
        check=_hopf_needs_condition_5,
        conclusion=Conclusion.FALLS,
        erratum=r"$C^0$ is where $\Psi$ peaks, and $A$ is negative from there on, so (5) would "
        "rule out every Hopf point. The determinant can be positive well below $X^0$. Nothing else "
        "in the paper rests on (5).",
    ),
    Claim(
        source="Section 7",
        quote="occurs for the critical value of the specialist predators mortality",
        says="With specialist predators the two earlier models have transcritical points at "
        r"$m = ae\sqrt{K}$ and $m = ae\sqrt{K}/(1 + b\sqrt{K})$, and coexist at the stated levels.",
        tolerance=WITHIN_CLOSED_FORM,
        studies=("acotto_specialists",),
        check=_specialists_follow_closed_forms,
    ),
)
