"""The kernels: whole MCS of one lattice after another."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.lattice.block import BLOCK
from herdlab.lattice.options import LOGIT, MOST_STRATEGIES
from herdlab.lattice.serial import codes, general, sums
from herdlab.lattice.serial.attempts import draw
from herdlab.lattice.serial.board import BOTH, Board, Options, Variant, Work, strategy
from herdlab.lattice.serial.screened import sweeper
from herdlab.lattice.setup import Floats
from herdlab.lattice.vectors import advanced, opaque, pointer
from herdlab.lattice.world import Worlds

# How each path sets its work up, and how it runs a part of a block.
_PATHS = {
    "codes": (codes.prepare, sweeper(codes.copies, codes.copies, codes.switch)),
    "sums": (sums.prepare, sweeper(sums.may_copy, sums.copies, sums.switch)),
    "general": (general.prepare, general.sweep),
}


class Tables(NamedTuple):
    """The arrays of `Games`. Lattice k plays game `of[k]`."""

    of: NDArray[np.int64]
    payoffs: Floats
    scales: Floats
    chances: NDArray[np.int64]
    rounded: Floats
    noise: NDArray[np.int64]


@inlined
def _row(array: Any, index: int) -> Any:
    return advanced(pointer(array), index * (array.strides[0] // array.itemsize))


@inlined
def _board(
    on: Options, work: Work, plays: Any, seeds: Any, tables: Tables, worlds: Worlds, slot: int
) -> Board:
    game, world = tables.of[slot], worlds.of[slot]
    pointers = Work(
        pointer(work.block),
        pointer(work.totals),
        pointer(work.codes),
        pointer(work.places),
        pointer(work.tallies),
        pointer(work.earned),
        pointer(work.edges),
        pointer(work.offers),
        pointer(work.changes),
        pointer(work.tree),
    )
    return Board(
        on,
        pointers,
        seeds[slot],
        _row(plays, slot),
        pointer(worlds.starts),
        _row(worlds.neighbours, world),
        _row(worlds.habitats, world),
        _row(tables.payoffs, game),
        _row(tables.scales, game),
        _row(tables.chances, game),
        _row(tables.rounded, game),
        tables.noise[game, 0],
        tables.noise[game, 1],
    )


@inlined
def _count(b: Board) -> None:
    on, totals = b.on, b.work.totals
    for k in range(BOTH + 1):
        totals[k] = 0
    for site in range(on.sites):
        first, last = strategy(on, b, site, 0), strategy(on, b, site, on.species - 1)
        totals[first] += 1
        totals[MOST_STRATEGIES + last] += 1
        totals[BOTH] += first * last


@inlined
def _report(b: Board, census: Any, size: int) -> bool:
    """Write the census. Returns whether the lattice has absorbed."""
    on, totals, at = b.on, b.work.totals, 0
    census[size - 1] = totals[BOTH]
    absorbed = b.moving == b.disturbed and on.rule != LOGIT
    for species in range(on.species):
        own = advanced(totals, species * MOST_STRATEGIES)
        absorbed &= own[strategy(on, b, 0, species)] == on.sites
        k = 1
        while k < on.strategies[species]:
            census[at], at, k = own[k], at + 1, opaque(k + 1)
    return bool(absorbed)


@cache
def stepper(path: str, v: Variant | None) -> Callable[..., None]:
    """The kernel of one path. It fills `counts`, shape (lattices, steps, census).

    With `prepared`, the work arrays still describe the only lattice.
    """

    def advance(
        on: Options,
        work: Work,
        plays: NDArray[np.uint8],
        seeds: NDArray[np.uint64],
        tables: Tables,
        worlds: Worlds,
        done: int,
        prepared: bool,
        counts: NDArray[np.int32],
    ) -> None:
        lattices, steps, size = counts.shape
        a_step = on.sites * (1 + on.takes_turns)
        for slot in range(lattices):
            b, census = _board(on, work, plays, seeds, tables, worlds, slot), _row(counts, slot)
            if not prepared:
                _count(b)
                prepare(v, b)
            # A block runs on across the end of a step, which matters to small lattices.
            first, low, step, left = done * a_step - BLOCK, BLOCK, 0, a_step
            while step < steps:
                if low == BLOCK:
                    first, low = first + BLOCK, 0
                    draw(b, first)
                high = min(BLOCK, low + left)
                sweep(v, b, first, low, high)
                low, left = high, left - (high - low)
                if left == 0:
                    step, left = step + 1, a_step
                    if _report(b, advanced(census, (step - 1) * size), size):
                        break
            for at in range(step * size, steps * size):
                census[at] = census[opaque(at - size)]

    prepare, sweep = _PATHS[path]
    # numba names machine code after the function, and variants must not share a name.
    advance.__qualname__ = f"advance_{path}_{v.name if v else ''}"
    return kernel(advance, (path, v))
