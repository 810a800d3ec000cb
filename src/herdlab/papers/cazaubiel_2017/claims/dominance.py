"""Figs 7 and 8: domains, who invades whom, and whether that is why all four states last."""

import xarray as xr

from herdlab.papers.cazaubiel_2017.claims.measured import Measured, over_runs
from herdlab.papers.cazaubiel_2017.measures import contests
from herdlab.papers.cazaubiel_2017.measures.phases import in_phase
from herdlab.report.verdict import Claim, Finding, Remark, Verdict, holds, together

_LOOPS = ("cazaubiel_updates", "cazaubiel_loops")
_INVASIONS = {
    *(f"{winner} > {loser}" for winner, loser in contests.PERIMETER),
    "00 > 11 indirectly",
    "10 > 01 indirectly",
}


def _domains(data: xr.Dataset) -> Finding:
    sites = data.snapshot.isel(snapshot_time=-1)
    shares = contests.census(sites) / sites.sizes["row"] ** 2
    alike = (sites == sites.roll(row=1)).mean(["row", "column"])
    clustering = over_runs((alike - (shares**2).sum("state")).min("alpha"))
    rises = [over_runs(data[name].diff("alpha").min("alpha")) for name in ("rho_00", "rho_01")]
    return Finding(
        f"The rarest state of any snapshot holds {float(shares.min()):.1%} of the sites. "
        f"Neighbours agree more often than chance by at least {clustering:.3f}. Each step in α "
        f"raises the density of 00 by at least {rises[0]:.4f}, and of 01 by {rises[1]:.4f}",
        together(holds(shares.min() > 0), clustering.above(0.2), *(r.above(0) for r in rises)),
    )


def _invasion_graph(data: xr.Dataset) -> Finding:
    texts, verdicts = [], []
    for each in contests.invasions(data):
        name = f"{each.winner} > {each.loser}{' indirectly' * bool(each.intermediates)}"
        gain = Measured(each.gain, each.error)
        won = gain.above(0)
        verdicts.append(holds(name in _INVASIONS) if won == Verdict.REPRODUCED else won)
        texts.append(f"{name}, {gain:.0f}")
    return Finding(
        "The winner's lead in sites, in its worse placement: " + "; ".join(texts),
        together(*verdicts),
    )


def _direct_arrows(data: xr.Dataset) -> Finding:
    sure = contests.sure_arrows(data)
    printed = (data.beta > 1 / 3, data.alpha > 1 / 2, data.beta < 2 / 3, data.alpha < 1)
    right = wrong = count = 0
    for (a, b), forward in zip(contests.PERIMETER, printed, strict=True):
        right += int(xr.where(forward, sure[a, b], sure[b, a]).sum())
        wrong += int(xr.where(forward, sure[b, a], sure[a, b]).sum())
        count += sure[a, b].size
    return Finding(
        f"Of {count} contests, {right} go as stated and {wrong} the other way",
        holds(not wrong) if wrong or right == count else Verdict.UNDECIDED,
    )


def _lasting(runs: xr.Dataset) -> xr.DataArray:
    """Where most runs with the paper's rule coexist."""
    return in_phase(runs.isel(case=0, drop=True), "coexistence").mean("replicate") > 0.5


def _cyclic_dominance(runs: xr.Dataset, data: xr.Dataset) -> Finding:
    lasting, sure = _lasting(runs), contests.sure_arrows(data)
    looped, loopless = contests.has_loop(sure), ~contests.has_loop(contests.possible_arrows(sure))
    against, unclear = int((lasting & loopless).sum()), int((lasting & ~looped & ~loopless).sum())
    # Without points of both kinds, nothing was put to the test.
    decided = against or (lasting.any() and loopless.any() and not unclear)
    return Finding(
        f"Coexistence lasts at {int((lasting & looped).sum())} of the {int(looped.sum())} points "
        f"with a loop, and at {against} of the {int(loopless.sum())} without one. It also lasts at "
        f"{unclear} where the contests cannot tell",
        holds(not against) if decided else Verdict.UNDECIDED,
    )


def _cycle_of_four(runs: xr.Dataset, data: xr.Dataset) -> Finding:
    lasting, sure = _lasting(runs), contests.sure_arrows(data)
    cycle = xr.concat([sure[arrow] for arrow in contests.PERIMETER], "arrow").all("arrow")
    broken = xr.concat([sure[b, a] for a, b in contests.PERIMETER], "arrow").any("arrow")
    return Finding(
        f"Coexistence is lost at {int((cycle & ~lasting).sum())} of the {int(cycle.sum())} points "
        f"with this cycle. It lasts at {int((broken & lasting).sum())} of the {int(broken.sum())} "
        "where one of its arrows is reversed"
    )


CLAIMS = (
    Claim(
        source="Fig 7",
        quote="the strategies organize in intertwined domains",
        says="All four states coexist in domains, and both 00 and 01 increase with α.",
        tolerance="No state is missing; neighbours agree more often than chance by over 0.2; both "
        "densities rise at each step",
        studies=("cazaubiel_snapshots",),
        check=_domains,
    ),
    Claim(
        source="Fig 8",
        quote="it is not a simple curvature driven dynamics but, instead, involves a domination "
        "relation",
        says="00 invades 10, 10 invades 11, 11 invades 01 and 01 invades 00. Through intermediate "
        "states, 00 invades 11 and 10 invades 01. Swapping the places does not change the winner.",
        tolerance="Each winner gains on its loser both as the disc and around it",
        studies=("cazaubiel_contests",),
        check=_invasion_graph,
    ),
    Claim(
        source="Fig 8",
        quote=r"10 invades 11 if $\alpha > 1/2$, 11 invades 01 if $\beta < 2/3$",
        says="Across the plane the four direct invasions follow the printed conditions, with 00 "
        "invading 10 if β > 1/3, and 01 invading 00 if α < 1. Elsewhere they are reversed.",
        tolerance="Every contest, both as the disc and around it",
        studies=("cazaubiel_loops",),
        check=_direct_arrows,
        figure="fig8",
    ),
    Claim(
        source="Abstract",
        quote="stable because of an effective, cyclic dominance mechanism",
        says="If cyclic dominance is the cause, coexistence must end wherever a change of α or β "
        "breaks every loop of three or four states. That is tested, with separate runs for the "
        "contests and for coexistence. It cannot show that nothing else contributes.",
        tolerance="Every point at which most runs coexist has a loop, and some points have none",
        studies=_LOOPS,
        check=_cyclic_dominance,
        figure="fig8",
    ),
    Remark(
        source="Fig 8",
        says="How far the cycle 00 > 10 > 11 > 01 > 00 alone predicts coexistence. The authors "
        "say only that with it coexistence “may ensue”, and allow for other loops.",
        studies=_LOOPS,
        check=_cycle_of_four,
        figure="fig8",
    ),
)
