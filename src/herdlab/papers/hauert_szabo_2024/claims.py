"""The lattice against the data of Hauert and Szabó (2024)."""

import xarray as xr
from scipy import stats

from herdlab.figures.replicates import mean_and_error
from herdlab.papers.flags import is_one_of
from herdlab.papers.hauert_szabo_2024.measures import PUBLISHED, ROUNDING, differences, shares
from herdlab.report.verdict import Finding, Reference, Remark, Verdict, holds

_STUDIES = ("hauert_szabo",)
_ALIKE, _BROKEN, _EXTINCT = slice(0.005, 0.021), 0.0016, 0.024
# The chance that a correct lattice fails one entry.
_FALSE_ALARM = 0.01


def _agreement(runs: xr.DataArray, widest: float) -> Finding:
    """Whether every mean of `runs` is zero, within Student's interval for so many comparisons.

    Intervals wider than `widest` would pass a wrong model too, and so can only disagree.
    """
    mean, error = mean_and_error(runs)
    factor = stats.t.isf(_FALSE_ALARM / 2 / mean.size, runs.sizes["replicate"] - 1)
    tolerance = factor * error + ROUNDING
    strays = bool((abs(mean) > tolerance).any())
    return Finding(
        f"The largest of {mean.size} differences is {float(abs(mean).max()):.4f}. The tolerances "
        f"are {factor:.1f} standard errors, from {float(tolerance.min()):.4f} to "
        f"{float(tolerance.max()):.4f}",
        holds(not strays) if strays or (tolerance <= widest).all() else Verdict.UNDECIDED,
    )


def _cooperators(data: xr.Dataset) -> Finding:
    return _agreement(differences(data).sel(r=_ALIKE).mean("species"), widest=0.01)


def _symmetry(data: xr.Dataset) -> Finding:
    return _agreement(shares(data).sel(r=_ALIKE).diff("species"), widest=0.05)


def _broken_symmetry(data: xr.Dataset) -> Finding:
    return _agreement(differences(data).sel(r=_BROKEN), widest=0.05)


def _extinction(data: xr.Dataset) -> Finding:
    phase = data.phase.sel(sites="independent")
    alive = is_one_of(phase.sel(r=_ALIKE.stop), "coexistence")
    gone = is_one_of(phase.sel(r=_EXTINCT), "00")
    text = (
        f"Cooperators last in {int(alive.sum())} of {alive.size} runs at r = {_ALIKE.stop}, and "
        f"die out in {int(gone.sum())} of {gone.size} at {_EXTINCT}"
    )
    # A small lattice can lose them early, and a short run can keep them late.
    if alive.all() and gone.all():
        return Finding(text, Verdict.REPRODUCED)
    return Finding(text, Verdict.UNDECIDED if alive.any() and gone.any() else Verdict.DIFFERS)


def _shared_sites(data: xr.Dataset) -> Finding:
    texts = []
    for sites in ("shared", "independent"):
        mean, error = mean_and_error(shares(data, sites).sel(r=_EXTINCT).mean("species"))
        texts.append(f"{float(mean):.4f} ± {float(error):.4f} with {sites} sites")
    return Finding(f"At r = {_EXTINCT} the share of cooperators is " + ", and ".join(texts))


def _tolerance(widest: float) -> str:
    return (
        "Student's 99% interval for all comparisons together, from the standard errors. It takes "
        f"intervals within {widest} to agree"
    )


CLAIMS = (
    Reference(
        source="The authors' data",
        says="The share of cooperators at six costs from r = 0.005 to 0.021.",
        tolerance=_tolerance(0.01),
        studies=_STUDIES,
        check=_cooperators,
    ),
    Reference(
        source="The authors' data",
        says="At those costs the two species cooperate equally, whatever the start.",
        tolerance=_tolerance(0.05),
        studies=_STUDIES,
        check=_symmetry,
    ),
    Reference(
        source="The authors' data",
        says="At r = 0.0016 the symmetry is broken: the shares are "
        + " and ".join(f"{share:.3f}" for share in PUBLISHED.sel(r=_BROKEN).values)
        + ".",
        tolerance=_tolerance(0.05),
        studies=_STUDIES,
        check=_broken_symmetry,
    ),
    Reference(
        source="The authors' data",
        says="Cooperators die out between r = 0.021 and 0.024. The authors narrow this to 0.0228 "
        "to 0.0230, on a lattice 25 times as large.",
        tolerance="Every run at both costs; to disagree, no run at one of them",
        studies=_STUDIES,
        check=_extinction,
    ),
    Remark(
        source="The update",
        says="If both species update at the same site and with the same neighbour, the game is "
        "another one. That is the default of the parameter sites.",
        studies=_STUDIES,
        check=_shared_sites,
    ),
)
