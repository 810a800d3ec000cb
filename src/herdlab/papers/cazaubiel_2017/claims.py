"""What Cazaubiel, Lütz and Arenzon (2017) claim, and the check of each claim."""

from itertools import groupby
from typing import NamedTuple

import numpy as np
import xarray as xr

from herdlab.figures.replicates import commonest, mean_and_error
from herdlab.lattice.categories import SITE_STATES
from herdlab.papers.cazaubiel_2017 import measures as analysis
from herdlab.papers.cazaubiel_2017.measures import in_phase
from herdlab.report.verdict import Claim, Finding, Verdict, holds, together, within
from herdlab.storage.provenance import parameter

_MEAN_FIELD, _RELAXATION = "cazaubiel_mean_field", "cazaubiel_relaxation"
_ALONG_ALPHA, _ALONG_BETA = "cazaubiel_alpha", "cazaubiel_beta"
_CONTESTS = "cazaubiel_contests"
_SEQUENCE = ["10", "00", "01", "coexistence", "11", "01"]
_INVASIONS = {
    "00 > 10",
    "10 > 11",
    "11 > 01",
    "01 > 00",
    "00 > 11 indirectly",
    "10 > 01 indirectly",
}


class _Measured(NamedTuple):
    value: float
    error: float

    def __format__(self, spec: str) -> str:
        if np.isnan(self.value):
            return "not resolved"
        error = "(one run)" if np.isnan(self.error) else f"± {self.error:{spec}}"
        return f"{self.value:{spec}} {error}"

    def near(self, target: float, tolerance: float) -> Verdict:
        return within(self.value, target, tolerance, self.error)

    def above(self, bound: float) -> Verdict:
        """Decided only if two standard errors either side give the same answer."""
        if self.value - 2 * self.error > bound:
            return Verdict.REPRODUCED
        return Verdict.DIFFERS if self.value + 2 * self.error <= bound else Verdict.UNDECIDED


def _over_runs(runs: xr.DataArray) -> _Measured:
    """NaN if any run lacks the value, since the rest would be a biased sample."""
    if runs.isnull().any():
        return _Measured(np.nan, np.nan)
    return _Measured(*map(float, mean_and_error(runs)))


def _unless_small(verdict: Verdict, large_enough: object) -> Verdict:
    return Verdict.UNDECIDED if verdict == Verdict.DIFFERS and not large_enough else verdict


def _largest(section: xr.Dataset, reading: str = "max") -> xr.Dataset:
    return section.sel(L=section.L.max(), normalisation=reading)


def _mean_field_diagram(data: xr.Dataset) -> Finding:
    weak_herds = xr.where(data.beta < 1 / 3, in_phase(data, "10"), in_phase(data, "coexistence"))
    weak_loners = xr.where(data.alpha < 1 / 2, in_phase(data, "11"), weak_herds)
    agrees = xr.where(data.beta > 2 / 3, in_phase(data, "01"), weak_loners)
    return Finding(
        f"{int(agrees.sum()):,} of {agrees.size:,} points have the printed phase",
        holds(agrees.all()),
    )


def _strong_herds(data: xr.Dataset) -> Finding:
    data = data.sel(normalisation="max")
    absorbed = in_phase(data, *SITE_STATES)
    expected = xr.where(data.beta < 2 / 3, in_phase(data, "11"), in_phase(data, "01"))
    fall = max(0.0, float(-data.y_t.mean("replicate").diff("time").min()))
    between = data.x_t.sel(beta=0.6)
    dip = _over_runs(between.isel(time=0) - between.min("time"))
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


def _plateau_with(data: xr.Dataset, reading: str) -> Finding:
    level = _over_runs(analysis.plateau(data.sel(normalisation=reading)))
    return Finding(f"x freezes at {level:.3f}", level.near(0.26, 0.02))


def _plateau(data: xr.Dataset) -> Finding:
    return _plateau_with(data, "max")


