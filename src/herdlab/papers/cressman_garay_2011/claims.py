"""What Cressman and Garay (2011) claim, and the check of each claim."""

import math
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from herdlab.report.verdict import Claim, Finding, Verdict, holds, together, within
from herdlab.storage.provenance import category, parameter

_FIG_1, _FIG_2, _MAP = "cressman_fig1", "cressman_fig2", "cressman_outcomes"
_ARRIVED = 1e-6
_EXACT = 1e-9
_NEAR_BOUNDARY = 1e-3


def _panel(data: xr.Dataset, letter: str) -> list[xr.Dataset]:
    cases = np.flatnonzero([str(label).startswith(letter) for label in data.label.values])
    return [data.isel(case=case) for case in cases]


def _is(variable: xr.DataArray, *meanings: str) -> xr.DataArray:
    return variable.isin([category(variable, meaning) for meaning in meanings])


def _name(variable: xr.DataArray) -> str:
    return str(variable.flag_meanings.split()[int(variable)]).replace("_", " ")


def _miss(runs: list[xr.Dataset], p: float, s: float) -> float:
    """How far from (p, s) the worst of the runs ends."""
    return float(np.max([np.hypot(run.p[-1] - p, run.s[-1] - s) for run in runs]))


def _laps(run: xr.Dataset) -> NDArray[Any]:
    """p - p* each time s rises through s*: all positive if the orbit turns counterclockwise."""
    p, s = run.p.values - float(run.p_star), run.s.values - float(run.s_star)
    k = np.flatnonzero((s[:-1] < 0) & (s[1:] >= 0))
    return p[k] + (p[k + 1] - p[k]) * s[k] / (s[k] - s[k + 1])


def _spirals_out(run: xr.Dataset) -> tuple[str, Verdict]:
    laps = _laps(run)
    gap = float(np.min([run.p, 1 - run.p, run.s, 1 - run.s], axis=0)[-1])
    widening = len(laps) >= 3 and laps[0] > 0 and np.all(np.diff(laps) >= 0)
    return (
        f"{_name(run.stability)}; after {len(laps)} laps the orbit is {gap:.0e} from the boundary",
        holds(_is(run.stability, "unstable") and widening and gap < _NEAR_BOUNDARY),
    )


def _refuge(data: xr.Dataset) -> Finding:
    runs = _panel(data, "A")
    miss, case = _miss(runs, 0, 1), _name(runs[0].case_label)
    return Finding(
        f"Case {case}; {len(runs)} runs end within {miss:.0e} of (0, 1)",
        together(within(miss, 0, _ARRIVED), holds(case == "A1")),
    )


def _closed_orbits(data: xr.Dataset) -> Finding:
    runs = _panel(data, "B")
    p, s = float(runs[0].p_star), float(runs[0].s_star)
    laps = [_laps(run) for run in runs]
    circling = all(len(lap) >= 3 and lap.min() > 0 for lap in laps)
    drift = max(float(np.ptp(lap)) for lap in laps) if circling else math.inf
    return Finding(
        f"Centre ({p:.9f}, {s:.9f}); orbits drift by {drift:.0e} over {min(map(len, laps))} laps "
        "or more",
        together(within(p, 1 / 3, _EXACT), within(s, 2 / 3, _EXACT), holds(drift < 1e-3)),
    )


def _convex_point(data: xr.Dataset) -> Finding:
    (run,) = _panel(data, "C")
    p, s, exact = float(run.p_star), float(run.s_star), 5 - math.sqrt(19)
    miss = _miss([run], exact, exact)
    return Finding(
        f"({p:.10f}, {s:.10f}), {_name(run.stability)}; the run ends within {miss:.0e}",
        together(
            *(within(share, exact, _EXACT) for share in (p, s)),
            within(miss, 0, _ARRIVED),
            holds(_is(run.stability, "stable")),
        ),
    )


