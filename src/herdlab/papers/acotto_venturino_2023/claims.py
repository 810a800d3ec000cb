"""What Acotto and Venturino (2023) say, and how the datasets decide it."""

from collections.abc import Callable
from functools import wraps

import numpy as np
import xarray as xr

from herdlab.report.verdict import Claim, Finding, Verdict, holds
from herdlab.storage.provenance import category, parameter, recipe

_CLOSED_FORM = 1e-6
_ARRIVED = 5e-3


def _if_solved(check: Callable[..., Finding]) -> Callable[..., Finding]:
    @wraps(check)
    def guarded(*studies: xr.Dataset) -> Finding:
        if failed := sum(int((~data.solved).sum()) for data in studies):
            return Finding(f"{failed} points could not be solved", Verdict.UNDECIDED)
        return check(*studies)

    return guarded


def _is(variable: xr.DataArray, meaning: str) -> xr.DataArray:
    return variable == category(variable, meaning)


def _stable(data: xr.Dataset, kind: str) -> xr.DataArray:
    return _is(data.equilibrium_kind, kind) & _is(data.stability, "stable")


def _values(data: xr.Dataset, names: str) -> list[float]:
    return [parameter(data, name).item() for name in names]


def _species(data: xr.Dataset) -> list[str]:
    return [name for name in "NMP" if name in data]


def _gap_to(data: xr.Dataset, among: xr.DataArray) -> xr.DataArray:
    """From each run's end to the nearest of these equilibria, relative to the sizes there or 1."""
    targets = {name: data[f"equilibrium_{name}"] for name in _species(data)}
    gaps = [abs(data[name] - size) / size.clip(min=1) for name, size in targets.items()]
    return xr.concat(gaps, "species").max("species").where(among, np.inf).min("equilibrium")


def _ends(data: xr.Dataset) -> str:
    states = np.transpose([data[name].values.ravel() for name in _species(data)])
    return ", ".join(f"({', '.join(f'{size:.2f}' for size in state)})" for state in states)


def _located(data: xr.Dataset, kind: str, what: str = "value") -> xr.DataArray:
    """At the first bifurcation of this kind; NaN if there is none."""
    found = data[f"bifurcation_{what}"].where(_is(data.bifurcation_kind, kind))
    return found.reduce(np.fmin.reduce, "bifurcation")


@_if_solved
def _coexistence_attracts(data: xr.Dataset) -> Finding:
    large = data.sel(N0=data.N0 >= 30, P0=data.P0 > 0)
    gap = _gap_to(large, _stable(large, "E_NP")).max().item()
    end = large.isel(N0=-1, P0=-1)
    return Finding(
        f"{large.N.size} runs end within {gap:.0e} of a stable equilibrium at {_ends(end)}",
        holds(gap < _ARRIVED),
    )


@_if_solved
def _predator_free_state_repels(data: xr.Dataset) -> Finding:
    point = data.isel(N0=0, P0=0)
    a, b, e, r, s, K = _values(point, "abersK")
    fastest, slowest = (
        point.eigenvalue_real.where(_is(point.equilibrium_kind, "E_N")).max("equilibrium").values
    )
    formula = s + a * e * np.sqrt(K) / (1 + b * K)
    origin = point.eigenvalue_real.where(_is(point.equilibrium_kind, "E_0")).max().item()
    agree = np.allclose([fastest, slowest], [formula, -r], rtol=_CLOSED_FORM)
    return Finding(
        f"E_N has {slowest:.6f} and {fastest:.6f} (formula: {formula:.6f}); E_0 has {origin:.6f}",
        holds(agree and origin > 0),
    )


@_if_solved
def _prey_free_state_repels(runs: xr.Dataset, basins: xr.Dataset) -> Finding:
    inside = runs.sel(N0=runs.N0 > 0, P0=runs.P0 > 0)
    arrived = _gap_to(inside, _is(inside.equilibrium_kind, "E_P")) < _ARRIVED
    point = basins.sel(H=parameter(runs, "H"))
    share = point.basin_share.where(_is(point.equilibrium_kind, "E_P")).sum().item()
    first = inside.extinction_time_N.sel(N0=5, P0=150).item()
    return Finding(
        f"{int(arrived.sum())} of {arrived.size} interior runs, and {share:.0%} of the "
        f"{point.basin.size:,} starts of the basin map, end at (0, H). From (5, 150) the herd is "
        f"extinct at t = {first:.6f}",
        holds(not arrived.any() and share == 0),
    )


