"""Figs 2 and 3: how the lattice changes in time."""

import numpy as np
import xarray as xr

from herdlab.lattice.categories import SITE_STATES
from herdlab.papers.cazaubiel_2017.claims.measured import over_runs
from herdlab.papers.cazaubiel_2017.measures import relaxation
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.report.verdict import Claim, Finding, Verdict, holds, together
from herdlab.storage.provenance import parameter

_RELAXATION = ("cazaubiel_relaxation",)


def _strong_herds(data: xr.Dataset) -> Finding:
    absorbed = in_phase(data, *SITE_STATES)
    expected = xr.where(data.beta < 2 / 3, in_phase(data, "11"), in_phase(data, "01"))
    fall = max(0.0, float(-data.y_t.mean("replicate").diff("time").min()))
    between = data.x_t.sel(beta=0.6)
    dip = over_runs(between.isel(time=0) - between.min("time"))
    return Finding(
        f"{int(expected.sum())} of the {int(absorbed.sum())} absorbed runs end as stated. "
        f"The mean y falls by at most {fall:.3f} between samples. At β = 0.6, x first "
        f"dips by {dip:.3f}",
        together(
            holds((expected == absorbed).all() and fall <= 0.01),
            Verdict.REPRODUCED if absorbed.any() else Verdict.UNDECIDED,
            dip.above(0.02),
        ),
    )


def _dip_bound(data: xr.Dataset) -> Finding:
    x = data.x_t.sel(beta=slice(0.33, 0.45))
    line = (x.sel(time=1) - x.sel(time=0)).polyfit("beta", 1).polyfit_coefficients
    slope = line.sel(degree=1)
    turn = over_runs(-line.sel(degree=0) / slope)
    alpha = float(parameter(data, "alpha"))
    bound = (1 + 2 * alpha) / (3 * (1 + alpha))
    return Finding(
        f"The first step of x turns from a rise to a fall at β = {turn:.3f}. The bound is "
        f"{bound:.3f}",
        together(turn.near(bound, 0.02), over_runs(slope).below(0)),
    )


def _plateau(data: xr.Dataset) -> Finding:
    level = over_runs(relaxation.plateau(relaxation.on_transition(data)))
    return Finding(f"x freezes at {level:.3f}", level.near(0.26, 0.02))


def _critical_slowing(data: xr.Dataset) -> Finding:
    below, above = (
        relaxation.power_law(relaxation.relaxation_on_side(data, side)) for side in relaxation.SIDES
    )
    exponents = [over_runs(fit.exponent) for fit in (below, above)]
    decades = over_runs(np.log10(below.coefficient / above.coefficient))
    return Finding(
        f"Exponents: {exponents[0]:.3f} below 2/3 and {exponents[1]:.3f} above. Decades between "
        f"the coefficients: {decades:.2f}",
        together(*(exponent.near(1, 0.1) for exponent in exponents), decades.near(1, 0.5)),
    )


def _damped_oscillation(data: xr.Dataset) -> Finding:
    ends = together(
        holds(in_phase(data.sel(beta=0.2), "10").all()),
        holds(in_phase(data.sel(beta=0.8), "01").all()),
    )
    point = data.sel(beta=0.55)
    lasting = point.isel(replicate=in_phase(point, "coexistence"))
    count = f"{lasting.sizes['replicate']} of {data.sizes['replicate']} runs coexist at β = 0.55"
    if not lasting.sizes["replicate"]:
        return Finding(count, together(ends, Verdict.UNDECIDED))
    early = lasting.sel(time=slice(10, 1000))
    late = lasting.sel(time=slice(float(parameter(data, "steps")) / 2, None))
    overshoot = over_runs(lasting.x - early.x_t.min("time"))
    swings = [np.hypot(part.x_t.std("time"), part.y_t.std("time")) for part in (early, late)]
    damping = over_runs(swings[0] / swings[1])
    return Finding(
        f"{count}. There x first overshoots its stationary value by {overshoot:.3f}, and the "
        f"swings then shrink by a factor of {damping:.1f}",
        together(ends, overshoot.above(0.05), damping.above(2)),
    )


CLAIMS = (
    Claim(
        source="Fig 2",
        quote=r"As predicted in mean-field, there is a transition at $\beta = 2/3$ where predators "
        "change strategy",
        says="At α = 0.2, y rises steadily to 1. Predators end in packs below β = 2/3, though x "
        "first dips, and alone above it.",
        tolerance="Every absorbed run; no fall of the mean y above 0.01; a dip above 0.02",
        studies=_RELAXATION,
        check=_strong_herds,
    ),
    Claim(
        source="Fig 2",
        quote="This behavior is seen both in simulations and in mean-field",
        says=r"On the lattice too, x first falls where $\beta > (1+2\alpha)/3(1+\alpha)$.",
        tolerance="0.02 in β, from a line through the first MCS of the runs at β = 0.34 to 0.44",
        studies=_RELAXATION,
        check=_dip_bound,
    ),
    Claim(
        source="Fig 2",
        quote=r"As $\beta \to 2/3$, from both sides, a plateau at $x \simeq 0.26$ develops",
        says="At β = 2/3, x freezes at about 0.26.",
        tolerance="0.02, with the literal reading of P_max",
        studies=_RELAXATION,
        check=_plateau,
    ),
    Claim(
        source="Fig 2, inset",
        quote="The straight lines have exponent 1, as predicted by the replicator equation, "
        "although the coefficients differ by one order of magnitude",
        says="τ diverges at β = 2/3 with exponent 1 from both sides. It is an order of magnitude "
        "longer below than above.",
        tolerance="0.1 in each exponent, fitted within 0.01 of 2/3; half a decade in the ratio",
        studies=_RELAXATION,
        check=_critical_slowing,
    ),
    Claim(
        source="Fig 3",
        quote="the amplitude of the oscillations decreases and a mixed fixed point is attained",
        says="At α = 0.8, between the phases 10 and 01, x and y oscillate and then settle at "
        "mixed values.",
        tolerance="Every run ends in 10 at β = 0.2 and in 01 at 0.8. At 0.55, x overshoots by more "
        "than 0.05, and the swings from 10 to 1,000 MCS are over twice those of the second half",
        studies=("cazaubiel_oscillation",),
        check=_damped_oscillation,
    ),
)