def _critical_slowing(data: xr.Dataset) -> Finding:
    runs = data.sel(normalisation="max")
    below, above = (
        analysis.power_law(analysis.relaxation_on_side(runs, s)) for s in analysis.SIDES
    )
    exponents = [_over_runs(fit.exponent) for fit in (below, above)]
    decades = _over_runs(np.log10(below.coefficient / above.coefficient))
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
    overshoot = _over_runs(lasting.x - early.x_t.min("time"))
    swings = [np.hypot(part.x_t.std("time"), part.y_t.std("time")) for part in (early, late)]
    damping = _over_runs(swings[0] / swings[1])
    return Finding(
        f"{count}. There x first overshoots its stationary value by {overshoot:.3f}, and the "
        f"swings then shrink by a factor of {damping:.1f}",
        together(ends, overshoot.above(0.05), damping.above(2)),
    )


def _onset(data: xr.Dataset) -> Finding:
    runs = _largest(data)
    coexists = in_phase(runs, "coexistence")
    midpoints = (runs.alpha + runs.alpha.shift(alpha=1)) / 2
    onset = _over_runs(midpoints.sel(alpha=coexists.idxmax("alpha")).where(coexists.any("alpha")))
    shares = runs[["x", "y"]].sel(alpha=slice(0.5)).mean("replicate").to_dataarray()
    jump = float(abs(shares.diff("alpha")).max())
    return Finding(
        f"At L = {int(runs.L)} the onset is {onset:.3f}, give or take half a step of the grid. "
        f"The largest step of x or y up to α = 0.5 is {jump:.2f}",
        _unless_small(together(onset.near(0.45, 0.02), holds(jump < 1 / 3)), runs.L >= 200),
    )


def _minimum_with(data: xr.Dataset, reading: str) -> Finding:
    runs = _largest(data, reading)
    alpha = _over_runs(analysis.least_herding(runs))
    # A small lattice loses coexistence too early to tell a minimum from a flat stretch.
    verdict = alpha.near(0.59, 0.02) if runs.L >= 200 else Verdict.UNDECIDED
    return Finding(f"α of the least y, at L = {int(runs.L)}: {alpha:.3f}", verdict)


def _minimum(data: xr.Dataset) -> Finding:
    return _minimum_with(data, "max")


def _one_normalisation(relaxation: xr.Dataset, section: xr.Dataset) -> Finding:
    texts, verdicts = [], set()
    for reading in ("max", "spread"):
        plateau, minimum = _plateau_with(relaxation, reading), _minimum_with(section, reading)
        texts.append(f"With {reading}, {plateau.measured}; {minimum.measured}")
        verdicts.add(together(plateau.verdict, minimum.verdict))
    best_first = (Verdict.REPRODUCED, Verdict.UNDECIDED, Verdict.DIFFERS)
    return Finding(". ".join(texts), min(verdicts, key=best_first.index))


def _sequence(data: xr.Dataset) -> Finding:
    names = data.phase.flag_meanings.split()
    phases = commonest(data.phase.sel(L=100))
    settled = [(names[int(each)], float(each.beta)) for each in phases]
    settled = [pair for pair in settled if pair[0] not in ("transient", "frozen")]
    stretches = [next(group) for _, group in groupby(settled, key=lambda pair: pair[0])]
    return Finding(
        "At L = 100: " + ", ".join(f"{name} from {beta:g}" for name, beta in stretches),
        _unless_small(
            holds([name for name, _ in stretches] == _SEQUENCE), data.sizes["replicate"] >= 10
        ),
    )