def _concave_point(data: xr.Dataset) -> Finding:
    (run,) = _panel(data, "D")
    p, s = float(run.p_star), float(run.s_star)
    orbit, verdict = _spirals_out(run)
    return Finding(
        f"({p:.10f}, {s:.10f}), {orbit}",
        together(within(p, 0.68, 0.005), within(s, p, _EXACT), verdict),
    )


def _bistable(data: xr.Dataset) -> Finding:
    herding, scattering = _panel(data, "A")
    miss = float(np.max([_miss([herding], 1, 1), _miss([scattering], 0, 0)]))
    return Finding(
        f"Case {_name(herding.case_label)}, {_name(herding.outcome)}; the runs end within "
        f"{miss:.0e} of (1, 1) and (0, 0)",
        together(within(miss, 0, _ARRIVED), holds(_is(herding.outcome, "bistable"))),
    )


def _equation_9(point: xr.Dataset) -> float:
    r = float(parameter(point, "r"))
    return float(point.p_star + r / (1 - r) * (2 * point.p_star - 1))


def _opportunistic_interior(data: xr.Dataset) -> Finding:
    (convex,), (concave,) = _panel(data, "B"), _panel(data, "C")
    p, s = float(convex.p_star), float(convex.s_star)
    orbit, verdict = _spirals_out(concave)
    return Finding(
        f"B: ({p:.6f}, {s:.6f}), {_name(convex.stability)}. C: ({float(concave.p_star):.6f}, "
        f"{float(concave.s_star):.6f}), {orbit}",
        together(
            *(within(float(run.s_star), _equation_9(run), _EXACT) for run in (convex, concave)),
            within(_miss([convex], p, s), 0, _ARRIVED),
            verdict,
        ),
    )


def _edge_attractor(data: xr.Dataset) -> Finding:
    runs = _panel(data, "D")
    p, s, case = float(runs[0].p_stable), float(runs[0].s_stable), _name(runs[0].case_label)
    miss = _miss(runs, p, 1)
    return Finding(
        f"Case {case}; ({p:.9f}, {s:g}) attracts, and {len(runs)} runs end within {miss:.0e}",
        together(within(miss, 0, _ARRIVED), holds(case == "B3")),
    )


def _refuge_or_mixed(data: xr.Dataset) -> Finding:
    extra_cost = parameter(data, "C_H") - parameter(data, "C_S")
    f_H, f_S = (data[F].isel(density=-1) * parameter(data, "x") for F in ("F_H", "F_S"))
    refuge = (f_S < -extra_cost) | (f_H < extra_cost)
    mixed = data.p_star.notnull() & _is(data.case_label, "A2")
    pure = _is(data.outcome, "refuge", "all_herd", "all_solitary", "bistable")
    agree = xr.where(refuge, _is(data.outcome, "refuge"), mixed & ~pure)
    return Finding(
        f"True at {int(agree.sum())} of {agree.size} points, {int(refuge.sum())} with a refuge",
        holds(agree.all()),
    )


def _opportunism(data: xr.Dataset) -> Finding:
    low = data.sel(r=slice(0, 0.25))
    mixed = _is(low.case_label, "B2")
    herd = _is(data.outcome, "all_herd", "bistable")
    least = float(data.r.where(herd).min())
    return Finding(
        f"{int(mixed.sum())} of {mixed.size} points with r < 0.25 are mixed; a hunted single herd "
        f"is first stable at r = {least:.2f}",
        holds(mixed.all() and herd.any()),
    )


def _stable_if_ess(data: xr.Dataset) -> Finding:
    stable, exists = _is(data.stability, "stable"), data.p_star.notnull()
    agree = exists & (stable == data.ess) & (stable == (data.exponent_H > 1))
    return Finding(
        f"True at {int(agree.sum())} of {int(exists.sum())} interior points",
        holds(exists.any() and (agree == exists).all()),
    )


