"""Every rule and option in one kernel, which reads its options as it runs."""

from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.block import FREE_ROWS, STRIDE, WORD, I, J, cell, fill
from herdlab.lattice.options import BIRTH_DEATH, DEATH_BIRTH, IMITATE_BEST, LOGIT, MOST_STRATEGIES
from herdlab.lattice.philox import BIRTH, MIXING, below, uniform
from herdlab.lattice.serial import births, choices, tallies
from herdlab.lattice.serial.attempts import disturbed, is_disturbed
from herdlab.lattice.serial.board import Board, Options, assign, links, strategy
from herdlab.lattice.vectors import advanced, signed

ROWS = FREE_ROWS + 12
# When well mixed: the rows, after FREE_ROWS, of the four opponents of i or j, and of its "self".
_STRANGERS = (2, 3, 4, 5, 1), (6, 7, 8, 1, 2)


@inlined
def prepare(_: Any, b: Board) -> None:
    if not b.on.well_mixed:
        tallies.prepare(b.on, b)
    if b.on.rule == BIRTH_DEATH:
        births.prepare(b.on, b)


@inlined
def _anyone(v: Options, attempt: Any, row: int) -> int:
    return signed(below(cell(attempt, FREE_ROWS + row), v.sites))


@inlined
def _strangers(v: Options, b: Board, attempt: Any, side: int, species: int, own: int) -> Any:
    """The tally of opponents who are drawn anew."""
    tally = b.work.tallies
    for k in range(MOST_STRATEGIES):
        tally[k] = 0
    for k in range(4 + v.meets_self):
        met = strategy(v, b, _anyone(v, attempt, _STRANGERS[side][k]), v.species - 1 - species)
        tally[own if k == 4 and v.species == 1 else met] += 1
    return tally


@inlined
def _gain(v: Options, b: Board, attempt: Any, i: int, j: int, species: int) -> float:
    at_i, at_j = links(v, b, i), links(v, b, j)
    gain = 0.0
    for side, site in ((1, j), (0, i)):
        if v.well_mixed:
            own = strategy(v, b, site, species)
            tally = _strangers(v, b, attempt, side, species, own)
            gain += (2 * side - 1) * tallies.payoff(v, b, site, species, own, tally)
        else:
            gain += (2 * side - 1) * tallies.earned(v, b, site, species)
    return gain / tallies.unit(b, species, max(at_i[1] - at_i[0], at_j[1] - at_j[0]))


@inlined
def _queue(v: Options, b: Board, site: int, species: int, new: int) -> None:
    changes = b.work.changes
    changes[changes[0] + 1] = (2 * site + species) * MOST_STRATEGIES + new
    changes[0] += new != strategy(v, b, site, species)


@inlined
def _decide(v: Options, b: Board, attempt: Any, species: int) -> None:
    i, word = cell(attempt, I), cell(attempt, WORD + species)
    j = _anyone(v, attempt, 0) if v.well_mixed else cell(attempt, J)
    at_i = own = strategy(v, b, i, species)
    at_j = other = strategy(v, b, j, species)
    if is_disturbed(v, b, attempt, species):
        at_i, at_j = disturbed(b, attempt, species, own, other)
    elif v.rule == IMITATE_BEST:
        at_i = choices.best(v, b, i, species, word)
    elif v.rule == LOGIT:
        tally = tallies.tally_of(v, b, i, species)
        if v.well_mixed:
            tally = _strangers(v, b, attempt, 0, species, own)
        at_i = choices.logit(v, b, i, species, word, tally)
    elif v.rule == DEATH_BIRTH:
        at_i = choices.death_birth(v, b, i, species, word)
    elif v.rule == BIRTH_DEATH:
        parent = births.parent(v, b, species, uniform(word))
        first, last = links(v, b, parent)
        link = first + signed(below(cell(attempt, FREE_ROWS + species), last - first))
        i, at_i = signed(b.neighbours[link]), strategy(v, b, parent, species)
    elif own != other:
        gain = _gain(v, b, attempt, i, j, species)
        if tallies.accepts(v.rule, b.work.edges, gain, word):
            at_i = other
        if v.either_copies and tallies.accepts(v.rule, b.work.edges, -gain, word ^ 0xFFFFFFFF):
            at_j = own
    _queue(v, b, i, species, at_i)
    if at_j != other:
        _queue(v, b, j, species, at_j)


@inlined
def _change(v: Options, b: Board, entry: int) -> None:
    player, new = entry // MOST_STRATEGIES, entry % MOST_STRATEGIES
    site, species = player >> 1, player & 1
    old = strategy(v, b, site, species)
    if v.well_mixed:
        assign(v, b, site, species, old, new)
        return
    tallies.switch(v, b, site, species, old, new)
    if v.rule == BIRTH_DEATH:
        first, last = links(v, b, site)
        for link in range(first, last + (v.species == 2)):
            births.reweigh(v, b, tallies.met(b, site, link, last), v.species - 1 - species, 1)
        births.reweigh(v, b, site, species, 1)


@inlined
def sweep(_: Any, b: Board, first: int, low: int, high: int) -> None:
    v, block, changes = b.on, b.work.block, b.work.changes
    for part in range(3 if v.well_mixed else signed(v.rule == BIRTH_DEATH)):
        rows = advanced(block, (FREE_ROWS + 4 * part) * STRIDE + low)
        stream = MIXING + (part << 8) if v.well_mixed else BIRTH
        fill(rows, b.seed, v.L, stream, first + low, high - low)
    for n in range(low, high):
        attempt = advanced(block, n)
        for species in range(v.species):
            if not v.takes_turns or (first + n) & 1 == species:
                _decide(v, b, attempt, species)
        if not v.synchronous or cell(attempt, I) == v.sites - 1:
            for k in range(changes[0]):
                _change(v, b, changes[k + 1])
            changes[0] = 0
