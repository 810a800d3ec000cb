"""One lattice, one attempt at a time, written to be checked against the paper.

Every lane of the engine equals this bit for bit. Only the tests run it.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner, kernel
from herdlab.lattice import rules, world
from herdlab.lattice.philox import ATTEMPT, MIXING, NOISE, below, words
from herdlab.lattice.schedule import ramp_stage
from herdlab.lattice.setup import Setup


class _Run(NamedTuple):
    L: int
    seed: np.uint64
    games: NDArray[np.float64]  # habitat, species, own strategy, opponent's strategy
    units: NDArray[np.float64]  # P_max, or the temperature, by species
    neighbours: NDArray[np.uint32]
    habitats: NDArray[np.uint8]
    mutation: float
    mobility: float
    fermi: bool
    imitate_best: bool
    well_mixed: bool
    either_copies: bool
    independent_sites: bool


@inner
def _uniform(word: np.uint64) -> float:
    return float((word + 0.5) / 2.0**32)


@inner
def _group(run: _Run, site: Any) -> NDArray[np.int64]:
    """A site and its neighbours."""
    return np.array([site] + [np.int64(n) for n in run.neighbours[site]])


@inner
def _payoff(run: _Run, state: Any, species: int, site: Any, opponents: Any) -> float:
    row = run.games[run.habitats[site], species, state[species, site]]
    ones = int(state[1 - species][opponents].sum())
    return float(rules.payoff(row[0], row[1], ones, len(opponents)))


@inner
def _best_plays_otherwise(run: _Run, state: Any, species: int, i: Any) -> bool:
    best = np.full(2, -np.inf)
    for site in _group(run, i):
        earned = _payoff(run, state, species, site, _group(run, site)) / run.units[species]
        best[state[species, site]] = max(best[state[species, site]], earned)
    return bool(best[1 - state[species, i]] - best[state[species, i]] > rules.TIE)


@inner
def _copies(run: _Run, gain: float, u: float) -> bool:
    return bool(u < (rules.fermi(gain) if run.fermi else max(gain, 0.0)))


@inner
def _attempt(run: _Run, state: Any, attempt: int) -> None:
    L, drawn = run.L, words(run.seed, run.L, ATTEMPT, attempt)
    i = np.int64(below(drawn[0], L)) * L + np.int64(below(drawn[1], L))
    j = np.int64(run.neighbours[i, np.int64(drawn[1]) % run.neighbours.shape[1]])
    opponents_i, opponents_j = _group(run, i), _group(run, j)
    if run.well_mixed:
        blocks = [words(run.seed, L, MIXING + (block << 8), attempt) for block in range(3)]
        sites = np.array([np.int64(below(word, L * L)) for block in blocks for word in block])
        j, opponents_i = sites[0], sites[1:6]
        opponents_j = np.concatenate((sites[1:3], sites[6:9]))

    # Both species decide from the state before the attempt.
    at_i, at_j = state[:, i].copy(), state[:, j].copy()
    for species in range(2):
        if run.independent_sites and attempt % 2 != species:
            continue
        own, other = state[species, i], state[species, j]
        u = _uniform(drawn[2 + species])
        noise = _uniform(words(run.seed, L, NOISE, attempt)[species])
        if noise < run.mobility:
            at_i[species], at_j[species] = other, own
        elif noise < run.mobility + (1 - run.mobility) * run.mutation:
            at_i[species] = 1 - own
        elif run.imitate_best:
            if _best_plays_otherwise(run, state, species, i):
                at_i[species] = 1 - own
        else:
            P_i = _payoff(run, state, species, i, opponents_i)
            P_j = _payoff(run, state, species, j, opponents_j)
            gain = (P_j - P_i) / run.units[species]
            if _copies(run, gain, u):
                at_i[species] = other
            if run.either_copies and _copies(run, -gain, 1 - u):
                at_j[species] = own
    state[:, j] = at_j
    state[:, i] = at_i


@kernel
def _attempts(run: _Run, state: NDArray[np.int64], first: int, count: int) -> None:
    for attempt in range(first, first + count):
        _attempt(run, state, attempt)


def history(setup: Setup, lane: int) -> Iterator[NDArray[np.int64]]:
    """The lattice of 2x + y at the start and after each MCS."""
    sites = setup.first_sites(lane).ravel().astype(np.int64)
    state = np.stack([sites // 2, sites % 2])
    neighbours, habitats = world.neighbours(setup), world.habitats(setup)
    yield sites.reshape(setup.L, setup.L)
    for step in range(setup.steps):
        games = setup.payoffs(ramp_stage(step, setup.settle_steps, setup.ramp_steps)[0])
        run = _Run(
            L=setup.L,
            seed=np.uint64(setup.seed),
            games=np.ascontiguousarray(games[lane]),
            units=np.ascontiguousarray(rules.gain_units(setup, games)[lane]),
            neighbours=neighbours,
            habitats=habitats,
            mutation=float(setup.mutation[lane]),
            mobility=float(setup.mobility[lane]),
            fermi=setup.rule == "fermi",
            imitate_best=setup.rule == "imitate_best",
            well_mixed=setup.neighbourhood == "well_mixed",
            either_copies=setup.copier == "either",
            independent_sites=setup.sites == "independent",
        )
        _attempts(run, state, step * setup.attempts_a_step, setup.attempts_a_step)
        yield (2 * state[0] + state[1]).reshape(setup.L, setup.L)
