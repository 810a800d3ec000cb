"""Sections 5 and 6: two prey and their predators."""

import numpy as np
import xarray as xr

from herdlab.papers.acotto_venturino_2023 import formulas
from herdlab.papers.acotto_venturino_2023.claims.measures import (
    ARRIVED,
    CLOSED_FORM,
    WITHIN_ARRIVED,
    WITHIN_CLOSED_FORM,
    end_states,
    gap_to,
    if_solved,
    is_stable,
)
from herdlab.papers.flags import is_one_of
from herdlab.papers.magnitudes import magnitude
from herdlab.report.verdict import Claim, Conclusion, Finding, Verdict, holds


@if_solved
def _planar_states_attract(data: xr.Dataset) -> Finding:
    planar = data.isel(case=(data.N0 == 0) | (data.M0 == 0))
    own = xr.where(planar.N0 == 0, is_stable(planar, "E_MP"), is_stable(planar, "E_NP"))
    gap = gap_to(planar, own).max().item()
    return Finding(
        f"The runs end at {end_states(planar)}, within {magnitude(gap)}", holds(gap < ARRIVED)
    )


@if_solved
def _one_herd_states_can_be_invaded(data: xr.Dataset, with_solitary: xr.Dataset) -> Finding:
    invaded = data.isel(case=(data.N0 > 0) & (data.M0 > 0))
    times = np.fmin(invaded.extinction_time_N.values, invaded.extinction_time_M.values)
    point = with_solitary.isel(case=0)
    stable = [kind for kind in ("E_P", "E_NP", "E_MP") if is_stable(point, kind).any()]
    names = [f"$E_{{{kind[2:]}}}$" for kind in stable]
    fates = [f"dies out at $t = {time:.4f}$" if time > 0 else "persists" for time in times]
    return Finding(
        f"The invading herd $N$ {', and $M$ '.join(fates)}. Stable with a solitary prey: "
        f"{', '.join(names) or 'none'}",
        holds(np.isnan(times).all() and not stable),
    )


@if_solved
def _three_species_coexist(data: xr.Dataset) -> Finding:
    gap = gap_to(data, is_stable(data, "E_NMP")).max().item()
    return Finding(
        f"The runs end at {end_states(data)}, within {magnitude(gap)} of a stable equilibrium",
        holds(gap < ARRIVED),
    )


@if_solved
def _predators_take_every_rank(data: xr.Dataset) -> Finding:
    finding = _three_species_coexist(data)
    prey_below = (data.N < data.P).astype(int) + (data.M < data.P)
    ranked = prey_below.values.tolist() == [2, 1, 0]
    return Finding(finding.measured, finding.verdict if ranked else Verdict.DIFFERS)


@if_solved
def _herds_without_predators(data: xr.Dataset) -> Finding:
    N, M, in_full, reduced = formulas.without_predators(data)
    own = is_one_of(data.equilibrium_kind, "E_NM")
    found = own.any("equilibrium")
    agree = (found == in_full) & (found == reduced)
    errors = abs(data.equilibrium_N / N - 1) + abs(data.equilibrium_M / M - 1)
    worst = float(errors.where(own, 0).max())
    return Finding(
        f"The conditions are right at {int(agree.sum())} of {agree.size} points. It exists at "
        f"{int(found.sum())}, within {magnitude(worst)} of the formula",
        holds(agree.all() and found.any() and worst < CLOSED_FORM),
    )


ENTRIES = (
    Claim(
        source="Section 5.1, (9)–(12)",
        quote="For feasibility, we clearly need either one of the following alternative two sets "
        "of conditions",
        says="Two herds have an equilibrium without predators, at the stated sizes, just if "
        "competition is strong both ways or weak both ways.",
        tolerance=f"No exception on either side of each bound. {WITHIN_CLOSED_FORM} in the sizes",
        studies=("acotto_competition",),
        check=_herds_without_predators,
    ),
    Claim(
        source="Figure 2",
        quote="within the coordinate planes $M = 0$ and $N = 0$, they are stable",
        says="The starts (14) and (15) lead to $E_{MP}$ and $E_{NP}$.",
        tolerance=WITHIN_ARRIVED,
        studies=("acotto_fig2",),
        check=_planar_states_attract,
    ),
    Claim(
        source="Sections 5.1 and 6.1",
        quote="All the equilibria in which one population vanishes are unstable",
        says="In the whole phase space, a missing prey can invade.",
        tolerance="Both invading herds persist, and no such equilibrium is stable",
        studies=("acotto_fig2", "acotto_fig4"),
        check=_one_herd_states_can_be_invaded,
        conclusion=Conclusion.PARTLY,
        erratum=r"Near $N = 0$ the leading term is the predation $-a\sqrt{N}P$, as Section 5.1 "
        "itself says at first, and not the growth $rN$. So a small herd cannot invade where there "
        "are predators. The equilibria without predators are unstable, as claimed.",
    ),
    Claim(
        source="Figure 3",
        quote="values larger than both prey, an intermediate value or smaller than both",
        says="Two herds coexist with predators that take these ranks at $H$ = 175, 105 and 50.",
        tolerance=f"{WITHIN_ARRIVED}, in that order",
        studies=("acotto_fig3",),
        check=_predators_take_every_rank,
    ),
    Claim(
        source="Figure 4",
        quote="the coexistence equilibrium can indeed be stably achieved",
        says="A herd, a solitary prey and the predators coexist in all three panels.",
        tolerance=WITHIN_ARRIVED,
        studies=("acotto_fig4",),
        check=_three_species_coexist,
    ),
    Claim(
        source="Section 6.1, (20)",
        quote="the boundary equilibria can be achieved for the parameter values (29)",
        says="With a solitary prey, the starts (20) and (15) lead to $E_{MP}$ and $E_{NP}$.",
        tolerance=f"{WITHIN_ARRIVED}, at each pair of capacities of Figure 4",
        studies=("acotto_planes",),
        check=_planar_states_attract,
    ),
)
