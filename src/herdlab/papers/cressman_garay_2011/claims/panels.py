"""The eight panels of Figs 1 and 2."""

import math

import numpy as np
import xarray as xr

from herdlab.papers.cressman_garay_2011 import equations
from herdlab.papers.cressman_garay_2011.claims.orbits import laps_of, miss_of, panel, spirals_out
from herdlab.papers.flags import in_words, is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import (
    Claim,
    Finding,
    holds,
    together,
    within,
)

_FIG_1, _FIG_2 = "cressman_fig1", "cressman_fig2"
_ARRIVED = 1e-6
_EXACT = 1e-9


def _refuge(data: xr.Dataset) -> Finding:
    runs = panel(data, "A")
    miss, case = miss_of(runs, 0, 1), in_words(runs[0].case_label)
    return Finding(
        f"Case {case}; {len(runs)} runs end within {magnitude(miss)} of (0, 1)",
        together(within(miss, 0, _ARRIVED), holds(case == "A1")),
    )


def _closed_orbits(data: xr.Dataset) -> Finding:
    runs = panel(data, "B")
    p, s = float(runs[0].p_star), float(runs[0].s_star)
    laps = [laps_of(run) for run in runs]
    circling = all(len(lap) >= 3 and lap.min() > 0 for lap in laps)
    drift = max(float(np.ptp(lap)) for lap in laps) if circling else math.inf
    return Finding(
        f"Centre ({p:.9f}, {s:.9f}); orbits drift by {magnitude(drift)} over "
        f"{min(map(len, laps))} laps or more",
        together(within(p, 1 / 3, _EXACT), within(s, 2 / 3, _EXACT), holds(drift < 1e-3)),
    )


def _convex_point(data: xr.Dataset) -> Finding:
    (run,) = panel(data, "C")
    p, s, exact = float(run.p_star), float(run.s_star), 5 - math.sqrt(19)
    miss = miss_of([run], exact, exact)
    return Finding(
        f"({p:.10f}, {s:.10f}), {in_words(run.stability)}; the run ends within {magnitude(miss)}",
        together(
            *(within(share, exact, _EXACT) for share in (p, s)),
            within(miss, 0, _ARRIVED),
            holds(is_one_of(run.stability, "stable")),
        ),
    )


def _concave_point(data: xr.Dataset) -> Finding:
    (run,) = panel(data, "D")
    p, s = float(run.p_star), float(run.s_star)
    orbit, verdict = spirals_out(run)
    return Finding(
        f"({p:.10f}, {s:.10f}), {orbit}",
        together(within(p, 0.68, 0.005), within(s, p, _EXACT), verdict),
    )


def _bistable(data: xr.Dataset) -> Finding:
    herding, scattering = panel(data, "A")
    miss = float(np.max([miss_of([herding], 1, 1), miss_of([scattering], 0, 0)]))
    return Finding(
        f"Case {in_words(herding.case_label)}, {in_words(herding.outcome)}; the runs end within "
        f"{magnitude(miss)} of (1, 1) and (0, 0)",
        together(within(miss, 0, _ARRIVED), holds(is_one_of(herding.outcome, "bistable"))),
    )


def _opportunistic_interior(data: xr.Dataset) -> Finding:
    (convex,), (concave,) = panel(data, "B"), panel(data, "C")
    p, s = float(convex.p_star), float(convex.s_star)
    orbit, verdict = spirals_out(concave)
    return Finding(
        f"B: ({p:.6f}, {s:.6f}), {in_words(convex.stability)}. C: ({float(concave.p_star):.6f}, "
        f"{float(concave.s_star):.6f}), {orbit}",
        together(
            *(
                within(float(run.s_star), float(equations.equation_9(run, run.p_star)), _EXACT)
                for run in (convex, concave)
            ),
            within(miss_of([convex], p, s), 0, _ARRIVED),
            verdict,
        ),
    )


def _edge_attractor(data: xr.Dataset) -> Finding:
    runs = panel(data, "D")
    p, s, case = float(runs[0].p_stable), float(runs[0].s_stable), in_words(runs[0].case_label)
    miss = miss_of(runs, p, 1)
    return Finding(
        f"Case {case}; ({p:.9f}, {s:g}) attracts, "
        f"and {len(runs)} runs end within {magnitude(miss)}",
        together(within(miss, 0, _ARRIVED), holds(case == "B3")),
    )


ENTRIES = (
    Claim(
        source="Fig 1A",
        quote="$(p^*, s^*) = (0, 1)$ … is globally asymptotically stable",
        says="If hunting solitary prey costs too much, all prey go solitary and the predator "
        "searches only for the herd.",
        tolerance="Case A1, and every run ends within $10^{-6}$ of (0, 1)",
        studies=(_FIG_1,),
        check=_refuge,
    ),
    Claim(
        source="Fig 1B",
        quote="there are periodic cycles around the equilibrium $(p^*, s^*) = (1/3, 2/3)$",
        says="Linear responses give closed, counterclockwise orbits about that point.",
        tolerance="$10^{-9}$ for the centre; each orbit's laps agree within 0.001",
        studies=(_FIG_1,),
        check=_closed_orbits,
    ),
    Claim(
        source="Fig 1C",
        quote=r"asymptotically stable with $p^* = 5 - \sqrt{19}$",
        says="With convex responses the interior point lies there, and attracts.",
        tolerance="$10^{-9}$; stable by its eigenvalues, and the run ends within $10^{-6}$",
        studies=(_FIG_1,),
        check=_convex_point,
    ),
    Claim(
        source="Fig 1D",
        quote="spirals counterclockwise outward from $(p^*, s^*)$ towards the boundary",
        says=r"With concave responses $p^* = s^* \approx 0.68$ repels, up to a heteroclinic cycle.",
        tolerance="0.005; no lap is narrower than the last, and the run ends within 0.001 of the "
        "boundary",
        studies=(_FIG_1,),
        check=_concave_point,
    ),
    Claim(
        source="Fig 2A",
        quote="both of which are locally asymptotically stable",
        says="With concave responses and $r = 0.9$, both (1, 1) and (0, 0) attract.",
        tolerance="Bistable by the eigenvalues, and a run ends within $10^{-6}$ of each",
        studies=(_FIG_2,),
        check=_bistable,
    ),
    Claim(
        source="Fig 2B and C; equation (9)",
        quote="globally asymptotically stable for $a = 2$ and (C) unstable for $a = 0.5$",
        says="At $r = 0.4$ the interior point has $s^* = p^* + r(2p^* - 1)/(1 - r)$. It attracts "
        "with convex responses and repels with concave ones.",
        tolerance="$10^{-9}$; run B ends within $10^{-6}$ of it, and C within 0.001 of the "
        "boundary",
        studies=(_FIG_2,),
        check=_opportunistic_interior,
    ),
    Claim(
        source="Fig 2D",
        quote="a globally asymptotically stable boundary equilibrium with $s^* = 1$",
        says="With convex responses and $r = 0.7$, a point with mixed prey on that edge attracts.",
        tolerance="Case B3, and every run ends within $10^{-6}$ of that point",
        studies=(_FIG_2,),
        check=_edge_attractor,
    ),
)
