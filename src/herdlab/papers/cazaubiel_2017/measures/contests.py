"""Who invades whom, from a disc of one state inside another."""

from dataclasses import dataclass
from itertools import combinations, permutations

import xarray as xr

from herdlab.figures.replicates import mean_and_error
from herdlab.lattice.categories import SITE_STATES
from herdlab.storage.provenance import category

Arrow = tuple[str, str]
# Each state invades the next where the mean field has closed orbits.
PERIMETER = (("00", "10"), ("10", "11"), ("11", "01"), ("01", "00"))


def census(snapshots: xr.DataArray) -> xr.DataArray:
    """The number of sites in each `state`."""
    flags = [category(snapshots, state) for state in SITE_STATES]
    return (snapshots == xr.DataArray(flags, {"state": list(SITE_STATES)})).sum(["row", "column"])


def _leads(growth: xr.Dataset, winner: str, loser: str) -> tuple[xr.DataArray, xr.DataArray]:
    """The winner's lead and its error, along `placement`: as the disc, then around it."""
    lead = growth[winner] - growth[loser]
    placed = [lead.sel(invader=a, resident=b, drop=True) for a, b in permutations((winner, loser))]
    return mean_and_error(xr.concat(placed, "placement"))


@dataclass(frozen=True)
class Invasion:
    """`gain` is the winner's lead in sites, and its error, in the placement where it is smaller."""

    winner: str
    loser: str
    gain: float
    error: float
    intermediates: tuple[str, ...]


def invasions(data: xr.Dataset) -> list[Invasion]:
    """Each pair's contest. The gain is not positive unless one state wins in both placements."""
    counts = census(data.snapshot)
    growth = (counts.isel(snapshot_time=-1) - counts.isel(snapshot_time=0)).to_dataset("state")

    def contest(winner: str, loser: str) -> Invasion:
        leads, errors = _leads(growth, winner, loser)
        gain, error = min(zip(leads.values.tolist(), errors.values.tolist(), strict=True))
        as_disc = growth.sel(invader=winner, resident=loser)
        others = (state for state in SITE_STATES if state not in (winner, loser))
        return Invasion(winner, loser, gain, error, tuple(s for s in others if as_disc[s].any()))

    return [
        max(contest(a, b), contest(b, a), key=lambda invasion: invasion.gain)
        for a, b in combinations(SITE_STATES, 2)
    ]


def sure_arrows(data: xr.Dataset) -> dict[Arrow, xr.DataArray]:
    """Where one state gains on another in both placements, by over two standard errors."""
    change = data.isel(time=-1, drop=True) - data.isel(time=0, drop=True)
    growth = xr.Dataset({state: change[f"rho_{state}_t"] for state in SITE_STATES})
    arrows = {}
    for a, b in combinations(SITE_STATES, 2):
        lead, error = _leads(growth, a, b)
        arrows[a, b] = (lead > 2 * error).all("placement")
        arrows[b, a] = (lead < -2 * error).all("placement")
    return arrows


def possible_arrows(sure: dict[Arrow, xr.DataArray]) -> dict[Arrow, xr.DataArray]:
    """A contest without a sure winner may go either way."""
    return {(a, b): ~sure[b, a] for a, b in sure}


def has_loop(arrows: dict[Arrow, xr.DataArray]) -> xr.DataArray:
    """Where three or four states invade each other in turn."""
    stacked = xr.concat(list(arrows.values()), "arrow")
    loops = (
        [list(arrows).index(arrow) for arrow in zip(order, order[1:] + order[:1], strict=True)]
        for length in (3, 4)
        for order in permutations(SITE_STATES, length)
        if order[0] == min(order)
    )
    return xr.concat([stacked.isel(arrow=loop).all("arrow") for loop in loops], "loop").any("loop")
