"""The equilibria along one parameter, with their bifurcations.

Every equilibrium is listed at evenly spaced values, so branches that touch no other are seen too.
A curve is followed from each one that no earlier curve has passed.
"""

from typing import NamedTuple

import numpy as np

from herdlab.dynamics.bifurcations import Bifurcation, Branch, cut
from herdlab.dynamics.equilibria import DEGENERATE
from herdlab.dynamics.faces import Face
from herdlab.dynamics.subject import Floats, Mask, Subject, Values
from herdlab.numerics.arclength import LostError, Point, first_point
from herdlab.numerics.paths import passes, traced

_MOST_CURVES = 300
# Listing the equilibria of more variables than this is slow, and is done at fewer values.
_FEW_VARIABLES, _FEW_VALUES = 4, 7
# Bifurcations within this share of the range are one, or lie at its end.
_BLUR = 1e-7


class Diagram(NamedTuple):
    """`complete` says that every list of equilibria was proven so."""

    branches: list[Branch]
    bifurcations: list[Bifurcation]
    solved: bool
    complete: bool


def diagram(subject: Subject, values: Values, parameter: str, grid: Floats) -> Diagram:
    """`values` has every parameter of one point, and `grid` rising values of one of them."""
    listed = grid
    if len(subject.low) > _FEW_VARIABLES:
        listed = grid[np.unique(np.linspace(0, len(grid) - 1, _FEW_VALUES).round().astype(int))]
    columns = {name: np.full(len(listed), value) for name, value in values.items()}
    found = subject.equilibria(columns | {parameter: listed})
    # A solver may fail at a degenerate value, but not over a stretch.
    solved = not np.any(~found.solved[1:] & ~found.solved[:-1])
    row, rank = np.nonzero(found.kind >= 0)
    states, doubtful = found.states[row, rank], found.stability[row, rank] == DEGENERATE
    doubtful &= ~np.any(found.eigenvalues[row, rank].imag > 0, axis=1)
    present = (states != 0) | ~subject.field.populations
    branches, bifurcations, curves = [], [], 0
    for mask in np.unique(present, axis=0):
        on_face = np.all(present == mask, axis=1)
        sizes = _sizes(subject, states, on_face)
        face = Face(subject, mask, values, {parameter: (grid[0], grid[-1])}, sizes)
        seeds = np.column_stack([states[:, mask], listed[row]])[on_face]
        unsure, waiting = doubtful[on_face], np.ones(len(seeds), bool)
        crowded = np.count_nonzero(unsure) > 2 * len(listed)
        solved &= not crowded or bool(found.complete.all())
        # From the middle outwards, since the ends of a range are often degenerate.
        for i in np.lexsort((abs(seeds[:, -1] - grid.mean()), unsure)):
            # Where doubtful ones are many they form a line, of which no branch can be followed.
            if not waiting[i] or (unsure[i] and not found.complete[row[on_face][i]] and crowded):
                continue
            if (curves := curves + 1) > _MOST_CURVES:
                solved = False
                break
            stretches, events, whole = _followed(face, seeds[i], grid)
            solved &= whole or bool(unsure[i]) or seeds[i, -1] in grid[[0, -1]]
            for branch in stretches:
                waiting &= ~passes(face, branch.z, seeds)
                waiting[unsure] &= ~passes(face, branch.z, seeds[unsure], 1e-2)
                _snap(branch, seeds[~unsure])
            branches += stretches
            bifurcations += events
    blur = _BLUR * (grid[-1] - grid[0])
    branches = [branch for branch in branches if np.ptp(branch.z[:, -1]) > blur]
    branches.sort(key=lambda branch: _order(branch, grid[0], blur))
    inside = [each for each in bifurcations if grid[0] + blur < each.z[-1] < grid[-1] - blur]
    # Right at a bifurcation no list can be proven, and none is needed. An end may be one.
    singular = np.array([grid[0], grid[-1], *(each.z[-1] for each in inside)])
    excused = abs(listed[:, None] - singular).min(axis=1) <= blur
    return Diagram(branches, _merged(inside, blur), solved, bool(np.all(found.complete | excused)))


def _sizes(subject: Subject, states: Floats, on_face: Mask) -> Floats:
    """A population is measured against its own size, down to the least that it is seen to have."""
    width = subject.high - subject.low
    largest = abs(states).max(axis=0)
    typical = np.where(largest > 1e-9 * np.nan_to_num(width, posinf=0), largest, width)
    typical = np.where(np.isfinite(typical), typical, 1.0)
    own = states[on_face]
    seen = np.minimum(30 * own.min(axis=0), own.max(axis=0))
    return np.where(subject.field.populations & (seen > 0), seen, 0.3 * typical)


def _followed(
    face: Face, seed: Floats, grid: Floats
) -> tuple[list[Branch], list[Bifurcation], bool]:
    if (start := first_point(face, seed)) is None:
        return [], [], False
    path = traced(face, Point(seed, start.tangent))
    if len(path.points) < 2:
        return [], [], path.whole
    try:
        return *cut(face, path, grid), path.whole
    except LostError:
        return [], [], False


def _snap(branch: Branch, seeds: Floats) -> None:
    """Where the equilibria were listed, the branch has those very numbers."""
    i, j = np.nonzero(branch.z[:, -1, None] == seeds[:, -1])
    same = np.all(abs(branch.z[i] - seeds[j]) < 1e-9 * branch.face.scale(seeds[j]), axis=1)
    branch.z[i[same]] = seeds[j[same]]


def _order(branch: Branch, start: float, blur: float) -> tuple[float, ...]:
    """By first value, then as equilibria are listed."""
    first, second = branch.face.state(branch.z[[0, len(branch.z) // 2]])
    first[abs(first) < 1e-9 * branch.face.sizes] = 0
    rounded = (float(f"{x:.6g}") for x in first)
    return round((branch.z[0, -1] - start) / blur), kind_of(branch), *rounded, *second


def kind_of(branch: Branch) -> int:
    largest = abs(branch.face.state(branch.z)).max(axis=0)
    present = np.where(
        branch.face.field.populations, largest > 0, largest > 1e-9 * branch.face.sizes
    )
    return int(branch.face.subject.kind(present))


def _merged(bifurcations: list[Bifurcation], blur: float) -> list[Bifurcation]:
    """Both branches see their crossing. Only the one that turns there knows it as a pitchfork."""
    kept: list[Bifurcation] = []
    for each in sorted(bifurcations, key=lambda each: each.kind != "pitchfork"):
        state = each.face.state(each.z)
        if not any(
            abs(other.z[-1] - each.z[-1]) < blur
            and (other.kind == "hopf") == (each.kind == "hopf")
            and other.invader == each.invader
            and np.all(
                abs(other.face.state(other.z) - state) <= 1e-4 * (abs(state) + each.face.sizes)
            )
            for other in kept
        ):
            kept.append(each)
    return sorted(kept, key=lambda each: each.z[-1])
