"""The kernel: whole MCS, as blocks of attempts."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from herdlab.alignment import aligned_zeros
from herdlab.compiled import inlined, kernel
from herdlab.lattice.block import BLOCK, STRIDE, I, J, cell
from herdlab.lattice.lanes import attempts, census
from herdlab.lattice.lanes.attempts import OTHERS, move_of
from herdlab.lattice.lanes.tables import Tables
from herdlab.lattice.lanes.update import Noise, move
from herdlab.lattice.lanes.variant import Variant
from herdlab.lattice.lanes.view import View
from herdlab.lattice.vectors import advanced, pointer, prefetch, signed
from herdlab.lattice.world import Worlds

_AHEAD = 16
# Beyond this a lattice no longer fits the second-level cache of common CPUs.
_CACHED_BYTES = 2**19


@inlined
def _prefetch_sites(v: Variant, view: View, attempt: Any) -> None:
    for row in range(OTHERS, OTHERS + 2 * (v.degree - 1)):
        prefetch(advanced(view.state, v.species * cell(attempt, row)))
    prefetch(advanced(view.state, v.species * cell(attempt, I)))
    prefetch(advanced(view.state, v.species * cell(attempt, J)))


@inlined
def _update_block(
    v: Variant, view: View, block: Any, first: int, kept: int, noise: Noise, large: bool
) -> None:
    if large:
        for n in range(min(_AHEAD, kept)):
            _prefetch_sites(v, view, advanced(block, move_of(v, block, n)[0]))
    held = uint64(0), uint64(0)
    for n in range(kept):
        if large and n + _AHEAD < kept:
            _prefetch_sites(v, view, advanced(block, move_of(v, block, n + _AHEAD)[0]))
        column, species, waits = move_of(v, block, n)
        attempt = advanced(block, column)
        if v.takes_turns:
            species = (first + column) & 1
        held = move(v, view, attempt, species, waits, held, noise)
        if not v.sifts and waits:
            held = move(v, view, attempt, signed(1), signed(0), held, noise)


class Workspace(NamedTuple):
    """Room for a block of attempts, and for the census."""

    block: NDArray[np.uint32]
    tallies: NDArray[np.uint8]


def workspace() -> Workspace:
    block = aligned_zeros((attempts.ROWS * STRIDE,), np.uint32)
    return Workspace(block, np.zeros(3 * 64, np.uint8))


@cache
def stepper(v: Variant) -> Callable[..., None]:
    """The kernel for one variant. It runs as many MCS as `counts` has rows, and fills them."""

    def advance(
        state: NDArray[Any],
        tables: Tables,
        world: Worlds,
        work: Workspace,
        seed: np.uint64,
        L: int,
        done: int,
        counts: NDArray[np.int32],
    ) -> None:
        view = View(
            pointer(state),
            pointer(world.neighbours),
            pointer(world.habitats),
            pointer(tables.chances),
            pointer(tables.payoffs),
            pointer(tables.lines),
            pointer(tables.bars),
        )
        noise = Noise(pointer(tables.noise), pointer(tables.noisy_lanes), tables.ceilings[-1])
        block, scratch = pointer(work.block), pointer(work.tallies)
        ceilings = pointer(tables.ceilings)
        sites, large = len(state), state.nbytes > _CACHED_BYTES
        a_step = sites * (1 + v.takes_turns)
        for step in range(len(counts)):
            end = (done + step + 1) * a_step
            for first in range(end - a_step, end, BLOCK):
                size, links = min(BLOCK, end - first), view.neighbours
                kept = attempts.draw(v, block, first, size, seed, L, sites, links, ceilings)
                _update_block(v, view, block, first, kept, noise, large)
            totals = advanced(pointer(counts), step * counts.shape[1] * v.width)
            census.count(v, view, sites, scratch, totals)

    # numba names machine code after the function, and variants must not share a name.
    advance.__qualname__ = f"advance_{v.name}"
    return kernel(advance, v)
