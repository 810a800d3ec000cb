"""Section 4: whether the details of an update matter."""

import xarray as xr

from herdlab.figures.replicates import commonest
from herdlab.papers.cazaubiel_2017.claims.measured import all_near_zero, unless_small
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, with_fates
from herdlab.report.verdict import Claim, Finding, holds, together


def _same_with(data: xr.Dataset, differs: xr.DataArray) -> Finding:
    data = with_fates(data)
    paper, other = (data.isel(case=case, drop=True) for case in (0, int(differs.argmax("case"))))
    fate = commonest(paper.phase)
    certain = (paper.phase == fate).all("replicate")
    same = certain & (commonest(other.phase) == fate)
    mixed = (in_phase(paper, "coexistence") & in_phase(other, "coexistence")).all("replicate")
    differences = (other[["x", "y"]] - paper[["x", "y"]]).to_dataarray("species")
    largest, agreement = all_near_zero(differences.where(mixed), 0.03)
    return Finding(
        f"{int(same.sum())} of the {int(certain.sum())} points with one fate keep it. At the "
        f"{int(mixed.sum())} where every run coexists, x and y differ by at most {largest:.4f}",
        together(
            unless_small(holds((same == certain).all()), data.sizes["replicate"] >= 10), agreement
        ),
    )


def _independent_sites(data: xr.Dataset) -> Finding:
    return _same_with(data, data.sites == "independent")


def _either_site(data: xr.Dataset) -> Finding:
    return _same_with(data, data.copier == "either")


_TOLERANCE = (
    "Where all runs of the paper's rule share a fate, it is the commonest with the other rule; it "
    "takes 10 replicates to differ. Where all runs coexist, x and y agree within 0.03"
)
CLAIMS = (
    Claim(
        source="Section 4",
        quote="the results are essentially the same when they are independently chosen",
        says="Updating each species at a site of its own changes neither the phases nor the "
        "stationary shares.",
        tolerance=_TOLERANCE,
        studies=("cazaubiel_updates",),
        check=_independent_sites,
        figure="fig6",
    ),
    Claim(
        source="Section 4",
        quote="or, as in Ref. [41], when either i or j change at any given attempt",
        says="Letting either site of the pair copy the other changes neither the phases nor the "
        "stationary shares.",
        tolerance=_TOLERANCE,
        studies=("cazaubiel_updates",),
        check=_either_site,
        figure="fig6",
    ),
)
