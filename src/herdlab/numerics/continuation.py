"""Branches of equilibria along a parameter, and their bifurcations.

It needs a solver that finds every equilibrium at a given value, so it also sees branches that
touch no other. Wherever two neighbouring values differ in their equilibria it bisects. That locates
the bifurcation, and crowds the samples towards it, where a branch bends most.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Shares of the parameter's range. Within `_BLUR` of a bifurcation, rounding can decide the count.
_RESOLUTION = 1e-10
_BLUR = 1e-7
_MAX_ADDED_SAMPLES = 5000


class Equilibrium(NamedTuple):
    """A branch keeps to one `family`, such as a face of the state space."""

    family: int
    unstable_directions: int
    state: tuple[float, ...]


class Bifurcation(NamedTuple):
    kind: str
    value: float
    state: tuple[float, ...]


@dataclass
class Branch:
    """A stretch of equilibria between bifurcations, with one stability throughout."""

    values: list[float]
    equilibria: list[Equilibrium]


class UnresolvedError(ArithmeticError):
    """The solver fails over a stretch of values, or its answers change at too many."""


Solver = Callable[[NDArray[np.float64]], Sequence[list[Equilibrium] | None]]
_Samples = dict[float, list[Equilibrium] | None]


def follow(solve: Solver, values: NDArray[np.float64]) -> tuple[list[Branch], list[Bifurcation]]:
    """The branches over ascending `values`, and the bifurcations strictly inside their range.

    `solve` lists the equilibria at each of several values. It may give None at a degenerate one.
    Two bifurcations that undo each other between neighbouring `values` go unseen.
    """
    span = values[-1] - values[0]
    samples = _outside_blur(_refined(solve, values, _RESOLUTION * span), _BLUR * span)
    kept = list(samples)
    growing = [Branch([kept[0]], [equilibrium]) for equilibrium in samples[kept[0]]]
    branches = list(growing)
    bifurcations: list[Bifurcation] = []
    for left, right in pairwise(kept):
        before, after = samples[left], samples[right]
        pairs = _matched(before, after)
        if _census(before) != _census(after):
            bifurcations += _classified(before, after, pairs, (left + right) / 2)
        continued = {
            j: growing[i]
            for i, j in pairs
            if before[i].unstable_directions == after[j].unstable_directions
        }
        growing = [continued.get(j) or Branch([], []) for j in range(len(after))]
        branches += [branch for branch in growing if not branch.values]
        for branch, equilibrium in zip(growing, after, strict=True):
            branch.values.append(right)
            branch.equilibria.append(equilibrium)
    return branches, bifurcations


def _census(equilibria: list[Equilibrium] | None) -> list[tuple[int, int]] | None:
    if equilibria is None:
        return None
    return sorted((each.family, each.unstable_directions) for each in equilibria)


def _refined(solve: Solver, values: NDArray[np.float64], resolution: float) -> _Samples:
    samples = dict(zip(values.tolist(), solve(values), strict=True))
    gaps = list(pairwise(samples))
    while gaps := [
        (left, right)
        for left, right in gaps
        if right - left > resolution
        and left < (left + right) / 2 < right
        and _census(samples[left]) != _census(samples[right])
    ]:
        if len(samples) > len(values) + _MAX_ADDED_SAMPLES:
            raise UnresolvedError
        middles = [(left + right) / 2 for left, right in gaps]
        samples.update(zip(middles, solve(np.array(middles)), strict=True))
        halves = zip(gaps, middles, strict=True)
        gaps = [half for (left, right), mid in halves for half in ((left, mid), (mid, right))]
    return samples


def _outside_blur(samples: _Samples, blur: float) -> dict[float, list[Equilibrium]]:
    """The samples in order, less each run of like samples too short to be more than rounding."""
    runs = [list(run) for _, run in groupby(sorted(samples), lambda v: _census(samples[v]))]
    kept = [value for run in runs if run[-1] - run[0] > blur for value in run]
    solved = {value: found for value in kept if (found := samples[value]) is not None}
    if not kept or len(solved) < len(kept):
        raise UnresolvedError
    return solved


def _distance(first: Equilibrium, second: Equilibrium) -> float:
    """Relative, so that the units of the components do not matter."""
    pairs = zip(first.state, second.state, strict=True)
    return sum(abs(x - y) / (abs(x) + abs(y)) for x, y in pairs if x != y)


def _matched(before: list[Equilibrium], after: list[Equilibrium]) -> list[tuple[int, int]]:
    """Pair off equilibria of one family, nearest first."""
    unchanged = _census(before) == _census(after)
    candidates = sorted(
        (_distance(old, new), i, j)
        for i, old in enumerate(before)
        for j, new in enumerate(after)
        if old.family == new.family
        and (old.unstable_directions == new.unstable_directions or not unchanged)
    )
    pairs: dict[int, int] = {}
    for _, i, j in candidates:
        if i not in pairs and j not in pairs.values():
            pairs[i] = j
    return list(pairs.items())


def _classified(
    before: list[Equilibrium], after: list[Equilibrium], pairs: list[tuple[int, int]], value: float
) -> Iterator[Bifurcation]:
    def between(kind: str, first: Equilibrium, second: Equilibrium) -> Bifurcation:
        middle = tuple((x + y) / 2 for x, y in zip(first.state, second.state, strict=True))
        return Bifurcation(kind, value, middle)

    for i, j in pairs:
        if abs(before[i].unstable_directions - after[j].unstable_directions) == 2:
            yield between("hopf", before[i], after[j])
    for side, equilibria in enumerate((before, after)):
        paired = {pair[side] for pair in pairs}
        alone = [each for i, each in enumerate(equilibria) if i not in paired]
        while alone:
            first = alone.pop()
            kin = [(_distance(first, each), each) for each in alone if each.family == first.family]
            distance, twin = min(kin, default=(np.inf, first))
            if distance > 0.1:
                # One that comes or goes by itself has crossed the edge of its family.
                yield between("transcritical", first, first)
                continue
            alone.remove(twin)
            alike = first.unstable_directions == twin.unstable_directions
            yield between("pitchfork" if alike else "fold", first, twin)