def _non_monotone(data: xr.Dataset) -> Finding:
    point = _panel(data, "C")[0]
    interior = (point.rest_s > 0) & (point.rest_s < 1)
    gain = point.s_rate.sel(grid_s=0.5, method="nearest").differentiate("grid_p")
    falling = np.interp(point.rest_p[interior], gain.grid_p, gain) < 0
    saddle = _is(point.rest_stability, "saddle").values[interior]
    return Finding(
        f"Interior points: {len(falling)}; where V_H − V_S falls: {falling.sum()}; saddles: "
        f"{saddle.sum()}",
        holds(falling.any() and not falling.all() and np.array_equal(falling, saddle)),
    )


def _equal_risk_alone(fig_2: xr.Dataset, outcomes: xr.Dataset) -> Finding:
    alone = [_panel(fig_2, letter)[0].isel(density=0) for letter in "BC"]
    risks = [(float(point.F_H), float(point.F_S)) for point in alone]
    family = outcomes.isel(case=parameter(outcomes, "shift_S") == 2)
    pure = _is(family.case_label, "B1").sel(exponent_H=slice(1, None))
    return Finding(
        "F_H(0), F_S(0) = {:.3g}, {:.3g} in B and D, and {:.3g}, {:.3g} in C. ".format(
            *risks[0], *risks[1]
        )
        + f"With these responses {float(pure.mean()):.0%} of the convex map has a pure ESS",
        together(*(within(F_H, F_S, _EXACT) for F_H, F_S in risks)),
    )


def _dulac_divergence(point: xr.Dataset) -> xr.DataArray:
    """Of the vector field over p(1 - p)s(1 - s), by finite differences inside the square."""
    inside = point.isel(grid_p=slice(1, -1), grid_s=slice(1, -1))
    weight = inside.grid_p * (1 - inside.grid_p) * inside.grid_s * (1 - inside.grid_s)
    along_p = (inside.p_rate / weight).differentiate("grid_p")
    return along_p + (inside.s_rate / weight).differentiate("grid_s")


def _dulac_signs(data: xr.Dataset) -> Finding:
    convex, concave = (_dulac_divergence(_panel(data, letter)[0]) for letter in "CD")
    ranges = [f"{float(v.min()):.3g} to {float(v.max()):.3g}" for v in (convex, concave)]
    return Finding(
        f"It runs from {ranges[0]} for the convex Fig 1C, and from {ranges[1]} for the concave 1D",
        holds((convex > 0).all() and (concave < 0).all()),
    )


def _no_mixed_edge(data: xr.Dataset) -> Finding:
    point = _panel(data, "A")[0]
    on_edge = (point.rest_p > 0) & (point.rest_p < 1) & point.rest_s.isin([0, 1])
    found = np.flatnonzero(on_edge & _is(point.rest_standing, "nash", "ess"))
    places = [
        f"({float(point.rest_p[k]):.6f}, {float(point.rest_s[k]):g}), "
        + _name(point.rest_stability[k])
        for k in found
    ]
    return Finding(
        f"Such Nash equilibria in Fig 2A: {'; '.join(places) or 'none'}", holds(not places)
    )