@_if_solved
def _one_herd_states_attract_in_their_planes(data: xr.Dataset) -> Finding:
    planar = data.isel(case=(data.N0 == 0) | (data.M0 == 0))
    own = xr.where(planar.N0 == 0, _stable(planar, "E_MP"), _stable(planar, "E_NP"))
    gap = _gap_to(planar, own).max().item()
    return Finding(f"the runs end at {_ends(planar)}, within {gap:.0e}", holds(gap < _ARRIVED))


@_if_solved
def _one_herd_states_can_be_invaded(data: xr.Dataset, with_solitary: xr.Dataset) -> Finding:
    invaded = data.isel(case=(data.N0 > 0) & (data.M0 > 0))
    times = np.fmin(invaded.extinction_time_N.values, invaded.extinction_time_M.values)
    point = with_solitary.isel(case=0)
    stable = [kind for kind in ("E_P", "E_NP", "E_MP") if _stable(point, kind).any()]
    fates = [f"dies out at t = {time:.4f}" if time > 0 else "persists" for time in times]
    return Finding(
        f"the invading herd N {', and M '.join(fates)}. Stable with a solitary prey: "
        f"{', '.join(stable) or 'none'}",
        holds(np.isnan(times).all() and not stable),
    )


@_if_solved
def _three_species_coexist(data: xr.Dataset) -> Finding:
    gap = _gap_to(data, _stable(data, "E_NMP")).max().item()
    return Finding(
        f"the runs end at {_ends(data)}, within {gap:.0e} of a stable equilibrium",
        holds(gap < _ARRIVED),
    )


@_if_solved
def _predators_take_every_rank(data: xr.Dataset) -> Finding:
    finding = _three_species_coexist(data)
    prey_below = (data.N < data.P).astype(int) + (data.M < data.P)
    ranked = prey_below.values.tolist() == [2, 1, 0]
    return Finding(finding.measured, finding.verdict if ranked else Verdict.DIFFERS)


@_if_solved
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
        f"more prey than under the best other response at {(leads > 0).sum()} of {len(leads)} "
        f"settings, by {leads.min():.3f} to {leads.max():.3f}",
        holds((leads > 0).all()),
    )


@_if_solved
def _specialists_follow_closed_forms(data: xr.Dataset) -> Finding:
    a, b, e, r, K = _values(data, "aberK")
    saturation = b * (data.response == "sqrt_holling2")
    threshold = a * e * np.sqrt(K) / (1 + saturation * np.sqrt(K))
    located, m = _located(data, "transcritical"), data.branch_value
    prey = (m / (a * e - saturation * m)) ** 2
    predators = r / a * np.sqrt(prey) * (1 - prey / K) * (1 + saturation * np.sqrt(prey))
    # P falls to 0 at the threshold, so its error is relative to the largest value.
    errors = np.maximum(
        abs(data.branch_N / prey - 1), abs(data.branch_P - predators) / data.branch_P.max()
    )
    worst = xr.DataArray(errors).where(_is(data.branch_kind, "E_NP")).max().item()
    pairs = zip(located.values, threshold.values, strict=True)
    return Finding(
        f"m = {' and '.join(f'{found:.7f} (formula: {exact:.7f})' for found, exact in pairs)}; "
        f"the coexistence levels agree to {worst:.0e}",
        holds((abs(located / threshold - 1) < _CLOSED_FORM).all() and worst < _CLOSED_FORM),
    )


@_if_solved
def _fold_in_capacity(panels: xr.Dataset, branches: xr.Dataset) -> Finding:
    fold = _located(branches, "fold").item()
    below, _, above = _is(panels.equilibrium_kind, "E_NP").sum("equilibrium").values
    return Finding(
        f"a fold at K = {fold:.6f}; {below} coexistence equilibria at K = 30, {above} at K = 42",
        holds(abs(fold - 36.8) <= 0.05 and (below, above) == (0, 2)),
    )


