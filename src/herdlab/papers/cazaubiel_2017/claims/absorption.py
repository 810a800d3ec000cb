"""Section 3: the laws by which the time to absorption grows with L."""

import xarray as xr

from herdlab.papers.cazaubiel_2017.claims.measured import Measured, unless_small
from herdlab.papers.cazaubiel_2017.measures import absorption
from herdlab.report.verdict import Claim, Finding, Verdict, holds, together

_OUTSIDE = ("cazaubiel_absorption_outside",)
_LOGARITHMIC = "it is much smaller (logarithmically) for the other phases"
_LOGARITHM_TOLERANCE = (
    "At each point the median grows, and a fit of $a + b(L^k - 1)/k$ gives k within 0.25 of zero. "
    "A logarithm has k = 0, and a power of L has its exponent. It takes L of 100 to differ, "
    "and a point that keeps its phase at every L"
)


def _place(point: xr.Dataset) -> str:
    return f"({float(point.alpha):g}, {float(point.beta):g})"


def _absorption_inside(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for point in (data.sel(case=case) for case in data.case.values):
        k = Measured(*absorption.exponent_of_log_lifetime(point))
        verdicts.append(k.above(0.5))
        texts.append(f"{k:.2f} at {_place(point)}")
    return Finding("k is " + ", ".join(texts), together(*verdicts))


def _logarithmic(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for point in (data.sel(case=case) for case in data.case.values):
        times = absorption.median_absorption(point)
        k = Measured(*absorption.exponent_of_median(point))
        verdict = together(k.near(0, 0.25), holds(times.high[-1] > times.low[0]))
        verdict = unless_small(verdict, data.L[-1] >= 100)
        # The median then jumps from the times of one phase to those of another.
        moved = absorption.changes_phase(point)
        verdicts.append(Verdict.UNDECIDED if moved or times.censored.any() else verdict)
        texts.append(f"{k:.2f} at {_place(point)}{', where the phase changes with L' * moved}")
    sizes = f"From L = {int(data.L[0])} to {int(data.L[-1])}"
    return Finding(f"{sizes}, k is " + ", ".join(texts), together(*verdicts))


def _absorption_outside(data: xr.Dataset) -> Finding:
    return _logarithmic(data.isel(case=~absorption.only_on_lattice(data)))


def _absorption_around(data: xr.Dataset) -> Finding:
    return _logarithmic(data.isel(case=absorption.only_on_lattice(data)))


CLAIMS = (
    Claim(
        source="Section 3",
        quote="inside the coexistence region, this characteristic time increases exponentially "
        "with the system size",
        says="The lifetime of coexistence grows exponentially, with L or with the number of sites.",
        tolerance=r"At each point, a fit of $\ln t = a + b(L^k - 1)/k$ gives k above 1/2. Any "
        "power of L has k = 0; an exponential has k = 1 in L, and 2 in the number of sites",
        studies=("cazaubiel_absorption",),
        check=_absorption_inside,
    ),
    Claim(
        source="Section 3",
        quote=_LOGARITHMIC,
        says="In the mean field's phases 11, 10 and 01 the absorption time grows as ln L.",
        tolerance=_LOGARITHM_TOLERANCE,
        studies=_OUTSIDE,
        check=_absorption_outside,
        figure="absorption",
    ),
    Claim(
        source="Section 3",
        quote=_LOGARITHMIC,
        says="So it does in the phases 00, 01, 11 and 10 that only the lattice has, inside the "
        "mean field's coexistence region.",
        tolerance=_LOGARITHM_TOLERANCE,
        studies=_OUTSIDE,
        check=_absorption_around,
        figure="absorption",
    ),
)
