"""Cuts one curve of equilibria into stretches of one stability, at its bifurcations."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from herdlab.dynamics import normal_forms
from herdlab.dynamics.equilibria import ROUNDING, stability_of
from herdlab.dynamics.faces import Face
from herdlab.dynamics.subject import Codes, Floats
from herdlab.numerics.arclength import Point, between, located
from herdlab.numerics.paths import Path

# The share of a step by which a point stands clear of a turn, so that its stability is plain.
_CLEAR = 0.02


class Bifurcation(NamedTuple):
    """`invader` is the absent population whose growth is 0 there, or −1."""

    kind: str
    face: Face
    z: Floats
    invader: int = -1


class Branch(NamedTuple):
    """Rows of z, by rising parameter."""

    face: Face
    z: Floats
    stability: int


def cut(face: Face, path: Path, grid: Floats) -> tuple[list[Branch], list[Bifurcation]]:
    """The branches have a point at each value of `grid` that they pass."""
    points, turns = _with_turns(face, path.points)
    points, turns = _with_grid(face, points, turns, grid)
    z = np.array([point.z for point in points])
    growth, noise = _growth(face, z)
    signs = np.where(abs(growth) > noise, np.sign(growth), 0)
    # Each cut is (its place among the points, its z).
    cuts, found = [], []
    for i in np.flatnonzero(turns).tolist():
        folds = np.count_nonzero(signs[i - 1, : face.count] != signs[i + 1, : face.count]) % 2
        at = z[i] if folds else normal_forms.crossing(face, z[i])
        found.append(Bifurcation("fold" if folds else "pitchfork", face, at))
        cuts.append((float(i), at))
    for k, i, j in _sign_changes(signs, turns, face.count):
        share, point = located(face, points[i], points[j], partial(_growth_at, face, k))
        # At a corner or a pole it jumps across 0, and the stability changes with no bifurcation.
        smooth = abs(_growth_at(face, k, point)) < 1e-3 * abs(growth[[i, j], k]).max()
        found += (events := [_named(face, k, point.z)] if smooth else [])
        cuts.append((i + share * (j - i), events[0].z if events else point.z))
    return list(_stretches(face, z, stability_of(growth, noise), cuts, path.closed)), found


def _growth(face: Face, z: Floats) -> tuple[Floats, Floats]:
    """The real parts of the eigenvalues, those of absent populations last; and their noise."""
    values = face.eigenvalues(z)
    noise = ROUNDING * abs(values).max(axis=-1, keepdims=True, initial=0)
    return np.concatenate([values.real, face.invasions(z)], axis=-1), noise


def _growth_at(face: Face, k: int, point: Point) -> float:
    if k < face.count:
        return float(face.eigenvalues(point.z)[k].real)
    return float(face.invasions(point.z)[k - face.count])


def _with_turns(face: Face, points: list[Point]) -> tuple[list[Point], list[bool]]:
    """Adds each point where the parameter turns back, between two close neighbours."""
    result, turns = points[:1], [False]
    for a, b in pairwise(points):
        slopes = np.array([a.tangent[-1], b.tangent[-1]]) / face.scale(a.z)[-1]
        if slopes.prod() < 0 and abs(slopes).min() > 1e-10:
            share, turn = located(face, a, b, lambda point: point.tangent[-1])
            sides = (max(share - _CLEAR, share / 2), min(share + _CLEAR, (1 + share) / 2))
            before, after = (between(face, a, b, side) for side in sides)
            result += [before, turn, after]
            turns += [False, True, False]
        result.append(b)
        turns.append(False)
    return result, turns


def _with_grid(
    face: Face, points: list[Point], turns: list[bool], grid: Floats
) -> tuple[list[Point], list[bool]]:
    z, tangents = (np.array(each) for each in zip(*points, strict=True))
    shares = (grid[:, None] - z[:-1, -1]) / np.diff(z[:, -1])
    value, step = np.nonzero((shares > 0) & (shares < 1))
    share = shares[value, step][:, None]
    guesses, headings = (
        (1 - share) * each[step] + share * each[step + 1] for each in (z, tangents)
    )
    guesses[:, -1] = grid[value]
    added, change = guesses.copy(), np.zeros_like(guesses[:, :-1])
    for _ in range(12 if face.count else 0):
        balances, slopes = face.linearised(added)
        regular = np.isfinite(np.linalg.slogdet(slopes[..., :-1])[1])
        change[~regular] = np.nan
        change[regular] = np.linalg.solve(slopes[regular, :, :-1], balances[regular, :, None])[
            ..., 0
        ]
        added[:, :-1] -= change
        if not np.any(abs(change) > 1e-10 * face.scale(added)[:, :-1]):
            break
    scale = face.scale(guesses)
    moved, chord = (
        np.linalg.norm(x / scale, axis=1) for x in (added - guesses, z[step + 1] - z[step])
    )
    kept = np.all(abs(change) <= 1e-9 * scale[:, :-1], axis=1) & (moved < 0.5 * chord)
    # Beside a turn the parameter is no measure of the way, but the order is still right.
    places = np.append(np.arange(len(points)), (step + share[:, 0])[kept])
    points = points + [Point(*pair) for pair in zip(added[kept], headings[kept], strict=True)]
    order = np.argsort(places, kind="stable")
    return [points[i] for i in order], [i < len(turns) and turns[i] for i in order]


def _sign_changes(signs: Floats, turns: list[bool], count: int) -> Iterator[tuple[int, int, int]]:
    """(which rate, from which point, to which), but for those that a turn accounts for."""
    passed = np.cumsum(turns)
    for k, column in enumerate(signs.T):
        clear = np.flatnonzero((column != 0) & ~np.array(turns))
        for i, j in pairwise(clear.tolist()):
            if column[i] != column[j] and (k >= count or passed[i] == passed[j]):
                yield k, i, j


def _named(face: Face, k: int, z: Floats) -> Bifurcation:
    if k >= face.count:
        invader = int(np.flatnonzero(~face.mask)[k - face.count])
        forks = normal_forms.invades_by_pitchfork(face, z, invader)
        return Bifurcation("pitchfork" if forks else "transcritical", face, z, invader)
    value = face.eigenvalues(z)[k]
    if abs(value.imag) > 100 * abs(value.real):
        return Bifurcation("hopf", face, z)
    return Bifurcation("transcritical", face, normal_forms.crossing(face, z))


def _stretches(
    face: Face, z: Floats, stability: Codes, cuts: list[tuple[float, Floats]], closed: bool
) -> Iterator[Branch]:
    ends = [(0.0, z[0]), *sorted(cuts, key=lambda each: each[0]), (len(z) - 1.0, z[-1])]
    pieces = []
    for (start, first), (stop, last) in pairwise(ends):
        inner = slice(int(start) + 1, int(np.ceil(stop)))
        verdicts = stability[inner]
        if not len(verdicts):
            verdicts = stability_of(*_growth(face, (first + last)[None] / 2))
        pieces.append((np.vstack([first, z[inner], last]), verdicts))
    if closed and len(pieces) > 1:
        (head, early), (tail, late) = pieces.pop(0), pieces.pop()
        pieces.append((np.vstack([tail[:-1], head]), np.append(early, late)))
    for rows, verdicts in pieces:
        rising = rows[np.argsort(rows[:, -1], kind="stable")]
        yield Branch(face, rising, int(np.bincount(verdicts).argmax()))
