"""Cases A1 and A2: a predator that pursues only the prey it searches for."""

import numpy as np
import xarray as xr

from herdlab.papers.cressman_garay_2011 import equations
from herdlab.papers.cressman_garay_2011.claims.orbits import laps_of, panel
from herdlab.papers.flags import is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import (
    Claim,
    Conclusion,
    Finding,
    Remark,
    Verdict,
    holds,
    together,
)
from herdlab.storage.provenance import parameter

_MUTANT = 1e-3
_CLEAR_CHANGE = 0.01


def _refuge_or_mixed(data: xr.Dataset) -> Finding:
    extra_cost = parameter(data, "C_H") - parameter(data, "C_S")
    f_H, f_S = (equations.catch(data, side, 1.0) for side in "HS")
    refuge = (f_S < -extra_cost) | (f_H < extra_cost)
    mixed = data.p_star.notnull() & is_one_of(data.case_label, "A2")
    pure = is_one_of(data.outcome, "refuge", "all_herd", "all_solitary", "bistable")
    agree = xr.where(refuge, is_one_of(data.outcome, "refuge"), mixed & ~pure)
    return Finding(
        f"True at {int(agree.sum())} of {agree.size} points, {int(refuge.sum())} with a refuge",
        holds(agree.all()),
    )


def _search_favours_the_cheaper(data: xr.Dataset) -> Finding:
    saving = parameter(data, "C_S") - parameter(data, "C_H")
    exists, agree = data.p_star.notnull(), (data.s_star - data.p_star) * saving > 0
    return Finding(
        f"True at {int(agree.sum())} of {int(exists.sum())} interior points, "
        f"{int((exists & (saving > 0)).sum())} of them with $C_H < C_S$",
        holds(exists.any() and (agree == exists).all()),
    )


def _stable_if_ess(data: xr.Dataset) -> Finding:
    """Stability is read from a run, and the ESS from mutants: neither from the Jacobian."""
    p, s = data.p_star, data.s_star
    more, fewer = (equations.herd_advantage(data, p + step, s) for step in (_MUTANT, -_MUTANT))
    ess = (more < 0) & (fewer > 0)
    swing, fifth = abs(data.p - p), data.sizes["time"] // 5
    first, last = (
        swing.isel(time=part).max("time") for part in (slice(fifth), slice(-fifth, None))
    )
    shrinks, grows = last < (1 - _CLEAR_CHANGE) * first, last > (1 + _CLEAR_CHANGE) * first
    convex = [parameter(data, f"exponent_{side}") > 1 for side in "HS"]
    wrong = (shrinks & ~ess) | (grows & ess) | ((convex[0] == convex[1]) & (ess != convex[0]))
    unclear = int((~shrinks & ~grows).sum())
    return Finding(
        f"Of {ess.size} points {int(ess.sum())} are an ESS. The run closes in on "
        f"{int((shrinks & ess).sum())} of those, and leaves {int((grows & ~ess).sum())} of the "
        f"{int((~ess).sum())} others",
        together(holds(not wrong.any()), Verdict.UNDECIDED if unclear else Verdict.REPRODUCED),
    )


def _non_monotone(data: xr.Dataset) -> Finding:
    point = panel(data, "C")[0]
    interior = (point.rest_s > 0) & (point.rest_s < 1)
    gain = point.s_rate.sel(grid_s=0.5, method="nearest").differentiate("grid_p")
    falling = np.interp(point.rest_p[interior], gain.grid_p, gain) < 0
    saddle = is_one_of(point.rest_stability, "saddle").values[interior]
    return Finding(
        f"Interior points: {len(falling)}; where $V_H - V_S$ falls: {falling.sum()}; saddles: "
        f"{saddle.sum()}",
        holds(falling.any() and not falling.all() and np.array_equal(falling, saddle)),
    )


def _dulac_divergence(point: xr.Dataset) -> xr.DataArray:
    """Of the vector field over p(1 - p)s(1 - s), by finite differences inside the square."""
    inside = point.isel(grid_p=slice(1, -1), grid_s=slice(1, -1))
    weight = inside.grid_p * (1 - inside.grid_p) * inside.grid_s * (1 - inside.grid_s)
    along_p = (inside.p_rate / weight).differentiate("grid_p")
    return along_p + (inside.s_rate / weight).differentiate("grid_s")


def _dulac_signs(data: xr.Dataset) -> Finding:
    convex, concave = (_dulac_divergence(panel(data, letter)[0]) for letter in "CD")
    ranges = [f"{float(v.min()):.3g} to {float(v.max()):.3g}" for v in (convex, concave)]
    return Finding(
        f"It runs from {ranges[0]} for the convex Fig 1C, and from {ranges[1]} for the concave 1D",
        holds((convex > 0).all() and (concave < 0).all()),
    )