@_if_solved
def _trace_changes_sign(data: xr.Dataset) -> Finding:
    negative = data.nullcline_trace.values < 0
    crossings = np.diff(negative, axis=1).sum(axis=1).tolist()
    return Finding(
        f"{', '.join(map(str, crossings))} changes of sign in the four frames",
        holds(crossings == [0, 1, 2, 3] and negative[:, -1].all()),
    )


@_if_solved
def _hopf_needs_condition_5(data: xr.Dataset) -> Finding:
    b, r, s, K = _values(data, "brsK")
    root_of_A = np.roots([-5 * b * r, b * K * (3 * r - 2 * s) - 3 * r, K * (r - 2 * s)]).real.max()
    root_of_C = np.roots([5 * b**2, b * (8 - 3 * b * K), 3 - 4 * b * K, -K]).real.max()
    bound = max(root_of_C, (2 * b * K - 1) / (3 * b))
    hopf, along = _located(data, "hopf").item(), recipe(data)["outputs"]["branches"]["parameter"]
    found = "no Hopf point" if np.isnan(hopf) else f"a Hopf point at {along} = {hopf:.6f}"
    return Finding(
        f"{found}, with N_A+ = {root_of_A:.4f} and X⁰ = {bound:.4f}",
        holds(np.isnan(hopf) or root_of_A > bound),
    )


@_if_solved
def _surfaces_miss_each_other(data: xr.Dataset) -> Finding:
    lowest_crest = min(data.nullcline_N.max().item(), data.nullcline_M.max().item())
    (H,), count = _values(data, "H"), int(_is(data.equilibrium_kind, "E_NMP").sum())
    return Finding(
        f"h_min = {lowest_crest:.3f} against H = {H:g}; {count} coexistence equilibria",
        holds(lowest_crest < H and count == 0),
    )


@_if_solved
def _routh_hurwitz_signs(data: xr.Dataset) -> Finding:
    point = data.isel(case=0)
    reached = abs(point.equilibrium_N - point.N) + abs(point.equilibrium_M - point.M)
    point = point.isel(equilibrium=int(np.nanargmin(reached.values)))
    spectrum = point.eigenvalue_real.values + 1j * point.eigenvalue_imag.values
    _, minus_trace, minors, minus_determinant = np.poly(spectrum).real
    trace, determinant = -minus_trace, -minus_determinant
    return Finding(
        f"the equilibrium reached at H = 175 has eigenvalues with real parts "
        f"{', '.join(f'{x:.4f}' for x in spectrum.real)}: trace {trace:.4f}, "
        f"determinant {determinant:.4f}",
        holds(trace > 0 and determinant > 0 and minors < determinant / trace),
    )


_WITHIN_ARRIVED = f"each run ends within {_ARRIVED:.1%} of a stable equilibrium of that kind"
_WITHIN_CLOSED_FORM = f"a relative difference below {_CLOSED_FORM:g}"

