"""Every root of two equations in a rectangle, by discarding the boxes that cannot hold one."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herdlab.compiled import inlined
from herdlab.numerics.specialise import specialised_for

GAVE_UP = -1

Range = tuple[float, float]
_Pair = tuple[float, float]

_MAX_BOXES = 400_000
# A box is small enough for Newton's method at this share of its distance from the axis, or of
# the length over which the equations are nearly linear there.
_SMALL = 2.0**-12
# Above this share, the slopes vary too much for Newton's step to narrow a box.
_WORTH_NARROWING = 0.3
# Coordinates below this share of the rectangle's side count as one.
_FLOOR = 1e-14
# Each split adds one box, and reaching the floor takes under 60 splits a side.
_STACK = 128
_NEWTON_ITERATIONS = 50
_CONVERGED = 1e-9
_SAME_ROOT = 1e-7
_ROUNDING = 1e-13


@inlined
def product(first: Range, second: Range) -> Range:
    a, b = first[0] * second[0], first[0] * second[1]
    c, d = first[1] * second[0], first[1] * second[1]
    return min(a, b, c, d), max(a, b, c, d)


@inlined
def _centred(values: Range) -> _Pair:
    """The middle and the radius."""
    return 0.5 * (values[0] + values[1]), 0.5 * (values[1] - values[0])


@inlined
def _within(values: Range, centre: float, reach: float) -> Range:
    """The part of a range within `reach` of `centre`; all of it if either is not finite."""
    if not math.isfinite(centre + reach):
        return values
    return max(values[0], centre - reach), min(values[1], centre + reach)


@inlined
def _precedes(x: float, y: float, other_x: float, other_y: float) -> bool:
    return y < other_y if abs(x - other_x) <= _ROUNDING * x else x < other_x


def root_finder(
    residuals: Callable[..., _Pair],
    slopes: Callable[..., tuple[Range, Range, Range, Range]],
    may_vanish: Callable[..., bool],
) -> Callable[..., int]:
    """Compile `find(sides, linear, args, roots)` for the roots in (0, width] × (0, height].

    `residuals(x, y, args)` gives f and g. `slopes(x_range, y_range, args)` bounds ∂f/∂x, ∂f/∂y,
    ∂g/∂x and ∂g/∂y over a box, and is exact for a box that is a point.
    `may_vanish(x_low, x_high, y_low, y_high, args)` must be true for any box with a root.
    `sides` is (width, height), and `linear` how far from each axis the residuals are near linear.
    With 0 there, boxes shrink towards that axis, which is slow if a root is about to cross it.

    `find` fills the first rows of `roots`, shape (n, 2), by x and then y, and returns how many. It
    returns `GAVE_UP` if there are more than n, or if they are not isolated.
    """

    @specialised_for(residuals, slopes)
    def newton_step(across: Range, up: Range, args: Any) -> tuple[float, float, float, float]:
        """The step from the middle of a box, and how far from its end a root of the box can lie.

        That is Krawczyk's bound, from how much the slopes vary over the box.
        """
        (x, x_radius), (y, y_radius) = _centred(across), _centred(up)
        f, g = residuals(x, y, args)
        f_x, f_y, g_x, g_y = slopes(across, up, args)
        (a, a_radius), (b, b_radius) = _centred(f_x), _centred(f_y)
        (c, c_radius), (d, d_radius) = _centred(g_x), _centred(g_y)
        f_error = a_radius * x_radius + b_radius * y_radius
        g_error = c_radius * x_radius + d_radius * y_radius
        scale = 1.0 / (a * d - b * c)
        return (
            scale * (f * d - g * b),
            scale * (g * a - f * c),
            abs(scale) * (f_error * abs(d) + g_error * abs(b)),
            abs(scale) * (g_error * abs(a) + f_error * abs(c)),
        )

    @specialised_for(residuals, slopes)
    def newton(x: float, y: float, width: float, height: float, args: Any) -> _Pair:
        close = False
        for _ in range(_NEWTON_ITERATIONS):
            dx, dy, _x_reach, _y_reach = newton_step((x, x), (y, y), args)
            x, y = x - dx, y - dy
            if close:
                return x, y
            close = (
                abs(dx) <= _CONVERGED * abs(x) + _FLOOR * width
                and abs(dy) <= _CONVERGED * abs(y) + _FLOOR * height
            )
        return math.nan, math.nan

    @specialised_for(residuals, slopes, may_vanish)
    def find(sides: _Pair, linear: _Pair, args: Any, roots: NDArray[np.float64]) -> int:
        width, height = sides
        x_floor, y_floor = _FLOOR * width, _FLOOR * height
        boxes = np.empty((_STACK, 4))
        boxes[0, 0], boxes[0, 1], boxes[0, 2], boxes[0, 3] = 0.0, width, 0.0, height
        waiting, found = 1, 0
        for _ in range(_MAX_BOXES):
            if waiting == 0:
                return found
            waiting -= 1
            left, right = boxes[waiting, 0], boxes[waiting, 1]
            bottom, top = boxes[waiting, 2], boxes[waiting, 3]
            if not may_vanish(left, right, bottom, top, args):
                continue
            x_small = _SMALL * (right + linear[0]) + x_floor
            y_small = _SMALL * (top + linear[1]) + y_floor
            size = max((right - left) / x_small, (top - bottom) / y_small)
            if 1.0 < size < _WORTH_NARROWING / _SMALL:
                dx, dy, x_reach, y_reach = newton_step((left, right), (bottom, top), args)
                # The margin is for rounding.
                x_reach, y_reach = x_reach + 0.25 * x_small, y_reach + 0.25 * y_small
                left, right = _within((left, right), 0.5 * (left + right) - dx, x_reach)
                bottom, top = _within((bottom, top), 0.5 * (bottom + top) - dy, y_reach)
                if left > right or bottom > top:
                    continue
            x, y = 0.5 * (left + right), 0.5 * (bottom + top)
            wide, tall = (right - left) / x_small, (top - bottom) / y_small
            if max(wide, tall) > 1.0:
                halves = 1 if max(wide, tall) < 0.7 * size else 2
                for row in range(waiting, waiting + halves):
                    boxes[row, 0], boxes[row, 1] = left, right
                    boxes[row, 2], boxes[row, 3] = bottom, top
                if halves == 2 and wide > tall:
                    boxes[waiting, 1] = boxes[waiting + 1, 0] = x
                elif halves == 2:
                    boxes[waiting, 3] = boxes[waiting + 1, 2] = y
                waiting += halves
                continue
            x, y = newton(x, y, width, height, args)
            # A root that is crossing an axis is on it, whichever side rounding puts it.
            new = _ROUNDING * linear[0] < x <= width and _ROUNDING * linear[1] < y <= height
            for i in range(found):
                if (
                    abs(x - roots[i, 0]) <= _SAME_ROOT * x + 10 * x_floor
                    and abs(y - roots[i, 1]) <= _SAME_ROOT * y + 10 * y_floor
                ):
                    new = False
            if new:
                if found == len(roots):
                    return GAVE_UP
                row = found
                while row and _precedes(x, y, roots[row - 1, 0], roots[row - 1, 1]):
                    roots[row, 0], roots[row, 1] = roots[row - 1, 0], roots[row - 1, 1]
                    row -= 1
                roots[row, 0], roots[row, 1] = x, y
                found += 1
        return GAVE_UP

    return find
