"""Every root of n equations in boxes, with a proof that none is missed, for many problems at once.

Interval arithmetic discards the boxes that hold no root, and Krawczyk's test proves that a box
holds exactly one. What neither decides is split.
"""

from typing import NamedTuple

import numpy as np

from herdlab.numerics.boxes import Boxes, Equations, Floats, Indices, Mask, Search, joined

_MOST_BOXES = 150_000
_MOST_AT_ONCE_PER_UNKNOWN = 1500
_MOST_LEVELS = 400
_MOST_GUESSES = 1000
_CHUNK = 4096


class Roots(NamedTuple):
    """A root can repeat, or lie just outside the boxes. `simple` ones are proven to be."""

    x: Floats
    problem: Indices
    simple: Mask
    complete: Mask


def roots_in(equations: Equations, boxes: Boxes, sizes: Floats, positive: Mask) -> Roots:
    """`sizes` are typical of the unknowns. The `positive` ones are never tried at 0 or below."""
    search, count = Search(equations, sizes, positive), int(boxes.problem.max()) + 1
    proven, undecided, spent = [boxes.take(slice(0))], [boxes.take(slice(0))], np.zeros(count, int)
    for level in range(_MOST_LEVELS + 1):
        live = np.bincount(boxes.problem, minlength=count)
        spent += live
        hopeless = (live > _MOST_AT_ONCE_PER_UNKNOWN * len(sizes)) | (spent > _MOST_BOXES)
        small = np.all(boxes.high - boxes.low <= search.resolution(boxes.high) / 10, axis=1)
        stop = hopeless[boxes.problem] | (level == _MOST_LEVELS)
        undecided.append(boxes.take(stop))
        boxes, small = boxes.take(~stop), small[~stop]
        if not len(small):
            break
        parts = []
        for rows in (slice(i, i + _CHUNK) for i in range(0, len(small), _CHUNK)):
            unique, stuck, smaller = search.narrow(boxes.take(rows), small[rows])
            proven.append(unique)
            undecided.append(stuck)
            parts.append(smaller)
        boxes = joined(parts)
    certain, left = joined(proven), joined(undecided)
    complete = np.bincount(left.problem, minlength=count) == 0
    x = search.newton(certain)
    complete[certain.problem[~np.all((certain.low <= x) & (x <= certain.high), axis=1)]] = False
    guesses = _thinned(left)
    guessed = search.newton(guesses)
    reach = np.where(guesses.pinned, 0.0, search.resolution(guessed))
    around = Boxes(guessed - reach, guessed + reach, guesses.problem)
    simple = search.krawczyk(around)[0]
    # Newton's steps are also tiny beside a pole.
    least, most = equations.values((guessed - 10 * reach, guessed + 10 * reach), guesses.problem)
    guessed[np.any(~np.isfinite(most - least) & ~guesses.pinned, axis=1)] = np.nan
    x, problem = np.concatenate([x, guessed]), np.concatenate([certain.problem, guesses.problem])
    simple, found = np.append(np.ones(len(certain.low), bool), simple), np.isfinite(x).all(axis=1)
    return Roots(x[found], problem[found], simple[found], complete)


def _thinned(boxes: Boxes) -> Boxes:
    boxes = boxes.take(np.lexsort((*boxes.low.T, boxes.problem)))
    rank = np.arange(len(boxes.problem)) - np.searchsorted(boxes.problem, boxes.problem)
    return boxes.take(rank % (np.bincount(boxes.problem)[boxes.problem] // _MOST_GUESSES + 1) == 0)
