"""The lattice against known values. None of these is a verdict on a paper."""

from functools import partial

import xarray as xr
from scipy import stats

from herdlab.papers.classic_games import measures
from herdlab.papers.classic_games.measures import PLAIN_C, QUOTED, first_share
from herdlab.report.verdict import Finding, Reference, Verdict, holds, together, within

# The chance that a correct lattice fails one entry with an exact value.
_FALSE_ALARM = 0.01
# The other values come without errors, from lattices of other sizes.
_TOLERANCE = 0.01
_ORDERED, _DISORDERED = [1.6, 1.8, 2, 2.1], 2.35
_WIDEST_INTERVAL = 0.02
_SECOND_HAND = "quoted second-hand"


def _share(data: xr.Dataset, target: float, at: dict[str, float]) -> Finding:
    mean, error = map(float, first_share(data.sel(at)))
    return Finding(f"{mean:.5f} ± {error:.5f}", within(mean, target, _TOLERANCE, error))


def _extinction(data: xr.Dataset, alive: dict[str, float], gone: dict[str, float]) -> Finding:
    lasting = data.winner.sel(alive) < 0
    lost = data.winner.sel(gone) == 1
    text = (
        f"Cooperators last in {int(lasting.sum())} of {lasting.size} runs at the lower value, and "
        f"die out in {int(lost.sum())} of {lost.size} at the higher"
    )
    if lasting.all() and lost.all():
        return Finding(text, Verdict.REPRODUCED)
    # A small lattice loses them early and a short run keeps them late, but only if they are few.
    many = first_share(data.sel(gone))[0] > 0.1
    return Finding(text, Verdict.DIFFERS if many else Verdict.UNDECIDED)


def _near_extinction(data: xr.Dataset) -> Finding:
    finding = _share(data, PLAIN_C["b"][1.83], {"b": 1.83})
    # A lattice that has lost its cooperators is too small to tell.
    return (
        Finding(finding.measured, Verdict.UNDECIDED)
        if (data.winner.sel(b=1.83) >= 0).any()
        else finding
    )


def _exactly(data: xr.Dataset, temperatures: list[float]) -> tuple[Verdict, str]:
    mean, error = first_share(data.sel(temperature=temperatures))
    factor = stats.t.isf(_FALSE_ALARM / 2 / mean.size, data.sizes["replicate"] - 1)
    distance = abs(mean - measures.onsager(mean.temperature))
    verdict = holds((distance <= factor * error).all())
    if verdict is Verdict.REPRODUCED and (factor * error > _WIDEST_INTERVAL).any():
        verdict = Verdict.UNDECIDED
    return verdict, f"{float((distance / error).max()):.1f} standard errors"


def _magnetisation(data: xr.Dataset) -> Finding:
    verdict, worst = _exactly(data, _ORDERED)
    mean, error = map(float, first_share(data.sel(temperature=2)))
    return Finding(f"{mean:.5f} ± {error:.5f} at K = 2. The largest difference is {worst}", verdict)


def _transition(data: xr.Dataset) -> Finding:
    (below, low), (above, high) = (
        map(float, first_share(data.sel(temperature=K))) for K in (2.2, _DISORDERED)
    )
    verdict = together(
        within(below, measures.onsager(2.2), 0.1, low), within(above, 0.5, 0.1, high)
    )
    return Finding(f"{below:.3f} ± {low:.3f}, and then {above:.3f} ± {high:.3f}", verdict)


def _fixation(data: xr.Dataset) -> Finding:
    runs, fixed = data.sizes["replicate"], (data.winner == 0).sum("replicate")
    expected = measures.moran(data.r).broadcast_like(fixed)
    pairs = zip(fixed.values.ravel(), expected.values.ravel(), strict=True)
    least = min(stats.binomtest(int(count), runs, chance).pvalue for count, chance in pairs)
    neutral = float(fixed.sel(r=1).mean()) / runs
    return Finding(
        f"{neutral:.4f} when neutral, against {1 / measures.MORAN_SITES}. The least of "
        f"{fixed.size} p-values is {least:.2g}",
        holds(least > _FALSE_ALARM / fixed.size),
    )


def _value(study: str, source: str, says: str, target: float, **at: float) -> Reference:
    return Reference(
        source=source,
        says=f"{says} is {target}.",
        tolerance=f"{_TOLERANCE}, with two standard errors",
        studies=(study,),
        check=partial(_share, target=target, at=at),
    )


_PLAIN = "A separate program in plain C"
_EVERY_RUN = "Every run at both values; to disagree, a share above 0.1 at the higher"
CLAIMS = (
    _value(
        "nowak_may",
        f"Nowak and May (1992), {_SECOND_HAND}",
        "The share of cooperators",
        measures.NOWAK_MAY_QUOTED,
    ),
    _value("nowak_may", _PLAIN, "The share of cooperators", measures.NOWAK_MAY_PLAIN_C),
    _value(
        "szabo_toke",
        f"Szabó and Tőke (1998), {_SECOND_HAND}",
        "The share of cooperators at $b = 1.4$",
        QUOTED["b"][1.4],
        b=1.4,
    ),
    _value("szabo_toke", _PLAIN, "The share of cooperators at $b = 1.4$", PLAIN_C["b"][1.4], b=1.4),
    Reference(
        source=_PLAIN,
        says=f"The share of cooperators at $b = 1.83$ is {PLAIN_C['b'][1.83]}.",
        tolerance=f"{_TOLERANCE}, with two standard errors",
        studies=("szabo_toke",),
        check=_near_extinction,
    ),
    Reference(
        source=f"Szabó and Tőke (1998), {_SECOND_HAND}",
        says="Cooperators die out near $b = 1.85$: they last at 1.83, and not at 1.86.",
        tolerance=_EVERY_RUN,
        studies=("szabo_toke",),
        check=partial(_extinction, alive={"b": 1.83}, gone={"b": 1.86}),
    ),
    _value(
        "donation", _PLAIN, "The share of cooperators at $r = 0.01$", PLAIN_C["r"][0.01], r=0.01
    ),
    Reference(
        source=_PLAIN,
        says="Cooperators last at $r = 0.01$, and not at 0.023.",
        tolerance=_EVERY_RUN,
        studies=("donation",),
        check=partial(_extinction, alive={"r": 0.01}, gone={"r": 0.023}),
    ),
    Reference(
        source="Onsager's exact solution",
        says="The share of the majority at four temperatures up to 2.1. "
        f"At 2 it is {measures.onsager(2):.5f}.",
        tolerance="Student's 99% interval for all four together, from the standard errors",
        studies=("ising",),
        check=_magnetisation,
    ),
    Reference(
        source="Onsager's exact solution",
        says=f"Order ends at $K = {measures.CRITICAL_TEMPERATURE:.6f}$, so the share is "
        f"{measures.onsager(2.2):.3f} at 2.2 and a half at {_DISORDERED}.",
        tolerance="0.1, a quarter of the step between them, with two standard errors",
        studies=("ising",),
        check=_transition,
    ),
    Reference(
        source="Moran's formula",
        says="Under birth and death, a mutant of fitness $r$ fixes on any regular graph with the "
        "chance $(1 - 1/r)/(1 - 1/r^N)$, and a neutral one with $1/N$.",
        tolerance="Exact binomial tests, at 1% for all together",
        studies=("moran",),
        check=_fixation,
    ),
)
