"""Appendix B and (28): when two prey can coexist with their predators, and when stably."""

import numpy as np
import xarray as xr

from herdlab.papers.acotto_venturino_2023 import formulas
from herdlab.papers.acotto_venturino_2023.claims.measures import (
    CLOSED_FORM,
    WITHIN_CLOSED_FORM,
    coexists,
    if_solved,
    is_stable,
    numbers,
)
from herdlab.papers.flags import is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import Claim, Conclusion, Finding, Verdict, holds
from herdlab.storage.provenance import parameter


@if_solved
def _surfaces_miss_each_other(data: xr.Dataset) -> Finding:
    lowest_crest = min(data.nullcline_N.max().item(), data.nullcline_M.max().item())
    (H,), count = numbers(data, "H"), int(is_one_of(data.equilibrium_kind, "E_NMP").sum())
    return Finding(
        f"$h_{{min}} = {lowest_crest:.3f}$ against $H = {H:g}$; {count} coexistence equilibria",
        holds(lowest_crest < H and count == 0),
    )


def _forbids_coexistence(data: xr.Dataset, second_crest: xr.DataArray) -> Finding:
    H, found = parameter(data, "H"), coexists(data)
    above = (formulas.crest(data, "a_N b_N r K") < H) | (second_crest < H)
    forbidden = above.broadcast_like(found)
    return Finding(
        f"It holds at {int(forbidden.sum())} of {found.size} points, and "
        f"{int((forbidden & found).sum())} of those have an equilibrium; of the others, "
        f"{int((~forbidden & found).sum())} have",
        holds(forbidden.any() and not (forbidden & found).any()),
    )


@if_solved
def _A19_forbids_coexistence(data: xr.Dataset) -> Finding:
    return _forbids_coexistence(data, formulas.crest(data, "a_M b_M q J"))


@if_solved
def _28_forbids_coexistence(data: xr.Dataset) -> Finding:
    return _forbids_coexistence(data, formulas.solitary_crest(data))


def _invariants(data: xr.Dataset) -> tuple[xr.DataArray, ...]:
    """The trace, determinant and sum of minors of each coexistence, from its eigenvalues."""
    spectrum = data.eigenvalue_real + 1j * data.eigenvalue_imag
    x, y, z = (spectrum.isel(eigenvalue=k, drop=True) for k in range(3))
    interior = is_one_of(data.equilibrium_kind, "E_NMP")
    return tuple(v.real.where(interior) for v in (x + y + z, x * y * z, x * y + y * z + z * x))


@if_solved
def _formulas_give_the_invariants(fig_3: xr.Dataset, sweep: xr.Dataset) -> Finding:
    point = fig_3.isel(case=0)
    gaps = abs(point.equilibrium_N - point.N) + abs(point.equilibrium_M - point.M)
    at = int(np.nanargmin(gaps.values))
    printed, true = (
        ", ".join(f"{float(value[at]):.4f}" for value in values)
        for values in (formulas.invariants(point), _invariants(point))
    )
    pairs = zip(formulas.invariants(sweep), _invariants(sweep), strict=True)
    errors = xr.concat([abs(formula / exact - 1) for formula, exact in pairs], "invariant")
    return Finding(
        f"At $H = 175$ in Figure 3 they give {printed}, and the eigenvalues {true}. Without "
        f"competition the two agree to {magnitude(float(errors.sel(c_NM=0, c_MN=0).max()))}",
        holds(errors.max() < CLOSED_FORM),
    )


@if_solved
def _A25_gives_stability(data: xr.Dataset) -> Finding:
    (trace, determinant, minors), stable = _invariants(data), is_stable(data, "E_NMP")
    printed = (trace > 0) & (determinant > 0) & (minors < determinant / trace)
    turned = (trace < 0) & (determinant < 0) & (minors > determinant / trace)
    return Finding(
        f"Of {int(trace.count())} equilibria {int(printed.sum())} meet (A25), and "
        f"{int((printed & stable).sum())} of those are stable. {int(turned.sum())} meet its "
        f"reverse, and {int((turned & stable).sum())} of those are",
        holds((stable | ~printed).all()) if printed.any() else Verdict.UNDECIDED,
    )


ENTRIES = (
    Claim(
        source="Figure B1",
        quote="Such situation is depicted in Figure B1",
        says="At these parameters $h_{min} < H$, and the three species cannot coexist.",
        tolerance="The inequality holds, and the search finds no such equilibrium",
        studies=("acotto_figB1",),
        check=_surfaces_miss_each_other,
    ),
    Claim(
        source="Appendix B.1, (A19)",
        quote="a sufficient condition for the nonexistence of the equilibrium $E_{NMP}$",
        says="Two herds cannot coexist with the predators if $h_{min} < H$.",
        tolerance="No exception over a sweep of the competition, $r$ and $H$",
        studies=("acotto_competition",),
        check=_A19_forbids_coexistence,
    ),
    Claim(
        source="Section 6.1, (28)",
        quote="a sufficient condition for the nonexistence of $E_{NMP}$",
        says="A herd and a solitary prey cannot coexist with the predators if $h_{min} < H$.",
        tolerance="No exception over a sweep of the three capacities",
        studies=("acotto_solitary",),
        check=_28_forbids_coexistence,
    ),
    Claim(
        source="Appendix B.2, (A20)–(A24)",
        quote="For the trace of the Jacobian, we find",
        says="These formulas give the Jacobian's trace, determinant and sum of principal minors "
        "at coexistence.",
        tolerance=f"{WITHIN_CLOSED_FORM}, against the eigenvalues, over a sweep of the competition",
        studies=("acotto_fig3", "acotto_competition"),
        check=_formulas_give_the_invariants,
        conclusion=Conclusion.SURVIVES,
        erratum="They eliminate $P$ by the equilibrium of a single herd, which lacks the "
        r"competition. So $J_{11}$ misses $c_{NM}M\,(1/2 - b_N N/(1 + b_N N))$, and likewise the "
        "other entries. Stable coexistence, which the paper shows by simulation, stands.",
    ),
    Claim(
        source="Appendix B.2, (A25)",
        quote="Stability is then ensured by",
        says=r"Coexistence is stable if $\mathrm{tr}\,J > 0$, $\det J > 0$ and "
        r"$Z < \det J / \mathrm{tr}\,J$.",
        tolerance="Every equilibrium of the sweep that meets the inequalities is stable",
        studies=("acotto_competition",),
        check=_A25_gives_stability,
        conclusion=Conclusion.SURVIVES,
        erratum="All three inequalities are the wrong way round: a positive trace always means "
        "instability. Reversed, they are the Routh–Hurwitz conditions, which Figure 3 meets.",
    ),
)
