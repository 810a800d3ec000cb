"""One lattice, one attempt at a time, written to be checked against the manual and the papers.

Every path of the engine equals this bit for bit. Only the tests run it.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inner, kernel
from herdlab.lattice import rules, world
from herdlab.lattice.games import Games
from herdlab.lattice.options import BIRTH_DEATH, DEATH_BIRTH, FERMI, IMITATE_BEST, LOGIT, RULES
from herdlab.lattice.philox import ATTEMPT, BIRTH, MIXING, NOISE, below, rest, uniform, words
from herdlab.lattice.schedule import ramp_stage
from herdlab.lattice.setup import Setup
from herdlab.lattice.starts import first_sites
from herdlab.lattice.vectors import signed


class _Run(NamedTuple):
    L: int
    seed: np.uint64
    strategies: NDArray[np.int64]  # by species
    games: NDArray[np.float64]  # habitat, species, own strategy, opponent's strategy
    scales: NDArray[np.float64]  # The temperature, or the P_max of one opponent, by species.
    starts: NDArray[np.int64]
    links: NDArray[np.int64]
    habitats: NDArray[np.int64]
    mutation: float
    mobility: float
    rule: int
    square: bool
    well_mixed: bool
    meets_self: bool
    averaged: bool
    by_opponents: bool
    synchronous: bool
    either_copies: bool
    takes_turns: bool
    paired: bool


@inner
def _neighbours(run: _Run, site: int) -> NDArray[np.int64]:
    return run.links[run.starts[site] : run.starts[site + 1]]


@inner
def _payoff(
    run: _Run, state: Any, species: int, site: int, strategy: int, met: Any, home: int
) -> float:
    """Of playing `strategy` at `site` against those at `met`, and "self", who lives at `home`."""
    opponents, counts = state[len(state) - 1 - species], np.zeros(run.games.shape[-1])
    for other in met:
        counts[opponents[other]] += 1
    if run.meets_self:
        counts[opponents[home] if len(state) == 2 else strategy] += 1
    total = 0.0
    for other, count in enumerate(counts):
        total += count * run.games[run.habitats[site], species, strategy, other]
    return total / (len(met) + run.meets_self) if run.averaged else total


@inner
def _earned(run: _Run, state: Any, species: int, site: int) -> float:
    return _payoff(run, state, species, site, state[species, site], _neighbours(run, site), site)


@inner
def _unit(run: _Run, species: int, neighbours: int) -> float:
    unit = run.scales[species] * (neighbours + run.meets_self if run.by_opponents else 1)
    return unit if unit > 0 else 1.0


@inner
def _best(run: _Run, state: Any, species: int, i: int, word: np.uint64) -> int:
    """The player keeps its strategy in a tie. Between other strategies, chance decides."""
    own, unit = state[species, i], _unit(run, species, len(_neighbours(run, i)))
    best = np.full(run.strategies[species], -np.inf)
    best[own] = top = _earned(run, state, species, i) / unit
    for site in _neighbours(run, i):
        earned = _earned(run, state, species, site) / unit
        best[state[species, site]], top = max(best[state[species, site]], earned), max(top, earned)
    tied = [strategy for strategy in range(len(best)) if not top - best[strategy] > rules.TIE]
    return int(own if own in tied else tied[below(word, len(tied))])


@inner
def _parent(run: _Run, state: Any, species: int, u: float) -> int:
    sites = state.shape[1]
    level, weight, shares = np.zeros(2 * sites), np.zeros(2 * sites), np.zeros(sites)
    for site in range(sites):
        earned = _earned(run, state, species, site)
        level[sites + site], weight[sites + site] = rules.fitness(earned, run.scales[species])
    for n in range(sites - 1, 0, -1):
        halves = (level[2 * n], weight[2 * n]), (level[2 * n + 1], weight[2 * n + 1])
        level[n], weight[n], shares[n] = rules.pooled(*halves)
    return rules.parent(shares, sites, u)


@inner
def _copies(run: _Run, gain: float, u: float) -> bool:
    return bool(u < (rules.fermi(gain) if run.rule == FERMI else gain))


@inner
def _drawn(run: _Run, attempt: int) -> NDArray[np.uint64]:
    """Two words that pick the site and its neighbour, and one that decides for each species."""
    if not run.paired:
        return np.array(words(run.seed, run.L, ATTEMPT, attempt))
    link, word = np.array(words(run.seed, run.L, ATTEMPT, attempt // 2)).reshape(2, 2)[attempt % 2]
    return np.array([link, rest(link, run.L if run.square else len(run.habitats)), word])


@inner
def _meeting(run: _Run, sites: int, attempt: int) -> tuple[int, int, Any, Any, int, int]:
    """i and j, whom each of them meets, and where the "self" of each lives."""
    L, drawn = run.L, _drawn(run, attempt)
    i = signed(below(drawn[0], sites))
    if run.square:
        i = signed(below(drawn[0], L)) * L + signed(below(drawn[1], L))
    if run.synchronous:
        i = attempt % sites
    if run.well_mixed:
        anyone = np.zeros(12, np.int64)
        for k in range(12):
            anyone[k] = below(words(run.seed, L, MIXING + (k // 4 << 8), attempt)[k % 4], sites)
        anyone[9] = anyone[1]
        return i, anyone[0], anyone[2:6], anyone[6:10], anyone[1], anyone[2]
    near = _neighbours(run, i)
    j = near[signed(drawn[1]) % len(near) if run.square else below(drawn[1], len(near))]
    return i, j, near, _neighbours(run, j), i, j


@inner
def _decided(run: _Run, state: Any, species: int, attempt: int) -> list[tuple[int, int]]:
    """Sites, each with the strategy that this species plays there next."""
    i, j, met_i, met_j, home_i, home_j = _meeting(run, state.shape[1], attempt)
    plays, count, temperature = state[species], run.strategies[species], run.scales[species]
    word = _drawn(run, attempt)[2 + species]
    u, noise = uniform(word), uniform(words(run.seed, run.L, NOISE, attempt)[species])
    if noise < run.mobility:
        return [(i, plays[j]), (j, plays[i])]
    if noise < run.mobility + (1 - run.mobility) * run.mutation:
        return [(i, (plays[i] + 1 + below(word, count - 1)) % count)]
    if run.rule == IMITATE_BEST:
        return [(i, _best(run, state, species, i, word))]
    if run.rule == LOGIT:
        offered = [(plays[i] + 1 + k) % count for k in range(count)]
        payoffs = [_payoff(run, state, species, i, s, met_i, home_i) for s in offered]
        return [(i, offered[rules.weighted_choice(payoffs, count, temperature, u)])]
    if run.rule == DEATH_BIRTH:
        payoffs = [_earned(run, state, species, site) for site in met_i]
        return [(i, plays[met_i[rules.weighted_choice(payoffs, len(met_i), temperature, u)]])]
    if run.rule == BIRTH_DEATH:
        parent = _parent(run, state, species, u)
        near, drawn = _neighbours(run, parent), words(run.seed, run.L, BIRTH, attempt)[species]
        return [(near[below(drawn, len(near))], plays[parent])]
    P_i = _payoff(run, state, species, i, plays[i], met_i, home_i)
    P_j = _payoff(run, state, species, j, plays[j], met_j, home_j)
    gain = (P_j - P_i) / _unit(run, species, max(len(met_i), len(met_j)))
    changes = [(i, plays[j] if _copies(run, gain, u) else plays[i])]
    if run.either_copies and _copies(run, -gain, 1 - u):
        changes.append((j, plays[i]))
    return changes


@kernel
def _step(run: _Run, state: NDArray[np.int64], first: int, count: int) -> None:
    """All decide from the state before the attempt; if synchronous, from that before the step."""
    changes = []
    for attempt in range(first, first + count):
        for species in range(len(state)):
            if not run.takes_turns or attempt % 2 == species:
                for site, strategy in _decided(run, state, species, attempt):
                    changes.append((species, site, strategy))
        while changes and (not run.synchronous or attempt == first + count - 1):
            species, site, strategy = changes.pop()
            state[species, site] = strategy


def history(setup: Setup, lane: int) -> Iterator[NDArray[np.int64]]:
    """The states of the sites at the start and after each MCS."""
    sites = first_sites(setup)(np.array([lane]))[0].astype(np.int64)
    state = np.array(np.unravel_index(sites, setup.strategies))
    _, starts, (links,), (habitats,) = world.worlds(setup, np.array([lane]))
    yield sites.reshape(setup.shape)
    games = None
    for step in range(setup.steps):
        ramped = ramp_stage(step, setup.settle_steps, setup.ramp_steps)[0]
        games = games if games and games.ramped == ramped else Games(setup, ramped)
        run = _Run(
            L=setup.L,
            seed=setup.seeds[lane],
            strategies=np.array(setup.strategies),
            games=games.payoffs[games.of[lane]],
            scales=games.scales[games.of[lane]],
            starts=starts.astype(np.int64),
            links=links.astype(np.int64),
            habitats=habitats.astype(np.int64) if setup.patch_share else np.zeros_like(sites),
            mutation=float(setup.mutation[lane]),
            mobility=float(setup.mobility[lane]),
            rule=RULES.index(setup.rule),
            square=setup.square,
            well_mixed=setup.geometry == "well_mixed",
            meets_self=setup.meets_self,
            averaged=setup.score == "averaged",
            by_opponents=games.by_opponents,
            synchronous=setup.update == "synchronous",
            either_copies=setup.copier == "either",
            takes_turns=setup.takes_turns,
            paired=setup.paired,
        )
        _step(run, state, step * setup.attempts_a_step, setup.attempts_a_step)
        yield np.ravel_multi_index(tuple(state), setup.strategies).reshape(setup.shape)
