"""Every root of n equations in boxes, with a proof that none is missed, for many problems at once.

Interval arithmetic discards the boxes that hold no root, and Krawczyk's test proves that a box
holds exactly one. What neither decides is split.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from herdlab.numerics.intervals import Range

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

_MOST_BOXES = 150_000
_MOST_AT_ONCE_PER_UNKNOWN = 1500
_MOST_LEVELS = 400
_MOST_GUESSES = 1000
_CHUNK = 4096
_SMALLEST = 1e-9


class Equations(Protocol):
    """Each takes a row a box, and the problem that the box belongs to."""

    def values(self, box: Range, problem: Indices) -> Range: ...

    def slopes(self, box: Range, problem: Indices) -> Range: ...


class Boxes(NamedTuple):
    """An unknown with `low == high == 0` stays 0, and its equation is left out."""

    low: Floats
    high: Floats
    problem: Indices

    def take(self, rows: Mask | Indices | slice) -> "Boxes":
        return Boxes(self.low[rows], self.high[rows], self.problem[rows])

    @property
    def pinned(self) -> Mask:
        return (self.low == 0) & (self.high == 0)


class Roots(NamedTuple):
    """A root can repeat, or lie just outside the boxes. `simple` ones are proven to be."""

    x: Floats
    problem: Indices
    simple: Mask
    complete: Mask


def _joined(parts: list[Boxes]) -> Boxes:
    return Boxes(*map(np.concatenate, zip(*parts, strict=True)))  # type: ignore[arg-type]


def roots_in(equations: Equations, boxes: Boxes, sizes: Floats, positive: Mask) -> Roots:
    """`sizes` are typical of the unknowns. The `positive` ones are never tried at 0 or below."""
    search, count = _Search(equations, sizes, positive), int(boxes.problem.max()) + 1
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
        boxes = _joined(parts)
    certain, left = _joined(proven), _joined(undecided)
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


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.sum(matrices * vectors[:, None, :], axis=2)


def _centred(ends: Range, left_out: Mask) -> tuple[Floats, Floats]:
    low, high = (np.where(left_out, 0.0, end) for end in ends)
    return (low + high) / 2, (high - low) / 2


def _inverses(matrices: Floats) -> Floats:
    """NaN where there is none."""
    inverses = np.full(matrices.shape, np.nan)
    regular = np.isfinite(np.linalg.slogdet(matrices)[1])
    inverses[regular] = np.linalg.inv(matrices[regular])
    return inverses


class _Search(NamedTuple):
    equations: Equations
    sizes: Floats
    positive: Mask

    def resolution(self, x: Floats) -> Floats:
        return _SMALLEST * (abs(x) + np.where(self.positive, 1e-6, 1e-3) * self.sizes)

    def linearised(self, boxes: Boxes) -> tuple[Floats, Floats, Floats, Floats]:
        """The values in the middle and the slopes all over, each with its radius."""
        middle, pinned = (boxes.low + boxes.high) / 2, boxes.pinned
        values = _centred(self.equations.values((middle, middle), boxes.problem), pinned)
        left_out = pinned[:, :, None] | pinned[:, None, :]
        slopes, spread = _centred(self.equations.slopes(boxes[:2], boxes.problem), left_out)
        return *values, slopes + pinned[:, :, None] * np.eye(len(self.sizes)), spread

    def krawczyk(self, boxes: Boxes) -> tuple[Mask, Floats, Floats, Floats]:
        """Whether each has just one root; bounds on its roots; how much each side matters."""
        middle, radius = _centred(boxes[:2], boxes.pinned)
        values, noise, slopes, spread = self.linearised(boxes)
        inverse = _inverses(slopes)
        spread = spread + 1e-14 * abs(slopes)
        stretch = abs(np.eye(len(self.sizes)) - inverse @ slopes) + abs(inverse) @ spread
        step = _times(inverse, values)
        reach = _times(stretch, radius) + _times(abs(inverse), noise + 1e-14 * abs(values))
        reach += 1e-15 * abs(middle)
        unique = np.all((abs(step) + reach < radius) | boxes.pinned, axis=1)
        effect = (abs(slopes) + spread) * radius[:, None, :]
        empty = np.any(abs(values) > 1.001 * (noise + effect.sum(axis=2)), axis=1)
        low = np.where(empty[:, None], np.inf, middle - step - reach)
        shares = effect / effect.sum(axis=2, keepdims=True)
        weight = np.nansum(shares, axis=1) + radius / self.sizes
        return unique, low, middle - step + reach, weight

    def narrow(self, boxes: Boxes, small: Mask) -> tuple[Boxes, Boxes, Boxes]:
        """The boxes with one root, the small ones still undecided, and what is left of others."""
        least, most = self.equations.values(boxes[:2], boxes.problem)
        possible = ~np.any(((least > 0) | (most < 0)) & ~boxes.pinned, axis=1)
        boxes, small = boxes.take(possible), small[possible]
        width, pinned = boxes.high - boxes.low, boxes.pinned
        # With a margin, a root on a side is inside.
        margin = np.where(pinned, 0.0, 0.05 * width + self.resolution(boxes.high))
        lowest = np.maximum(boxes.low - margin, np.where(self.positive, boxes.low / 2, -np.inf))
        wider = Boxes(lowest, boxes.high + margin, boxes.problem)
        unique, low, high, weight = self.krawczyk(wider)
        low, high = np.fmax(boxes.low, low), np.fmin(boxes.high, high)
        open_ = ~unique & np.all(low <= high, axis=1)
        # An unknown that is found to be 0 must not pass for a pinned one.
        high[(low == 0) & (high == 0) & ~pinned] = 1e-300
        rest = Boxes(low, high, boxes.problem)
        wide = high - low > self.resolution(high) / 10
        rows, side = np.arange(len(low)), np.argmax(np.where(wide, weight, -1), axis=1)
        bottom, top = low[rows, side], high[rows, side]
        split = open_ & wide[rows, side] & (top - bottom > 0.6 * width[rows, side])
        lopsided = self.positive[side] & (top > 100 * bottom)
        cut = bottom + np.where(lopsided, 0.2, 0.49) * (top - bottom)
        upper = rest.take(split)
        upper.low[np.arange(len(upper.low)), side[split]] = cut[split]
        high[split, side[split]] = cut[split]
        smaller = _joined([rest.take(open_ & ~small), upper])
        return wider.take(unique), rest.take(open_ & small), smaller

    def newton(self, boxes: Boxes) -> Floats:
        """From the middle of each box; NaN where it does not converge."""
        x, found = (boxes.low + boxes.high) / 2, np.full(boxes.low.shape, np.nan)
        rows, pinned = np.arange(len(x)), boxes.pinned
        for _ in range(80):
            if not len(rows):
                break
            point = Boxes(x, np.where((x == 0) & ~pinned[rows], 1e-300, x), boxes.problem[rows])
            values, noise, slopes, _ = self.linearised(point)
            step = np.nan_to_num(_times(_inverses(slopes), values), nan=np.inf)
            exact = np.all(abs(values) <= noise, axis=1)
            done = np.all(abs(step) <= self.resolution(x), axis=1)
            step[exact & ~done] = 0.0
            x = np.maximum(x - step, np.where(self.positive, x / 10, -np.inf))
            found[rows[exact | done]] = x[exact | done]
            going = ~exact & ~done & np.isfinite(step).all(axis=1)
            x, rows = x[going], rows[going]
        return found