CLAIMS = (
    Claim(
        source="Fig 1A",
        says="If hunting solitary prey costs too much, all prey go solitary and the predator "
        "searches only for the herd.",
        tolerance="Case A1, and every run ends within 1e-6 of (0, 1)",
        studies=(_FIG_1,),
        check=_refuge,
    ),
    Claim(
        source="Fig 1B",
        says="Linear responses give closed, counterclockwise orbits about (1/3, 2/3).",
        tolerance="1e-9 for the centre; each orbit's laps agree within 0.001",
        studies=(_FIG_1,),
        check=_closed_orbits,
    ),
    Claim(
        source="Fig 1C",
        says="With convex responses, p* = s* = 5 − √19 attracts.",
        tolerance="1e-9; stable by its eigenvalues, and the run ends within 1e-6",
        studies=(_FIG_1,),
        check=_convex_point,
    ),
    Claim(
        source="Fig 1D",
        says="With concave responses, p* = s* ≈ 0.68 repels, and orbits spiral counterclockwise "
        "out to a heteroclinic cycle.",
        tolerance="0.005; no lap is narrower than the last, and the run ends within 0.001 of the "
        "boundary",
        studies=(_FIG_1,),
        check=_concave_point,
    ),
    Claim(
        source="Fig 2A",
        says="With concave responses and r = 0.9, both (1, 1) and (0, 0) attract.",
        tolerance="Bistable by the eigenvalues, and a run ends within 1e-6 of each",
        studies=(_FIG_2,),
        check=_bistable,
    ),
    Claim(
        source="Fig 2B and C; equation (9)",
        says="At r = 0.4 the interior point has s* = p* + r(2p* − 1)/(1 − r). It attracts with "
        "convex responses and repels with concave ones.",
        tolerance="1e-9; run B ends within 1e-6 of it, and run C within 0.001 of the boundary",
        studies=(_FIG_2,),
        check=_opportunistic_interior,
    ),
    Claim(
        source="Fig 2D",
        says="With convex responses and r = 0.7, a point with mixed prey and s = 1 attracts.",
        tolerance="Case B3, and every run ends within 1e-6 of that point",
        studies=(_FIG_2,),
        check=_edge_attractor,
    ),
    Claim(
        source="Abstract; cases A1 and A2",
        says="Against an intentional predator a single herd arises only as a refuge. Without a "
        "refuge there is always a mixed equilibrium.",
        tolerance="No exception over a sweep of costs and exponents",
        studies=("cressman_costs",),
        check=_refuge_or_mixed,
    ),
    Claim(
        source="Abstract; cases B1 and B2",
        says="A very opportunistic predator can hold all prey in one hunted herd. With little "
        "opportunism a mixed equilibrium is the only outcome.",
        tolerance="Case B2 at every point of the map with r < 0.25, and a stable (1, 1) beyond",
        studies=(_MAP,),
        check=_opportunism,
    ),
    Claim(
        source="Abstract; cases A2 and B2",
        says="The interior point is stable just when p* is an ESS of the prey: with convex "
        "responses, and not with concave ones.",
        tolerance="No exception on the map",
        studies=(_MAP,),
        check=_stable_if_ess,
    ),
    Claim(
        source="Case A2",
        says="If the herd's defence makes a response fall, there can be several interior points, "
        "and those where V_H − V_S falls are unstable.",
        tolerance="Points of both kinds, and the saddles are just those where it falls",
        studies=("cressman_responses",),
        check=_non_monotone,
    ),
    Claim(
        source="Fig 2B–D; appendix, section 1",
        says="A lone prey runs the same risk under either strategy, F_S(0) = F_H(0), so convex "
        "responses allow no pure ESS.",
        tolerance="1e-9, for the responses of the paper's figures",
        studies=(_FIG_2, _MAP),
        check=_equal_risk_alone,
        erratum="The responses of Fig 2B–D break the paper's own assumption F_S(0) = F_H(0). The "
        "panels stand, but at a = 2 all prey herd once r > 3/4, which the appendix rules out.",
    ),
    Claim(
        source="Appendix, section 2",
        says="Under the Dulac function, the divergence is positive for convex responses and "
        "negative for concave ones.",
        tolerance="That sign at every interior node of the vector field",
        studies=(_FIG_1,),
        check=_dulac_signs,
        erratum="The signs are reversed. The divergence is −x[s F_H′ + (1 − s) F_S′] / (s(1 − s)), "
        "and F rises if f is convex. The printed field also has −(1 − s)F_S for +(1 − s)F_S. The "
        "conclusion stands, since it needs only one sign throughout.",
    ),
    Claim(
        source="Appendix, section 3",
        says="With concave responses, no equilibrium on an edge has mixed prey.",
        tolerance="No such Nash equilibrium at the parameters of Fig 2A",
        studies=(_FIG_2,),
        check=_no_mixed_edge,
        erratum="Each stable corner of Fig 2A shares its edge with a Nash equilibrium of mixed "
        "prey. Both are saddles, so the statement holds of stable equilibria only.",
    ),
)