def _richer_diagram(mean_field: xr.Dataset, data: xr.Dataset) -> Finding:
    shares = {
        phase: _over_runs(analysis.share_of_region(data, mean_field, phase))
        for phase in (*SITE_STATES, "coexistence")
    }
    early = in_phase(data.sel(alpha=slice(0.5)), "coexistence")
    reentrant = _over_runs(early.mean(["alpha", "beta"]))
    theory = analysis.mean_field_at(mean_field, data)
    same = sum(in_phase(data, state) & in_phase(theory, state) for state in SITE_STATES)
    compared = ((data.beta < 1 / 3) | (data.beta > 2 / 3)) & in_phase(data, *SITE_STATES)
    agreement = _over_runs(xr.DataArray(same).where(compared).mean(["alpha", "beta"]))
    return Finding(
        "Of the mean field's coexistence region, "
        + ", ".join(f"{share:.1%} is {phase}" for phase, share in shares.items())
        + f". Below α = 1/2, {reentrant:.1%} of the grid coexists. Beyond β = 1/3 and 2/3, "
        f"{agreement:.1%} of the absorbed runs end as in the mean field",
        together(
            *(share.above(0) for share in shares.values()),
            reentrant.above(0),
            agreement.above(0.95),
        ),
    )


def _growth_with_size(
    mean_field: xr.Dataset, along_alpha: xr.Dataset, along_beta: xr.Dataset, data: xr.Dataset
) -> Finding:
    def change(values: xr.DataArray) -> _Measured:
        return _over_runs(values.isel(L=-1) - values.isel(L=0))

    def widening(section: xr.Dataset, along: str) -> _Measured:
        return change(in_phase(section, "coexistence").astype(float).integrate(along))

    widths = widening(along_alpha.sel(normalisation="max"), "alpha"), widening(along_beta, "beta")
    gained = change(analysis.share_of_region(data, mean_field, "coexistence"))
    lost = change(-analysis.share_of_region(data, mean_field, "00", "10"))
    return Finding(
        f"From L = {int(along_alpha.L[0])} to {int(along_alpha.L[-1])} coexistence widens by "
        f"{widths[0]:.3f} in α (Fig 4) and {widths[1]:.3f} in β (Fig 5). From L = {int(data.L[0])} "
        f"to {int(data.L[-1])} it gains {gained:.1%} of its mean-field region, and 00 and 10 "
        f"lose {lost:.1%}",
        _unless_small(
            together(*(each.above(0) for each in (*widths, gained, lost))), data.L.max() >= 200
        ),
    )


def _domains(data: xr.Dataset) -> Finding:
    sites = data.snapshot.isel(snapshot_time=-1)
    shares = analysis.census(sites) / sites.sizes["row"] ** 2
    alike = (sites == sites.roll(row=1)).mean(["row", "column"])
    clustering = _over_runs((alike - (shares**2).sum("state")).min("alpha"))
    rises = [_over_runs(data[name].diff("alpha").min("alpha")) for name in ("rho_00", "rho_01")]
    return Finding(
        f"The rarest state of any snapshot holds {float(shares.min()):.1%} of the sites. "
        f"Neighbours agree more often than chance by at least {clustering:.3f}. Each step in α "
        f"raises the density of 00 by at least {rises[0]:.4f}, and of 01 by {rises[1]:.4f}",
        together(holds(shares.min() > 0), clustering.above(0.2), *(r.above(0) for r in rises)),
    )


