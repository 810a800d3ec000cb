"""One round of the search for roots in boxes: discard, prove, narrow or split each."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from herdlab.numerics.intervals import Range

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]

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


def joined(parts: list[Boxes]) -> Boxes:
    return Boxes(*map(np.concatenate, zip(*parts, strict=True)))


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


class Search(NamedTuple):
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
        smaller = joined([rest.take(open_ & ~small), upper])
        return wider.take(unique), rest.take(open_ & small), smaller

    def newton(self, boxes: Boxes) -> Floats:
        """From the middle of each box; NaN where it does not converge."""
        x, found = (boxes.low + boxes.high) / 2, np.full(boxes.low.shape, np.nan)
        rows, pinned = np.arange(len(x)), boxes.pinned
        close = np.zeros(len(x), int)
        for _ in range(80):
            if not len(rows):
                break
            point = Boxes(x, np.where((x == 0) & ~pinned[rows], 1e-300, x), boxes.problem[rows])
            values, noise, slopes, _ = self.linearised(point)
            step = np.nan_to_num(_times(_inverses(slopes), values), nan=np.inf)
            exact = np.all(abs(values) <= noise, axis=1)
            small = np.all(abs(step) <= self.resolution(x), axis=1)
            # Beside wide bounds a small step can still be a large share of x.
            done = small & (close >= 3)
            step[exact & ~small] = 0.0
            x = np.maximum(x - step, np.where(self.positive, x / 10, -np.inf))
            found[rows[exact | done]] = x[exact | done]
            going = ~exact & ~done & np.isfinite(step).all(axis=1)
            x, rows, close = x[going], rows[going], (close + small)[going]
        return found