def _limit_cycle(fig_1: xr.Dataset, data: xr.Dataset) -> Finding:
    (centre,) = panel(fig_1, "D")
    runs = data.assign(
        p=data.p_t, s=data.s_t, p_star=float(centre.p_star), s_star=float(centre.s_star)
    )
    inner, outer = (laps_of(runs.isel(case=case)) for case in range(2))
    if min(len(inner), len(outer)) < 3:
        return Finding("The runs do not circle the interior point", Verdict.DIFFERS)
    meet = inner[0] + _CLEAR_CHANGE < inner[-1] and outer[-1] < outer[0] - _CLEAR_CHANGE
    return Finding(
        f"The orbits' reach beyond $p^*$ goes from {inner[0]:.4f} to {inner[-1]:.4f} inside, and "
        f"from {outer[0]:.4f} to {outer[-1]:.4f} outside",
        holds(meet and abs(inner[-1] - outer[-1]) < 1e-3),
    )


def _sigmoid_cycle(data: xr.Dataset) -> Finding:
    (run,) = panel(data, "B")
    laps = laps_of(run)
    return Finding(
        f"Over {len(laps)} laps the orbit's reach beyond $p^*$ goes from {laps[0]:.4f} to "
        f"{laps[-1]:.4f}, and the last lap changes it by {magnitude(abs(laps[-1] - laps[-2]))}"
    )


ENTRIES = (
    Claim(
        source="Abstract; cases A1 and A2",
        quote="a single herd with no solitaries cannot emerge unless the herd acts as a prey "
        "refuge",
        says="Against an intentional predator a corner is stable just if $f_S(x) < C_S - C_H$ or "
        "$f_H(x) < C_H - C_S$. Otherwise there is a mixed equilibrium.",
        tolerance="No exception over a sweep of costs and exponents",
        studies=("cressman_costs",),
        check=_refuge_or_mixed,
    ),
    Claim(
        source="Case A2",
        quote="if $C_H < C_S$, then $s^* > p^*$",
        says="The predator searches for the cheaper type of prey more than that type's share.",
        tolerance="No exception, for either type, over the same sweep",
        studies=("cressman_costs",),
        check=_search_favours_the_cheaper,
    ),
    Claim(
        source="Cases A2 and B2",
        quote="$(p^*, s^*)$ is stable if and only if $p^*$ is an ESS for the prey population",
        says="A run from nearby closes in just if mutant prey do worse. That is so if both "
        "responses are convex, and not if both are concave.",
        tolerance="No exception, also with one response of each shape. Mutants are 0.001 off, and "
        "a run counts if its swing changes by 1%",
        studies=("cressman_stability",),
        check=_stable_if_ess,
    ),
    Claim(
        source="Case A2",
        quote="$(p^*, s^*)$ is unstable if $V_H - V_S$ is a decreasing function of $p$",
        says="If the herd's defence makes a response fall, there can be several interior points, "
        "of which those are saddles.",
        tolerance="Points of both kinds, and the saddles are just those where it falls",
        studies=("cressman_responses",),
        check=_non_monotone,
    ),
    Claim(
        source="Case A2, limit cycles",
        quote=r"Depending on the form of the functions $k$ and $\ell$, trajectories may approach a "
        "stable limit cycle",
        says="With concave responses some rates of change give such a cycle. The paper names none, "
        "so we try $k = p(1 - p)e^{(2p - 1)(2s - 1)}$ with the responses of Fig 1D.",
        tolerance="A run from inside and one from outside each move by 0.01, and meet within 0.001",
        studies=("cressman_fig1", "cressman_limit_cycle"),
        check=_limit_cycle,
        figure="cressman_limit_cycle",
    ),
    Remark(
        source="Holling III responses",
        says="The paper mentions sigmoid responses but does not follow their orbits. They can "
        "give a limit cycle even under the replicator equation (panel B).",
        studies=("cressman_responses",),
        check=_sigmoid_cycle,
    ),
    Claim(
        source="Appendix, section 2",
        quote="both convex (respectively, both concave), the divergence is positive "
        "(respectively, negative)",
        says="Under the Dulac function, the divergence has these signs.",
        tolerance="That sign at every interior node of the vector field",
        studies=("cressman_fig1",),
        check=_dulac_signs,
        conclusion=Conclusion.SURVIVES,
        erratum="The signs are reversed: the divergence is $-x[sF_H' + (1 - s)F_S']/(s(1 - s))$, "
        "and $F$ rises if $f$ is convex. The argument against periodic orbits needs only one sign "
        "throughout.",
    ),
)
