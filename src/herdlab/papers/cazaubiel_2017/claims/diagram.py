"""Figs 5 and 6: the phases of the lattice, and how they change with L."""

from itertools import groupby

import xarray as xr

from herdlab.figures.filling import first_grid
from herdlab.figures.replicates import commonest
from herdlab.lattice.categories import SITE_STATES
from herdlab.papers.cazaubiel_2017.claims.measured import Measured, over_runs, unless_small
from herdlab.papers.cazaubiel_2017.measures import phases
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase, share_of_region, with_fates
from herdlab.report.verdict import Claim, Finding, holds, together

_MEAN_FIELD, _ALONG_BETA = "cazaubiel_mean_field", "cazaubiel_beta"
_SEQUENCE = ["10", "00", "01", "coexistence", "11", "01"]


def _sequence(data: xr.Dataset) -> Finding:
    names = data.phase.flag_meanings.split()
    fates = commonest(with_fates(data).phase.sel(L=100))
    named = [(names[int(each)], float(each.beta)) for each in fates]
    stretches = [next(group) for _, group in groupby(named, key=lambda pair: pair[0])]
    return Finding(
        "At L = 100: " + ", ".join(f"{name} from {beta:g}" for name, beta in stretches),
        unless_small(
            holds([name for name, _ in stretches] == _SEQUENCE), data.sizes["replicate"] >= 10
        ),
    )


def _richer_diagram(mean_field: xr.Dataset, data: xr.Dataset) -> Finding:
    # The finer points crowd at the borders, so they would bias every share.
    data = with_fates(first_grid(data))
    shares = {
        phase: over_runs(share_of_region(data, mean_field, phase))
        for phase in (*SITE_STATES, "coexistence")
    }
    early = in_phase(data.sel(alpha=slice(0.5)), "coexistence")
    reentrant = over_runs(early.mean(["alpha", "beta"]))
    theory = phases.mean_field_at(mean_field, data)
    same = sum(in_phase(data, state) & in_phase(theory, state) for state in SITE_STATES)
    compared = (data.beta < 1 / 3) | (data.beta > 2 / 3)
    agreement = over_runs(xr.DataArray(same).where(compared).mean(["alpha", "beta"]))
    return Finding(
        "Of the mean field's coexistence region, "
        + ", ".join(f"{share:.1%} is {phase}" for phase, share in shares.items())
        + f". Below α = 1/2, {reentrant:.1%} of the grid coexists. Beyond β = 1/3 and 2/3, "
        f"{agreement:.1%} of the runs end as in the mean field",
        together(
            *(share.above(0) for share in shares.values()),
            reentrant.above(0),
            agreement.above(0.95),
        ),
    )


def _growth_with_size(
    mean_field: xr.Dataset, along_alpha: xr.Dataset, along_beta: xr.Dataset, data: xr.Dataset
) -> Finding:
    def change(values: xr.DataArray) -> Measured:
        return over_runs(values.isel(L=-1) - values.isel(L=0))

    def widening(section: xr.Dataset, along: str) -> Measured:
        return change(in_phase(section, "coexistence").astype(float).integrate(along))

    data = with_fates(data)
    widths = widening(along_alpha, "alpha"), widening(along_beta, "beta")
    gained = change(share_of_region(data, mean_field, "coexistence"))
    lost = change(-share_of_region(data, mean_field, "00", "10"))
    return Finding(
        f"From L = {int(along_alpha.L[0])} to {int(along_alpha.L[-1])} coexistence widens by "
        f"{widths[0]:.3f} in α (Fig 4) and {widths[1]:.3f} in β (Fig 5). From L = {int(data.L[0])} "
        f"to {int(data.L[-1])} it gains {gained:.1%} of its mean-field region, and 00 and 10 "
        f"lose {lost:.1%}",
        unless_small(
            together(*(each.above(0) for each in (*widths, gained, lost))), data.L.max() >= 200
        ),
    )


CLAIMS = (
    Claim(
        source="Fig 5",
        quote="coming from the 10 phase, the system first goes through the 00 and 01 phases",
        says="At α = 0.8, a rising β leads through 10, 00, 01, coexistence, 11 and 01.",
        tolerance="Exactly this order of the commonest fates at L = 100; it takes 10 replicates to "
        "differ",
        studies=(_ALONG_BETA,),
        check=_sequence,
    ),
    Claim(
        source="Fig 6",
        quote="confirm part of the mean-field phase diagram, with a richer structure around the "
        "coexistence phase",
        says="All four uniform phases appear in the mean field's coexistence region, and "
        "coexistence reaches below α = 1/2. Elsewhere the mean field is right.",
        tolerance="Each share is above zero; over 95% agreement for β < 1/3 and β > 2/3",
        studies=(_MEAN_FIELD, "cazaubiel_diagram"),
        check=_richer_diagram,
    ),
    Claim(
        source="Figs 4, 5 and 6",
        quote="As L increases, the coexistence region gets bigger while the phases around it "
        "shrink",
        says="The coexistence region grows with L, and the small phases 00 and 10 shrink.",
        tolerance="Each change from the smallest to the largest L is above zero; it takes L of 200 "
        "to differ",
        studies=(_MEAN_FIELD, "cazaubiel_alpha", _ALONG_BETA, "cazaubiel_sizes"),
        check=_growth_with_size,
        figure="fig6_sizes",
    ),
)