CLAIMS = (
    Claim(
        source="Abstract, Figures 5–7",
        says="A herd that fights back survives in larger numbers than under any of the other four "
        "responses, with or without satiation.",
        tolerance="strictly more prey at every setting with a > 0, in all six sweeps",
        studies=tuple(f"acotto_fig{name}" for name in ("5_H", "5_a", "6_b", "6_e", "7_r", "7_s")),
        check=_defence_saves_most_prey,
    ),
    Claim(
        source="Figure 1",
        says="The coexistence equilibrium is feasible and stable, and trajectories approach it.",
        tolerance=f"from N(0) ≥ 30, {_WITHIN_ARRIVED}",
        studies=("acotto_fig1",),
        check=_coexistence_attracts,
    ),
    Claim(
        source="Section 4.1",
        says="The origin is unstable, and so is (K, 0), with eigenvalues −r and s + ae√K/(1 + bK).",
        tolerance=_WITHIN_CLOSED_FORM,
        studies=("acotto_fig1",),
        check=_predator_free_state_repels,
        erratum="Text copies of the paper show the predation term with √(NP). It is √N·P: only "
        "that gives the paper's Jacobian and these eigenvalues. √(NP) has no derivative at P = 0.",
    ),
    Claim(
        source="Section 4.1, Table 2, Figure 1",
        says="The prey-free equilibrium (0, H) is unconditionally unstable.",
        tolerance=f"no interior start ends within {_ARRIVED:.1%} of it",
        studies=("acotto_fig1", "acotto_basins"),
        check=_prey_free_state_repels,
        erratum="A small herd loses aH√N and gains only rN, so it dies out in finite time, and the "
        "predators then return to H. The state attracts, and the system is bistable.",
    ),
    Claim(
        source="Figure 2",
        says="E_MP and E_NP are stable within their coordinate planes.",
        tolerance=_WITHIN_ARRIVED,
        studies=("acotto_fig2",),
        check=_one_herd_states_attract_in_their_planes,
    ),
    Claim(
        source="Sections 5.1 and 6.1",
        says="In the whole phase space, every equilibrium that lacks a species is unstable.",
        tolerance="both invading herds persist, and no such equilibrium is stable",
        studies=("acotto_fig2", "acotto_fig4"),
        check=_one_herd_states_can_be_invaded,
        erratum="Near N = 0 the leading term is the predation −a√N·P, not the growth rN. A small "
        "herd cannot invade wherever there are predators.",
    ),
    Claim(
        source="Abstract, Figure 3",
        says="Two herds coexist with the predator, which ends above both, between them and below "
        "both for H = 175, 105 and 50.",
        tolerance=f"{_WITHIN_ARRIVED}, in that order",
        studies=("acotto_fig3",),
        check=_predators_take_every_rank,
    ),
    Claim(
        source="Abstract, Figure 4",
        says="A herd, a solitary prey and the predator coexist stably in all three panels.",
        tolerance=_WITHIN_ARRIVED,
        studies=("acotto_fig4",),
        check=_three_species_coexist,
    ),
    Claim(
        source="Section 4.2, (5)",
        says="A Hopf bifurcation needs N_A+ > X⁰.",
        tolerance="no Hopf point where the inequality fails",
        studies=("acotto_hopf",),
        check=_hopf_needs_condition_5,
        erratum="C⁰ is where Ψ peaks, and A is negative from there on, so (5) holds for no "
        "parameters at all. The determinant can be positive well below X⁰, and Hopf points exist.",
    ),
    Claim(
        source="Section 7",
        says="With specialist predators the two earlier models have transcritical points at "
        "m = ae√K and m = ae√K/(1 + b√K), and coexistence at the stated levels.",
        tolerance=_WITHIN_CLOSED_FORM,
        studies=("acotto_specialists",),
        check=_specialists_follow_closed_forms,
    ),
    Claim(
        source="Figure A1",
        says="Coexistence arises in a saddle-node bifurcation at K = 36.8.",
        tolerance="0.05 in K, with no equilibrium at K = 30 and two at K = 42",
        studies=("acotto_figA1", "acotto_fold"),
        check=_fold_in_capacity,
    ),
    Claim(
        source="Figure A2",
        says="In the four frames the trace changes sign 0, 1, 2 and 3 times, and ends negative.",
        tolerance="exactly these counts",
        studies=("acotto_figA2",),
        check=_trace_changes_sign,
    ),
    Claim(
        source="Figure B1, (A19)",
        says="At these parameters h_min < H, and the two herds cannot coexist with the predator.",
        tolerance="the inequality holds and the search finds no such equilibrium",
        studies=("acotto_figB1",),
        check=_surfaces_miss_each_other,
    ),
    Claim(
        source="Appendix B.2, (A25)",
        says="Coexistence is stable for tr J > 0, det J > 0 and Z < det J / tr J.",
        tolerance="the inequalities hold at the stable equilibrium of Figure 3",
        studies=("acotto_fig3",),
        check=_routh_hurwitz_signs,
        erratum="All three inequalities are the wrong way round. A positive trace always means "
        "instability; stability needs tr J < 0, det J < 0 and Z > det J / tr J.",
    ),
)
