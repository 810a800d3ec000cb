"""Appendix A: when one herd can coexist with its predators, and when stably."""

import numpy as np
import xarray as xr

from herdlab.papers.acotto_venturino_2023 import formulas
from herdlab.papers.acotto_venturino_2023.claims.measures import (
    coexists,
    if_solved,
    is_stable,
    located,
)
from herdlab.papers.flags import is_one_of
from herdlab.report.verdict import Claim, Conclusion, Finding, holds


@if_solved
def _fold_in_capacity(panels: xr.Dataset, branches: xr.Dataset) -> Finding:
    fold = located(branches, "fold").item()
    below, _, above = is_one_of(panels.equilibrium_kind, "E_NP").sum("equilibrium").values
    return Finding(
        f"A fold at $K = {fold:.6f}$; {below} coexistence equilibria at $K = 30$, "
        f"{above} at $K = 42$",
        holds(abs(fold - 36.8) <= 0.05 and (below, above) == (0, 2)),
    )


@if_solved
def _trace_changes_sign(data: xr.Dataset) -> Finding:
    negative = data.nullcline_trace.values < 0
    crossings = np.diff(negative, axis=1).sum(axis=1).tolist()
    return Finding(
        f"{', '.join(map(str, crossings))} changes of sign in the four frames",
        holds(crossings == [0, 1, 2, 3] and negative[:, -1].all()),
    )


@if_solved
def _A3_gives_coexistence(data: xr.Dataset) -> Finding:
    (promised, D), found = formulas.condition_A3(data), coexists(data)
    counts = [
        f"{int((among & found).sum())} of {int(among.sum())}"
        for among in (promised & (D > 0), promised & (D < 0))
    ]
    return Finding(
        f"Where it holds, there is an equilibrium at {counts[0]} points with $D > 0$, and at "
        f"{counts[1]} with $D < 0$",
        holds((found | ~promised).all()),
    )


@if_solved
def _A4_forbids_coexistence(data: xr.Dataset) -> Finding:
    forbidden, found = formulas.condition_A4(data), coexists(data)
    return Finding(
        f"It holds at {int(forbidden.sum())} of {found.size} points, and "
        f"{int((forbidden & found).sum())} of those have an equilibrium; of the others, "
        f"{int((~forbidden & found).sum())} have",
        holds(forbidden.any() and not (forbidden & found).any()),
    )


@if_solved
def _A10_gives_stability(data: xr.Dataset) -> Finding:
    interior, stable = is_one_of(data.equilibrium_kind, "E_NP"), is_stable(data, "E_NP")
    promised = interior & (data.equilibrium_N > formulas.bound_A10(data))
    return Finding(
        f"{int((promised & stable).sum())} of the {int(promised.sum())} equilibria that meet it "
        f"are stable, and {int((stable & ~promised).sum())} of the other "
        f"{int((interior & ~promised).sum())}",
        holds(promised.any() and (stable | ~promised).all()),
    )


ENTRIES = (
    Claim(
        source="Figure A1",
        quote="Illustration of the saddle-node bifurcation",
        says="Coexistence arises in a fold at $K = 36.8$.",
        tolerance="0.05 in $K$, with no equilibrium at $K = 30$ and two at $K = 42$",
        studies=("acotto_figA1", "acotto_fold"),
        check=_fold_in_capacity,
    ),
    Claim(
        source="Figure A2",
        quote="there are four possible situations",
        says="In the four frames the trace changes sign 0, 1, 2 and 3 times, and ends negative.",
        tolerance="Exactly these counts",
        studies=("acotto_figA2",),
        check=_trace_changes_sign,
    ),
    Claim(
        source="Appendix A.1, (A3)",
        quote="the above sufficient condition for the intersection to occur explicitly becomes",
        says=r"Inequality (A3), whose denominator is given as $D \in \mathbf{R}$, ensures a "
        "coexistence equilibrium.",
        tolerance="No exception over a sweep of five parameters",
        studies=("acotto_one_herd",),
        check=_A3_gives_coexistence,
        conclusion=Conclusion.SURVIVES,
        erratum="(A3) comes from dividing by $D$, so it needs $D > 0$; for negative $D$ it holds "
        r"trivially. The condition that it restates, $\Psi \geq \Phi$ at the peak of $\Psi$ in "
        "Table 2, is right.",
    ),
    Claim(
        source="Appendix A.1, (A4)",
        quote="guaranteeing instead that coexistence is not possible",
        says="Where (A4) holds there is no coexistence equilibrium.",
        tolerance="No exception over the same sweep",
        studies=("acotto_one_herd",),
        check=_A4_forbids_coexistence,
    ),
    Claim(
        source="Appendix A.2, (A10)",
        quote="implying the stability of $E_{NP}$",
        says=r"Coexistence is stable if $N^* > \max(N_\alpha^*, N_\beta^*)$, the last roots of "
        "(A5) and of (A6) or $C$.",
        tolerance="No exception, by the eigenvalues, over the same sweep",
        studies=("acotto_one_herd",),
        check=_A10_gives_stability,
    ),
)