def _invasion_graph(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for each in analysis.invasions(data):
        name = f"{each.winner} > {each.loser}{' indirectly' * bool(each.intermediates)}"
        gain = _Measured(each.gain, each.error)
        won = gain.above(0)
        verdicts.append(holds(name in _INVASIONS) if won == Verdict.REPRODUCED else won)
        texts.append(f"{name}, {gain:.0f}")
    return Finding(
        "The winner's lead in sites, in its worse placement: " + "; ".join(texts),
        together(*verdicts),
    )


def _cyclic_dominance(section: xr.Dataset, data: xr.Dataset) -> Finding:
    cycle = analysis.dominance_cycle(analysis.invasions(data))
    runs = _largest(section).sel(alpha=float(parameter(data, "alpha")))
    lasting = in_phase(runs, "coexistence")
    order = " > ".join((*cycle, *cycle[:1])) or "no cycle of four"
    return Finding(
        f"The contests give {order}. At the same point, {int(lasting.sum())} of {lasting.size} "
        f"runs from random starts still coexist at L = {int(runs.L)}",
        together(holds(cycle), _unless_small(holds(lasting.mean() > 0.5), runs.L >= 200)),
    )


def _exponent(times: xr.Dataset, first: float, last: float) -> _Measured:
    """Of the median time, between the sizes nearest to `first` and `last`."""
    ends = times[["low", "median", "high"]].sel(L=[first, last], method="nearest").map(np.log)
    span = np.log(float(ends.L[1] / ends.L[0])) or np.nan
    error = np.hypot(*((ends.high - ends.low) / 2).values)
    return _Measured(float(np.diff(ends["median"])[0] / span), float(error / span))


def _absorption_inside(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for case in data.case.values:
        times = analysis.median_absorption(data.sel(case=case))
        censored, smallest = bool(times.censored.any()), float(times.L[0])
        end = float(times.censored.idxmax() if censored else times.L[-1])
        first, last = _exponent(times, smallest, 2 * smallest), _exponent(times, end / 2, end)
        steepening = _Measured(last.value - first.value, np.hypot(last.error, first.error))
        # A lower bound, or a short range, can show that the curve steepens but not the opposite.
        verdicts.append(_unless_small(steepening.above(0), not censored and end >= 32))
        texts.append(
            f"at α = {float(times.alpha):g} from {first:.1f} to {'at least ' * censored}{last:.1f} "
            f"by L = {end:.0f}"
        )
    return Finding("The exponent of L goes " + "; ".join(texts), together(*verdicts))


def _absorption_outside(data: xr.Dataset) -> Finding:
    times = analysis.median_absorption(data)
    ends = data.L.values[[0, -1]]
    exponents = [_exponent(times.sel(case=case), *ends) for case in data.case.values]
    verdict = together(*(exponent.near(0.25, 0.25) for exponent in exponents))
    return Finding(
        f"From L = {ends[0]} to {ends[1]} the exponents of L are "
        + ", ".join(f"{exponent:.2f}" for exponent in exponents),
        Verdict.UNDECIDED if times.censored.any() else verdict,
    )


CLAIMS = (
    Claim(
        source="Fig 1",
        says="The mean field has the phases 11, 01, 10 and coexistence, divided at α = 1/2, "
        "β = 1/3 and β = 2/3.",
        tolerance="Every point of the grid",
        studies=(_MEAN_FIELD,),
        check=_mean_field_diagram,
    ),
    Claim(
        source="Fig 2",
        says="At α = 0.2, y rises steadily to 1. Predators end in packs below β = 2/3, though x "
        "first dips, and alone above it.",
        tolerance="Every absorbed run; no fall of the mean y above 0.01; a dip above 0.02",
        studies=(_RELAXATION,),
        check=_strong_herds,
    ),
    Claim(
        source="Fig 2",
        says="As β tends to 2/3, x rests on a plateau at about 0.26.",
        tolerance="0.02, at β = 2/3 with the default P_max",
        studies=(_RELAXATION,),
        check=_plateau,
    ),
    Claim(
        source="Fig 2, inset",
        says="τ diverges at β = 2/3 with exponent 1 from both sides. It is an order of magnitude "
        "longer below than above.",
        tolerance="0.1 in each exponent, fitted within 0.01 of 2/3; half a decade in the ratio",
        studies=(_RELAXATION,),
        check=_critical_slowing,
    ),
    Claim(
        source="Fig 3",
        says="At α = 0.8, between the phases 10 and 01, x and y oscillate and then settle at "
        "mixed values.",
        tolerance="Every run ends in 10 at β = 0.2 and in 01 at 0.8. At 0.55, x overshoots by more "
        "than 0.05, and the swings from 10 to 1,000 MCS are over twice those of the second half",
        studies=("cazaubiel_oscillation",),
        check=_damped_oscillation,
    ),
    Claim(
        source="Abstract; Fig 4",
        says="At β = 0.4 coexistence begins continuously at α ≈ 0.45. In the mean field it begins "
        "at 1/2, with a jump of y.",
        tolerance="0.02; no step of x or y reaches 1/3, which is half of the mean field's jump",
        studies=(_ALONG_ALPHA,),
        check=_onset,
    ),
    Claim(
        source="Fig 4",
        says="Unlike in the mean field, y has a minimum, at α ≈ 0.59.",
        tolerance="0.02, with the default P_max and L of 200 or more",
        studies=(_ALONG_ALPHA,),
        check=_minimum,
    ),
    Claim(
        source="Eq. 7; Figs 2 and 4",
        says="One update rule gives both the plateau at 0.26 and the minimum of y at α ≈ 0.59.",
        tolerance="One reading of P_max gives both, each within 0.02",
        studies=(_RELAXATION, _ALONG_ALPHA),
        check=_one_normalisation,
        erratum="P_max is “the maximum value of the accumulated payoff”. That can be five times "
        "the largest payoff (max, the default) or, since it scales a difference, five times the "
        "range of the payoffs (spread). The choice sets how fast predators change beside prey, and "
        "so moves both numbers.",
    ),
    Claim(
        source="Fig 5",
        says="At α = 0.8, a rising β leads through 10, 00, 01, coexistence, 11 and 01.",
        tolerance="Exactly this order of the commonest settled outcomes at L = 100; it takes 10 "
        "replicates to differ",
        studies=(_ALONG_BETA,),
        check=_sequence,
    ),
    Claim(
        source="Abstract; Fig 6",
        says="Space confirms part of the mean-field diagram and enriches the rest: all four "
        "uniform phases appear in the coexistence region, and coexistence reaches below α = 1/2.",
        tolerance="Each share is above zero; over 95% agreement for β < 1/3 and β > 2/3",
        studies=(_MEAN_FIELD, "cazaubiel_diagram"),
        check=_richer_diagram,
    ),
    Claim(
        source="Figs 4, 5 and 6",
        says="The coexistence region grows with L, and the small phases 00 and 10 shrink.",
        tolerance="Each change from the smallest to the largest L is above zero; it takes L of 200 "
        "to differ",
        studies=(_MEAN_FIELD, _ALONG_ALPHA, _ALONG_BETA, "cazaubiel_sizes"),
        check=_growth_with_size,
    ),
    Claim(
        source="Fig 7",
        says="All four states coexist in domains, and both 00 and 01 increase with α.",
        tolerance="No state is missing; neighbours agree more often than chance by over 0.2; both "
        "densities rise at each step",
        studies=("cazaubiel_snapshots",),
        check=_domains,
    ),
    Claim(
        source="Fig 8",
        says="00 invades 10, 10 invades 11, 11 invades 01 and 01 invades 00. Through intermediate "
        "states, 00 invades 11 and 10 invades 01. Swapping the places does not change the winner.",
        tolerance="Each winner gains on its loser both as the disc and around it",
        studies=(_CONTESTS,),
        check=_invasion_graph,
    ),
    Claim(
        source="Abstract",
        says="Coexistence is stable through cyclic dominance among the four states, as in "
        "rock-paper-scissors with four species.",
        tolerance="The contests form a cycle of four, and most runs at their point coexist; it "
        "takes L of 200 for the latter to differ",
        studies=(_ALONG_ALPHA, _CONTESTS),
        check=_cyclic_dominance,
    ),
    Claim(
        source="Section 3",
        says="Inside the coexistence region the absorption time grows exponentially with size.",
        tolerance="Faster than a power: at each point, the median's exponent is larger over the "
        "last doubling of L that the runs resolve than over the first",
        studies=("cazaubiel_absorption",),
        check=_absorption_inside,
    ),
    Claim(
        source="Section 3",
        says="In the other phases the absorption time grows logarithmically with size.",
        tolerance="At each point the median grows, with an exponent of L below 1/2. So small a "
        "power is not told from a logarithm",
        studies=("cazaubiel_absorption_outside",),
        check=_absorption_outside,
    ),
)
