"""Attempts that compare two sites. Most change nothing, and one cheap test finds those."""

from collections.abc import Callable
from typing import Any

from herdlab.compiled import inlined
from herdlab.lattice.block import WORD, I, J, cell
from herdlab.lattice.options import LOGIT
from herdlab.lattice.serial.attempts import disturbed, is_disturbed
from herdlab.lattice.serial.board import Board, Variant, strategy
from herdlab.lattice.vectors import advanced

Step = Callable[..., Any]


def sweeper(may_copy: Step, copies: Step, switch: Step) -> Step:
    """From the functions of `codes` or of `sums`."""

    @inlined
    def may_change(v: Variant, b: Board, attempt: Any, species: int) -> bool:
        i, j, word = cell(attempt, I), cell(attempt, J), cell(attempt, WORD + species)
        stirred = may_copy(v, b, i, j, species, word) | is_disturbed(v, b, attempt, species)
        return bool(
            stirred | (v.either_copies and may_copy(v, b, j, i, species, word ^ 0xFFFFFFFF))
        )

    @inlined
    def decided(v: Variant, b: Board, attempt: Any, species: int) -> tuple[int, int]:
        """The next strategies at i and j."""
        i, j, word = cell(attempt, I), cell(attempt, J), cell(attempt, WORD + species)
        own, other = strategy(v, b, i, species), strategy(v, b, j, species)
        if is_disturbed(v, b, attempt, species):
            return disturbed(b, attempt, species, own, other)
        offered = 1 - own if b.on.rule == LOGIT else other
        backward = v.either_copies and copies(v, b, j, i, species, word ^ 0xFFFFFFFF)
        return offered if copies(v, b, i, j, species, word) else own, own if backward else other

    @inlined
    def apply(v: Variant, b: Board, attempt: Any, species: int, then: tuple[int, int]) -> None:
        for side in range(1 if v.either_copies or v.noisy else 0, -1, -1):
            site = cell(attempt, I + side)
            old = strategy(v, b, site, species)
            if old != then[side]:
                switch(v, b, site, species, old, then[side])

    @inlined
    def sweep(v: Variant, b: Board, first: int, low: int, high: int) -> None:
        together = v.species == 2 and not v.takes_turns
        n = low - 1
        while True:
            while True:  # Nothing is stored in this loop, so LLVM keeps all else in registers.
                n += 1
                if n == high:
                    return
                attempt, species = advanced(b.work.block, n), (first + n) & v.takes_turns
                if may_change(v, b, attempt, species) or (
                    together and may_change(v, b, attempt, 1)
                ):
                    break
            then = decided(v, b, attempt, species)
            if together:  # Both species decide from the state before the attempt.
                apply(v, b, attempt, 1, decided(v, b, attempt, 1))
            apply(v, b, attempt, species, then)

    # numba names machine code after the function.
    for function in (may_change, decided, apply, sweep):
        function.__qualname__ = f"{function.__name__}_{switch.__module__.rpartition('.')[2]}"
    return sweep
