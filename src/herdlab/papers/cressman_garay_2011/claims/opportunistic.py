"""Cases B1 to B3. The theorems are tested on responses that obey F_S(0) = F_H(0)."""

import numpy as np
import xarray as xr

from herdlab.papers.cressman_garay_2011 import equations
from herdlab.papers.cressman_garay_2011.claims.orbits import panel
from herdlab.papers.flags import in_words, is_one_of
from herdlab.report.verdict import (
    Claim,
    Conclusion,
    Finding,
    Remark,
    holds,
)
from herdlab.storage.provenance import parameter

_OBEYING = "cressman_equal_risks"


def _shapes(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """Where both responses are convex, and where both are concave. The paper has no other case."""
    herd, solitary = (data[f"exponent_{side}"].broadcast_like(data.outcome) for side in "HS")
    return (herd > 1) & (solitary > 1), (herd < 1) & (solitary < 1)


def _on_an_edge(data: xr.Dataset) -> xr.DataArray:
    return (data.rest_p > 0) & (data.rest_p < 1) & data.rest_s.isin([0, 1])


def _draws_in_the_run(data: xr.Dataset) -> xr.DataArray:
    """Whether the run, which starts next to (1, 1), comes closer in both shares."""
    start, end = data.isel(time=0), data.isel(time=-1)
    return (end.p > start.p) & (end.s > start.s)


def _hunted_herd(data: xr.Dataset) -> Finding:
    convex, concave = _shapes(data)
    risk_in_herd = equations.catch(data, "H", 1.0) / parameter(data, "x")
    inequality_7 = data.r * equations.lone_risk(data, "S") > risk_in_herd
    attracts = _draws_in_the_run(data) & (convex | concave)
    agree = (attracts == inequality_7) & (convex | concave)
    return Finding(
        f"Runs and (7) agree at {int(agree.sum()):,} of {int((convex | concave).sum()):,} points. "
        f"The herd attracts at {int((attracts & concave).sum())} concave ones, from "
        f"$r = {float(data.r.where(attracts).min()):.2f}$, and at "
        f"{int((attracts & convex).sum())} convex ones",
        holds(
            (agree == (convex | concave)).all() and attracts.any() and not (attracts & convex).any()
        ),
    )


def _little_opportunism(data: xr.Dataset) -> Finding:
    convex, concave = _shapes(data)
    nash = is_one_of(data.rest_standing, "nash", "ess").sum("rest_point")
    other = (convex | concave) & ~((nash == 1) & data.p_star.notnull())
    first = float(data.r.where(other, 1).min())
    return Finding(
        f"The interior point is the only Nash equilibrium of all "
        f"{int((convex | concave).isel(r=0).sum())} pairs of responses below $r = {first:.2f}$",
        holds(first > 0.25),
    )


def _stable_edge(data: xr.Dataset) -> Finding:
    convex, concave = _shapes(data)
    p = equations.equal_catches(data)
    s = equations.equation_9(data, p)
    outside = (s <= 0) | (s >= 1)
    stable = _on_an_edge(data) & is_one_of(data.rest_stability, "stable")
    beyond = xr.where(
        p > 0.5, (data.rest_s == 1) & (data.rest_p > p), (data.rest_s == 0) & (data.rest_p < p)
    )
    count = stable.sum("rest_point")
    agree = (count == (convex & outside)) & (beyond | ~stable).all("rest_point")
    return Finding(
        f"True at {int((agree & (convex | concave)).sum()):,} of {int((convex | concave).sum()):,} "
        f"points. $s^*$ is outside the square at {int((convex & outside).sum())} convex ones and "
        f"{int((concave & outside).sum())} concave ones",
        holds((agree | ~(convex | concave)).all() and (convex & outside).any()),
    )


def _examples_break_the_assumption(fig_2: xr.Dataset, outcomes: xr.Dataset) -> Finding:
    risks = [float(equations.lone_risk(panel(fig_2, "B")[0], side)) for side in "HS"]
    family = outcomes.isel(case=parameter(outcomes, "shift_S") == 2)
    at_two = family.sel(exponent_H=2, method="nearest")
    first = float(at_two.r.where(is_one_of(at_two.outcome, "all_herd")).min())
    return Finding(
        f"In B and D, $F_H(0) = {risks[0]:g}$ and $F_S(0) = {risks[1]:g}$. With these convex "
        f"responses all prey herd from $r = {first:.2f}$"
    )


def _no_mixed_edge(data: xr.Dataset) -> Finding:
    point = panel(data, "A")[0]
    found = np.flatnonzero(_on_an_edge(point) & is_one_of(point.rest_standing, "nash", "ess"))
    places = [
        f"({float(point.rest_p[k]):.6f}, {float(point.rest_s[k]):g}), "
        + in_words(point.rest_stability[k])
        for k in found
    ]
    return Finding(
        f"Such Nash equilibria in Fig 2A: {'; '.join(places) or 'none'}", holds(not places)
    )


ENTRIES = (
    Claim(
        source="Abstract; case B1",
        quote="this is an ESS if and only if … $rF_S(0) > F_H(x)$",
        says="A very opportunistic predator can hold all prey in one hunted herd, just if (7) "
        "holds. That never happens with convex responses.",
        tolerance="A run from next to (1, 1) approaches it just where (7) holds, for responses "
        "with $F_S(0) = F_H(0)$ as the paper assumes",
        studies=(_OBEYING,),
        check=_hunted_herd,
    ),
    Claim(
        source="Abstract; case B2",
        quote="For low opportunistic levels, a mixed equilibrium is again the only outcome",
        says="With little opportunism there is no Nash equilibrium on the boundary.",
        tolerance="No exception up to $r = 0.25$, which is our reading of “low”",
        studies=(_OBEYING,),
        check=_little_opportunism,
    ),
    Claim(
        source="Case B3",
        quote="a stable boundary equilibrium that is not a pure strategy pair if and only if",
        says="It exists just if both responses are convex and the $s^*$ of (9) lies outside "
        "(0, 1). It is unique, and makes the commoner type of prey commoner still.",
        tolerance="No exception in either direction, with $p^*$ found apart from the model",
        studies=(_OBEYING,),
        check=_stable_edge,
    ),
    Remark(
        source="The responses of Fig 2B–D",
        says="These examples do not obey the paper's assumption $F_S(0) = F_H(0)$. The panels "
        "stand, and so do the theorems, but the theorems do not cover these responses.",
        studies=("cressman_fig2", "cressman_outcomes"),
        check=_examples_break_the_assumption,
        figure="outcome_map",
    ),
    Claim(
        source="Appendix, section 3",
        quote="there can be no equilibrium on an edge that is not a pure strategy",
        says="With concave responses, no Nash equilibrium on an edge has mixed prey.",
        tolerance="None at the parameters of Fig 2A, which obey the paper's assumptions",
        studies=("cressman_fig2",),
        check=_no_mixed_edge,
        conclusion=Conclusion.SURVIVES,
        erratum="Each stable corner shares its edge with such an equilibrium. Both are saddles, "
        "and the main text (case B3) speaks only of stable ones.",
    ),
)
