"""The kernel: whole MCS, as blocks of attempts."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined, kernel
from herdlab.lattice import attempts, census, constants  # noqa: F401 (it registers a type)
from herdlab.lattice.attempts import BLOCK, OTHERS, STRIDE, I, J, cell
from herdlab.lattice.screen import lines_of
from herdlab.lattice.tables import Tables
from herdlab.lattice.update import update
from herdlab.lattice.variant import Variant
from herdlab.lattice.vectors import advanced, pointer, prefetch
from herdlab.lattice.view import View

_AHEAD = 12


@inlined
def _prefetch_sites(v: Variant, view: View, attempt: Any) -> None:
    for row in range(OTHERS, OTHERS + 2 * (v.degree - 1)):
        prefetch(advanced(view.state, 2 * cell(attempt, row)))
    prefetch(advanced(view.state, 2 * cell(attempt, I)))
    prefetch(advanced(view.state, 2 * cell(attempt, J)))


@inlined
def _update_block(
    v: Variant, view: View, block: Any, first: int, kept: int, noise: Any, large: bool
) -> None:
    lines = lines_of(v, view, 0, np.int64(0)), lines_of(v, view, 1, np.int64(0))
    if large:
        for n in range(min(_AHEAD, kept)):
            _prefetch_sites(v, view, advanced(block, block[n]))
    for n in range(kept):
        if large and n + _AHEAD < kept:
            _prefetch_sites(v, view, advanced(block, block[n + _AHEAD]))
        update(v, view, advanced(block, block[n]), first + block[n], lines, noise)


def workspace() -> tuple[NDArray[np.uint32], NDArray[np.uint8]]:
    return np.zeros(attempts.ROWS * STRIDE, np.uint32), np.zeros(3 * 64, np.uint8)


@cache
def stepper(v: Variant) -> Callable[..., None]:
    """The kernel for one variant. It runs as many MCS as `counts` has rows, and fills them."""

    def advance(
        state: NDArray[Any],
        tables: Tables,
        world: tuple[NDArray[np.uint32], NDArray[np.uint8]],
        work: tuple[NDArray[np.uint32], NDArray[np.uint8]],
        seed: np.uint64,
        L: int,
        done: int,
        large: bool,
        counts: NDArray[np.int32],
    ) -> None:
        view = View(
            pointer(state),
            pointer(world[0]),
            pointer(world[1]),
            pointer(tables.chances),
            pointer(tables.payoffs),
            pointer(tables.lines),
            pointer(tables.bars),
        )
        noise = pointer(tables.noise), pointer(tables.noisy_lanes)
        block, scratch, ceilings = pointer(work[0]), pointer(work[1]), pointer(tables.ceilings)
        a_step = L * L * (1 + v.independent_sites)
        for step in range(len(counts)):
            end = (done + step + 1) * a_step
            for first in range(end - a_step, end, BLOCK):
                size = min(BLOCK, end - first)
                kept = attempts.draw(v, block, first, size, seed, L, view.neighbours, ceilings)
                _update_block(v, view, block, first, kept, noise, large)
            totals = advanced(pointer(counts), step * 3 * v.width)
            census.count(v, view.state, L * L, scratch, totals)

    # numba names machine code after the function, and variants must not share a name.
    advance.__qualname__ = f"advance_{v.name}"
    return kernel(advance, v)
